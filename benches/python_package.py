"""Times the Python package: `./build.sh bench python`, or with `calls` or `cluster` for one half of it."""

import contextlib
import heapq
import os
import sqlite3
import sys
import tempfile
import time
from collections.abc import Callable
from fractions import Fraction
from pathlib import Path

import distributed
import numpy as np
import pycoposit
from numpy.typing import NDArray

import orthant

SIMULATED_WORKERS = 64


def seconds(work: Callable[[], object], repeats: int = 3, clock: Callable[[], float] = time.process_time) -> float:
    times = []
    for _ in range(repeats):
        start = clock()
        work()
        times.append(clock() - start)
    return min(times)


def peer_check(matrix: NDArray[np.float64]) -> object:
    """The peer reads exact text, and writing that counts as part of its call."""
    entries = [Fraction(repr(entry)) for entry in matrix[np.triu_indices(len(matrix))].tolist()]
    return pycoposit.check(f"{len(matrix)}#{','.join(map(str, entries))}")["is_copositive"]


def time_family(name: str, stack: NDArray[np.float64]) -> None:
    few, fewer = list(stack[:2000]), list(stack[:30])
    is_copositive = orthant.check_many(stack) != "not-copositive"
    assert is_copositive[: len(fewer)].tolist() == list(map(peer_check, fewer))
    ours = seconds(lambda: [orthant.check(matrix).verdict for matrix in few]) / len(few)
    # The peer works in child processes.
    peers = seconds(lambda: list(map(peer_check, fewer)), clock=lambda: sum(os.times()[:4])) / len(fewer)
    rate = len(stack) / seconds(lambda: orthant.check_many(stack, threads=1))
    print(f"| {name} | {is_copositive.mean():.0%} | {ours * 1e6:.0f} µs | {peers * 1e6:,.0f} µs | {rate:,.0f} |")


def time_calls() -> None:
    print("| Diagonal | Copositive | `check` | pycoposit | `check_many` on one core, a second |\n|---|---|---|---|---|")
    random = np.random.default_rng(1)
    for name, low, high in [("Uniform in [−1, 1]", -1, 1), ("Uniform in [0, 1]", 0, 1), ("1", 1, 1)]:
        upper = np.triu(random.uniform(-1, 1, (200_000, 5, 5)), 1)
        time_family(name, upper + upper.swapaxes(1, 2) + np.eye(5) * random.uniform(low, high, (200_000, 5, 1)))


def search_on(workers: int, matrix: NDArray[np.int64]) -> tuple[float, list[float]]:
    """The time of the whole call, and of each share."""
    addresses = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "scheduler_kwargs": {"dashboard": False}}
    with (
        distributed.LocalCluster(n_workers=workers, threads_per_worker=1, **addresses) as cluster,
        distributed.Client(cluster) as client,
        tempfile.TemporaryDirectory() as folder,
    ):
        path, start = Path(folder, "shares.db"), time.perf_counter()
        assert orthant.distributed.check(matrix, client, checkpoint=path).verdict == "strictly-copositive"
        elapsed = time.perf_counter() - start
        with contextlib.closing(sqlite3.connect(path)) as file:
            return elapsed, [share for (share,) in file.execute("SELECT seconds FROM shares ORDER BY number")]


def simulate(shares: list[float], workers: int) -> float:
    """When the last share ends, if each goes to the first worker that is free."""
    ends = [0.0] * workers
    for share in shares:
        heapq.heapreplace(ends, ends[0] + share)
    return max(ends)


def time_cluster() -> None:
    """A graph's matrix is searched by bit sets. One raised diagonal entry leaves it to the general search."""
    for name, order, rise in [("A graph's matrix", 365, 0), ("A general matrix", 290, 1)]:
        upper = np.triu(np.random.default_rng(1).random((order, order)) < 0.25, 1)
        matrix = np.where(upper | upper.T | np.eye(order, dtype=bool), 49, -2)
        matrix[0, 0] += rise
        time_search(f"{name} of order {order}", matrix)


def time_search(name: str, matrix: NDArray[np.int64]) -> None:
    plain = seconds(lambda: orthant.check(matrix, threads=1), repeats=1)
    print(f"{name} takes {plain:.1f} s on one thread, with no cluster.", flush=True)
    (one, shares), (two, _) = search_on(1, matrix), search_on(2, matrix)
    print(f"One worker takes {one:.1f} s and two take {two:.1f} s, which is {one / two:.2f} times as fast.")
    print(f"The {len(shares)} shares take {min(shares):.3f} to {max(shares):.3f} s, and {sum(shares):.1f} s together.")
    end = simulate(shares, SIMULATED_WORKERS)
    print(f"Simulated, {SIMULATED_WORKERS} workers take {end:.2f} s for them.")
    for measure, total in [("the shares' sum", sum(shares)), ("the plain search", plain)]:
        print(f"Against {measure}, that is an efficiency of {total / SIMULATED_WORKERS / end:.0%}.")
    print(f"It leaves out the head start and Dask's own work, which took {one - sum(shares):.1f} s with one worker.")


if __name__ == "__main__":
    halves: dict[str, Callable[[], None]] = {"calls": time_calls, "cluster": time_cluster}
    for half in sys.argv[1:] or halves:
        halves[half]()
