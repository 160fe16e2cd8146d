import type { Plugin } from "vite";

/** Builds the site as the one file orthant.html, with its code, workers, solver, styles and fonts inside. */
export function oneFile(): Plugin[] {
  const inputs: Plugin = {
    name: "one-file-inputs",
    enforce: "pre",
    config: () => ({
      build: {
        emptyOutDir: false,
        assetsInlineLimit: () => true,
        cssCodeSplit: false,
        modulePreload: false,
        reportCompressedSize: false,
        chunkSizeWarningLimit: Number.POSITIVE_INFINITY,
        rolldownOptions: { output: { codeSplitting: false } },
      },
    }),
    resolveId(source, importer) {
      if (source.endsWith("?worker")) return this.resolve(`${source}&inline`, importer);
      // With no network to wait for, the small module has no use.
      if (source.endsWith("/first/orthant_bg.wasm?url")) return this.resolve("orthant/orthant.wasm?url", importer);
      return null;
    },
  };

  const output: Plugin = {
    name: "one-file-output",
    // After Vite's own plugins, which still rewrite the code at this stage.
    generateBundle: {
      order: "post",
      handler(_, bundle) {
        const take = (name: string) => {
          const file = bundle[name] ?? this.error(`the bundle has no ${name}`);
          delete bundle[name];
          return file.type === "chunk" ? file.code : Buffer.from(file.source).toString();
        };
        const source = take("index.html")
          .replace(/<link rel="stylesheet"[^>]* href="\.\/([^"]+)">/, (_, name) => `<style>${take(name)}</style>`)
          .replace(/<script[^>]* src="\.\/([^"]+)"><\/script>/, (_, name) => {
            // Inside a script, HTML gives these two a meaning of its own.
            const code = take(name).replace(/<(\/script|!--)/gi, "\\x3C$1");
            return `<script type="module">${code}</script>`;
          })
          .replace(/"\.\/(assets\/[^"]+\.svg)"/, (_, name) => `"data:image/svg+xml,${encodeURIComponent(take(name))}"`);
        const outside = Object.keys(bundle);
        if (outside.length > 0) this.error(`orthant.html would need ${outside.join(", ")}`);
        this.emitFile({ type: "asset", fileName: "orthant.html", source });
      },
    },
  };
  return [inputs, output];
}
