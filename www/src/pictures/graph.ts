import { circle, type Drawing, lines, type Paint, type Point, text } from "../draw/scene";
import { counted } from "../numbers";
import { type Key, legend } from "./plot";

export interface GraphPicture {
  order: number;
  /** Each kind of edge, with its name in the legend. Later ones lie on top. Vertices count from 1. */
  layers: { label: string; paint: Paint; edges: readonly (readonly number[])[] }[];
  marked: { label: string; vertices: number[] };
  /** Vertices with a heavy outline, and vertices that are out of play and shrink to a dot. */
  ringed?: number[];
  absent?: number[];
}

/** A graph with its vertices on a circle, clockwise from the top. */
export function graph({ order, layers, marked, ringed = [], absent = [] }: GraphPicture): Drawing {
  const drawn = layers.filter(({ edges }) => edges.length > 0);
  const keys: Key[] = [{ label: marked.label, mark: "dot", paint: { fill: "positive" } }, ...drawn];
  return ({ width, height }) => {
    const key = legend(height < 200 ? [] : keys, width);
    const radius = Math.max(Math.min(width, height - key.height) / 2 - 18, 10);
    const size = Math.min((2.6 * radius) / order, 14);
    const points = Array.from({ length: order }, (_, index): Point => {
      const angle = (2 * Math.PI * index) / order;
      return [width / 2 + radius * Math.sin(angle), (height + key.height) / 2 - radius * Math.cos(angle)];
    });
    const vertices = points.flatMap((at, index) => {
      const isMarked = marked.vertices.includes(index + 1);
      if (absent.includes(index + 1)) return [circle(at, Math.min(size, 3), { fill: "muted" })];
      const plain: Paint = isMarked ? { fill: "positive" } : { fill: "paper", stroke: "muted" };
      const disc = circle(at, size, ringed.includes(index + 1) ? { ...plain, stroke: "ink", width: 2.5 } : plain);
      const name = text(at, String(index + 1), { align: "middle", colour: isMarked ? "paper" : "ink" });
      return size < 9 ? [disc] : [disc, name];
    });
    const ends = (edge: readonly number[]) => edge.map((end) => points[end - 1] as Point);
    return {
      shapes: [...drawn.map(({ edges, paint }) => lines(edges.map(ends), paint)), ...vertices, ...key.shapes],
      description: `A graph on ${counted(order, "vertex", "vertices")}. Marked as ${marked.label}: ${marked.vertices.join(", ")}.`,
      probe([x, y]) {
        const index = points.findIndex((at) => Math.hypot(at[0] - x, at[1] - y) < size + 3);
        return index < 0 ? undefined : { at: points[index] as Point, label: `Vertex ${index + 1}` };
      },
    };
  };
}

/** The pairs of indices at which a matrix has an entry that passes the test. `names` renumbers its rows. */
export function edgesWhere(rows: number[][], test: (entry: number) => boolean, names?: number[]): number[][] {
  const name = (index: number) => names?.[index] ?? index + 1;
  return rows.flatMap((row, i) => row.flatMap((entry, j) => (j > i && test(entry) ? [[name(i), name(j)]] : [])));
}
