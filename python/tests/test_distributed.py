"""One search on a cluster of two worker processes, which these tests start on this machine."""

import contextlib
import json
import os
import signal
import sqlite3
import time
from fractions import Fraction
from pathlib import Path

import distributed
import networkx as nx
import numpy as np
import pytest

import orthant
from orthant._cluster import Plan

SHARES = 12
AT_ONCE = {"shares": SHARES, "head_start": 0}


@pytest.fixture(scope="module")
def client():
    addresses = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "scheduler_kwargs": {"dashboard": False}}
    with (
        distributed.LocalCluster(n_workers=2, threads_per_worker=1, **addresses) as cluster,
        distributed.Client(cluster) as client,
    ):
        yield client


@pytest.fixture(scope="module")
def form(random_graph):
    """I + A, whose least value on the simplex is 1/α by Motzkin and Straus, and α as NetworkX finds it.

    One diagonal entry outside a largest stable set is raised. That keeps the minimum, and keeps the matrix from the
    search by bit sets, which would finish before any share starts.
    """
    adjacency = random_graph(80, 0.35)
    largest, size = nx.max_weight_clique(nx.complement(nx.from_numpy_array(adjacency)), weight=None)
    matrix = np.eye(len(adjacency), dtype=int) + adjacency
    outside = min(set(range(len(matrix))) - set(largest))
    matrix[outside, outside] += 1
    return matrix, size


@pytest.fixture(scope="module")
def strict(form):
    matrix, size = form
    return (2 * size + 1) * matrix - 2


def query(path, statement):
    with contextlib.closing(sqlite3.connect(path)) as file, file:
        return file.execute(statement).fetchall()


def stored(path):
    return query(path, "SELECT count(*) FROM shares")[0][0]


def expect_proof(matrix, kind):
    report = orthant.verify("proof.json", matrix=matrix)
    assert (report.status, report.claim.kind) == ("accepted", kind)


@contextlib.contextmanager
def watching(client, hold=(), violated=False, started="started"):
    """Has the workers note each share that they start, as a file, and stall in those of `hold` until the end.

    With `violated`, the second share to start reports a violation.
    """
    folder = Path(started).absolute()
    folder.mkdir()

    def install():
        from orthant import _cluster

        read = _cluster._read

        def claim(name):
            with contextlib.suppress(FileExistsError):
                (folder / name).mkdir()
                return True
            return False

        class Search:
            def __init__(self, text):
                self.search = read(text)

            def run_share(self, number, controls):
                (folder / f"{number} {os.getpid()} {time.monotonic_ns()}").touch()
                if violated and not claim("first") and claim("second"):
                    return '{"violation": []}', []
                while number in hold and not (folder / "go").exists():
                    controls[2]("")  # It raises once the share is cancelled.
                    time.sleep(0.01)
                return self.search.run_share(number, controls)

        _cluster._read, Search.original = Search, read

    def remove():
        from orthant import _cluster

        _cluster._read = getattr(_cluster._read, "original", _cluster._read)

    client.run(install)
    try:
        yield lambda: [tuple(map(int, path.name.split()[:2])) for path in folder.glob("* *")]
    finally:
        (folder / "go").touch()
        client.run(remove)


class Interrupted(Exception):
    pass


def test_the_verdicts_and_proofs_are_those_of_one_machine(client, form, strict):
    matrix, size = form
    for question, kind in [(strict, "strictly-copositive"), (size * matrix - 1, "copositive-boundary")]:
        path = f"{kind}.db"
        report = orthant.distributed.check(question, client, checkpoint=path, **AT_ONCE)
        assert report.verdict == orthant.check(question).verdict == kind
        assert stored(path) == SHARES
        report.write_certificate("proof.json")
        assert stored(path) == 2 * SHARES
        expect_proof(question, kind)
    report = orthant.distributed.check((2 * size - 1) * matrix - 2, client, certificate="proof.json", **AT_ONCE)
    assert report.verdict == "not-copositive"
    expect_proof((2 * size - 1) * matrix - 2, "not-copositive")


def test_stqp(client, form):
    matrix, size = form
    report = orthant.distributed.stqp(
        -matrix, client, maximize=True, certificate="proof.json", checkpoint="c", **AT_ONCE
    )
    assert report.lower_bound == report.upper_bound == Fraction(-1, size)
    assert stored("c") >= 2 * SHARES
    expect_proof(-matrix, "maximum")


