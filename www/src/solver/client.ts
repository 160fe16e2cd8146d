import { solverModule } from "./module";
import type { Call, Order, Reply, Source } from "./protocol";
import type {
  FigureName,
  FigureOf,
  FigureRequest,
  JobName,
  OptionsOf,
  Place,
  Progress,
  ReportOf,
  SketchName,
  SketchOf,
  SketchRequest,
} from "./types";
import SolverWorker from "./worker?worker";

/** Why a call has no answer: the input was refused, or the solver broke down. */
export interface Failure {
  kind: "refusal" | "crash";
  message: string;
  place?: Place;
}

/** Exactly one of the two is there. */
export type Outcome<Answer> = { answer: Answer; failure?: undefined } | { answer?: undefined; failure: Failure };

export interface CallControls {
  /** Once this is aborted the work ends, and the call's promise never settles. */
  signal: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

interface Task extends CallControls {
  call: Call;
  resolve(outcome: Outcome<never>): void;
}

/** How long abandoned work may go on, in milliseconds. Most of it ends sooner than a new worker would start. */
const GRACE = 100;

/** One worker, which takes calls in turn. It is replaced when it crashes, or to interrupt it. */
export class Solver {
  #worker: Worker | undefined;
  /** The module that the worker has started. */
  #module: WebAssembly.Module | undefined;
  #running: Task | undefined;
  #waiting: Task[] = [];

  /** Runs a job. With `certificate`, the proof comes along if it could be written. */
  run<Job extends JobName>(
    job: Job,
    input: Source,
    options: OptionsOf<Job> & { timeLimit?: number; set?: Record<string, string> },
    controls: CallControls & { certificate?: boolean },
  ): Promise<Outcome<{ report: ReportOf<Job>; certificate?: Blob }>> {
    return this.#call({ kind: "job", job, input, options, certificate: controls.certificate ?? false }, controls);
  }

  figure<Name extends FigureName>(
    input: Source,
    request: FigureRequest & { figure: Name },
    signal: AbortSignal,
  ): Promise<Outcome<FigureOf<Name>>> {
    return this.#call({ kind: "figure", input, request }, { signal });
  }

  sketch<Name extends SketchName>(
    input: Source,
    request: SketchRequest & { sketch: Name },
    signal: AbortSignal,
  ): Promise<Outcome<SketchOf<Name>>> {
    return this.#call({ kind: "sketch", input, request }, { signal });
  }

  /** Searches one share of a matrix. Only pool.ts can make a verdict of the reports. */
  share(
    input: Source,
    index: number,
    count: number,
    controls: CallControls,
  ): Promise<Outcome<{ report: ReportOf<"check"> }>> {
    return this.#call({ kind: "share", input, index, count }, controls);
  }

  /** Ends the worker for good. A call that is under way never settles. */
  close(): void {
    this.#waiting = [];
    this.#running = undefined;
    this.#discardWorker();
  }

  #call(call: Call, { signal, onProgress }: CallControls): Promise<Outcome<never>> {
    return new Promise((resolve) => {
      this.#waiting.push({ call, signal, onProgress, resolve });
      this.#startNext();
    });
  }

  #startNext(): void {
    this.#waiting = this.#waiting.filter((task) => !task.signal.aborted);
    const task = this.#running ? undefined : this.#waiting.shift();
    if (!task) return;
    this.#running = task;
    const interrupt = () => {
      if (this.#running !== task) return;
      this.#discardWorker();
      this.#running = undefined;
      this.#startNext();
    };
    task.signal.addEventListener("abort", () => setTimeout(interrupt, GRACE));

    this.#worker ??= this.#spawn();
    solverModule(task.call).then(
      (module) => this.#running === task && this.#send(task.call, module),
      (error) => this.#running === task && this.#crash(`The solver could not be loaded (${error}).`),
    );
  }

  #send(call: Call, module: WebAssembly.Module): void {
    if (this.#module && this.#module !== module) this.#discardWorker();
    this.#worker ??= this.#spawn();
    this.#worker.postMessage({ call, module: this.#module ? undefined : module } satisfies Order);
    this.#module = module;
  }

  #spawn(): Worker {
    const worker = new SolverWorker();
    worker.onmessage = ({ data }: MessageEvent<Reply>) => worker === this.#worker && this.#receive(data);
    worker.onerror = (event) => {
      event.preventDefault();
      if (worker === this.#worker) this.#receive({ kind: "crash", cause: event.message ?? "it did not start" });
    };
    return worker;
  }

  #receive(reply: Reply): void {
    if (reply.kind === "progress") {
      if (!this.#running?.signal.aborted) this.#running?.onProgress?.(reply.progress);
    } else if (reply.kind === "answer") {
      this.#finish({ answer: reply.answer as never });
    } else if (reply.kind === "refusal") {
      this.#finish({ failure: { kind: "refusal", message: reply.refusal, place: reply.place } });
    } else {
      this.#crash(`The solver crashed, perhaps for lack of memory (${reply.cause}). Your input is kept.`);
    }
  }

  #crash(message: string): void {
    this.#discardWorker();
    this.#finish({ failure: { kind: "crash", message } });
  }

  #finish(outcome: Outcome<never>): void {
    if (!this.#running?.signal.aborted) this.#running?.resolve(outcome);
    this.#running = undefined;
    this.#startNext();
  }

  #discardWorker(): void {
    this.#worker?.terminate();
    this.#worker = undefined;
    this.#module = undefined;
  }
}

/** For jobs, which may take any time. */
export const solver = new Solver();
/** For reading and for figures, which must go on while a job runs. */
export const geometer = new Solver();
