"""Exact answers about copositive and completely positive matrices, with proofs.

A symmetric matrix A is copositive if xᵀAx ≥ 0 for every x ≥ 0. Each job is a function that returns a report:

>>> import orthant
>>> orthant.check([[4, -2], [-2, 1]])
CheckReport(verdict='copositive-boundary', witness=[1, 2])

Every job takes the keywords of `Controls`, and one that reads a matrix those of `MatrixControls`. Bad input raises an
`InputError`, which is a `ValueError`. A limit is a result. `orthant.distributed` runs one search on a Dask cluster.
"""

from . import distributed, reports
from ._call import Progress
from ._input import InputError
from ._jobs import (
    Controls,
    MatrixControls,
    bound,
    check,
    check_cone,
    classify,
    clique,
    conditions,
    explain,
    factor,
    parse,
    program,
    project,
    scan,
    separate,
    solve,
    stable_set,
    stqp,
    verify,
    zeros,
)
from ._native import VERSION
from ._stack import check_many

__version__ = VERSION

__all__ = [
    "Controls",
    "InputError",
    "MatrixControls",
    "Progress",
    "bound",
    "check",
    "check_cone",
    "check_many",
    "classify",
    "clique",
    "conditions",
    "distributed",
    "explain",
    "factor",
    "parse",
    "program",
    "project",
    "reports",
    "scan",
    "separate",
    "solve",
    "stable_set",
    "stqp",
    "verify",
    "zeros",
]
