/** For the pool of workers in Orthant's own page. Unlike the jobs, it may change in any release. */

import { firstRun, type Progress, run } from "../wasm/orthant.js";
import { callModule } from "./error.js";
import { isWhole } from "./init.js";
import { encode, type Input } from "./input.js";
import type { ReportOf } from "./job.js";

/** Searches one share of the cases. A positive verdict means nothing until all `count` shares have given one. */
export function checkShare(
  input: Input,
  { index, count }: { index: number; count: number },
  onProgress?: (progress: Progress) => void,
): ReportOf<"check"> {
  const { bytes, locate } = encode(input);
  const [request, share] = [JSON.stringify({ job: "check" }), Uint32Array.of(index, count)];
  const call = isWhole() ? run : firstRun;
  return callModule(() => call(request, bytes, undefined, undefined, onProgress, undefined, share), locate);
}
