import { type Controls, InputError, init, run } from "orthant";
import { figure, sketch } from "orthant/figure";
import { checkShare } from "orthant/share";
import type { Call, Order, Reply } from "./protocol";

const reply = (message: Reply) => postMessage(message);

async function answer(call: Call): Promise<unknown> {
  const input = typeof call.input === "string" ? call.input : new Uint8Array(await call.input.arrayBuffer());
  if (call.kind === "figure") return figure(input, call.request);
  if (call.kind === "sketch") return sketch(input, call.request);

  let certificate: Blob | undefined;
  const controls: Controls = { onProgress: (progress) => reply({ kind: "progress", progress }) };
  if (call.kind === "share") return { report: checkShare(input, call, controls.onProgress) };
  if (call.certificate) {
    controls.onCertificate = (bytes) => {
      certificate = new Blob([bytes], { type: "application/json" });
    };
  }
  const report = run(call.job, input, { ...call.options, ...controls });
  return { report, certificate };
}

addEventListener("message", async ({ data }: MessageEvent<Order>) => {
  try {
    await init(data.module);
    reply({ kind: "answer", answer: await answer(data.call) });
  } catch (error) {
    if (error instanceof InputError) {
      const { reason, line, column } = error;
      reply({ kind: "refusal", reason, place: line && column ? { line, column } : undefined });
    } else {
      reply({ kind: "crash", cause: String(error) });
    }
  }
});
