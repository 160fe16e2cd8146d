/** The stored format of links, which docs/page.md specifies. Every release must open version 1. */

import { characters, type State } from "../state";
import { isMode, type Mode } from "./mode";
import { validate } from "./validate";

const VERSION = "1";
/** In bytes of JSON. The address then stays under the 2 MB that Chrome allows, however badly it compresses. */
const LARGEST_STATE = 1_000_000;

export interface Link {
  state: State;
  mode: Mode;
}

/** A fragment such as "#v=1&state=…", or undefined if the state is too large for one. */
export async function writeLink({ state, mode }: Link): Promise<string | undefined> {
  if (characters(state) > LARGEST_STATE) return undefined;
  const json = new TextEncoder().encode(JSON.stringify(state));
  if (json.length > LARGEST_STATE) return undefined;
  const packed = await new Response(inPieces(json).pipeThrough(new CompressionStream("deflate"))).arrayBuffer();
  const base64 = btoa(Array.from(new Uint8Array(packed), (byte) => String.fromCharCode(byte)).join(""));
  const digits = base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  return `#v=${VERSION}${mode === "normal" ? "" : `&mode=${mode}`}&state=${digits}`;
}

/** Throws an error whose message says what is wrong with the link. */
export async function readLink(fragment: string): Promise<Link> {
  const fields = new URLSearchParams(fragment.slice(1));
  const version = fields.get("v") ?? "";
  if (!/^[1-9]\d{0,3}$/.test(version)) throw new Error("it has no version number");
  if (version !== VERSION) throw new Error(`it has version ${version}, and needs a newer release of Orthant`);
  const json = await unpack(fields.get("state") ?? "").catch(() => {
    throw new Error("it is damaged, perhaps cut short");
  });
  const mode = fields.get("mode");
  return { state: validate(json), mode: isMode(mode) ? mode : "normal" };
}

async function unpack(digits: string): Promise<unknown> {
  const packed = Uint8Array.from(atob(digits.replaceAll("-", "+").replaceAll("_", "/")), (byte) => byte.charCodeAt(0));
  const reader = inPieces(packed).pipeThrough(new DecompressionStream("deflate")).getReader();
  const decoder = new TextDecoder("utf-8", { fatal: true });
  let json = "";
  for (let piece = await reader.read(); !piece.done; piece = await reader.read()) {
    json += decoder.decode(piece.value, { stream: true });
    if (json.length > LARGEST_STATE) throw new Error("too large");
  }
  return JSON.parse(json);
}

/** Small pieces keep a link that inflates a thousandfold from filling the memory before it is refused. */
function inPieces(bytes: Uint8Array): ReadableStream<BufferSource> {
  const PIECE = 4096;
  let offset = 0;
  return new ReadableStream({
    pull(stream) {
      if (offset < bytes.length) stream.enqueue(bytes.slice(offset, offset + PIECE));
      else stream.close();
      offset += PIECE;
    },
  });
}
