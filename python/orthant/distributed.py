"""One search on many machines. It needs Dask: install the extra `orthant[distributed]`, on the workers too.

The job runs here as usual, and each search that turns out long is cut into shares for the cluster's workers.
"""

import hashlib
import importlib.util
import json
import numbers
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Unpack

from . import _input, _jobs, reports
from ._call import Call, Path
from ._input import Input, InputError
from ._jobs import AnyReport, MatrixControls

if TYPE_CHECKING:
    from distributed import Client

__all__ = ["check", "stqp"]

# Shares differ in length, so each thread needs several. A cluster may also grow after the search has begun.
_SHARES_A_THREAD = 8
_LEAST_SHARES = 256
_MOST_SHARES = 1_000_000


def check(
    matrix: Input,
    client: "Client | None" = None,
    *,
    checkpoint: Path | None = None,
    shares: int | None = None,
    head_start: float = 0.2,
    **controls: Unpack[MatrixControls],
) -> reports.CheckReport:
    """The report of `orthant.check`, computed on a Dask cluster.

    Args:
        matrix: Whatever `orthant.check` takes.
        client: The cluster's client. With none, a local cluster starts, and is closed afterwards.
        checkpoint: A file that keeps the finished shares. The same call goes on from them, and another is refused.
        shares: Into how many parts a search is cut. The default is 8 for each thread of the cluster, and at least 256.
            A checkpoint keeps the number that it began with.
        head_start: A search that ends within about this many seconds of work stays here.
    """
    job = _jobs.call("check", _input.matrix(matrix))
    return _run(reports.CheckReport, job, client, checkpoint, shares, head_start, controls)


def stqp(
    matrix: Input,
    client: "Client | None" = None,
    *,
    maximize: bool = False,
    checkpoint: Path | None = None,
    shares: int | None = None,
    head_start: float = 0.2,
    **controls: Unpack[MatrixControls],
) -> reports.StqpReport:
    """The report of `orthant.stqp`, computed on a Dask cluster. The other arguments are those of `check`."""
    job = _jobs.call("stqp", _input.matrix(matrix), maximize=maximize)
    return _run(reports.StqpReport, job, client, checkpoint, shares, head_start, controls)


def _run(
    report: type[AnyReport],
    job: Call,
    client: "Client | None",
    checkpoint: Path | None,
    shares: int | None,
    head_start: float,
    keywords: Mapping[str, Any],
) -> AnyReport:
    if importlib.util.find_spec("distributed") is None:
        raise ImportError("orthant.distributed needs Dask: pip install 'dask[distributed]'")
    from ._cluster import Plan

    if client is not None and not _input.is_a(client, "distributed", "Client"):
        raise TypeError(f"the client must be a distributed.Client, not a {type(client).__name__}")
    if shares is None:
        shares = max(_LEAST_SHARES, _SHARES_A_THREAD * sum(client.nthreads().values()) if client else 0)
    if not (isinstance(shares, numbers.Integral) and 1 <= shares <= _MOST_SHARES):
        raise InputError(f"shares must be an integer from 1 to {_MOST_SHARES}, not {shares!r}")
    if not (isinstance(head_start, numbers.Real) and head_start >= 0):
        raise InputError(f"head_start must be a number of seconds that is not negative, not {head_start!r}")
    job, controls = _jobs.with_symbols(job, keywords)
    identity = "" if checkpoint is None else _identity(job)
    job = job._replace(cluster=Plan(client, int(shares), head_start, checkpoint, identity))
    return report(job.run(**controls), job)


def _identity(job: Call) -> str:
    """The same for the same question, however its matrix is written."""
    matrix = json.loads(job._replace(request={"job": "parse"}).run())["matrix"]
    return hashlib.sha256(json.dumps([job.request, matrix], default=bool).encode()).hexdigest()
