/** The Optimize tab: from the simplex to graphs, conic programs and quadratic problems. */

import { bound } from "../job/hierarchy";
import { workbench } from "../job/workbench";
import { graphs } from "./graphs";
import { program } from "./program";
import { solve } from "./solve";
import { stqp } from "./stqp";

export function mount(panel: HTMLElement, lifetime: AbortSignal): void {
  workbench(panel, "optimize", [stqp, bound, program, graphs, solve], lifetime);
}
