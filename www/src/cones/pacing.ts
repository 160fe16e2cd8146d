/**
 * Runs `work` on one value at a time. Of the values that come meanwhile only the newest is kept,
 * so a drag never builds up a queue, and never starves the picture by cancelling every answer.
 */
export function newest<Value>(work: (value: Value) => Promise<void>): (value: Value) => void {
  let waiting: [Value] | undefined;
  let busy = false;
  return async (value) => {
    waiting = [value];
    if (busy) return;
    busy = true;
    while (waiting) {
      const [next]: [Value] = waiting;
      waiting = undefined;
      await work(next);
    }
    busy = false;
  };
}

/** Turns any number of calls into one, just before the next frame. */
export function oncePerFrame(work: () => void, lifetime: AbortSignal): () => void {
  let isDue = false;
  return () => {
    if (isDue) return;
    isDue = true;
    requestAnimationFrame(() => {
      isDue = false;
      if (!lifetime.aborted) work();
    });
  };
}
