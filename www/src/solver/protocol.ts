import type { FigureRequest, JobName, Place, Progress, SketchRequest } from "./types";

/** A blob passes to a worker without being copied, which suits files and certificates. */
export type Source = string | Blob;

export type Call =
  | { kind: "job"; job: JobName; input: Source; options: { timeLimit?: number }; certificate: boolean }
  | { kind: "figure"; input: Source; request: FigureRequest }
  | { kind: "sketch"; input: Source; request: SketchRequest }
  | { kind: "share"; input: Source; index: number; count: number };

/** The worker gets one call at a time, the first with the compiled module. */
export interface Order {
  module?: WebAssembly.Module;
  call: Call;
}

/** Any number of "progress" replies, then one of the others. */
export type Reply =
  | { kind: "progress"; progress: Progress }
  | { kind: "answer"; answer: unknown }
  | { kind: "refusal"; refusal: string; place?: Place }
  | { kind: "crash"; cause: string };
