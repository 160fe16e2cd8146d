import { Explorer, type Finding } from "../cones/explorer";
import { planePlan } from "../cones/plan";
import { element } from "../dom";
import { View } from "../draw/view";
import { rowsToText } from "../matrix/text";
import { coefficients } from "../pictures/coefficients";
import { Player } from "../player/player";
import { geometer, solver } from "../solver/client";
import { changeSettings, state } from "../state";
import { assess, onMatrix } from "./figures";
import { type Assessment, type Lesson, notYet, SOLVED } from "./lesson";

const LEVELS = 21;

async function judge({ matrix }: Finding, level: number, signal: AbortSignal): Promise<Assessment> {
  const holds = async (level: number) => {
    const { answer } = await solver.run(
      "bound",
      rowsToText(matrix),
      { hierarchy: "c", level, membership: true },
      { signal },
    );
    return answer?.report.status === "member";
  };
  if (!(await holds(level))) return notYet(`At $r = ${level}$ some coefficient is still negative.`);
  if (level === 0) return notYet("Level $0$ is for nonnegative matrices. Drag $A$ to a harder place.");
  return (await holds(level - 1)) ? notYet(`$r = ${level}$ works, but so does a lower level.`) : SOLVED;
}

export const hierarchy: Lesson = {
  id: "hierarchy",
  title: "Climbing a hierarchy",
  summary: "Pólya’s polygons fill the cone from inside.",
  text: "Multiply the form by $(x_1 + x_2 + x_3)^r$ and expand. The discs are the coefficients, and if none is negative, $A$ is copositive. These are linear conditions, so the matrices that pass form a polyhedral cone $C^r$. By Pólya’s theorem, every strictly copositive matrix passes at some level $r$.",
  task: "Raise the level, and stop at the first one with no negative coefficient.",
  moral: "Now drag $A$ towards the curved boundary: the level that it needs grows without bound.",
  start: [
    ["1", "-1/2", "-1/2"],
    ["-1/2", "1", "0"],
    ["-1/2", "0", "1"],
  ],
  figure(report, lifetime) {
    const [explorer, view] = [new Explorer(lifetime), new View(lifetime)];
    const keep = (level: number) => changeSettings({ "lesson.level": String(level) });
    const player = new Player(lifetime, keep, (level) => `level ${level}`);
    state.watchPart(
      ({ settings }) => Math.trunc(Number(settings["lesson.level"])) || 0,
      (level) => player.load(LEVELS, level),
      lifetime,
    );
    player.step.watchPart(
      (level) => level,
      (level, current) => {
        explorer.follow(planePlan(3, [{ cone: "copositive" }, { cone: "level", hierarchy: "c", level }]), current);
        assess(explorer, (finding, signal) => judge(finding, level, signal), report, current);
        const draw = async (matrix: string[][]) => {
          const { answer } = await geometer.figure(rowsToText(matrix), { figure: "coefficients", level }, current);
          if (answer) view.show(coefficients(answer.terms));
        };
        onMatrix(explorer, draw, current);
      },
      lifetime,
    );
    return element(
      "div",
      { class: "pair played" },
      view.node,
      explorer.slice.node,
      element("div", { class: "controls" }, player.node),
    );
  },
};
