/** The solver comes as a small module for the first verdict, and a whole one that is fetched when it is needed. */

import wholeAddress from "orthant/orthant.wasm?url";
import firstAddress from "../../../js/wasm/first/orthant_bg.wasm?url";
import type { Call } from "./protocol";

const compiled = new Map<string, Promise<WebAssembly.Module>>();
/** The offline file holds the whole module alone. */
let hasWhole = firstAddress === wholeAddress;

export const hasWholeModule = () => hasWhole;

/** A module that can answer `call`. Each is fetched and compiled once, so that a new worker starts at once. */
export async function solverModule(call: Call): Promise<WebAssembly.Module> {
  const address = hasWhole || !isFirst(call) ? wholeAddress : firstAddress;
  const loading = compiled.get(address) ?? compile(address);
  compiled.set(address, loading);
  try {
    const module = await loading;
    hasWhole ||= address === wholeAddress;
    return module;
  } catch (error) {
    compiled.delete(address);
    throw error;
  }
}

/** Whether src/front/job/first.rs or src/front/figure/first.rs takes the call. */
function isFirst(call: Call): boolean {
  if (call.kind === "figure") return ["entries", "form", "signs"].includes(call.request.figure);
  if (call.kind !== "job") return call.kind === "share";
  if (call.job === "check") return Object.values(call.options).every((value) => value === undefined);
  return call.job === "parse" || call.job === "verify";
}

async function compile(address: string): Promise<WebAssembly.Module> {
  const response = await fetch(address);
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  // Streaming insists on a media type that not every static host sends.
  return response.headers.get("content-type") === "application/wasm"
    ? WebAssembly.compileStreaming(response)
    : WebAssembly.compile(await response.arrayBuffer());
}
