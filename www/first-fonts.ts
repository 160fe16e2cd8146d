import { mkdir, readFile, writeFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import subsetFont from "subset-font";
import type { Plugin } from "vite";

const FOLDER = fileURLToPath(new URL("../node_modules/.cache/first-fonts", import.meta.url));

const ASCII = String.fromCharCode(...Array.from({ length: 95 }, (_, index) => 32 + index));

/** Each face that the first screen uses, with the characters that it is likely to need there. */
const FACES = [
  {
    face: 'font-family: "Source Sans"; font-weight: 200 900',
    file: "@fontsource-variable/source-sans-3/files/source-sans-3-latin-wght-normal.woff2",
    characters: `${ASCII}\u00a0·¹×ü–’“”…−`,
  },
  {
    face: 'font-family: "Source Code"',
    file: "@fontsource/source-code-pro/files/source-code-pro-latin-400-normal.woff2",
    characters: " +,-./0123456789;[]e",
  },
  {
    face: "font-family: KaTeX_Main",
    file: "katex/dist/fonts/KaTeX_Main-Regular.woff2",
    characters: " \u00a0()+,./0123456789<=>[]×−≈≤≥⋅\u200b",
  },
  {
    face: "font-family: KaTeX_Math; font-style: italic",
    file: "katex/dist/fonts/KaTeX_Math-Italic.woff2",
    characters: " Aaenuvwx",
  },
];

/**
 * Provides the style sheet "first-fonts.css", with a small part of each font. A browser prefers that part for its
 * characters, and fetches the whole font only for another one. The offline file has no use for the parts.
 */
export const firstFonts = (isWanted: boolean): Plugin => ({
  name: "first-fonts",
  async config() {
    await mkdir(FOLDER, { recursive: true });
    const rules = (isWanted ? FACES : []).map(async ({ face, file, characters }, index) => {
      const whole = await readFile(createRequire(import.meta.url).resolve(file));
      await writeFile(
        join(FOLDER, `first-${index}.woff2`),
        await subsetFont(whole, characters, { targetFormat: "woff2" }),
      );
      const range = [...characters].map((character) => `U+${character.charCodeAt(0).toString(16)}`).join();
      return `@font-face { ${face}; font-display: swap; src: url(./first-${index}.woff2); unicode-range: ${range} }`;
    });
    const sheet = join(FOLDER, "first-fonts.css");
    await writeFile(sheet, (await Promise.all(rules)).join("\n"));
    return { resolve: { alias: { "first-fonts.css": sheet } } };
  },
});
