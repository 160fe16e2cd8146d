/** Small seeded changes to a certificate. Most make it false or malformed, and some leave it true. */

/** A linear congruential generator. The function that it returns picks one of a list. */
export function picker(seed) {
  let state = seed;
  return (list) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return list[Math.floor((state / 2 ** 32) * list.length)];
  };
}

/** Words that may stand for each other, as values or as the names of fields. */
const RELATED = [
  "strictly-copositive copositive copositive-boundary not-copositive algebraic-boundary completely-positive",
  "minimum maximum",
  "minimize maximize",
  "stable-set clique",
  "primal dual",
  "= <= >=",
  "solution dual_solution ray dual_ray",
  "lower upper margin level",
  "diagonally-dominant small-order no-long-odd-cycle",
  "drop split definite semidefinite free core",
  "colouring eliminate below",
  "branch row",
  "+ * min max",
  "abs exp log cos sin tan",
].map((words) => words.split(" "));

const related = (word) => RELATED.find((words) => words.includes(word)) ?? [word, "unknown"];

/** Every place below `parent`, as its container and its key. */
function places(parent) {
  if (typeof parent !== "object") return [];
  return Object.keys(parent).flatMap((key) => [[parent, key], ...places(parent[key])]);
}

function otherNumber(text, pick) {
  const [p, q = 1n] = text.split("/").map(BigInt);
  const fine = 10n ** pick([1n, 6n, 18n, 40n]);
  const near = [1n, -1n].flatMap((step) => [`${p + step * q}/${q}`, `${p * fine + step}/${q * fine}`]);
  return pick([...near, "0", `${-p}/${q}`, `${2n * p}/${q}`, `${3n * p}/${3n * q}`]);
}

function otherValue(value, pick) {
  if (typeof value === "number") return pick([value + 1, value - 1, 2 * value, 1, String(value)]);
  if (typeof value === "string") return /^-?\d+(\/\d+)?$/.test(value) ? otherNumber(value, pick) : pick(related(value));
  if (!Array.isArray(value)) {
    const name = pick(Object.keys(value));
    const { [name]: content, ...rest } = value;
    return pick([rest, { ...rest, [pick(related(name))]: content }, { ...value, [pick(related(name))]: content }]);
  }
  if (value.length === 0) return [pick([1, "1", [], "search"])];
  const [i, j] = [0, 1].map(() => pick([...value.keys()]));
  const without = value.toSpliced(i, 1);
  return pick([without, without.toSpliced(j, 0, value[i]), value.toSpliced(j, 0, value[i]), []]);
}

/** @type {(text: string, pick: ReturnType<typeof picker>) => string} */
export function alter(text, pick) {
  const file = JSON.parse(text);
  const part = pick(["claim", "claim", "claim", "proof", "proof", "proof", "matrix", "matrix", "matrix", "version"]);
  const [parent, key] = pick([[file, part], ...places(file[part])]);
  parent[key] = otherValue(parent[key], pick);
  // Keep a matrix symmetric, or the change would never get past the reader.
  for (const [holder, name] of places(file)) {
    if (name !== "matrix" && name !== "cut") continue;
    const rows = holder[name];
    if (rows.includes(parent) && rows[key]) rows[key][rows.indexOf(parent)] = parent[key];
  }
  return JSON.stringify(file);
}
