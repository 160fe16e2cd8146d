import { type Drawing, text, variable } from "../draw/scene";
import type { FormFigure } from "../solver/types";
import { curve } from "./curve";
import { describeForm, exactly, FORM, minimizer } from "./labels";
import { triangle } from "./triangle";

export function form(figure: FormFigure, order: number): Drawing {
  const { shape } = figure;
  if (shape.kind === "triangle") return triangle(figure, shape, order === 3);
  if (shape.kind === "curve") return curve(figure, shape);
  return ({ width, height }) => {
    const label = [...FORM, " is ", ...exactly(figure.minimum.value), " at ", ...variable("e", 1)];
    return {
      shapes: [
        minimizer(figure, [width / 2, height / 2]),
        text([width / 2, height / 2 + 28], label, { size: "large", align: "middle" }),
      ],
      description: describeForm(figure, "a single point"),
    };
  };
}
