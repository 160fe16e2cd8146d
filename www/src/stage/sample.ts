/** A talk to give as it is, or to start from. */

import { pentagon } from "../lessons/copositive";
import { exampleText } from "../matrix/examples";
import { rowsToText } from "../matrix/text";
import { mode } from "../session/mode";
import { validate } from "../session/validate";
import type { State } from "../state";
import { show } from "./talk";

const FORM = String.raw`x^{\mathsf T}\!Ax`;

function scene(
  caption: string,
  text: string,
  tab: string,
  settings: State["settings"],
  cones: State["cones"] = {},
): State {
  return validate({ text, tab, settings: { ...settings, "stage.caption": caption }, cones });
}

const [DIP, MAIN] = [exampleText("Hidden dip"), { "stage.figure": "main" }];

const SCENES = [
  scene(
    String.raw`$A$ is copositive if $${FORM} \ge 0$ for all $x \ge 0$. Each 2×2 block of this one is. Vote: is $A$?`,
    DIP,
    "test",
    {
      ...MAIN,
      "stage.hidden": "all",
    },
  ),
  scene("The same form as a surface. Every side stays above zero, and the middle sinks below it.", DIP, "test", {
    ...MAIN,
    "check.picture": "Surface",
  }),
  scene(
    "A 2×2 matrix is a point of space. COP is the round cone PSD together with the wedge N.",
    "1 -1/2\n-1/2 1",
    "cones",
    {
      "stage.figure": "space",
    },
  ),
  scene(
    "At order 3, with ones on the diagonal, PSD is the elliptope. The witness gives a plane between $A$ and COP.",
    rowsToText([
      ["1", "-9/10", "-9/10"],
      ["-9/10", "1", "1/5"],
      ["-9/10", "1/5", "1"],
    ]),
    "cones",
    { "stage.figure": "space" },
  ),
  scene(
    "A proof of a yes: cut the simplex until no cell’s matrix has a negative entry.",
    "10  -6  -4\n-6  13  -5\n-4  -5  10",
    "test",
    { ...MAIN, "test.tool": "refinement" },
  ),
  scene(
    "At order 4 the simplex is a tetrahedron. Here the form is negative only deep inside it.",
    rowsToText([0, 1, 2, 3].map((i) => [0, 1, 2, 3].map((j) => (i === j ? 7 : -3)))),
    "test",
    MAIN,
  ),
  scene(
    "Horn’s matrix is copositive. Vote: is it a semidefinite matrix plus a nonnegative one?",
    exampleText("Horn"),
    "test",
    {
      ...MAIN,
      "test.tool": "classify",
      "stage.hidden": "all",
    },
  ),
  scene("Your turn, in a plane of 5×5 matrices.", rowsToText(pentagon("-1/4", "1/4")), "cones", {
    "stage.figure": "slice",
    "stage.task": "5 +copositive -spn",
  }),
  scene(
    "The same gap, mirrored: this $A$ is semidefinite and nonnegative, and a copositive $K$ cuts it off from CP.",
    exampleText("DNN, not CP"),
    "factor",
    MAIN,
  ),
];

export function openSample(): void {
  mode.set("present");
  show(0, SCENES);
}
