"""Each kind of object is read exactly, and bad input is refused with its place."""

import pickle
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse
import sympy

import orthant

ROWS = [[2, -0.1], [-0.1, 3]]
EXACT = [[2, Fraction(-1, 10)], [Fraction(-1, 10), 3]]
x, y = sympy.symbols("x y")


@pytest.mark.parametrize(
    "source",
    [
        "[2 -0.1; -0.1 3]",
        b"2,-0.1\n-0.1,3",
        ROWS,
        EXACT,
        (("2", "-1/10"), (Decimal("-0.1"), np.int8(3))),
        [np.array(row) for row in ROWS],
        np.array(ROWS),
        np.array(ROWS, dtype=">f8"),
        np.array(ROWS, dtype=np.float32),
        np.array(ROWS, dtype=np.float16),
        np.array(EXACT),
        np.array([[2, 9, -0.2], [9, 9, 9], [0, 9, 3]])[::2, ::2].T,
        scipy.sparse.csr_array(ROWS),
        scipy.sparse.coo_matrix(([1, 1, -0.1, -0.1, 3], ([0, 0, 0, 1, 1], [0, 0, 1, 0, 1]))),
        pd.DataFrame(ROWS),
        pd.DataFrame({"b": [-0.1, 3], "a": [2, -0.1]}, index=["a", "b"]),
        pd.DataFrame({"a": [2, 0], "b": [-0.2, 3]}),
        sympy.Matrix(ROWS),
        sympy.ImmutableSparseMatrix(EXACT),
        2 * x**2 - x * y / 5 + 3 * y**2,
        sympy.Poly(2 * x**2 - x * y / 5 + 3 * y**2),
    ],
    ids=lambda source: type(source).__name__,
)
def test_every_kind_gives_the_same_matrix(source):
    assert orthant.parse(source).matrix == EXACT
    assert orthant.check(source).verdict == "strictly-copositive"


def test_a_file_is_read_by_its_path_or_its_name():
    np.save("a.npy", ROWS)
    assert orthant.parse("a.npy").matrix == orthant.parse(Path("a.npy")).matrix == EXACT
    with pytest.raises(FileNotFoundError, match="b.csv"):
        orthant.check("b.csv")


def test_no_digit_is_lost():
    long = Fraction(10**5000 + 1, 3)
    assert orthant.parse([[long]]).matrix == [[long]]
    assert "≈3.333333333E+4999" in repr(orthant.parse([[long]]))
    assert orthant.parse(np.array([[2**63 - 1]])).matrix == [[2**63 - 1]]
    assert orthant.parse(pd.DataFrame({0: [2**62 + 1, 0], 1: [0, 0.5]})).matrix[0][0] == 2**62 + 1
    for third in [[[1 / 3]], np.array([[1 / 3]]), sympy.Matrix([[1 / 3]]), scipy.sparse.csr_array([[1 / 3]])]:
        assert orthant.parse(third).matrix == [[Fraction("0.3333333333333333")]]


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("[1 1/0; 0 1]", "line 1, column 6: this denominator is zero"),
        (np.array([[1, 2], [np.nan, 1]]), r"at \[1, 0\]: nan is not a finite number"),
        (scipy.sparse.csr_array([[1, np.inf], [0, 1]]), r"at \[0, 1\]: inf is not a finite number"),
        (np.ma.masked_equal([[1, 2], [3, 4]], 3), r"at \[1, 0\]: this entry is masked"),
        ([[1, 2], [2, None]], r"at \[1, 1\]: None is not a real number"),
        ([[1, "1/0"], [2, 1]], r"at \[0, 1\]: this denominator is zero"),
        ([[1, "2, 3"], [2, 1]], r"at \[0, 1\]: '2, 3' is not a real number"),
        ([[1, 2], [2]], r"at \[1\]: this row has length 1"),
        (np.eye(2) * 1j, r"at \[0, 0\]: .*1j.* is not a real number"),
        (sympy.Matrix([[sympy.I]]), r"at \[0, 0\]: I is not a real number"),
        (np.ones((2, 3)), r"its shape is \(2, 3\)"),
        (np.ones(4), r"its shape is \(4,\)"),
        ([], r"its shape is \(0, 0\)"),
        (None, "a NoneType is not a matrix"),
    ],
)
def test_bad_input_is_a_value_error_with_its_place(source, message):
    with pytest.raises(ValueError, match=message) as caught:
        orthant.check(source)
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)


def test_bad_options_are_refused():
    for options in [{"method": "guess"}, {"time_limit": -1}, {"time_limit": np.nan}, {"threads": 0}, {"trace": "no"}]:
        with pytest.raises(orthant.InputError):
            orthant.check(ROWS, **options)
    with pytest.raises(TypeError, match="check.. got an unexpected keyword argument 'timeout'"):
        orthant.check(ROWS, timeout=1)


def test_a_graph_gets_its_own_names_back():
    graph = nx.les_miserables_graph()
    found = orthant.clique(graph).set
    assert len(found) == max(map(len, nx.find_cliques(graph)))
    assert nx.density(graph.subgraph(found)) == 1
    assert orthant.stable_set(nx.grid_2d_graph(3, 3)).set == [(0, 0), (0, 2), (1, 1), (2, 0), (2, 2)]
    path = nx.path_graph("abc")
    for source in [path, nx.MultiGraph(path), list(path.edges), nx.to_pandas_adjacency(path)]:
        assert orthant.stable_set(source).set == ["a", "c"]
    for source in [nx.to_numpy_array(path), nx.to_scipy_sparse_array(path), nx.to_numpy_array(path).tolist()]:
        assert orthant.stable_set(source).set == [0, 2]
    with pytest.raises(ValueError, match="directed"):
        orthant.clique(nx.DiGraph(path))
