/** Runs a tool on its input and its options. */

import { reading } from "../matrix/reading";
import { LARGEST_HEAT_MAP } from "../pictures/heat";
import { geometer, solver } from "../solver/client";
import type { FigureRequest, JobName, Report, SketchRequest } from "../solver/types";
import { state } from "../state";
import { Store } from "../store";
import { certify, type Proof } from "./proof";
import { type Input, Refusal, Runner, unwrap, type Work } from "./runner";
import { applies, type Bench, choose, type Result, setting, type Tool } from "./tool";

/** What a tool has told, and the report of its first job. */
export type Told = Result & { report?: Report };

export function toolRunner(tool: Tool, lifetime: AbortSignal): Runner<Told> {
  const input = new Store<Input>({ status: "reading" });
  const ownText = () => setting(tool, "text");
  // A new object each time, so that a change of options alone counts too.
  const renew = () => input.set(tool.input ? { status: "read", text: ownText(), order: 0 } : { ...reading.value });
  if (tool.input) state.watchPart(ownText, renew, lifetime);
  else reading.watch(renew, lifetime);
  const keys = [...tool.fields.map(({ key }) => key), ...(tool.keys ?? [])];
  state.watchPart(() => JSON.stringify(keys.map((key) => setting(tool, key))), renew, lifetime);
  return new Runner(input, workOf(tool), lifetime);
}

function workOf(tool: Tool): Work<Told> {
  return async ({ text, order, exact }, controls, show) => {
    // The first job is the question. Any others only add pictures.
    let asked: { job: JobName; options: object; report: Report } | undefined;
    const bench: Bench = {
      ...withoutJobs(tool, text, order, controls.signal),
      async solve(job, own) {
        const options = { ...own, timeLimit: bench.number("seconds") };
        const { report } = unwrap(await solver.run(job, text, options, controls));
        asked ??= { job, options, report };
        return report;
      },
    };
    const result = await tool.run(bench);
    const told = { ...(exact ? ofRoundedEntries(result) : result), report: asked?.report };
    const { proves, about = (matrix) => ({ matrix }) } = told;
    const showProof = (proof: Proof) => show(told, proof);
    if (!asked || !proves) return showProof({ stage: "none" });
    await certify({ ...asked, text, about: about(text), proves }, controls.signal, showProof);
  };
}

/** On the boundary, the answer for rounded entries need not be that for the exact ones. */
function ofRoundedEntries(result: Result): Result {
  const caution = "This is about the rounded matrix. Near the boundary, the exact one may have another answer. ";
  return { ...result, headline: `${result.headline}, as rounded`, caution: [caution, ...(result.caution ?? [])] };
}

function withoutJobs(tool: Tool, text: string, order: number, signal: AbortSignal): Omit<Bench, "solve"> {
  const readMatrix = async (typed: string, label: string) =>
    unwrap(await geometer.run("parse", typed, {}, { signal }), label).report.matrix;
  return {
    order,
    get: <Value extends string>(key: string) => setting(tool, key) as Value,
    set: (key, value) => choose(tool, key, value),
    number(key) {
      const field = tool.fields.find((field) => field.key === key);
      const typed = setting(tool, key).trim();
      if (!field || !applies(tool, field) || typed === "") return undefined;
      if (Number.isFinite(Number(typed)) && Number(typed) >= 0) return Number(typed);
      throw new Refusal(`${field.label}: this must be a number that is not negative.`);
    },
    figure: async (request: FigureRequest) => unwrap(await geometer.figure(text, request, signal)) as never,
    sketch: async (request: SketchRequest) => unwrap(await geometer.sketch(text, request, signal)) as never,
    readVectors: async (typed, label) =>
      unwrap(await geometer.sketch(typed, { sketch: "vectors" }, signal), label).vectors,
    readMatrix,
    drawable: async () => (order <= LARGEST_HEAT_MAP ? readMatrix(text, "Matrix") : undefined),
  };
}