@pytest.mark.parametrize("job", [orthant.distributed.check, orthant.distributed.stqp])
def test_a_missing_share_gives_no_yes_and_a_checkpoint_goes_on(job, client, strict):
    if job is orthant.distributed.stqp:
        # A row of zeros makes the first point optimal, so there is only the search that proves it.
        strict = np.pad(strict, (0, 1))

    def interrupt(_):
        # The held share's worker may have one more in its queue.
        if stored("run.db") >= SHARES - 2:
            raise Interrupted

    with watching(client, hold=[5]):
        with pytest.raises(Interrupted):
            job(strict, client, checkpoint="run.db", progress=interrupt, **AT_ONCE)
        report = job(strict, client, checkpoint="run.db", time_limit=1, **AT_ONCE)
    assert report.limit == "time"
    assert report.verdict == "undecided" if job is orthant.distributed.check else report.lower_bound < report.value

    finished = {number for (number,) in query("run.db", "SELECT number FROM shares")}
    with watching(client, started="again") as started:
        report = job(strict.tolist(), client, checkpoint="run.db", head_start=0)
    assert 5 not in finished and {number for number, _ in started()} == set(range(SHARES)) - finished
    assert report.limit is None
    report.write_certificate("proof.json")
    expect_proof(strict, "strictly-copositive" if job is orthant.distributed.check else "minimum")


def test_a_violation_cancels_the_rest(client):
    """It drives the cluster itself, since the lead's own hunt finds a violation sooner than a test's shares do."""
    search = {"matrix": [["1"]], "strict": True, "shares": SHARES, "labels": None}
    with watching(client, hold=range(SHARES), violated=True) as started, Plan(client, SHARES, 0, None, "")() as cluster:
        cluster.start(json.dumps(search).encode())
        while (outcome := cluster.next_outcome()) is None:
            pass
        assert "violation" in outcome
        # The other shares stall until they are cancelled.
        deadline = time.monotonic() + 120
        while any(client.run(lambda dask_worker: dask_worker.state.executing_count).values()):
            assert time.monotonic() < deadline
        assert 2 <= len(started()) < SHARES


def test_a_checkpoint_is_not_trusted(client, strict):
    def resume(matrix=strict, job=orthant.distributed.check, path="run.db"):
        return job(matrix, client, checkpoint=path, **AT_ONCE)

    resume()
    for options in [{"matrix": strict + np.eye(len(strict))}, {"matrix": [[1]]}, {"job": orthant.distributed.stqp}]:
        with pytest.raises(ValueError, match="belongs to another matrix, or to another job"):
            resume(**options)
    Path("notes.txt").write_text("my notes")
    with pytest.raises(ValueError, match="notes.txt cannot be used"):
        resume(path="notes.txt")
    assert Path("notes.txt").read_text() == "my notes"

    [(outcome,)] = query("run.db", "SELECT outcome FROM shares WHERE number = 3")
    unit = str(["1"] + ["0"] * (len(strict) - 1)).replace("'", '"')
    for forged, message in [
        (outcome.replace('"top":', '"top":0,"was":'), "cut from another tree"),
        (outcome.replace("null", unit), "zero is not one of this matrix"),
        (f'{{"violation":{unit}}}', "witness is not one of this matrix"),
    ]:
        query("run.db", f"UPDATE shares SET outcome = '{forged}' WHERE number = 3")
        with pytest.raises(RuntimeError, match=message):
            resume()
    # Share 6, of the same group, is reported twice, so the right number of outcomes arrive.
    query("run.db", f"UPDATE shares SET outcome = '{outcome.replace(':3,', ':6,', 1)}' WHERE number = 3")
    assert (
        orthant.distributed.check(strict, client, checkpoint="run.db", time_limit=1, **AT_ONCE).verdict == "undecided"
    )


def test_without_a_client_a_local_cluster_starts(strict):
    assert orthant.distributed.check(strict, checkpoint="run.db", **AT_ONCE).verdict == "strictly-copositive"
    assert stored("run.db") == SHARES


def test_a_lost_worker_costs_only_its_share(client, strict):
    """The worker is killed while it holds share 9. This test comes last, since the others need both workers."""
    killed = []

    def kill(_):
        for number, process in started():
            if number == 9 and not killed:
                killed.append(process)
                os.kill(process, signal.SIGKILL)
                Path("started/go").touch()

    with watching(client, hold=[9]) as started:
        report = orthant.distributed.check(strict, client, progress=kill, certificate="proof.json", **AT_ONCE)
    numbers = [number for number, _ in started()]
    assert numbers.count(9) >= 3 and sorted(set(numbers)) == list(range(SHARES))
    assert killed and report.verdict == "strictly-copositive"
    expect_proof(strict, "strictly-copositive")
