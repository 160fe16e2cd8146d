import { checkCertificate } from "../export/certificate";
import { geometer } from "../solver/client";

/** In UTF-16, read as UTF-8, a zero stands between any two of the letters. */
const CERTIFICATE = new RegExp([...'"orthant-certificate"'].join("\0?"));

/**
 * Text goes into the box as it is. Other encodings and binary formats go through the solver's reader first.
 * A certificate is checked instead.
 */
export function fileOpener(
  load: (text: string, notes: string[]) => void,
  complain: (message: string) => void,
): (file: File | undefined) => Promise<void> {
  let opening = new AbortController();
  return async (file) => {
    if (!file) return;
    opening.abort();
    opening = new AbortController();
    const { signal } = opening;
    if (file.size > 200e6) return complain(`${file.name} is over 200 MB. The orthant command reads larger files.`);
    const text = await file.text().catch(() => undefined);
    if (signal.aborted) return;
    if (text === undefined) return complain(`${file.name} could not be opened.`);
    if (CERTIFICATE.test(text)) return checkCertificate(file);
    if (!text.includes("\0") && !text.includes("\ufffd")) return load(text, []);
    const { answer, failure } = await geometer.run("parse", file, { to: "plain" }, { signal });
    if (failure) complain(`${file.name}: ${failure.message}`);
    else load(answer.report.text ?? "", answer.report.notes);
  };
}
