/** The Test tab: is the matrix copositive, why, and what does its form look like? */

import { workbench } from "../job/workbench";
import { check, refinement } from "./methods";

export function mount(panel: HTMLElement, lifetime: AbortSignal): void {
  // The first verdict does not wait for the other tools' code.
  const others = [
    { id: "why", title: "Why?", load: async () => (await import("../explain/why")).whyCopositive },
    { id: "zeros", title: "Zeros", load: async () => (await import("../explain/zeros")).zeros },
    { id: "classify", title: "Which cones?", load: async () => (await import("./classify")).classify },
    { id: "cone", title: "Over a cone", load: async () => (await import("./over-cone")).overCone },
    { id: "membership", title: "Hierarchies", load: async () => (await import("../job/hierarchy")).membership },
  ];
  workbench(panel, "test", [check, refinement, ...others], lifetime);
}
