import { type Child, element } from "../dom";
import { explained } from "../help/terms";
import { DOUBLY_NONNEGATIVE, HORN } from "../job/examples";
import { TIME_LIMIT, type Tool } from "../job/tool";
import { FORM, sentence } from "../math";
import { counted } from "../numbers";
import { nesting } from "../pictures/nesting";
import type { Evidence, MatrixCone, Placement, Standing } from "../solver/types";
import { equals, valueTex, vectorIs } from "../typeset";
import { describeLimit } from "../words";

const CONES: Record<MatrixCone, { name: string; meaning: string }> = {
  nonnegative: { name: "Nonnegative", meaning: "no negative entry" },
  semidefinite: { name: "Semidefinite", meaning: `$${FORM} \\ge 0$ for every $x$` },
  spn: { name: "SPN", meaning: "semidefinite plus nonnegative" },
  copositive: { name: "Copositive", meaning: `$${FORM} \\ge 0$ for every $x \\ge 0$` },
  "doubly-nonnegative": { name: "Doubly nonnegative", meaning: "semidefinite and nonnegative" },
  "completely-positive": { name: "Completely positive", meaning: String.raw`a sum of $vv^{\mathsf T}$ with $v \ge 0$` },
};

const STANDINGS: Record<Standing, string> = {
  inside: "Yes",
  outside: "No",
  "numerically-inside": "Yes, numerically",
  "numerically-outside": "No, numerically",
  undecided: "Undecided",
};

function explain(evidence: Evidence): Child[] {
  switch (evidence.kind) {
    case "least-entry":
      return [sentence(`The least entry is $a_{${evidence.row},${evidence.column}} ${equals(evidence.value)}$.`)];
    case "squares":
      return [`The form is a sum of squares, of rank ${evidence.rank}.`];
    case "witness":
      return [sentence(`${vectorIs("x", evidence.witness)} gives $${FORM} ${equals(evidence.value)}$.`)];
    case "split":
      return [sentence("An exact split $A = P + N$ is in the report.")];
    case "separator":
      return [sentence(`A matrix $X$ of the dual cone gives $\\langle A, X\\rangle ${equals(evidence.value)}$.`)];
    case "checked":
      return [
        sentence(`By the exact test.${evidence.zero ? ` The form is $0$ at ${vectorIs("x", evidence.zero)}.` : ""}`),
      ];
    case "factored": {
      const { exact, factors } = evidence.factorization;
      if (exact) return [`An exact factorization has ${counted(factors.length, "term")}.`];
      return [
        evidence.reason.kind === "theorems"
          ? "By a theorem, which the Factor tab names."
          : "By a factorization in floating point.",
      ];
    }
    case "implied":
      return [`It follows from the answer for: ${evidence.by.map((cone) => CONES[cone].name).join(", ")}.`];
    case "small-order":
      return [`Up to order 4 this cone is the same as: ${CONES[evidence.equals].name}.`];
    case "margin":
      return [sentence(`In floating point, the margin is $${valueTex(evidence.margin, 3)}$.`)];
    case "stopped":
      return [describeLimit(evidence.limit)];
    case "open":
      return [evidence.cause];
    default:
      return ["The evidence is in the report."];
  }
}

function row({ cone, standing, evidence }: Placement): HTMLElement {
  return element(
    "tr",
    {},
    element("th", { scope: "row" }, ...explained(CONES[cone].name), sentence(CONES[cone].meaning)),
    element("td", { "data-standing": standing }, STANDINGS[standing]),
    element("td", {}, ...explain(evidence)),
  );
}

export const classify: Tool = {
  id: "classify",
  title: "Which cones?",
  fields: [TIME_LIMIT],
  examples: [HORN, DOUBLY_NONNEGATIVE],
  async run(bench) {
    const { cones } = await bench.solve("classify", {});
    const inside = cones.filter(({ standing }) => standing === "inside").length;
    const isSettled = cones.every(({ standing }) => standing === "inside" || standing === "outside");
    return {
      headline: `In ${isSettled ? inside || "none" : `at least ${inside}`} of the ${cones.length} cones`,
      tone: inside > 0 ? "yes" : isSettled ? "no" : "open",
      reason: [sentence("Each answer is exact, unless it says that it is numerical.")],
      replays: [{ title: "Cones", caption: "", length: 1, frame: () => ({ drawing: nesting(cones, bench.order) }) }],
      table: element("table", { "aria-label": "The cones" }, element("tbody", {}, ...cones.map(row))),
    };
  },
};
