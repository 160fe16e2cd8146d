/** Opening a file, by a button or by a drop anywhere on the page. */

import { button, element } from "../dom";
import { asDecimal } from "../numbers";
import { geometer } from "../solver/client";
import type { Matrix } from "../solver/types";
import { state } from "../state";
import { decode } from "./decode";
import { recipients } from "./paste";
import { rowsToText } from "./text";
import type { Text } from "./text-area";

/** As in src/input/limits.rs. */
const LARGEST_FILE = 200e6;

/** The largest order that is tested for rounded digits, as in src/front/job/rounded_digits.rs. */
const LARGEST_ROUNDED = 100;

addEventListener("dragover", (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault());
addEventListener("drop", (event) => {
  const file = event.dataTransfer?.files[0];
  if (!file) return;
  event.preventDefault();
  recipients.at(-1)?.open(file);
});

type Content = { text: string; notes: string[] } | { fault: string } | "certificate";

/** Text goes into the box as it is. A binary file goes through the solver's readers first. */
async function contentOf(file: File, signal: AbortSignal): Promise<Content> {
  if (file.size > LARGEST_FILE) return { fault: "it is over 200 MB. The orthant command reads larger files" };
  if (file.size === 0) return { fault: "it is empty" };
  if (/^\d+\n[cp]\s/.test(await file.slice(0, 16).text())) {
    const { answer, failure } = await geometer.sketch(file, { sketch: "dimacs" }, signal);
    if (answer) return { text: answer.text, notes: [] };
    if (failure.message.includes("DIMACS")) return { fault: failure.message };
  }
  const decoded = await decode(file);
  if (decoded) return decoded.text.includes('"orthant-certificate"') ? "certificate" : decoded;
  const { answer, failure } = await geometer.run("parse", file, { to: "plain" }, { signal });
  if (failure) return { fault: failure.message };
  const { matrix, text = "", notes } = answer.report;
  const hasFloats = notes.some((note) => note.includes("binary float"));
  return { text: (hasFloats && asFloats(matrix)) || text, notes };
}

/** Floats with many digits must stay decimals, since fractions and integers get no warning about rounding. */
function asFloats(matrix: Matrix): string | undefined {
  if (matrix.length > LARGEST_ROUNDED || !matrix.flat().some((entry) => /\d{3}/.test(entry))) return undefined;
  const withExponent = (_: string, first: string, rest: string) => `${first}.${rest}e${rest.length}`;
  return rowsToText(
    matrix.map((row) => row.map((entry) => asDecimal(entry).replace(/^(-?\d)(\d{15,})$/, withExponent))),
  );
}

/** The button that loads a file into `text`, and the line that says how that went. */
export function fileControl(text: Text, lifetime?: AbortSignal): { browse: HTMLElement; message: HTMLElement } {
  const message = element("p", { class: "file-message", "aria-live": "polite" });
  const say = (words: string, isFault = false) => {
    message.textContent = words;
    message.classList.toggle("error", isFault);
  };
  let opening = new AbortController();
  // A file that takes its time must not replace what has been typed meanwhile.
  const cancel = () => {
    opening.abort();
    opening = new AbortController();
    say("");
  };
  state.watchPart(text.read, cancel, lifetime);

  const open = async (file: File) => {
    cancel();
    const { signal } = opening;
    say(`Opening ${file.name}…`);
    const content = await contentOf(file, signal).catch(() => ({ fault: "the browser could not read it" }));
    if (signal.aborted) return;
    say("");
    if (content === "certificate") return (await import("./certificate")).checkCertificate(file);
    if ("fault" in content) return say(`${file.name} was not opened: ${content.fault.replace(/\.$/, "")}.`, true);
    text.load(content.text);
    // Such a note, as that the matrix was made symmetric, cannot be seen in the text that the file became.
    say(content.notes.join(" "));
  };
  const recipient = { text, open };
  recipients.push(recipient);
  lifetime?.addEventListener("abort", () => {
    opening.abort();
    recipients.splice(recipients.indexOf(recipient), 1);
  });

  const picker = element("input", { type: "file", hidden: true });
  picker.addEventListener("change", () => {
    if (picker.files?.[0]) void open(picker.files[0]);
    picker.value = "";
  });
  const browse = button("Open a file", () => picker.click(), { class: "link" });
  return { browse: element("span", {}, browse, picker), message };
}
