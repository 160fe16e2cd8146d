import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { Marked } from "marked";
import type { Plugin } from "vite";

const ROOT = new URL("../", import.meta.url);

const STYLE = `:root{color-scheme:light dark}
body{max-width:52rem;margin:auto;padding:1rem 1.25rem 4rem;font:1rem/1.55 system-ui,sans-serif}
nav{display:flex;flex-wrap:wrap;gap:.25rem 1rem;padding-bottom:.75rem;border-bottom:1px solid #8885}
a{color:light-dark(#1d6399,#7db9e8)}img{max-width:100%}code{font-size:.9em}
pre{overflow:auto;padding:.75rem;border-radius:5px;background:#8882}
table{display:block;overflow:auto;border-collapse:collapse}
th,td{padding:.35rem .75rem .35rem 0;border-bottom:1px solid #8885;text-align:start;vertical-align:top}`;

/** The anchor that GitHub gives a heading, which the manual's own links rely on. */
const anchor = (heading: string) =>
  heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N} _-]/gu, "")
    .replaceAll(" ", "-");

/** Writes the README and docs/ into the site's folder manual/, with the pictures that they show. */
export const manual: Plugin = {
  name: "manual",
  generateBundle() {
    const chapters = readdirSync(new URL("docs", ROOT)).filter((name) => name.endsWith(".md"));
    const pages = new Map([
      ["README.md", "index.html"],
      ...chapters.map((name) => [`docs/${name}`, name.replace(/md$/, "html")] as const),
    ]);
    const attachments = new Set<string>();
    const emit = (name: string, source: string | Uint8Array) =>
      this.emitFile({ type: "asset", fileName: `manual/${name}`, source });

    for (const [file, name] of pages) {
      /** A link's target in the site. One into the source code has none. */
      const inSite = (href: string) => {
        if (/^(#|https?:)/.test(href)) return href;
        const [path = "", hash] = href.split("#");
        const target = posix.join(posix.dirname(file), path);
        if (pages.has(target)) return `${pages.get(target)}${hash ? `#${hash}` : ""}`;
        if (!/\.(png|svg|cff)$/.test(target)) return undefined;
        attachments.add(target);
        return posix.basename(target);
      };
      const marked = new Marked({
        walkTokens(token) {
          if (token.type === "link" || token.type === "image") token.href = inSite(token.href) ?? "";
        },
        renderer: {
          heading({ tokens, depth, text }) {
            return `<h${depth} id="${anchor(text)}">${this.parser.parseInline(tokens)}</h${depth}>\n`;
          },
          link({ href, tokens }) {
            return href === "" && this.parser.parseInline(tokens);
          },
        },
      });
      const body = marked.parse(readFileSync(new URL(file, ROOT), "utf8"), { async: false });
      const title = /<h1[^>]*>([^<]*)/.exec(body)?.[1] ?? "Orthant";
      emit(
        name,
        `<!doctype html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<title>${title}</title><link rel="icon" href="data:,"><style>${STYLE}</style>
<nav><a href="../">Open Orthant</a><a href="index.html">The manual</a></nav><main>${body}</main></html>`,
      );
    }
    for (const file of attachments) emit(posix.basename(file), readFileSync(new URL(file, ROOT)));
  },
};
