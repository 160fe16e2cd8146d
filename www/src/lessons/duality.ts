import { Explorer } from "../cones/explorer";
import { planePlan } from "../cones/plan";
import { Section } from "../cones/section";
import { type Divide, slice } from "../cones/slice";
import { element } from "../dom";
import { variable } from "../draw/scene";
import { View } from "../draw/view";
import { rowsToText } from "../matrix/text";
import { geometer } from "../solver/client";
import type { Matrix } from "../solver/types";
import { Store } from "../store";
import { equals } from "../typeset";
import { pentagon } from "./copositive";
import { assess, isInside, layers, onMatrix } from "./figures";
import { type Lesson, notYet, SOLVED } from "./lesson";

/** Doubly nonnegative, and not completely positive. */
const TARGET = pentagon("3/5", "0");

const CUTS = planePlan(5, layers("copositive", "spn"));
const TARGETS = planePlan(5, layers("doubly-nonnegative", "completely-positive"), "neighbours", "others", 4);

/** The inner product of two matrices, and where it vanishes as the first one moves in its plane. */
async function pair(moving: Matrix, rows: Matrix, signal: AbortSignal) {
  const axes = CUTS.axes.map(({ direction }) => direction);
  const { answer } = await geometer.figure(rowsToText(moving), { figure: "pairing", axes, partner: { rows } }, signal);
  return answer && { ...answer, label: ["⟨", ...variable("A"), ", ", ...variable("X"), "⟩ = 0"] };
}

export const duality: Lesson = {
  id: "duality",
  title: "Duality and cuts",
  summary: "A point of one cone is a line that touches the other.",
  text: String.raw`Multiply two matrices entry by entry and add: that is $\langle A, X\rangle$. If $A$ is copositive and $X$ is completely positive, it is never negative. So each $A$ in COP draws a line in the plane of $X$, with all of CP on one side. If $X$ is on the other, orange side, then $A$ is a cut.`,
  task: "Drag $A$ within COP until its line cuts $X$ off from CP.",
  moral: "This $A$ proves that $X$ is not completely positive. It had to leave SPN, whose lines never enter DNN.",
  start: pentagon("-3/5", "1/2"),
  figure(report, lifetime) {
    const [explorer, view] = [new Explorer(lifetime), new View(lifetime)];
    const [targets, line] = [new Section(TARGETS, TARGET, lifetime), new Store<Divide | undefined>(undefined)];
    const draw = () => {
      const scene = targets.scene.value;
      if (typeof scene === "object") view.show(slice(scene, { divide: line.value, name: "X" }));
    };
    targets.scene.watch(draw, lifetime);
    line.watch(draw, lifetime);
    explorer.follow(CUTS, lifetime);
    onMatrix(explorer, async (matrix) => line.set(await pair(TARGET, matrix, lifetime)), lifetime);
    assess(
      explorer,
      async (finding, signal) => {
        if (!isInside(finding, "copositive")) return notYet("$A$ is not copositive, so its line proves nothing.");
        const value = (await pair(TARGET, finding.matrix, signal))?.value ?? "0";
        return value.startsWith("-")
          ? SOLVED
          : notYet(String.raw`$\langle A, X\rangle ${equals(value)}$, which is not negative.`);
      },
      report,
      lifetime,
    );
    return element("div", { class: "pair" }, view.node, explorer.slice.node);
  },
};
