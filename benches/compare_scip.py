#!/usr/bin/env python3
"""Time `orthant solve` and SCIP on every LP file in a folder. Needs `pip install pyscipopt`.

Both run on one thread, to the same relative gap, and are timed in CPU seconds. Orthant's time includes
starting the command. SCIP's covers reading and solving. An unsolved file counts as the limit.
"""

import argparse
import json
import math
import resource
import statistics
import subprocess
import sys
import time
from pathlib import Path

from pyscipopt import Model

GAP = 1e-6


def children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def run_orthant(program: str, path: Path, limit: float) -> tuple[float, float | None]:
    start = children_seconds()
    command = [program, "solve", str(path), "--json", "--gap", str(GAP), "--time-limit", str(limit)]
    done = subprocess.run(command, capture_output=True, text=True)
    if done.returncode not in (0, 3):
        sys.exit(f"{path}: {done.stderr.strip()}")
    report = json.loads(done.stdout)
    return (limit, None) if report["status"] == "limit" else (children_seconds() - start, report.get("value"))


def run_scip(path: Path, limit: float) -> tuple[float, float | None]:
    model = Model()
    model.hideOutput()
    model.setParams({"limits/gap": GAP, "limits/time": limit, "timing/clocktype": 1})
    start = time.process_time()
    model.readProblem(str(path))
    model.optimize()
    seconds, status = time.process_time() - start, model.getStatus()
    if status == "timelimit":
        return limit, None
    return seconds, model.getObjVal() if status in ("optimal", "gaplimit") else None


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--orthant", default="target/release/orthant", help="the command")
    parser.add_argument("--limit", type=float, default=60, help="seconds a file")
    parser.add_argument("--group", default="spar", help="files whose names start with this get a mean of their own")
    options = parser.parse_args()
    groups: dict[str, list[tuple[float, float]]] = {}
    disagreements = 0
    print(f"{'file':28}{'Orthant s':>12}{'SCIP ' + str(Model().version()) + ' s':>14}")
    for path in sorted(options.folder.glob("*.lp")):
        (ours, value), (theirs, other) = (
            run_orthant(options.orthant, path, options.limit),
            run_scip(path, options.limit),
        )
        differs = value is not None and other is not None and not math.isclose(value, other, rel_tol=1e-4, abs_tol=1e-4)
        disagreements += differs
        print(f"{path.name:28}{ours:12.3f}{theirs:14.3f}", f"values {value} and {other}" if differs else "", flush=True)
        groups.setdefault(options.group if path.name.startswith(options.group) else "the rest", []).append(
            (ours, theirs)
        )
    if not groups:
        sys.exit(f"{options.folder} has no LP files")
    for name, rows in groups.items():
        ours, theirs = (
            statistics.geometric_mean(max(seconds, 1e-3) for seconds in column) for column in zip(*rows, strict=True)
        )
        label = f"{name} ({len(rows)}), geom. mean"
        print(f"{label:28}{ours:12.3f}{theirs:14.3f}  SCIP takes {theirs / ours:.1f} times as long")
    sys.exit(1 if disagreements else 0)


if __name__ == "__main__":
    main()
