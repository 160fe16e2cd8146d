"""Each job, its report, and the controls that all jobs share."""

import inspect
import multiprocessing
import pickle
import re
import signal
import subprocess
import sys
import threading
import time
from fractions import Fraction
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
import sympy

import orthant

PENTAGON = np.array([np.roll([5, 3, 0, 0, 3], shift) for shift in range(5)])
# Example 11 of Bundfuss and Dür, "An adaptive linear approximation algorithm for copositive programs".
EXAMPLE_11 = {
    "cone": "copositive",
    "maximize": np.diag([0, 1.0]),
    "constraints": [{"matrix": sympy.Matrix([[2, 1], [1, 2]]), "equals": Fraction(2)}],
}


def command(*words):
    return subprocess.run([sys.executable, "-m", "orthant", *words], capture_output=True, text=True)


def test_every_job_and_option_of_the_command_is_here():
    listed = re.search(r"^Jobs:\n(.*?)\n\n", command("--help").stdout, re.S | re.M)[1]
    jobs = set(re.findall(r"^  (\S+)", listed, re.M)) - {"help", "completions"}
    assert {"check", "stable-set"} <= jobs
    renamed = {"constraint": "constraints", "no_cuts": "cuts"}
    not_keywords = {"text", "json", "batch", "help", "scan"}
    for job in jobs:
        name = job.replace("-", "_")
        assert name in orthant.__all__
        function = getattr(orthant, name)
        keywords = {*inspect.signature(function).parameters, *orthant.MatrixControls.__annotations__}
        options = re.findall(r"^ +(?:-\w, )?--([\w-]+)", command(job, "--help").stdout.replace("-e,", "   "), re.M)
        options = {renamed.get(word, word) for word in (option.replace("-", "_") for option in options)}
        assert "time_limit" in options and function.__doc__
        assert options - not_keywords - keywords == set(), job


def test_the_command_answers_and_sets_its_status():
    done = command("check", "-e", "[1 -2; -2 3]", "--json")
    assert (done.returncode, done.stdout.strip()) == (0, orthant.check("[1 -2; -2 3]").to_json())
    assert command("check", "-e", "[1 2").returncode == 2


def test_check(horn, typed):
    report = typed(orthant.check(horn))
    assert (report.verdict, report.is_copositive, report.value) == ("copositive-boundary", True, None)
    assert report.witness @ horn @ report.witness == 0 and min(report.witness) >= 0 < max(report.witness)
    lowered = horn - np.eye(5, dtype=int) * Fraction(1, 7)
    report = typed(orthant.check(lowered))
    assert report.witness @ lowered @ report.witness == report.value < 0
    split = typed(orthant.check([[1, -1, 2], [-1, 1, 0], [2, 0, 1]], explain=True)).reason
    assert (np.array(split.semidefinite) + split.nonnegative).tolist() == [[1, -1, 2], [-1, 1, 0], [2, 0, 1]]
    assert orthant.check([[1, -2], [-2, 1]], method="kaplan", trace=True).submatrices[-1].indices == [0, 1]
    assert typed(orthant.check("0.3333 -0.1667 -0.1667; -0.1667 0.3333 -0.1667; -0.1667 -0.1667 0.3333")).rounding


def test_a_report_is_shown_and_copied(typed):
    report = orthant.stqp([[1, 0], [0, 2]])
    assert repr(report) == "StqpReport(value=2/3, point=[2/3, 1/3], lower_bound=2/3, upper_bound=2/3)"
    assert r"\left(\frac{2}{3},\ \frac{1}{3}\right)" in report._repr_latex_()
    assert pickle.loads(pickle.dumps(report)) == report
    typed(orthant.stable_set([("$x}", "a"), ("a", "\\end{array}")]))
    with pytest.raises(AttributeError, match="no field 'verdict'"):
        _ = report.verdict
    with pytest.raises(TypeError, match="neither true nor false"):
        bool(orthant.check([[-1]]))


