/** Opening a file, by a button or by a drop anywhere on the page. */

import { button, element } from "../dom";
import { geometer } from "../solver/client";
import { state } from "../state";
import { decode } from "./decode";
import { recipients } from "./paste";
import type { Text } from "./text-area";

/** As in src/input/limits.rs. */
const LARGEST_FILE = 200e6;

addEventListener("dragover", (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault());
addEventListener("drop", (event) => {
  const file = event.dataTransfer?.files[0];
  if (!file) return;
  event.preventDefault();
  recipients.at(-1)?.open(file);
});

type Content = { text: string; notes: string[] } | { fault: string } | "certificate";

/** Text goes into the box as it is. A binary file goes through the solver's reader of matrices first. */
async function contentOf(file: File, signal: AbortSignal): Promise<Content> {
  if (file.size > LARGEST_FILE) return { fault: "it is over 200 MB. The orthant command reads larger files" };
  if (file.size === 0) return { fault: "it is empty" };
  const decoded = await decode(file);
  if (decoded) return decoded.text.includes('"orthant-certificate"') ? "certificate" : decoded;
  const { answer, failure } = await geometer.run("parse", file, { to: "plain" }, { signal });
  return failure ? { fault: failure.message } : { text: answer.report.text ?? "", notes: answer.report.notes };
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
