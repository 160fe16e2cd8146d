/** An SVG plot of the matrices solved against the time allowed for each. */

const [WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM] = [720, 360, 56, 540, 20, 310];
const STYLES = [
  ["#0b5fa5", "none"],
  ["#0b5fa5", "6 4"],
  ["#1b7f5c", "2 3"],
  ["#b4451f", "none"],
];

/** `series` maps each solver's name to the seconds of the matrices that it solved. */
export function plot(series, total, limit) {
  const x = (seconds) => LEFT + ((RIGHT - LEFT) * Math.log(Math.max(seconds, 1e-3) / 1e-3)) / Math.log(limit / 1e-3);
  const y = (count) => BOTTOM - ((BOTTOM - TOP) * count) / total;
  const text = (left, top, anchor, words) => `<text x="${left}" y="${top}" text-anchor="${anchor}">${words}</text>`;
  const rule = (path) => `<path d="${path}" stroke="#ddd"/>`;
  const parts = [`<rect width="${WIDTH}" height="${HEIGHT}" fill="#fff"/>`];
  for (const [seconds, label] of Object.entries({ 0.001: "1 ms", 0.01: "10 ms", 0.1: "0.1 s", 1: "1 s" })) {
    parts.push(
      rule(`M${x(seconds).toFixed(1)} ${TOP}V${BOTTOM}`),
      text(x(seconds).toFixed(1), BOTTOM + 18, "middle", label),
    );
  }
  for (let count = 0; count <= total; count += 10) {
    parts.push(
      rule(`M${LEFT} ${y(count).toFixed(1)}H${RIGHT}`),
      text(LEFT - 8, (y(count) + 4).toFixed(1), "end", count),
    );
  }
  Object.entries(series).forEach(([name, times], index) => {
    const stroke = `fill="none" stroke-width="2" stroke="${STYLES[index][0]}" stroke-dasharray="${STYLES[index][1]}"`;
    const steps = times.toSorted((a, b) => a - b).map((time, at) => `H${x(time).toFixed(1)}V${y(at + 1).toFixed(1)}`);
    parts.push(`<path d="M${LEFT} ${BOTTOM}${steps.join("")}H${RIGHT}" ${stroke}/>`);
    const line = TOP + 10 + 22 * index;
    parts.push(`<path d="M${RIGHT + 14} ${line}h28" ${stroke}/>`, text(RIGHT + 48, line + 4, "start", name));
  });
  parts.push(text((LEFT + RIGHT) / 2, HEIGHT - 10, "middle", "Time for one matrix"));
  parts.push(`<g transform="rotate(-90)">${text(-(TOP + BOTTOM) / 2, 18, "middle", `Solved, of ${total}`)}</g>`);
  const frame = `viewBox="0 0 ${WIDTH} ${HEIGHT}" font-family="sans-serif" font-size="13"`;
  return `<svg xmlns="http://www.w3.org/2000/svg" ${frame}>\n<title>Matrices solved against time</title>\n${parts.join("\n")}\n</svg>\n`;
}
