import { firstRun, type Progress, type Report, type Request, run as runInModule } from "../wasm/orthant.js";
import { callModule } from "./error.js";
import { isWhole } from "./init.js";
import { encode, type Input, rowsToText } from "./input.js";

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
  /** Seconds after which the job stops and reports what it has. */
  timeLimit?: number;
  /** Called up to twenty times a second. What it throws stops the job and is thrown again. */
  onProgress?: (progress: Progress) => void;
  /** Stops the job like a time limit. Jobs are synchronous, so abort from inside `onProgress`. */
  signal?: AbortSignal;
  /** Asks for a certificate, and receives its JSON as UTF-8 if the whole proof could be written. */
  onCertificate?: (certificate: Uint8Array<ArrayBuffer>) => void;
}

/** Runs a job by name. */
export function run<Job extends JobName>(job: Job, input: Input, options?: OptionsOf<Job> & Controls): ReportOf<Job> {
  const { timeLimit, onProgress, signal, onCertificate, ...fields }: Controls & { matrix?: unknown } = options ?? {};
  if (Array.isArray(fields.matrix)) fields.matrix = rowsToText(fields.matrix);
  const request = JSON.stringify({ ...fields, job });
  const { bytes, locate } = encode(input);
  const call = isWhole() ? runInModule : firstRun;
  return callModule(() => call(request, bytes, timeLimit, signal, onProgress, onCertificate), locate);
}

export function job<Job extends JobName>(name: Job) {
  return (input: Input, options?: OptionsOf<Job> & Controls): ReportOf<Job> => run(name, input, options);
}
