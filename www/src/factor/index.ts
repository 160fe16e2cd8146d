/** The Factor tab: is the matrix a sum of terms vvᵀ with v ≥ 0, and if not, which cut shows it? */

import { whyCompletelyPositive } from "../explain/why";
import { workbench } from "../job/workbench";
import { factor } from "./factor";
import { separate } from "./separate";

export function mount(panel: HTMLElement, lifetime: AbortSignal): void {
  workbench(panel, "factoring", [factor, separate, whyCompletelyPositive], lifetime);
}
