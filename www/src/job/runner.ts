import { reread } from "../matrix/reading";
import { type Bounds, boundsOf } from "../pictures/bounds";
import type { CallControls, Failure, Outcome } from "../solver/client";
import type { Progress } from "../solver/types";
import { Store, type Watched } from "../store";
import type { Proof } from "./proof";

/** What there is to work on. The order is 0 for an input that is no matrix. */
export type Input =
  | { status: "reading" | "empty" }
  | { status: "failed"; failure: Failure }
  | { status: "read"; text: string; order: number; exact?: string };

export type Run<Found> =
  /** The input has just changed. Most answers come so soon that announcing the work would only flicker. */
  | { phase: "changed" }
  | { phase: "working" | "stopped"; progress?: Progress; history: Bounds[] }
  | { phase: "empty" | "invalid" }
  | ({ phase: "failed" } & Failure)
  | { phase: "done"; found: Found; proof: Proof };

/** Answers one input. It calls `show` with the answer, and again at each stage of its proof. */
export type Work<Found> = (
  input: { text: string; order: number; exact?: string },
  controls: Required<CallControls>,
  show: (found: Found, proof: Proof) => void,
) => Promise<void>;

/** Thrown by work that has no answer, to tell the user why. */
export class Refusal extends Error {
  readonly kind: Failure["kind"];

  constructor(message: string, kind: Failure["kind"] = "refusal") {
    super(message);
    this.kind = kind;
  }
}

/** The answer of a call. `label` names its input in a refusal. */
export function unwrap<Answer>({ answer, failure }: Outcome<Answer>, label?: string): Answer {
  if (!failure) return answer;
  const place = failure.place && `line ${failure.place.line}, column ${failure.place.column}`;
  throw new Refusal([label, place, failure.message].filter(Boolean).join(": "), failure.kind);
}

/** How long the phase "changed" may last, in milliseconds, however often the input changes meanwhile. */
export const PATIENCE = 150;

/** Does the work anew for each input. Nothing that was found for an earlier input can come after it. */
export class Runner<Found> {
  readonly run = new Store<Run<Found>>({ phase: "changed" });
  readonly #input: Watched<Input>;
  readonly #work: Work<Found>;
  #attempt = new AbortController();
  #soFar: { progress?: Progress; history: Bounds[] } = { history: [] };

  constructor(input: Watched<Input>, work: Work<Found>, lifetime: AbortSignal) {
    this.#input = input;
    this.#work = work;
    this.run.watchPart(
      ({ phase }) => phase === "changed",
      (isChanged, current) => isChanged && setTimeout(() => current.aborted || this.#announce(), PATIENCE),
      lifetime,
    );
    let wasReading = false;
    input.watch(({ status }) => {
      // A Stop while a large matrix is read also holds for the work on it.
      if (!(wasReading && status === "read" && this.run.value.phase === "stopped")) void this.#start();
      wasReading = status === "reading";
    }, lifetime);
    lifetime.addEventListener("abort", () => this.#attempt.abort());
  }

  /** Ends the work, and keeps what it found. */
  stop(): void {
    const now = this.run.value;
    if (now.phase === "changed") return;
    this.#attempt.abort();
    if (now.phase === "working") this.run.set({ ...now, phase: "stopped" });
    if (now.phase === "done") this.run.set({ ...now, proof: { stage: "stopped", certificate: now.proof.certificate } });
  }

  retry(): void {
    if (this.#input.value.status === "failed") reread();
    else void this.#start();
  }

  #announce(): void {
    this.run.set({ phase: "working", ...this.#soFar });
  }

  async #start(): Promise<void> {
    this.#attempt.abort();
    this.#attempt = new AbortController();
    this.#soFar = { history: [] };
    const [input, { signal }] = [this.#input.value, this.#attempt];
    const set = (run: Run<Found>) => {
      if (!signal.aborted) this.run.set(run);
    };
    if (input.status === "empty") return set({ phase: "empty" });
    if (input.status === "failed") {
      return set(input.failure.kind === "crash" ? { phase: "failed", ...input.failure } : { phase: "invalid" });
    }
    if (this.run.value.phase === "working") this.#announce();
    else set({ phase: "changed" });
    if (input.status !== "read") return;

    const onProgress = (progress: Progress) => {
      this.#soFar = { progress, history: withBounds(this.#soFar.history, boundsOf(progress)) };
      if (this.run.value.phase === "working") this.#announce();
    };
    try {
      await this.#work(input, { signal, onProgress }, (found, proof) => set({ phase: "done", found, proof }));
    } catch (error) {
      if (error instanceof Refusal) return set({ phase: "failed", kind: error.kind, message: error.message });
      set({ phase: "failed", kind: "crash", message: `The page could not show the answer (${error}).` });
      throw error;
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
