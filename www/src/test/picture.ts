import { button, element, fill } from "../dom";
import { View } from "../draw/view";
import type { Run } from "../job/runner";
import { FORM, prose } from "../math";
import { reading } from "../matrix/reading";
import { form } from "../pictures/form";
import { signs } from "../pictures/signs";
import { geometer } from "../solver/client";
import type { Corner, Face, FormFigure, Rational, ReportOf } from "../solver/types";
import { type State, settingsWith, state } from "../state";
import { Store } from "../store";
import { CornerPicker } from "./corner-picker";

/** The matrix to draw, with its witness once there is one. */
interface Subject {
  text: string;
  order: number;
  verdict?: ReportOf<"check">["verdict"];
  witness?: Rational[];
}

const KINDS = ["Dip", "Tetrahedron", "Map", "Surface"] as const;
type Kind = (typeof KINDS)[number];

/** The pictures on offer, with the one that says most first. Only the last two are of a triangle. */
function kindsFor({ order, verdict, witness }: Subject): Kind[] {
  if (order < 3) return ["Map"];
  if (order === 3 || !verdict || verdict === "undecided") return ["Map", "Surface"];
  if (order === 4) return ["Tetrahedron", "Dip", "Map", "Surface"];
  const fitsTriangle =
    verdict === "copositive-boundary" && (witness ?? []).filter((entry) => entry !== "0").length <= 3;
  return fitsTriangle ? ["Map", "Surface", "Dip"] : ["Dip", "Map", "Surface"];
}

const isTriangle = (kind: Kind): kind is "Map" | "Surface" => kind === "Map" || kind === "Surface";

/** The usual picture is no choice to keep, since the next matrix may have a better one. */
function chip(kind: Kind, usual: () => Kind | undefined): HTMLElement {
  const choose = () => {
    const settings = settingsWith({ "check.picture": kind === usual() ? undefined : kind });
    state.update({ settings, ...(!isTriangle(kind) && { triangle: null }) });
  };
  return button(kind, choose, { class: "chip" });
}

/** The picture of the form and, from order 4, the sign graph and the choice of the triangle. */
export function picture(decision: Store<Run<ReportOf<"check">>>, lifetime: AbortSignal): HTMLElement {
  const [formView, signView] = [new View(lifetime), new View(lifetime, "side")];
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
  const chips = KINDS.map((kind) => chip(kind, () => subject.value && kindsFor(subject.value)[0]));
  const views = element("div", { class: "views", role: "group", "aria-label": "Pictures" }, ...chips);
  const node = element(
    "figure",
    { class: "picture" },
    formView.node,
    element("div", { class: "controls" }, views),
    margin,
  );

  const subject = new Store<Subject | undefined>(undefined);
  const follow = () => {
    const [matrix, now, last] = [reading.value, decision.value, subject.value];
    const witness = now.phase === "done" && "witness" in now.found ? now.found.witness : undefined;
    const verdict = now.phase === "done" ? now.found.verdict : undefined;
    // Waiting for a quick verdict avoids drawing one triangle and then another, through the witness.
    if (matrix.status !== "read" || now.phase === "changed") subject.set(undefined);
    else if (matrix.text !== last?.text || verdict !== last.verdict || `${witness}` !== `${last.witness}`)
      subject.set({ text: matrix.text, order: matrix.order, verdict, witness });
  };
  decision.watch(follow, lifetime);
  reading.watch(follow, lifetime);

  async function draw(matrix: Subject, { triangle, settings }: State, signal: AbortSignal) {
    const { text, order, witness } = matrix;
    const indices = triangle?.every((index) => index <= order) ? triangle : null;
    const offered = kindsFor(matrix);
    const possible = indices ? offered.filter(isTriangle) : offered;
    const kind = possible.find((name) => name === settings["check.picture"]) ?? possible[0] ?? "Map";
    const face: Face = indices
      ? { kind: "coordinates", indices }
      : witness
        ? { kind: "through", vector: witness }
        : { kind: "automatic" };
    const { answer: figure } = await geometer.figure(text, { figure: "form", face }, signal);
    const pattern = order > 3 ? (await geometer.figure(text, { figure: "signs" }, signal)).answer?.signs : undefined;
    // Without the rest of the page's code, the map will still do.
    const special = figure && (await otherThanMap(kind, matrix, figure, signal).catch(() => undefined));
    if (signal.aborted) return;
    node.classList.toggle("stale", !figure);
    if (!figure) return fill(caption, "This matrix could not be drawn.");

    formView.show(special?.drawing ?? form(figure, order));
    fill(caption, ...prose(special?.words ?? explain(figure, order, face)));
    views.hidden = offered.length < 2;
    for (const [index, node] of chips.entries()) {
      node.hidden = !offered.includes(KINDS[index] as Kind);
      node.ariaPressed = String(KINDS[index] === (special ? kind : "Map"));
    }
    choice.hidden = !pattern;
    if (!pattern) return;
    picker.show(figure.corners, order, { hasWitness: witness !== undefined, isChosen: indices !== null });
    const used = witness?.flatMap((entry, index) => (entry === "0" ? [] : index + 1)) ?? [];
    const marked = isTriangle(kind) ? figure.corners.flatMap((corner) => corner.indices) : used;
    signView.show(signs(pattern, marked, (index) => picker.pick(index)));
  }

  subject.watch((matrix, current) => {
    if (!matrix) return node.classList.add("stale");
    state.watchPart(
      ({ triangle, settings }) => `${triangle} ${settings["check.picture"]}`,
      (_, signal) => draw(matrix, state.value, signal),
      current,
    );
  }, lifetime);
  return node;
}

async function otherThanMap(kind: Kind, subject: Subject, figure: FormFigure, signal: AbortSignal) {
  if (kind === "Map" || figure.shape.kind !== "triangle") return undefined;
  const { aroundLowPoint, surface } = await import("./low-point");
  if (kind !== "Surface") return aroundLowPoint(kind, subject, signal);
  const words = `The height over each point of the triangle is $${FORM}$. The surface is orange where it sinks below $0$. Drag to turn it.`;
  return { drawing: surface(figure, figure.shape), words };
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
