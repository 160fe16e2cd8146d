import { type Place, type Progress, type Report, type Request, run } from "../wasm/orthant.js";
import { InputError } from "./error.js";
import { requireLoaded } from "./init.js";
import { type Entry, encode, type Input, rowsToText } from "./input.js";

/** A job's name, as the command spells it. */
export type JobName = Request["job"];

type Fields<Job extends JobName> = Omit<Extract<Request, { job: Job }>, "job">;

/** A job's own options. The option `matrix` takes rows as well as text. */
export type OptionsOf<Job extends JobName> = {
  [Key in keyof Fields<Job>]?: Key extends "matrix" ? Exclude<Input, Uint8Array> : Fields<Job>[Key];
};

/** What the command prints for this job with `--json`. */
export type ReportOf<Job extends JobName> = Extract<Report, { job: Job }>;

/** The options that every job takes. */
export interface Controls {
  /** Values for the parameters of the matrix, such as `{ t: 0.5, k: "sqrt(5) - 1" }`. */
  set?: Record<string, Entry>;
  /** The letters of a polynomial that are its variables. The rest are parameters. */
  variables?: string[];
  /** Seconds after which the job stops and reports what it has. */
  timeLimit?: number;
  /** Called up to twenty times a second. What it throws stops the job and is thrown again. */
  onProgress?: (progress: Progress) => void;
  /** Stops the job like a time limit. Jobs are synchronous, so abort from inside `onProgress`. */
  signal?: AbortSignal;
  /** Asks for a certificate, and receives its JSON as UTF-8 if the whole proof could be written. */
  onCertificate?: (certificate: Uint8Array<ArrayBuffer>) => void;
}

/** The function that runs one job. */
export function job<Job extends JobName>(name: Job) {
  return (input: Input, options?: OptionsOf<Job> & Controls): ReportOf<Job> => {
    requireLoaded();
    const { timeLimit, onProgress, signal, onCertificate, ...fields }: Controls & { matrix?: unknown } = options ?? {};
    if (Array.isArray(fields.matrix)) fields.matrix = rowsToText(fields.matrix);
    fields.set &&= Object.fromEntries(Object.entries(fields.set).map(([key, value]) => [key, String(value)]));
    const request = JSON.stringify({ ...fields, job: name });
    const { bytes, locate } = encode(input);
    try {
      return JSON.parse(run(request, bytes, timeLimit, signal, onProgress, onCertificate));
    } catch (thrown) {
      if (typeof thrown !== "object" || thrown === null || !("refusal" in thrown)) throw thrown;
      const { refusal, place } = thrown as { refusal: string; place?: Place };
      throw new InputError(refusal, place && (locate?.(place) ?? place));
    }
  };
}
