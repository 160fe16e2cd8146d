"""The NumPy baseline for `cargo bench -- factorization`.

It is the alternating projection method of Groetzner and Dür, "A factorization method for completely positive
matrices". It reads a matrix from standard input, and prints the seconds, the iterations, and 1 if it converged.

usage: alternating_projections.py COLUMNS
"""

import sys
import time

import numpy
from numpy.typing import NDArray

MAX_ITERATIONS = 5000


def factor(matrix: NDArray[numpy.float64], columns: int) -> tuple[int, bool]:
    order = len(matrix)
    root = numpy.linalg.cholesky(matrix)
    copies = columns - order + 1
    root = numpy.hstack([root[:, 1:], numpy.tile(root[:, :1], copies) / numpy.sqrt(copies)])
    inverse = numpy.linalg.pinv(root)
    turn = numpy.linalg.qr(numpy.random.default_rng(1).standard_normal((columns, columns)))[0]
    for iteration in range(MAX_ITERATIONS):
        factors = root @ turn
        if factors.min() >= -1e-12 * factors.max():
            return iteration, True
        left, _, right = numpy.linalg.svd(turn - inverse @ numpy.minimum(factors, 0))
        turn = left @ right
    return MAX_ITERATIONS, False


if __name__ == "__main__":
    given = numpy.loadtxt(sys.stdin)
    start = time.perf_counter()
    iterations, converged = factor(given, int(sys.argv[1]))
    print(time.perf_counter() - start, iterations, int(converged))
