/** The Test tab: is the matrix copositive, why, and what does its form look like? */

import { membership } from "../job/hierarchy";
import { workbench } from "../job/workbench";
import { classify } from "./classify";
import { check, refinement } from "./methods";
import { overCone } from "./over-cone";

export function mount(panel: HTMLElement, lifetime: AbortSignal): void {
  workbench(panel, "test", [check, refinement, classify, overCone, membership], lifetime);
}
