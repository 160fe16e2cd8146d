/** The values of the parameters. They are settings, so links and undo carry them. */

import { changeSettings, type State } from "../state";

export type Values = Record<string, string>;

const key = (name: string) => `set.${name}`;

/** A new letter starts at 1. */
export function valuesOf(names: readonly string[], { settings }: State): Values {
  return Object.fromEntries(names.map((name) => [name, settings[key(name)] ?? "1"]));
}

export function setValues(values: Values): void {
  changeSettings(Object.fromEntries(Object.entries(values).map(([name, value]) => [key(name), value])));
}

/** The part of a parameter's line that is shown, and the distance between the places where a drag stops. */
export interface Window {
  from: number;
  to: number;
  step: number;
}

/** A window with round ends and room around these numbers. */
export function windowAround(numbers: readonly number[]): Window {
  const finite = numbers.filter(Number.isFinite);
  const [least, most] = [Math.min(0, ...finite), Math.max(0, ...finite)];
  const room = (most - least) / 2 || 1;
  const unit = 10 ** Math.floor(Math.log10(2 * room));
  const [from, to] = [Math.floor((least - room) / unit), Math.ceil((most + room) / unit)];
  return { from: from * unit, to: to * unit, step: unit / (to - from > 10 ? 10 : 50) };
}

/** A float as a short decimal. */
export const decimal = (value: number) => String(Number(value.toPrecision(12)));

/** The stop of a drag at this share of the window. */
export function stopAt({ from, to, step }: Window, share: number): string {
  return decimal(Math.round((from + (to - from) * Math.min(Math.max(share, 0), 1)) / step) * step);
}

export const shareOf = ({ from, to }: Window, value: number) => Math.min(Math.max((value - from) / (to - from), 0), 1);
