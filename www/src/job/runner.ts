import { reading } from "../matrix/reading";
import { type Bounds, boundsOf } from "../pictures/bounds";
import { geometer, type Outcome, solver } from "../solver/client";
import type { FigureRequest, JobName, Progress, Report, SketchRequest } from "../solver/types";
import { state } from "../state";
import { Store } from "../store";
import { certify, type Proof } from "../test/proof";
import { applies, type Bench, choose, Refusal, type Result, setting, type Tool } from "./tool";

export type Run =
  /** The input has just changed. Most answers come so soon that announcing the work would only flicker. */
  | { phase: "changed" }
  | { phase: "working" | "stopped"; progress?: Progress; history: Bounds[] }
  | { phase: "failed"; message: string }
  | { phase: "done"; result: Result; report?: Report; proof: Proof };

/** How long the phase "changed" may last, in milliseconds. */
const PATIENCE = 150;

/** Runs a tool whenever its input or its options change. */
export class Runner {
  readonly run = new Store<Run>({ phase: "changed" });
  readonly #attempts = new Store(0);
  readonly #tool: Tool;
  #work = new AbortController();

  constructor(tool: Tool, lifetime: AbortSignal) {
    this.#tool = tool;
    const keys = [...tool.fields.map(({ key }) => key), ...(tool.keys ?? [])];
    const withText = (text: string, order: number, current: AbortSignal) =>
      state.watchPart(
        () => JSON.stringify(keys.map((key) => setting(tool, key))),
        (_, signal) => this.#start(text, order, signal),
        current,
      );
    const follow = (_: number, attempt: AbortSignal) => {
      if (tool.input) {
        const own = () => setting(tool, "text");
        return state.watchPart(own, (text, current) => withText(text, 0, current), attempt);
      }
      reading.watch((matrix, current) => {
        if (matrix.status === "read") withText(matrix.text, matrix.order, current);
        else if (matrix.status === "reading") this.#await(current);
        else if (matrix.status === "empty") this.#fail("Paste a symmetric matrix, or choose an example.");
        else this.#fail(`The matrix cannot be read: ${matrix.failure.message}`);
      }, attempt);
    };
    this.#attempts.watch(follow, lifetime);
  }

  /** Ends the work, and keeps what it found. */
  stop(): void {
    const now = this.run.value;
    if (now.phase === "changed") return;
    this.#work.abort();
    if (now.phase === "working") this.run.set({ ...now, phase: "stopped" });
    if (now.phase === "done") this.run.set({ ...now, proof: { stage: "stopped", certificate: now.proof.certificate } });
  }

  retry(): void {
    this.#attempts.set(this.#attempts.value + 1);
  }

  /** A large matrix takes a while to read, and the last answer must not stand beside it. */
  #await(current: AbortSignal): void {
    this.run.set({ phase: "changed" });
    setTimeout(() => current.aborted || this.run.set({ phase: "working", history: [] }), PATIENCE);
  }

  #fail(message: string): void {
    this.run.set({ phase: "failed", message });
  }

  async #start(text: string, order: number, current: AbortSignal): Promise<void> {
    const work = new AbortController();
    this.#work = work;
    current.addEventListener("abort", () => work.abort());
    const { signal } = work;
    const { run } = this;
    run.set({ phase: "changed" });

    let history: Bounds[] = [];
    let progress: Progress | undefined;
    const announce = () => run.set({ phase: "working", progress, history });
    setTimeout(() => !signal.aborted && run.value.phase === "changed" && announce(), PATIENCE);
    const onProgress = (latest: Progress) => {
      progress = latest;
      history = withBounds(history, boundsOf(latest));
      if (run.value.phase === "working") announce();
    };

    // The first job is the question. Any others only add pictures.
    let asked: { job: JobName; options: object; report: Report } | undefined;
    const bench: Bench = {
      ...helpers(this.#tool, text, order, signal),
      async solve(job, options) {
        const timeLimit = bench.number("seconds");
        const { report } = unwrap(await solver.run(job, text, { ...options, timeLimit }, { signal, onProgress }));
        asked ??= { job, options: { ...options, timeLimit }, report };
        return report;
      },
    };
    try {
      const result = await this.#tool.run(bench);
      if (signal.aborted) return;
      const show = (proof: Proof) => run.set({ phase: "done", result, report: asked?.report, proof });
      if (!asked || !result.proves) return show({ stage: "none" });
      const matrix = result.isDerived ? undefined : text;
      await certify({ job: asked.job, options: asked.options, text, matrix, proves: result.proves }, signal, show);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      if (!signal.aborted) this.#fail(error.message);
    }
  }
}

/** Adds bounds that are news. A long history is thinned, so that drawing it stays quick. */
function withBounds(history: Bounds[], bounds: Bounds): Bounds[] {
  const last = history.at(-1);
  if (bounds.lower === last?.lower && bounds.upper === last?.upper) return history;
  if (bounds.lower === undefined && bounds.upper === undefined) return history;
  return [...(history.length < 400 ? history : history.filter((_, index) => index % 2 === 0)), bounds];
}

function unwrap<Answer>({ answer, failure }: Outcome<Answer>, label?: string): Answer {
  if (!failure) return answer;
  const place = failure.place && `line ${failure.place.line}, column ${failure.place.column}`;
  throw new Refusal([label, place, failure.message].filter(Boolean).join(": "));
}

function helpers(tool: Tool, text: string, order: number, signal: AbortSignal): Omit<Bench, "solve"> {
  return {
    text,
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
    readMatrix: async (typed, label) => unwrap(await geometer.run("parse", typed, {}, { signal }), label).report.matrix,
  };
}
