import { DOUBLY_NONNEGATIVE, example } from "../job/examples";
import { type Result, TIME_LIMIT, type Tool } from "../job/tool";
import { FORM, sentence } from "../math";
import { counted } from "../numbers";
import type { FactorMethod, FactorReason, ReportOf } from "../solver/types";
import { valueTex, vectorIs } from "../typeset";
import { describeLimit } from "../words";
import { cutSentence } from "./cuts";
import { factorReplays } from "./replays";

const METHODS: Record<FactorMethod, string> = {
  auto: "Automatic",
  rotation: "Turn the Gram vectors",
  columns: "Column generation",
  partition: "Witzel’s partition method",
};

const SUM = String.raw`\sum_k w_k v_k v_k^{\mathsf T}`;

function obstacle(reason: FactorReason): string {
  if (reason.kind === "negative-entry") return `The entry $a_{${reason.row},${reason.column}}$ is negative. `;
  return reason.kind === "indefinite"
    ? `It is not semidefinite: ${vectorIs("x", reason.witness)} gives $${FORM} < 0$. `
    : "";
}

const THEOREMS = {
  "diagonally-dominant": "Kaykobad’s theorem on diagonally dominant matrices",
  "small-order": "Maxfield and Minc’s theorem for order at most 4",
  "no-long-odd-cycle": "Kogan and Berman’s theorem on graphs with no long odd cycle",
};

function tell(report: ReportOf<"factor">): Pick<Result, "headline" | "tone"> & { words: string } {
  if (report.verdict === "undecided") {
    return { headline: "Undecided", tone: "open", words: "Neither factors nor a cut were found." };
  }
  if (report.verdict === "not-completely-positive") {
    return { headline: "Not completely positive", tone: "no", words: obstacle(report.reason) + cutSentence(report) };
  }
  const { factors, exact, residual, cp_rank, reason } = report;
  const terms = `with ${counted(factors.length, "term")}, $w_k > 0$ and $v_k \\ge 0$`;
  const sum = exact
    ? `$A = ${SUM}$ exactly, ${terms}.`
    : factors.length > 0 && `$A \\approx ${SUM}$ ${terms}, to a relative error of $${valueTex(residual, 2)}$.`;
  const fewest =
    cp_rank.lower === factors.length
      ? "No fewer will do."
      : `Its rank is ${cp_rank.rank}, and any factorization needs at least ${cp_rank.lower}.`;
  const theorem = reason.kind === "theorems" && `By ${reason.theorems.map((name) => THEOREMS[name]).join(" and ")}.`;
  const words = [theorem, sum, sum && fewest].filter(Boolean).join(" ");
  return report.verdict === "completely-positive"
    ? { headline: "Completely positive", tone: "yes", words }
    : { headline: "Approximately factored", tone: "open", words: `${words} This is numerical, and proves nothing.` };
}

const WITZEL = "2 1 1 1 2; 1 2 2 1 1; 1 2 6 5 1; 1 1 5 6 2; 2 1 1 2 3";

export const factor: Tool = {
  id: "factor",
  title: "Completely positive?",
  fields: [
    { key: "method", label: "Method", choices: METHODS },
    { key: "terms", label: "Try for at most this many terms", kind: "number", placeholder: "any" },
    { key: "factors", label: "Factors", choices: { exact: "Exact where possible", numerical: "Numerical" } },
    TIME_LIMIT,
  ],
  examples: [
    example("Five terms (Witzel)", WITZEL),
    example("Turning into the octant", "13 9 12 0; 9 18 9 6; 12 9 14 2; 0 6 2 4", { method: "rotation" }),
    example("By bisection", "6 4 1; 4 6 3; 1 3 5", { method: "partition" }),
    example("By columns", WITZEL, { method: "columns" }),
    DOUBLY_NONNEGATIVE,
  ],
  async run(bench) {
    const [method, terms] = [bench.get<FactorMethod>("method"), bench.number("terms")];
    const report = await bench.solve("factor", {
      method,
      terms,
      numerical: bench.get("factors") === "numerical",
      trace: true,
    });
    const { words, ...verdict } = tell(report);
    const replays = factorReplays(report, bench.order, await bench.drawable());
    const isProved = report.verdict === "completely-positive" || report.verdict === "not-completely-positive";
    return {
      ...verdict,
      reason: [sentence(`${words} ${describeLimit(report.limit)}`)],
      // Whoever names a method wants to see it at work.
      replays: method === "auto" ? replays : [...replays.slice(2), ...replays.slice(0, 2)],
      matrix: "cut" in report ? { name: "K", rows: report.cut } : undefined,
      copy:
        "factors" in report && report.factors.length > 0
          ? {
              name: "the rows [w v]",
              rows: report.factors.map((vector, term) => [report.weights[term] ?? "0", ...vector]),
            }
          : undefined,
      proves: isProved ? ({ kind }) => kind === report.verdict : undefined,
    };
  },
};
