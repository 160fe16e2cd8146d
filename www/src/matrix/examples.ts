import { rowsToText } from "./text";

export interface Example {
  name: string;
  /** Why it matters, with TeX between dollar signs. */
  story: string;
  text(): string;
  /** Where its story is told, if that is not by the default test. */
  home?: { tab: string; settings?: Record<string, string>; cones?: Record<string, string> };
}

const rows =
  (...entries: number[][]) =>
  () =>
    rowsToText(entries);

function generated(order: number, entry: (row: number, column: number) => number) {
  const indices = Array.from({ length: order }, (_, index) => index);
  return () => rowsToText(indices.map((row) => indices.map((column) => entry(row, column))));
}

/** Each row is the one above it, moved one place to the right. */
const circulant = (first: number[]) => generated(first.length, (row, column) => first.at(column - row) ?? 0);

/** The Petersen graph's vertices are the pairs from five things, as bit masks. Disjoint pairs are joined. */
const pairs = [3, 12, 17, 6, 24, 20, 18, 10, 9, 5];
const inPetersen = (i: number, j: number) => ((pairs[i] ?? 0) & (pairs[j] ?? 0)) === 0;

const squaresModulo101 = new Set(Array.from({ length: 50 }, (_, root) => (root + 1) ** 2 % 101));

export const examples: [Example, ...Example[]] = [
  {
    name: "Hidden dip",
    story: "Any two coordinates keep the form positive, so all three edges are safe. It fails only in the middle.",
    text: rows([2, -2, -1], [-2, 3, -2], [-1, -2, 3]),
  },
  {
    name: "Indefinite",
    story: "It has a negative eigenvalue, but every direction in which the form is negative leaves the orthant.",
    text: rows([2, -1, 4], [-1, 2, -1], [4, -1, 2]),
  },
  {
    name: "Just touching",
    story: "The form is $0$ at the centre and positive elsewhere. Lower any entry, however little, and it fails.",
    text: circulant([2, -1, -1]),
  },
  {
    name: "2 × 2",
    story: String.raw`With a nonnegative diagonal, the whole test is $a_{12} \ge -\sqrt{a_{11}a_{22}}$. Try $a_{12} = -2$.`,
    text: rows([1, -3], [-3, 4]),
  },
  {
    name: "Horn",
    story: "Copositive, yet not a semidefinite matrix plus a nonnegative one. Below order 5 that cannot happen.",
    text: circulant([1, -1, 1, 1, -1]),
  },
  {
    name: "Hildebrand",
    story: "From the family that, with Horn’s matrix, gives every exceptional extreme ray of order 5.",
    text: circulant([1, -0.9, 0.62, 0.62, -0.9]),
  },
  {
    name: "Hoffman–Pereira",
    story: "An extreme copositive matrix of order 7 with entries $-1$, $0$ and $1$ that is not built from Horn’s.",
    text: circulant([1, -1, 1, 0, 0, 1, -1]),
  },
  {
    name: "DNN, not CP",
    story: String.raw`Semidefinite and nonnegative, yet no sum of $vv^{\mathsf T}$ with $v \ge 0$. A cut close to Horn’s matrix proves it.`,
    text: circulant([5, 3, 0, 0, 3]),
    home: { tab: "factor", settings: { "factoring.tool": "factor" } },
  },
  {
    name: "Extreme DNN",
    story: "Rank 3 on a 5-cycle. Burer, Anstreicher and Dür cut such a matrix off from CP with a scaled Horn matrix.",
    text: rows([1, 1, 0, 0, 1], [1, 3, 1, 0, 0], [0, 1, 1, 1, 0], [0, 0, 1, 2, 1], [1, 0, 0, 1, 2]),
    home: { tab: "factor", settings: { "factoring.tool": "separate" } },
  },
  {
    name: "Pentagon",
    story: String.raw`Bomze and de Klerk’s $Q_1$. Its minimum on the simplex is $\tfrac12$, where the SPN bound gives $1/\sqrt5$.`,
    text: circulant([1, 0, 1, 1, 0]),
    home: { tab: "optimize", settings: { "optimize.tool": "stqp", "stqp.sense": "minimum" } },
  },
  {
    name: "Bundfuss–Dür",
    story: "The optimum of their Example 11, times $3$. Inner and outer cones close in on this boundary point.",
    text: rows([1, -2], [-2, 4]),
    home: {
      tab: "cones",
      cones: { order: "2", view: "plane", across: "1,2", up: "2,2", hidden: "spn doubly-nonnegative level" },
    },
  },
  {
    name: "Petersen graph",
    story:
      "With $G$ the adjacency matrix and $E$ all ones, $4(I + G) - E$ is copositive: no 5 vertices are independent.",
    text: generated(10, (i, j) => (i === j || inPetersen(i, j) ? 3 : -1)),
  },
  {
    name: "Paley 101",
    story: "Its copositivity proves that the Paley graph on 101 vertices has no clique of 6.",
    text: generated(101, (i, j) => (squaresModulo101.has(Math.abs(i - j)) ? -1 : 4)),
  },
  {
    name: "Cosines",
    story: String.raw`Hildebrand’s family in its angle $\pi t$. It is on the boundary up to $\pi/5$, and fails just past that.`,
    text: () => {
      const first = ["1", "-cos(pi*t)", "cos(2*pi*t)", "cos(2*pi*t)", "-cos(pi*t)"];
      return `[${first.map((_, row) => first.map((_, column) => first.at(column - row)).join(" ")).join(";\n ")}]`;
    },
    home: { tab: "test", settings: { "set.t": "0.1" } },
  },
  {
    name: "Higgs",
    story: "A Higgs field and a singlet. The potential is bounded below exactly when its matrix is copositive.",
    text: () => "V = lH*h^4 + lS*s^4\n  + lHS*h^2*s^2",
    home: { tab: "test", settings: { "set.lH": "1", "set.lS": "0.25", "set.lHS": "-1" } },
  },
  {
    name: "Best constant",
    story: "How large may $k$ be? The slider snaps to the answer, which is irrational.",
    text: () => "a^2 + b^2 + c^2 + d^2\n  >= k(ab + bc + cd)",
    home: { tab: "test", settings: { "set.k": "sqrt(5) - 1" } },
  },
];

export const exampleText = (name: string) => (examples.find((example) => example.name === name) ?? examples[0]).text();
