/** The solver comes as a small module for the first verdict, and a whole one that is fetched when it is needed. */

import wholeAddress from "orthant/orthant.wasm?url";
import firstAddress from "../../../js/wasm/first/orthant_bg.wasm?url";
import type { Call, Source } from "./protocol";

const compiled = new Map<string, Promise<WebAssembly.Module>>();
/** The offline file holds the whole module alone. */
let hasWhole = firstAddress === wholeAddress;

export const hasWholeModule = () => hasWhole;

/** A module that can answer `call`. Each is fetched and compiled once, so that a new worker starts at once. */
export async function solverModule(call: Call): Promise<WebAssembly.Module> {
  const address = hasWhole || !(await isFirst(call)) ? wholeAddress : firstAddress;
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
async function isFirst(call: Call): Promise<boolean> {
  if (call.kind === "figure") return ["entries", "form", "signs"].includes(call.request.figure);
  if (call.kind !== "job") return call.kind === "share";
  if (call.job === "check") return Object.values(call.options).every((value) => value === undefined);
  if (call.job === "verify") return isVersion1(call.input);
  // A file is parsed only if it is not text, and the first module reads no workbook or array.
  return call.job === "parse" && !("set" in call.options) && typeof call.input === "string";
}

/** Whether a certificate begins as Orthant writes one of version 1. The first module knows no other. */
async function isVersion1(certificate: Source): Promise<boolean> {
  const start = '{"format":"orthant-certificate","version":1,';
  return (await new Blob([certificate.slice(0, start.length)]).text()) === start;
}

async function compile(address: string): Promise<WebAssembly.Module> {
  const response = await fetch(address);
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  // Streaming insists on a media type that not every static host sends.
  return response.headers.get("content-type") === "application/wasm"
    ? WebAssembly.compileStreaming(response)
    : WebAssembly.compile(await response.arrayBuffer());
}
