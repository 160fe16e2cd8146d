import { type Drawing, type Point, shifted } from "./scene";

/** Two drawings in one: side by side, or one above the other where the room is taller than wide. */
export function beside(first: Drawing, second: Drawing, share = 0.5): Drawing {
  return ({ width, height }) => {
    const isWide = width > 1.1 * height;
    const [left, top] = isWide ? [share * width, 0] : [0, share * height];
    const one = first({ width: left || width, height: top || height });
    const other = second({ width: width - left, height: height - top });
    return {
      shapes: [...one.shapes, shifted(other.shapes, [left, top])],
      description: `${one.description} ${other.description}`,
      probe([x, y]) {
        if (x < left || y < top) return one.probe?.([x, y]);
        const found = other.probe?.([x - left, y - top]);
        return found && { ...found, at: [found.at[0] + left, found.at[1] + top] as Point };
      },
    };
  };
}
