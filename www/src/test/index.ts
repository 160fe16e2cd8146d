/** The Test tab: is the matrix copositive, why, and what does its form look like? */

import { fill } from "../dom";
import { Decider } from "./decider";
import { picture } from "./picture";
import { verdict } from "./verdict";

export function mount(panel: HTMLElement, lifetime: AbortSignal): void {
  const decider = new Decider(lifetime);
  fill(panel, verdict(decider), picture(decider.decision, lifetime));
}
