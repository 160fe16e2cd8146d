import { circle, type Drawing, lines, type Point } from "../draw/scene";
import { counted } from "../numbers";
import { type Key, legend } from "./plot";

export interface TreeNode {
  /** The number of an earlier node, from 1. */
  parent?: number | null;
  /** How it is drawn, and what the legend calls it. */
  key: Key;
}

/** Gives the leaves a column each, and centres every other node over its own. Parents come before their children. */
function layOut(nodes: TreeNode[]): { columns: number[]; depths: number[]; leaves: number } {
  // Slot 0 is the parent of the roots.
  const widths = Array.from({ length: nodes.length + 1 }, () => 0);
  for (let number = nodes.length; number > 0; number--) {
    const parent = nodes[number - 1]?.parent ?? 0;
    widths[number] ||= 1;
    widths[parent] = (widths[parent] ?? 0) + (widths[number] ?? 1);
  }
  const [free, depths, columns] = [[0], [-1], [0]];
  for (const [index, node] of nodes.entries()) {
    const parent = node.parent ?? 0;
    const [start, width] = [free[parent] ?? 0, widths[index + 1] ?? 1];
    free[parent] = start + width;
    free.push(start);
    columns.push(start + width / 2);
    depths.push((depths[parent] ?? 0) + 1);
  }
  return { columns: columns.slice(1), depths: depths.slice(1), leaves: widths[0] ?? 1 };
}

/** A search tree as it stands at each step. The layout is that of the whole tree, so nothing moves. */
export function tree(nodes: TreeNode[]): (step: number) => Drawing {
  const { columns, depths, leaves } = layOut(nodes);
  const deepest = Math.max(...depths, 1);
  const keys = [...new Set(nodes.map(({ key }) => key))];
  return (step) =>
    ({ width, height }) => {
      const key = legend(height < 200 ? [] : keys.map((key) => ({ ...key, mark: "dot" })), width);
      const rise = Math.min((height - key.height - 28) / deepest, 80);
      const radius = Math.max(Math.min(width / leaves / 2.5, rise / 2.5, 7), 1.5);
      const points = nodes.map(
        (_, index): Point => [
          12 + ((columns[index] ?? 0) / leaves) * (width - 24),
          key.height + 14 + (depths[index] ?? 0) * rise,
        ],
      );
      const seen = nodes.slice(0, step + 1);
      const at = (index: number) => points[index] as Point;
      const branches = seen.flatMap(({ parent }, index) => (parent ? [[at(parent - 1), at(index)]] : []));
      return {
        shapes: [
          lines(branches, { stroke: "muted", width: 0.75 }),
          ...seen.map(({ key }, index) => circle(at(index), radius, key.paint)),
          circle(at(step), radius + 4, { stroke: "ink", width: 2 }),
          ...key.shapes,
        ],
        description: `The tree of the search, with ${counted(seen.length, "node")}.`,
        probe([x, y]) {
          const index = seen.findIndex((_, index) => Math.hypot(at(index)[0] - x, at(index)[1] - y) < radius + 4);
          return index < 0 ? undefined : { at: at(index), label: `Step ${index + 1}: ${seen[index]?.key.label}` };
        },
      };
    };
}
