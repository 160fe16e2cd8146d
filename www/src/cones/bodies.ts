import { geometer } from "../solver/client";
import type { Body, Layer } from "../solver/types";
import type { Plan } from "./plan";

export interface Solid {
  layer: Layer;
  body: Body;
}

/** A body depends on nothing but its order and its cone. */
const known = new Map<string, Body>();

export async function bodies({ order, layers }: Plan, signal: AbortSignal): Promise<Solid[]> {
  const solids: Solid[] = [];
  for (const layer of layers) {
    const key = `${order} ${layer.cone}`;
    const anyMatrix = order === 2 ? "1 0\n0 1" : "1 0 0\n0 1 0\n0 0 1";
    const body = known.get(key) ?? (await geometer.figure(anyMatrix, { figure: "body", layer }, signal)).answer;
    if (!body) continue;
    known.set(key, body);
    solids.push({ layer, body });
  }
  return solids;
}
