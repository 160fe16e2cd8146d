import instantiate from "../wasm/orthant.js";

/** The file orthant_bg.wasm: its address, its bytes, or the compiled module. */
export type ModuleSource = string | URL | Response | BufferSource | WebAssembly.Module;

let loading: Promise<void> | undefined;
let loaded = false;

/** Loads the solver, from beside this file unless a source is given. Further calls cost nothing. */
export function init(source?: ModuleSource): Promise<void> {
  loading ??= load(source ?? new URL("../wasm/orthant_bg.wasm", import.meta.url)).catch((error: unknown) => {
    loading = undefined;
    throw error;
  });
  return loading;
}

async function load(source: ModuleSource): Promise<void> {
  // Node's fetch does not read files. The name is in a variable so that bundlers leave the import alone.
  const files = "node:fs/promises";
  const isFile = source instanceof URL && source.protocol === "file:" && typeof process !== "undefined";
  const bytes = isFile
    ? await (await import(/* @vite-ignore */ /* webpackIgnore: true */ files)).readFile(source)
    : source;
  await instantiate({ module_or_path: bytes });
  loaded = true;
}

export function requireLoaded(): void {
  if (!loaded) throw new Error("Orthant is not loaded: call `await init()` first");
}
