import { button, type Child } from "../dom";
import { display, equalsTex, FORM, isShort, matrixTex, numberTex, powerTex, sentence } from "../math";
import { rowsToText } from "../matrix/text";
import { approximate, count, counted, toFloat } from "../numbers";
import type { CheckReport, Matrix, Rational, ReportOf } from "../solver/types";
import { loadMatrix } from "../state";
import { valueTex } from "../typeset";

type Closeness = Pick<ReportOf<"check">, "simplex_value" | "rounding" | "enclosure">;

/** A witness with a larger sum hides how close the call is. */
const SMALL_SUM = 10;

/** Why a verdict holds, in words and mathematics. */
export function reason(report: CheckReport & Partial<Closeness>): Child[] {
  if (report.verdict === "undecided") return ["The test reached a limit before it had an answer."];
  // With irrational entries, a witness's value is only bounded.
  const isBound = report.enclosure?.exact_value === false;
  if (report.verdict === "not-copositive") {
    const value = `$${FORM} ${isBound ? "< 0" : equalsTex(report.value)}$`;
    const isLarge = report.witness.reduce((sum, entry) => sum + toFloat(entry), 0) > SMALL_SUM;
    const onSimplex = (isLarge || report.rounding) && about(report);
    const scaled = onSimplex ? ` Scaled to sum to $1$, it gives ${onSimplex}.` : "";
    return [sentence(`${witness(report.witness)} has no negative entry, yet gives ${value}.${scaled}`)];
  }

  const why = explain(report);
  const claim =
    report.verdict === "copositive-boundary"
      ? `${isBound ? "Some nonzero $x \\ge 0$" : witness(report.witness)} gives $${FORM} = 0$, and no $x \\ge 0$ gives less.`
      : report.verdict === "strictly-copositive"
        ? `Every nonzero $x \\ge 0$ gives $${FORM} > 0$.`
        : report.verdict === "nearly-copositive"
          ? `This is not an exact verdict: $${FORM} \\ge ${valueTex(-report.tolerance, 2, -1)}$ for the $x \\ge 0$ that sum to $1$.`
          : `No $x \\ge 0$ makes $${FORM}$ negative.`;
  const least = about(report);
  const closeness = least ? ` Where $x$ sums to $1$, the minimum is ${least} or less.` : "";
  return [sentence(`${claim}${closeness} ${why.words}`), why.formula !== undefined && display(why.formula)];
}

/** The value on the simplex, if the report has one other than 0. */
function about({ simplex_value }: Partial<Closeness>): string | undefined {
  if (!simplex_value || simplex_value === "0") return undefined;
  const { digits, exponent } = approximate(simplex_value);
  return `about $${powerTex(digits, exponent)}$`;
}

/** A warning that rounded decimals may have decided the verdict, with an offer that is never taken unasked. */
export function caution({ rounding }: ReportOf<"check">): Child[] {
  if (!rounding) return [];
  const { matrix } = rounding;
  return [
    "This is exact for the digits as written, but so near the boundary that rounding them may have decided it. ",
    matrix ? button("Use the nearby fractions", () => loadMatrix(rowsToText(matrix)), { class: "link" }) : undefined,
  ];
}

function witness(vector: Rational[]): string {
  const support = vector.flatMap((entry, index) => (entry === "0" ? [] : [{ entry, index: index + 1 }]));
  const fits = (entries: string[]) => entries.every(isShort) && entries.join(", ").length <= 48;
  if (fits(vector)) return `The vector $x = (${vector.map(numberTex).join(", ")})$`;
  if (fits(support.map(({ entry, index }) => `${entry}e${index}`))) {
    const terms = support.map(({ entry, index }) => `${entry === "1" ? "" : numberTex(entry)}e_{${index}}`);
    return `The vector $x = ${terms.join(" + ")}$`;
  }
  return `A vector $x$ with ${count(support.length)} nonzero entries, listed in the certificate,`;
}

interface Explanation {
  words: string;
  formula?: string;
}

function explainSplit(semidefinite: Matrix, nonnegative: Matrix): Explanation {
  if (nonnegative.flat().every((entry) => entry === "0")) {
    return { words: "In fact $A$ is positive semidefinite: the form is a sum of squares." };
  }
  const words = "The matrix is a semidefinite one plus a nonnegative one, and neither part can make the form negative.";
  const width = (matrix: Matrix) => Math.max(...matrix.map((row) => row.join(" ").length));
  if (semidefinite.length > 5 || width(semidefinite) + width(nonnegative) > 48) return { words };
  return { words, formula: `A = ${matrixTex(semidefinite)} + ${matrixTex(nonnegative)}` };
}

function explain({ reason, steps, explanation }: CheckReport): Explanation {
  switch (reason.kind) {
    case "nonnegative":
      return { words: "No entry of $A$ is negative, so no term of the form is." };
    case "split":
      return explainSplit(reason.semidefinite, reason.nonnegative);
    case "squares":
      return { words: "The form is a sum of squares plus a remainder that is itself copositive." };
    case "freed":
      return { words: "Completing squares in the variables of a minimizer leaves a smaller copositive form." };
    case "search":
      return {
        words: `An exact search${steps > 1 ? ` through ${count(steps)} cases` : ""} rules out every set of coordinates on which the form could be negative.`,
      };
    case "ellipsoid-cover":
      return {
        words: `A semidefinite program bounds the form on ${counted(reason.ellipsoids, "ellipsoid")} around the simplex.`,
      };
    default:
      return { words: explanation ?? "" };
  }
}
