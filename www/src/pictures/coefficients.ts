/** The coefficients of a polynomial in three variables, each at the place of its powers in the triangle. */

import { circle, type Drawing, isWithin, type Point, type Run, text, variable } from "../draw/scene";
import { counted, short, toFloat, withMinus } from "../numbers";
import type { Coefficient } from "../solver/types";
import { Simplex } from "./simplex";

const monomial = (powers: number[]): Run[] =>
  powers.flatMap((power, index) =>
    power === 0
      ? []
      : [...variable("x", index + 1), { text: power > 1 ? `${power}` : "", style: "superscript" } as const],
  );

export function coefficients(terms: Coefficient[]): Drawing {
  const degree = Math.max(...terms.map(({ powers }) => powers[0]));
  const negatives = terms.filter(({ value }) => value.startsWith("-")).length;
  const summary = `${counted(negatives, "negative coefficient")} of ${terms.length}`;
  return ({ width, height }) => {
    // The discs at the corners reach beyond the triangle.
    const inset = Math.max(Math.min(width, height) / (2 * degree + 4), 14) - 20;
    const simplex = new Simplex({ width: width - 2 * inset, height: height - 2 * inset - 16 }, 3);
    const radius = Math.min((0.47 * Math.sqrt(3) * simplex.radius) / degree, inset + 26, 30);
    const place = (powers: number[]): Point => {
      const [x, y] = simplex.place(powers);
      return [x + inset, y + inset + 18];
    };
    const discs = terms.flatMap(({ powers, value }) => {
      const [at, isNegative] = [place(powers), value.startsWith("-")];
      const label = value.length <= 5 ? withMinus(value) : short(toFloat(value));
      const fill = isNegative ? "negative" : ({ ramp: "positive", depth: value === "0" ? 0 : 0.3 } as const);
      const number = text(at, label, { align: "middle", colour: isNegative ? "paper" : "ink" });
      return [circle(at, radius, { fill }), ...(6.6 * label.length < 2 * radius + 1 && radius > 7 ? [number] : [])];
    });
    const corners = [0, 1, 2].map((corner) => {
      const powers = [0, 1, 2].map((index) => (index === corner ? degree : 0));
      const [x, y] = place(powers);
      const at: Point =
        corner === 2 ? [x + radius + 18, y - 4] : [x + (corner ? 1 : -1) * (radius / 2 + 8), y - radius - 12];
      return text(at, monomial(powers), { size: "body", align: "middle" });
    });
    return {
      shapes: [
        ...discs,
        ...corners,
        text([width / 2, 9], summary, { align: "middle", colour: negatives ? "negative" : "positive" }),
      ],
      description: `The coefficients of the product: ${summary}.`,
      probe(pointer) {
        const found = terms.find(({ powers }) => isWithin(radius + 1, pointer, place(powers)));
        return found && { at: place(found.powers), label: [`${withMinus(found.value)} `, ...monomial(found.powers)] };
      },
    };
  };
}
