/** Keeps the state and the address in step, and carries the work over a reload. */

import { clearWarning, warn } from "../notice";
import { characters, type State, state } from "../state";
import { withStorage } from "../storage";
import { readLink, writeLink } from "./link";
import { isMode, mode } from "./mode";
import { validate } from "./validate";

const KEY = `orthant-work:${location.pathname}`;
/** The address follows once the state has rested for this many milliseconds, so it costs nothing in a drag. */
const REST = 300;
/** In characters: more than any browser's session storage holds, and more than the boxes let anyone edit. */
const [LARGEST_STORED, LONGEST_TYPED] = [10e6, 200_000];

/** Whether the user has changed the state since it was last taken from a link. */
let isEdited = false;
let writing = new AbortController();

/** Loads the state that the page was opened with, and follows it from then on. */
export async function followAddress(): Promise<void> {
  if (!resume()) await open();
  let isWatching = false;
  const changed = () => isWatching && writeSoon();
  state.watch(changed);
  mode.watch(changed);
  isWatching = true;
  if (isEdited) writeSoon();
  addEventListener("hashchange", open);
  addEventListener("pagehide", save);
}

async function open(): Promise<void> {
  const fragment = location.hash;
  writing.abort();
  if (fragment === "") return;
  try {
    const link = await readLink(fragment);
    if (fragment !== location.hash) return;
    clearWarning();
    mode.set(link.mode);
    state.set(link.state);
    writing.abort();
    isEdited = false;
  } catch (error) {
    warn(`This link cannot be opened: ${(error as Error).message}.`);
  }
}

function writeSoon(): void {
  // An embedded figure goes back to what its author chose.
  if (mode.value === "embed") return;
  isEdited = true;
  writing.abort();
  writing = new AbortController();
  const { signal } = writing;
  const timer = setTimeout(async () => {
    const fragment = await writeLink({ state: state.value, mode: mode.value });
    if (signal.aborted) return;
    history.replaceState(null, "", fragment ?? location.pathname + location.search);
  }, REST);
  signal.addEventListener("abort", () => clearTimeout(timer));
}

/** Stores what the address may lack: the last moment's changes, or a state that is too large for a link. */
function save(): void {
  if (!isEdited) return;
  const store = (kept: State) =>
    withStorage("sessionStorage", (storage) => {
      storage.setItem(KEY, JSON.stringify({ fragment: location.hash, state: kept, mode: mode.value }));
      return true;
    });
  if (characters(state.value) <= LARGEST_STORED && store(state.value)) return;
  // One huge text must not take with it what was typed on the other tabs.
  const ifTyped = (text: string) => (text.length <= LONGEST_TYPED ? text : "");
  const settings = Object.entries(state.value.settings).map(([key, value]) => [key, ifTyped(value)]);
  store({ ...state.value, text: ifTyped(state.value.text), settings: Object.fromEntries(settings) });
}

function resume(): boolean {
  withStorage("sessionStorage", (storage) => {
    const work = JSON.parse(storage.getItem(KEY) ?? "{}");
    storage.removeItem(KEY);
    // A reload asks for the address as it was when the reload began, and the state may have moved on since.
    const [visit] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
    if (!work.state || (visit?.type !== "reload" && work.fragment !== location.hash)) return;
    state.set(validate(work.state));
    if (isMode(work.mode)) mode.set(work.mode);
    isEdited = true;
  });
  return isEdited;
}