def test_check_cone(typed):
    assert typed(orthant.check_cone("[1 0; 0 -1]", generators=np.array([[1, 1], [1, -1]]))).verdict == (
        "copositive-boundary"
    )
    assert typed(orthant.check_cone([[-4, 0], [0, 2]], inequalities=[[-2, 1], [2, 1]])).verdict == "strictly-copositive"


def test_classify_counts_indices_from_zero(horn, typed):
    report = typed(orthant.classify(horn))
    assert (report["copositive"].standing, report["spn"].standing) == ("inside", "outside")
    least = orthant.classify([[1, 0, 0], [0, 1, 0], [0, 0, -1]])["nonnegative"].evidence
    assert (least.row, least.column, least.value) == (2, 2, -1)


def test_factor_and_separate(typed):
    matrix = np.array([[6, 5, 3], [5, 11, 4], [3, 4, 2]])
    report = typed(orthant.factor(matrix))
    assert (sum(w * np.outer(v, v) for w, v in zip(report.weights, report.factors, strict=True)) == matrix).all()
    for report in [typed(orthant.factor(PENTAGON)), typed(orthant.separate(PENTAGON, method="horn"))]:
        assert (report.cut * PENTAGON).sum() == report.value < 0
    assert report.origin.support == [0, 1, 2, 3, 4]


def test_separate_says_yes_with_pieces(typed):
    matrix = np.array(PENTAGON) + 2 * np.eye(5, dtype=int)
    report = typed(orthant.separate(matrix, method="conic"))
    total = np.zeros((5, 5), dtype=object)
    for piece in report.decomposition.pieces:
        total[np.ix_(piece.support, piece.support)] += piece.matrix
    assert (report.status, report.decomposition.excess) == ("completely-positive", 0)
    assert (total == matrix).all()


def test_project(typed):
    assert typed(orthant.project([[1, -3], [-3, 1]])).upper_bound == pytest.approx(2, abs=1e-5)
    report = typed(orthant.project([[1, -3], [-3, 1]], constraints=[(np.eye(2), "=", 0.5)]))
    assert np.trace(report.matrix) == Fraction(1, 2)


def test_stqp_and_bound(horn, typed):
    # Motzkin and Straus: the greatest value is 1 − 1/ω.
    assert typed(orthant.stqp(nx.to_numpy_array(nx.wheel_graph(6)), maximize=np.True_)).value == Fraction(2, 3)
    assert typed(orthant.stqp(np.diag([1, 2]), method="special-class")).class_ == "diagonal"
    assert typed(orthant.bound(horn)).bound == pytest.approx(2 / 5**0.5 - 1, abs=1e-6)
    assert typed(orthant.bound([[2, -1], [-1, 2]], hierarchy="c", level=np.int64(3))).bound == Fraction(1, 5)


def test_cuts_on_a_graph(typed):
    report = typed(orthant.stable_set(nx.cycle_graph(5), method="triangle-free", rounds=3))
    assert report.cuts.rounds[0].bound == pytest.approx(5**0.5, abs=1e-5) and report.upper_bound == 2


def test_program(typed):
    report = typed(orthant.program(EXAMPLE_11, certificate="proof.json"))
    assert report.lower_bound <= Fraction(4, 3) <= report.upper_bound < report.lower_bound + 1e-5
    assert orthant.verify("proof.json", program=EXAMPLE_11).status == "accepted"
    sparse = {"order": 2, "entries": [[1, 1, 2], [2, 2, 2], [1, 2, -1.0]]}
    dual = {"cone": "copositive", "maximize": [1], "constant": sparse, "matrices": np.ones((1, 2, 2))}
    assert typed(orthant.program(dual)).solution.variables[0] == pytest.approx(0.5, abs=1e-5)
    level = typed(orthant.program(dual, hierarchy="t", level=3))
    assert (level.status, level.lower_bound, level.upper_bound) == ("bound", Fraction(1, 5), None)
    assert (level.hierarchy.hierarchy, level.hierarchy.side, level.hierarchy.exact) == ("c", "lower", True)


