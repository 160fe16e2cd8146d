/** Test matrices whose verdicts are known without the solver. */

export const horn = [0, 1, 2, 3, 4].map((row) => [0, 1, 2, 3, 4].map((column) => [1, -1, 1, 1, -1].at(column - row)));

export const toText = (rows) => rows.map((row) => row.join(" ")).join("\n");

/** An adjacency matrix, the same on every run. */
export function randomGraph(order, density) {
  let seed = 20_250_101;
  const random = () => {
    seed = (seed * 48_271) % 2_147_483_647;
    return seed / 2_147_483_647;
  };
  const joined = Array.from({ length: order }, () => Array(order).fill(false));
  for (let i = 0; i < order; i++) {
    for (let j = 0; j < i; j++) joined[i][j] = joined[j][i] = random() < density;
  }
  return joined;
}

/** By exhaustive search. */
export function cliqueNumber(joined) {
  let best = 0;
  const grow = (size, candidates) => {
    best = Math.max(best, size);
    while (size + candidates.length > best) {
      const neighbours = joined[candidates.pop()];
      grow(
        size + 1,
        candidates.filter((vertex) => neighbours[vertex]),
      );
    }
  };
  grow(0, [...joined.keys()]);
  return best;
}

/**
 * k(E − G) − E is copositive exactly when the graph has no clique of more than k vertices, and on the boundary
 * when k is the clique number (Motzkin and Straus). The scaling to DAD hides the graph and keeps the verdict.
 */
export function cliqueMatrix(joined, k) {
  const scale = (index) => 1 + ((7 * index) % 9);
  return joined.map((row, i) => row.map((edge, j) => (edge ? -1 : k - 1) * scale(i) * scale(j)));
}

/** A clique problem on a dense graph of 300 vertices, which runs far longer than any test waits. */
export const intractable = () => cliqueMatrix(randomGraph(300, 0.9), 52);
