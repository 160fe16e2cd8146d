/** Reads which file of the crate imports from which, following re-exports to the file that defines each name. */

import { readdirSync, readFileSync } from "node:fs";
import { join, sep } from "node:path";

/** @typedef {{ from: string, to: string, through: string }} Import Modules as `a/b`. `through` is the one named. */

/** The library's source by module, with "" for the root. @type {(folder: string) => Map<string, string>} */
export function readModules(folder) {
  const files = readdirSync(folder, { recursive: true }).map((file) => String(file).replaceAll(sep, "/"));
  const library = files.filter((file) => file.endsWith(".rs") && !file.startsWith("bin/") && !/tests\.rs$/.test(file));
  return new Map(
    library.map((file) => [file.replace(/(^lib|\/mod)?\.rs$/, ""), readFileSync(join(folder, file), "utf8")]),
  );
}

/** `a::{b, c::d}` gives `a::b` and `a::c::d`. @type {(tree: string) => string[]} */
function flatten(tree) {
  const innermost = /([\w:]*)\{([^{}]*)\}/;
  let text = tree.replace(/\s+as\s+\w+|\s+/g, "");
  while (innermost.test(text)) {
    text = text.replace(innermost, (_, prefix, list) =>
      list
        .split(",")
        .filter(Boolean)
        .map((/** @type {string} */ item) => prefix + item)
        .join(),
    );
  }
  return text.split(",").filter(Boolean);
}

/** The paths that a file names, outside its comments and unit tests. @type {(source: string) => string[]} */
function paths(source) {
  const code = source.replace(/\/\/.*/g, "").replace(/^#\[cfg\(test\)\]\nmod \w+ \{.*/ms, "");
  const use = /\buse\s+([\w:]+(?:\{[^;]*\}|\*|\s+as\s+\w+)?);/g;
  const inline = code.replace(use, "").match(/\b(?:crate|super)(?:::\w+)+/g) ?? [];
  return [...Array.from(code.matchAll(use), (match) => flatten(match[1])).flat(), ...inline];
}

/** @type {(modules: Map<string, string>) => Import[]} */
export function imports(modules) {
  const named = new Map(Array.from(modules, ([module, source]) => [module, paths(source)]));

  /** The module and the item that a path names. @type {(from: string, path: string) => string[] | undefined} */
  function locate(from, path) {
    const steps = path.split("::");
    const place = steps[0] === "crate" ? [] : from.split("/").filter(Boolean);
    const isChild = () => modules.has([...place, steps[0]].join("/"));
    if (steps[0] === "crate") steps.shift();
    else if (steps[0] !== "super" && !isChild()) return undefined;
    for (; steps[0] === "super"; steps.shift()) place.pop();
    while (steps.length > 0 && isChild()) place.push(...steps.splice(0, 1));
    return [place.join("/"), ...steps];
  }

  /** @type {(place: string[], depth?: number) => string} */
  function definer([module, item], depth = 0) {
    const path = named.get(module)?.find((path) => item && path.endsWith(`::${item}`));
    const place = path && depth < 9 && locate(module, path);
    return place ? definer(place, depth + 1) : module;
  }

  return Array.from(named).flatMap(([from, list]) =>
    list.flatMap((path) => {
      const place = locate(from, path);
      return place ? [{ from, to: definer(place), through: place[0] }] : [];
    }),
  );
}
