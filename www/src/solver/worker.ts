/** Calls the module's bindings. The npm package would not do: it has no figures, no shares and no small module. */

import instantiate, { figure, firstFigure, firstRun, run, sketch } from "../../../js/wasm/orthant.js";
import type { Call, Order, Reply } from "./protocol";
import type { Place, Progress } from "./types";

const reply = (message: Reply) => postMessage(message);
const onProgress = (progress: Progress) => reply({ kind: "progress", progress });

/** The small module has only the exports named `first…`. */
let exported = { run: firstRun, figure: firstFigure };

async function load(module: WebAssembly.Module): Promise<void> {
  const names = Object.keys(await instantiate({ module_or_path: module }));
  if (names.some((name) => name.startsWith("run"))) exported = { run, figure };
}

function answer(call: Call, input: Uint8Array): unknown {
  if (call.kind === "sketch") return JSON.parse(sketch(JSON.stringify(call.request), input));
  if (call.kind === "figure") {
    const [geometry, notes] = JSON.parse(exported.figure(JSON.stringify(call.request), input));
    return { ...geometry, notes };
  }
  if (call.kind === "share") {
    const share = Uint32Array.of(call.index, call.count);
    return { report: JSON.parse(exported.run('{"job":"check"}', input, null, null, onProgress, null, share)) };
  }
  let certificate: Blob | undefined;
  const keep = (bytes: BlobPart) => {
    certificate = new Blob([bytes], { type: "application/json" });
  };
  const { timeLimit, ...options } = call.options;
  const request = JSON.stringify({ ...options, job: call.job });
  const report = JSON.parse(exported.run(request, input, timeLimit, null, onProgress, call.certificate ? keep : null));
  return { report, certificate };
}

/** What src/front/wasm.rs throws for input that cannot be used. */
const isRefusal = (thrown: unknown): thrown is { refusal: string; place?: Place } =>
  typeof thrown === "object" && thrown !== null && "refusal" in thrown;

addEventListener("message", async ({ data: { module, call } }: MessageEvent<Order>) => {
  try {
    if (module) await load(module);
    const { input } = call;
    const bytes =
      typeof input === "string" ? new TextEncoder().encode(input) : new Uint8Array(await input.arrayBuffer());
    reply({ kind: "answer", answer: answer(call, bytes) });
  } catch (thrown) {
    reply(isRefusal(thrown) ? { kind: "refusal", ...thrown } : { kind: "crash", cause: String(thrown) });
  }
});
