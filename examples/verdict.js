// Decides the Horn matrix, checks the proof, and bounds its form by two semidefinite programs.
// Run it with `node examples/verdict.js` after `./build.sh build`, or anywhere that the package is installed.

import { bound, check, init, verify } from "orthant";

await init();

const horn = [
  [1, -1, 1, 1, -1],
  [-1, 1, -1, 1, 1],
  [1, -1, 1, -1, 1],
  [1, 1, -1, 1, -1],
  [-1, 1, 1, -1, 1],
];

const report = check(horn, {
  timeLimit: 10,
  onCertificate: (certificate) => console.log(`proof: ${verify(certificate, { matrix: horn }).status}`),
});
console.log(`verdict: ${report.verdict}`);

// The minimum on the simplex is 0. Parrilo's level 0 gives 2/√5 − 1, and level 1 closes the gap.
for (const level of [0, 1]) {
  const result = bound(horn, { hierarchy: "k", level });
  if (result.status !== "numerical") throw new Error(`level ${level} ended as ${result.status}`);
  console.log(`level ${level}: ${result.bound.toFixed(4)}`);
}
