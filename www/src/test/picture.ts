import { element, fill } from "../dom";
import { View } from "../draw/view";
import type { Run } from "../job/runner";
import { FORM, prose } from "../math";
import { reading } from "../matrix/reading";
import { form } from "../pictures/form";
import { signs } from "../pictures/signs";
import { geometer } from "../solver/client";
import type { Corner, Face, FormFigure, Rational, ReportOf } from "../solver/types";
import { type State, state } from "../state";
import { Store } from "../store";
import { CornerPicker } from "./corner-picker";

/** The matrix to draw, with its witness once there is one. */
interface Subject {
  text: string;
  order: number;
  witness?: Rational[];
}

/** The picture of the form and, from order 4, the sign graph and the choice of the triangle. */
export function picture(decision: Store<Run<ReportOf<"check">>>, lifetime: AbortSignal): HTMLElement {
  const [formView, signView] = [new View(lifetime), new View(lifetime)];
  const picker = new CornerPicker();
  const caption = element("p");
  const choice = element(
    "div",
    { class: "choice", hidden: true },
    element("h3", {}, "Signs of the entries"),
    signView.node,
    picker.node,
  );
  const margin = element("figcaption", {}, choice, caption);
  const node = element("figure", { class: "picture" }, formView.node, margin);

  const subject = new Store<Subject | undefined>(undefined);
  const follow = () => {
    const [matrix, now, last] = [reading.value, decision.value, subject.value];
    const witness = now.phase === "done" && "witness" in now.found ? now.found.witness : undefined;
    // Waiting for a quick verdict avoids drawing one triangle and then another, through the witness.
    if (matrix.status !== "read" || now.phase === "changed") subject.set(undefined);
    else if (matrix.text !== last?.text || witness !== last.witness)
      subject.set({ text: matrix.text, order: matrix.order, witness });
  };
  decision.watch(follow, lifetime);
  reading.watch(follow, lifetime);

  async function draw({ text, order, witness }: Subject, triangle: State["triangle"], signal: AbortSignal) {
    const indices = triangle?.every((index) => index <= order) ? triangle : null;
    const face: Face = indices
      ? { kind: "coordinates", indices }
      : witness
        ? { kind: "through", vector: witness }
        : { kind: "automatic" };
    const { answer: figure } = await geometer.figure(text, { figure: "form", face }, signal);
    const pattern = order > 3 ? (await geometer.figure(text, { figure: "signs" }, signal)).answer?.signs : undefined;
    node.classList.toggle("stale", !figure);
    if (!figure) return fill(caption, "This matrix could not be drawn.");

    formView.show(form(figure, order));
    fill(caption, ...prose(explain(figure, order, face)));
    choice.hidden = !pattern;
    if (!pattern) return;
    picker.show(figure.corners, order, { hasWitness: witness !== undefined, isChosen: indices !== null });
    const marked = figure.corners.flatMap((corner) => corner.indices);
    signView.show(signs(pattern, marked, (index) => picker.pick(index)));
  }

  subject.watch((matrix, current) => {
    if (!matrix) return node.classList.add("stale");
    state.watchPart(
      ({ triangle }) => triangle,
      (triangle, signal) => draw(matrix, triangle, signal),
      current,
    );
  }, lifetime);
  return node;
}

function explain({ corners, minimum }: FormFigure, order: number, face: Face): string {
  const scaling = `Scaling $x$ keeps the sign of $${FORM}$, so only the $x \\ge 0$ whose entries sum to $1$ matter.`;
  const colours = minimum.value.startsWith("-")
    ? "The form is negative where it is orange."
    : "The form is nowhere negative on it.";
  if (order === 1) return `${scaling} Here that is a single point.`;
  if (order <= 3)
    return `${scaling} They make up this ${order === 2 ? "segment between" : "triangle, with corners at"} the unit vectors. ${colours}`;
  const mixtures = corners.flatMap(describeMixture);
  if (mixtures.length > 0)
    return `A triangle through $x$. A lettered corner keeps some entries of $x$: ${mixtures.join(", ")}.`;
  return `The form on three of the ${order} coordinates, with the others at $0$.${face.kind === "through" ? " The ring is $x$, scaled to sum to $1$." : ""}`;
}

function describeMixture({ indices }: Corner, position: number): string[] {
  return indices.length === 1 ? [] : [`$${"uvw".charAt(position)}$\u00a0from ${indices[0]} to ${indices.at(-1)}`];
}
