/** Keeps the state and the address in step, and carries the work over a reload. */

import { clearWarning, warn } from "../notice";
import { characters, loads, type State, state } from "../state";
import { withStorage } from "../storage";
import { type Link, readLink, writeLink } from "./link";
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
/** What the history's current entry stands for, and the writes to the history, which must keep their order. */
let latest: Link & { place: string };
let written = Promise.resolve();
let isOpening = false;

/** Back and Forward move between places. Any other change only rewrites the current entry. */
function now(): typeof latest {
  const { tab, lesson, settings } = state.value;
  const tools = Object.entries(settings).filter(([key]) => key.endsWith(".tool") || key === "talk.scene");
  return { state: state.value, mode: mode.value, place: JSON.stringify([tab, lesson, loads, tools]) };
}

/** Loads the state that the page was opened with, and follows it from then on. */
export async function followAddress(): Promise<void> {
  if (!resume()) await open();
  latest = now();
  let isWatching = false;
  const changed = () => isWatching && !isOpening && writeSoon();
  state.watch(changed);
  mode.watch(changed);
  isWatching = true;
  if (isEdited) writeSoon();
  addEventListener("hashchange", open);
  addEventListener("pagehide", save);
}

async function open(): Promise<void> {
  const hash = location.hash;
  // An offline file may have been saved with a view inside.
  const fragment = hash || document.querySelector<HTMLMetaElement>('meta[name="orthant-start"]')?.content;
  writing.abort();
  if (!fragment) return;
  try {
    const link = await readLink(fragment);
    if (hash !== location.hash) return;
    clearWarning();
    show(history.state?.isOwn && latest ? withTalk(link) : link);
    isEdited = false;
  } catch (error) {
    warn(`This link cannot be opened: ${(error as Error).message}.`);
  }
}

function show(link: Link): void {
  writing.abort();
  isOpening = true;
  mode.set(link.mode);
  state.set(link.state);
  isOpening = false;
  latest = now();
}

/** Going back must not take away the scenes that were saved since. */
function withTalk(link: Link): Link {
  const scenes = state.value.settings["talk.scenes"];
  if (scenes === undefined) return link;
  return { ...link, state: { ...link.state, settings: { ...link.state.settings, "talk.scenes": scenes } } };
}

function writeSoon(): void {
  // An embedded figure goes back to what its author chose.
  if (mode.value === "embed") return;
  isEdited = true;
  const last = latest;
  latest = now();
  writing.abort();
  writing = new AbortController();
  const { signal } = writing;
  if (latest.place !== last.place) {
    write("replaceState", last);
    write("pushState", latest);
  }
  const timer = setTimeout(() => write("replaceState", latest, signal), REST);
  signal.addEventListener("abort", () => clearTimeout(timer));
}

function write(method: "pushState" | "replaceState", link: Link, signal?: AbortSignal): void {
  const fragment = writeLink(link);
  written = written
    .then(async () => {
      const address = (await fragment) ?? location.pathname + location.search;
      if (!signal?.aborted) history[method]({ isOwn: true }, "", address);
    })
    // Safari refuses more than 100 writes in ten seconds. A later one catches up.
    .catch(() => {});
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
