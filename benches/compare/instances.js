/** Seeded integer matrices on or near the boundary of the copositive cone, permuted and rescaled. */

const range = (length) => Array.from({ length }, (_, index) => index);
const dot = (left, right) => left.reduce((sum, entry, k) => sum + entry * right[k], 0);
const ones = (bits) => [...bits.toString(2)].filter((bit) => bit === "1").length;

function symmetric(order, entry) {
  const lower = range(order).map((i) => range(i + 1).map((j) => entry(i, j)));
  return range(order).map((i) => range(order).map((j) => lower[Math.max(i, j)][Math.min(i, j)]));
}

const cyclic = (order) => symmetric(order, (i, j) => [1, -1, 1][Math.min(i - j, order - i + j)] ?? 0);

/** `minimum(rows)` gives the least value on the simplex, to place the matrices that have no known one. */
export function* instances(seed, minimum) {
  let state = seed;
  const between = (low, high) => {
    state = (state * 48271) % 2147483647;
    return low + Math.floor((state / 2147483647) * (high - low + 1));
  };
  const vectors = (count, length) => range(count).map(() => range(length).map(() => between(-9, 9)));
  const instance = (family, name, rows, largestScale = 9) => {
    const keys = rows.map(() => between(0, 1e9));
    const order = range(rows.length).sort((i, j) => keys[i] - keys[j]);
    const scales = rows.map(() => between(1, largestScale));
    return { family, name, rows: order.map((i) => order.map((j) => rows[i][j] * scales[i] * scales[j])) };
  };

  // Motzkin and Straus: t(E − A) − E is copositive exactly when t is at least the clique number.
  const subsets = range(256).filter((bits) => ones(bits) === 4);
  for (const [name, graph] of [
    ["hamming6-2", symmetric(64, (i, j) => ones(i ^ j) >= 2)],
    ["hamming6-4", symmetric(64, (i, j) => ones(i ^ j) >= 4)],
    ["johnson8-4-4", symmetric(70, (i, j) => ones(subsets[i] ^ subsets[j]) >= 4)],
    ...[40, 100, 200].map((order) => [`order ${order}`, symmetric(order, (i, j) => i !== j && between(0, 1) === 1)]),
  ]) {
    const size = Math.round(1 / minimum(symmetric(graph.length, (i, j) => (graph[i][j] ? 0 : 1))));
    for (const offset of [-1, 0, 1]) {
      const rows = symmetric(graph.length, (i, j) => (graph[i][j] ? 0 : 1000 * size + offset) - 1000);
      yield instance("clique", `${name}, ${offset}`, rows);
    }
  }

  // One zero x, planted in a definite block beside a Horn block.
  for (const order of [20, 30, 40, 50, 60]) {
    const [support, tail, horn, gram] = [order / 2, order - 5, cyclic(5), vectors(order, order)];
    const blocks = symmetric(order, (i, j) => {
      if (j >= tail) return 1e4 * horn[i - tail][j - tail];
      if (i >= support && j < support) return 0;
      return i >= tail ? between(0, 1e4) : dot(gram[i], gram[j]) + Number(i === j);
    });
    const x = range(order).map((i) => (i < support ? between(1, 99) : 0));
    const [total, image] = [x.reduce((sum, entry) => sum + entry), blocks.map((row) => dot(row, x))];
    for (const offset of [-1, 0, 1]) {
      const entry = (i, j) => total ** 2 * blocks[i][j] - total * (image[i] + image[j]) + dot(image, x) + offset;
      yield instance("planted", `order ${order}, ${offset}`, symmetric(order, entry), 1);
    }
  }

  // Semidefinite plus nonnegative, with a zero on a quarter of the indices or just inside the cone.
  for (const order of [20, 40, 60, 80, 100]) {
    const [support, gram] = [order / 4, vectors(order, order / 2)];
    gram[0] = gram[0].map((_, k) => -gram.slice(1, support).reduce((sum, vector) => sum + vector[k], 0));
    for (const offset of [0, 1]) {
      const bump = (i, j) => (i === j ? offset : i < support ? 0 : between(0, 6 * order));
      const rows = symmetric(order, (i, j) => dot(gram[i], gram[j]) + bump(i, j));
      yield instance("SPN", `order ${order}, ${offset}`, rows);
    }
  }

  // Random forms that are convex along nine edges in ten, shifted to either side of their minimum.
  for (const order of [20, 40, 60, 80, 100, 140, 180, 200]) {
    const diagonal = range(order).map(() => between(0, 1e5));
    const curvature = (i, j) => (i === j ? 0 : between(1, 1e6) * (between(1, 10) <= 9 ? 1 : -1));
    const form = symmetric(order, (i, j) => diagonal[i] + diagonal[j] - curvature(i, j));
    const least = Math.floor(minimum(form));
    for (const offset of [-2, 100]) {
      const rows = symmetric(order, (i, j) => form[i][j] - least + offset);
      yield instance("random", `order ${order}, ${offset}`, rows);
    }
  }

  // Hoffman and Pereira's extreme matrices, which have very many zeros.
  for (const order of [15, 31, 61, 101]) {
    const rows = cyclic(order);
    yield instance("cyclic", `order ${order}, 0`, rows);
    const inside = symmetric(order, (i, j) => 1000 * rows[i][j] + Number(i === j));
    yield instance("cyclic", `order ${order}, 1`, inside);
  }
}
