/** Reads the manual: its fenced blocks, the commands in them, its links and its anchors. */

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

/** @typedef {{ language: string, file?: string, text: string, line: number }} Block */
/** @typedef {{ command: string, output: string[], status: number }} Step */

export const checkout = fileURLToPath(new URL("../..", import.meta.url));

const docs = readdirSync(join(checkout, "docs")).filter((name) => name.endsWith(".md"));
export const pages = ["README.md", "CONTRIBUTING.md", ...docs.map((name) => `docs/${name}`)];

const FENCED = /^```(.*)\n([\s\S]*?)^```$/gm;

/** @type {(page: string) => string} */
export const read = (page) => readFileSync(join(checkout, page), "utf8");

/** @type {(page: string) => string} */
const prose = (page) => read(page).replace(FENCED, "");

/** @type {(page: string) => Block[]} */
export function blocks(page) {
  const source = read(page);
  return Array.from(source.matchAll(FENCED), ({ 1: label, 2: text, index }) => {
    const [language, file] = label.split(" ");
    return { language, file, text, line: source.slice(0, index).split("\n").length };
  });
}

/**
 * The commands of a console block. `echo $?` is none: it states the exit status of the one before.
 * @type {(text: string) => Step[]}
 */
export function steps(text) {
  const [before, ...parts] = text.split(/^\$ /m);
  if (before || parts.length === 0) throw new Error(`a console block must start with a command:\n${text}`);
  /** @type {Step[]} */
  const found = [];
  for (const part of parts) {
    const [command, ...output] = part.split("\n").slice(0, -1);
    if (command === "echo $?") found[found.length - 1].status = Number(output.join());
    else found.push({ command, output, status: 0 });
  }
  return found;
}

/**
 * Matches these lines and no others. `...` is anything within a line, or by itself any lines.
 * @type {(lines: string[]) => RegExp}
 */
export function pattern(lines) {
  /** @type {(text: string) => string} */
  const literal = (text) => text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
  const parts = lines.map((line) => (line === "..." ? "(.*\n)*" : `${line.split("...").map(literal).join(".*")}\n`));
  return new RegExp(`^${parts.join("")}$`);
}

/** @type {(page: string) => string[]} */
export function relativeLinks(page) {
  const links = prose(page)
    .replace(/`[^`\n]*`/g, "")
    .matchAll(/\]\(([^)\s]+)\)/g);
  return Array.from(links, (match) => match[1]).filter((target) => !/^[a-z]+:/.test(target));
}

/** @type {(page: string) => string[]} */
export function anchors(page) {
  return Array.from(prose(page).matchAll(/^#+ (.*)$/gm), ({ 1: title }) =>
    title
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, "")
      .replaceAll(" ", "-"),
  );
}
