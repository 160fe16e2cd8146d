import { defineConfig, type Plugin } from "vite";
import { firstFonts } from "./first-fonts.ts";
import { manual } from "./manual.ts";
import { oneFile } from "./one-file.ts";

/** KaTeX lists each font in three formats. Every browser that runs WebAssembly with SIMD reads the first. */
const onlyWoff2: Plugin = {
  name: "only-woff2",
  enforce: "pre",
  transform: (code, id) =>
    id.endsWith("katex.min.css") ? code.replace(/,url\([^)]+\.(woff|ttf)\) format\("\w+"\)/g, "") : null,
};

export default defineConfig(({ mode, isPreview }) => ({
  // Relative addresses let the site live under any path.
  base: "./",
  plugins: [onlyWoff2, !isPreview && firstFonts(mode !== "offline"), mode === "offline" ? oneFile() : manual],
  // A page that was opened from a file cannot start a module worker.
  worker: { format: "iife" },
  build: {
    outDir: "../dist",
    emptyOutDir: true,
    // A small font that is seldom used must not come with the style sheet.
    assetsInlineLimit: (file) => (file.includes("KaTeX_") ? false : undefined),
    cssTarget: ["chrome123", "firefox120", "safari17.5"],
    rolldownOptions: { checks: { bundlerTimings: false } },
  },
}));