def test_solve(typed):
    x, y = sympy.symbols("x y")
    for report in [
        orthant.solve("min -x^2 + x + 4y^2; x^2 + y^2 <= 4"),
        orthant.solve(-(x**2) + x + 4 * y**2, [x**2 + y**2 <= 4]),
    ]:
        assert typed(report).point == pytest.approx({"x": -2, "y": 0}, abs=1e-4)
    m, n = sympy.symbols("m n", integer=True, nonnegative=True)
    assert orthant.solve(m * n, [m >= 0, sympy.Eq(m + n, 5)], maximize=True).value == pytest.approx(6)


def test_zeros_and_explain(horn, typed):
    # Horn's matrix is extreme, and vanishes on the five pairs of neighbours.
    report = typed(orthant.zeros(horn))
    assert report.extreme and report.supports == [[0, 1], [0, 4], [1, 2], [2, 3], [3, 4]]
    assert [np.flatnonzero(zero).tolist() for zero in report.minimal_zeros] == report.supports
    assert "(x₁ − x₂)²" in str(typed(orthant.explain([[1, -1], [-1, 1]])))


def test_a_report_writes_its_certificate(horn, typed):
    orthant.check(horn).write_certificate("proof.json")
    assert typed(orthant.verify("proof.json", matrix=horn)).claim.kind == "copositive-boundary"
    assert orthant.verify(Path("proof.json").read_text()).status == "accepted"
    assert typed(orthant.verify(Path("proof.json"), matrix=2 * horn)).status == "rejected"
    orthant.clique(nx.petersen_graph()).write_certificate("graph.json")
    assert orthant.verify("graph.json", graph=nx.to_numpy_array(nx.petersen_graph())).status == "accepted"
    assert orthant.verify("graph.json", graph=nx.cycle_graph(10)).status == "rejected"


def test_a_file_is_kept_if_there_is_no_certificate(horn):
    Path("proof.json").write_text("older")
    assert orthant.bound(horn, certificate="proof.json").certificate.status == "unavailable"
    with pytest.raises(ValueError, match="no certificate"):
        orthant.bound(horn).write_certificate("proof.json")
    assert [(path.name, path.read_text()) for path in Path().iterdir()] == [("proof.json", "older")]
    with pytest.raises(FileNotFoundError, match="proof.json'"):
        orthant.check(horn, certificate="missing/proof.json")


def test_a_limit_is_a_result_and_shows_its_progress(endless, capsys, typed):
    report = typed(orthant.check(endless, time_limit=0.1))
    assert (report.verdict, report.limit, report.is_copositive) == ("undecided", "time", None)

    def stop(progress):
        raise ValueError(typed(progress, whole=False).stage)

    with pytest.raises(ValueError, match="^[a-z ]+$"):
        orthant.check(endless, progress=stop)
    orthant.check(endless, time_limit=1, progress=True)
    assert re.search(r"\r.* s, [a-z ]+: \d+ steps", capsys.readouterr().err)


@pytest.mark.parametrize("job", [orthant.check, lambda matrix: orthant.check_many([matrix] * 3)])
def test_other_threads_run_and_ctrl_c_stops_a_call(job, endless):
    """The signal comes from a thread of Python, which could not run if the call held the GIL."""

    def interrupt():
        time.sleep(0.3)
        signal.raise_signal(signal.SIGINT)

    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    with pytest.raises(KeyboardInterrupt):
        threading.Thread(target=interrupt).start()
        job(endless)
    signal.signal(signal.SIGINT, previous)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux forks by default")
def test_a_forked_child_does_not_wait_for_its_parents_threads():
    assert orthant.stqp([[1]]).value == 1
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(orthant.stqp, ([[2]],)).get(60).value == 2
