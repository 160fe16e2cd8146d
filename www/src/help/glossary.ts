/** What the terms mean, and the dialog that lists them with the manual and the citation. */

import citation from "../../../CITATION.cff?raw";
import { button, element } from "../dom";
import { copy } from "../export/clipboard";
import { FORM, prose } from "../math";
import { openDialog } from "../notice";
import type { Term } from "./terms";
import "./help.css";

const TERMS = String.raw`$vv^{\mathsf T}$ with $v \ge 0$`;
const POLYA = String.raw`$(x_1 + \dots + x_n)^r\,${FORM}$`;

const GLOSSARY: Record<Term, [name: string, meaning: string]> = {
  cop: [
    "Copositive (COP)",
    String.raw`$${FORM} \ge 0$ for every $x$ with no negative entry. It is strictly copositive if only $x = 0$ gives $0$.`,
  ],
  psd: [
    "Positive semidefinite (PSD)",
    String.raw`$${FORM} \ge 0$ for every $x$, whatever its signs. No eigenvalue is negative.`,
  ],
  nonnegative: ["Nonnegative (N)", "No entry of the matrix is negative."],
  spn: [
    "SPN",
    "A semidefinite matrix plus a nonnegative one. Such a sum is copositive, and up to order 4 there are no other copositive matrices.",
  ],
  dnn: [
    "Doubly nonnegative (DNN)",
    "Both semidefinite and nonnegative. Every completely positive matrix is, and up to order 4 no other.",
  ],
  cp: ["Completely positive (CP)", `A sum of terms ${TERMS}. The fewest terms that will do is its cp-rank.`],
  boundary: [
    "Boundary",
    String.raw`A matrix is on the boundary of a cone if some change, however small, takes it out. For COP, that is when a nonzero $x \ge 0$ gives $${FORM} = 0$.`,
  ],
  witness: [
    "Witness",
    String.raw`A vector $x \ge 0$ with $${FORM} < 0$. It proves that $A$ is not copositive. The matrices $B$ with $x^{\mathsf T}\!Bx = 0$ form a plane between $A$ and COP.`,
  ],
  certificate: [
    "Certificate",
    "A file that holds the matrix, the claim and its proof. A small separate program checks it in exact arithmetic.",
  ],
  orthant: ["Orthant", "The vectors with no negative entry: a quadrant in the plane, and an octant in space."],
  simplex: [
    "Standard simplex",
    String.raw`The $x \ge 0$ whose entries sum to $1$: a segment at order 2, a triangle at order 3, and a tetrahedron at order 4.`,
  ],
  dual: [
    "Dual cone",
    String.raw`The matrices $K$ with $\langle K, A\rangle = \sum k_{ij}a_{ij} \ge 0$ for every $A$ of a cone. COP and CP are each other’s duals, and so are SPN and DNN.`,
  ],
  cut: [
    "Cut",
    String.raw`A matrix $K$ of the dual cone with $\langle K, A\rangle < 0$. It proves that $A$ is outside the cone. For CP, a cut is copositive.`,
  ],
  extreme: [
    "Extreme ray",
    "The multiples of a matrix that is no sum of two others from the cone, apart from its own multiples.",
  ],
  elliptope: [
    "Elliptope",
    "The semidefinite matrices with ones on the diagonal, which are the correlation matrices. At order 3 it looks like an inflated tetrahedron.",
  ],
  partition: [
    "Partition, inner and outer cone",
    String.raw`Cut the simplex into cells. The outer cone asks for $v^{\mathsf T}\!Av \ge 0$ at every vertex, and the inner one also for $u^{\mathsf T}\!Av \ge 0$ on every edge. COP lies between them.`,
  ],
  hierarchy: [
    "Hierarchy",
    "A sequence of simpler cones, one for each level $r$, that closes in on COP or on CP. A higher level is closer and costs more.",
  ],
  c: [
    "Cʳ, Pólya’s cone",
    `The matrices for which ${POLYA} has no negative coefficient. These cones grow inside COP, starting from N.`,
  ],
  k: [
    "Kʳ, Parrilo’s cone",
    `The matrices for which ${POLYA} becomes a sum of squares when each $x_i$ is replaced by $z_i^2$. These cones grow inside COP, starting from SPN.`,
  ],
  q: [
    "Qʳ",
    "Peña, Vera and Zuluaga’s cones, which lie between Cʳ and Kʳ and need smaller semidefinite programs than Kʳ. At the levels 0 and 1 they equal Kʳ.",
  ],
  t: ["Tʳ and TDʳ", "The duals of Cʳ and of Qʳ. They shrink around CP as the level grows."],
  relaxation: ["Relaxation", "An easier problem that allows more points. Its optimum is a bound on the true one."],
  stable: ["Stable set", "Vertices of a graph of which no two are joined."],
  clique: ["Clique", "Vertices of a graph of which every two are joined."],
};

/** Shows a term's entry next to it, until the next tap or Escape. */
export function define(node: HTMLElement): void {
  const [name, meaning] = GLOSSARY[node.dataset.term as Term];
  const attributes = {
    class: "definition",
    popover: true,
    role: "dialog",
    "aria-label": name,
    tabindex: -1,
    autofocus: true,
  };
  const card = element("div", attributes, element("h3", {}, name), element("p", {}, ...prose(meaning, "plain")));
  card.addEventListener("toggle", () => card.matches(":popover-open") || card.remove());
  (node.closest("dialog") ?? document.body).appendChild(card).showPopover();
  const { left, top, bottom } = node.getBoundingClientRect();
  const [width, height, gap] = [card.offsetWidth, card.offsetHeight, 8];
  card.style.left = `${Math.max(Math.min(left, innerWidth - width - gap), gap)}px`;
  card.style.top = `${bottom + height + 2 * gap < innerHeight ? bottom + gap : Math.max(top - height - gap, gap)}px`;
}

const cited = (field: string) => new RegExp(`^[ -]*${field}: "?(.*?)"?$`, "m").exec(citation)?.[1] ?? "";

const BIBTEX = `@software{orthant,
  author = {{${cited("name")}}},
  title = {${cited("title")}},
  version = {${cited("version")}}
}`;

export function openHelp(): void {
  const chapter = (file: string, title: string) =>
    element("a", { href: `./manual/${file}.html`, target: "_blank" }, title);
  const chapters = [
    chapter("index", "The manual"),
    chapter("tutorial", "Tutorial"),
    chapter("page", "Using this page"),
    chapter("teaching", "Teaching with it"),
  ];
  const entries = Object.values(GLOSSARY).flatMap(([name, meaning]) => [
    element("dt", {}, name),
    element("dd", {}, ...prose(meaning, "plain")),
  ]);
  openDialog(
    "Help",
    element(
      "div",
      { class: "help-sheet" },
      // Only the built site has the manual beside it.
      import.meta.env.MODE === "production"
        ? element("nav", { "aria-label": "Manual" }, ...chapters)
        : element("p", {}, "The manual comes with the site, and is in the folder docs of Orthant’s source."),
      element("h3", {}, "How to cite"),
      element(
        "p",
        {},
        `${cited("name")}. ${cited("title")}. Version ${cited("version")}. `,
        button("Copy as BibTeX", () => copy(BIBTEX, "the citation"), { class: "link" }),
      ),
      element("p", {}, cited("message")),
      element("h3", {}, "Terms"),
      element("p", {}, "Anywhere on the page, tap a word with a dotted line under it."),
      element("dl", {}, ...entries),
    ),
  );
}
