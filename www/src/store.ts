/** A value that can be watched. Values are replaced, never changed in place. */
export class Store<Value> {
  #value: Value;
  readonly #watchers = new Set<() => void>();

  constructor(value: Value) {
    this.#value = value;
  }

  get value(): Value {
    return this.#value;
  }

  set(value: Value): void {
    this.#value = value;
    for (const watcher of [...this.#watchers]) watcher();
  }

  update(changes: Partial<Value>): void {
    this.set({ ...this.#value, ...changes });
  }

  /** Calls `react` now and after every change, until `lifetime` ends. */
  watch(react: (value: Value, current: AbortSignal) => void, lifetime?: AbortSignal): void {
    this.watchPart((value) => value, react, lifetime);
  }

  /**
   * Like `watch`, for one part of the value. The signal `current` is aborted as soon as the part changes again.
   * Work that is tied to it can never deliver a late answer to an old input.
   */
  watchPart<Part>(
    select: (value: Value) => Part,
    react: (part: Part, current: AbortSignal) => void,
    lifetime?: AbortSignal,
  ): void {
    if (lifetime?.aborted) return;
    let last: { part: Part; controller: AbortController } | undefined;
    const watcher = () => {
      const part = select(this.#value);
      if (lifetime?.aborted || (last && Object.is(part, last.part))) return;
      last?.controller.abort();
      last = { part, controller: new AbortController() };
      react(part, last.controller.signal);
    };
    this.#watchers.add(watcher);
    lifetime?.addEventListener("abort", () => {
      this.#watchers.delete(watcher);
      last?.controller.abort();
    });
    watcher();
  }
}

/** A store, to someone who only reads it. */
export type Watched<Value> = Pick<Store<Value>, "value" | "watch">;
