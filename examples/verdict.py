"""Decides the Horn matrix, checks the proof, and bounds its form by two semidefinite programs.

It calls the command, which must be on PATH: `python3 examples/verdict.py`.
"""

import json
import subprocess
import tempfile
from collections.abc import Sequence
from fractions import Fraction
from pathlib import Path
from typing import Any

HORN = [
    [1, -1, 1, 1, -1],
    [-1, 1, -1, 1, 1],
    [1, -1, 1, -1, 1],
    [1, 1, -1, 1, -1],
    [-1, 1, 1, -1, 1],
]


def orthant(job: str, text: str, *options: str) -> dict[str, Any]:
    """Runs a job and returns its report. A limit or a rejected proof is a report too."""
    done = subprocess.run(["orthant", job, "-", "--json", *options], input=text, capture_output=True, encoding="utf-8")
    if done.returncode not in (0, 1, 3):
        raise RuntimeError(done.stderr.strip())
    report: dict[str, Any] = json.loads(done.stdout)
    return report


def as_text(rows: Sequence[Sequence[int | float | Fraction]]) -> str:
    """Entries travel as strings, so that a fraction stays exact."""
    return json.dumps([[str(entry) for entry in row] for row in rows])


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        proof = Path(folder, "proof.json")
        report = orthant("check", as_text(HORN), "--time-limit", "10", "--certificate", str(proof))
        print("proof:", orthant("verify", proof.read_text(encoding="utf-8"))["status"])
    print("verdict:", report["verdict"])

    x = [Fraction(entry) for entry in report["witness"]]
    print("value at the witness:", sum(HORN[i][j] * x[i] * x[j] for i in range(5) for j in range(5)))

    # The minimum on the simplex is 0. Parrilo's level 0 gives 2/√5 − 1, and level 1 closes the gap.
    for level in (0, 1):
        result = orthant("bound", as_text(HORN), "--hierarchy", "k", "--level", str(level))
        print(f"level {level}: {result['bound']:.4f}")


if __name__ == "__main__":
    main()
