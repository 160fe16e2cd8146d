"""`check_many` answers in floating point where it can, so it is held to the exact engine."""

from fractions import Fraction

import dask.array
import numpy as np
import pytest

import orthant

STRICT, BOUNDARY, NO = "strictly-copositive", "copositive-boundary", "not-copositive"


def expect_exact(stack):
    """`check` has no filter. Returns the verdicts that occur."""
    verdicts = orthant.check_many(stack).tolist()
    assert verdicts == [orthant.check(matrix).verdict for matrix in stack]
    return set(verdicts)


@pytest.mark.parametrize("order", [2, 3, 4, 5, 7, 10, 11])
def test_random_matrices(order):
    random = np.random.default_rng(order)
    stack = random.uniform(-1, 1, (200, order, order))
    stack[:, range(order), range(order)] = random.uniform(0, order**0.5, (200, 1))
    assert expect_exact(stack) == {STRICT, NO}


def test_small_integers_have_many_ties():
    stack = np.random.default_rng(0).integers(-1, 3, (1000, 4, 4))
    stack = np.triu(stack) + np.triu(stack, 1).swapaxes(1, 2)
    stack[:, range(4), range(4)] = abs(stack[:, range(4), range(4)])
    assert expect_exact(stack) == {STRICT, BOUNDARY, NO}


@pytest.mark.parametrize("scale", [1, 1e-160, 1e-320, 1e160, 1e306])
def test_within_rounding_of_the_boundary(scale):
    """A Gram matrix of vectors that sum to 0 has a positive zero. Rounding and a small shift push it either way."""
    random = np.random.default_rng(1)
    vectors = random.normal(size=(150, 5, 4))
    vectors = (vectors - vectors.mean(axis=1, keepdims=True)) * random.uniform(0.1, 1, (150, 5, 1))
    shifts = random.choice([-1, 1], (150, 1, 1)) * 10 ** random.uniform(-18, -11, (150, 1, 1))
    assert expect_exact(scale * (vectors @ vectors.swapaxes(1, 2) + shifts)) >= {STRICT, NO}


def test_a_float_is_its_shortest_decimal():
    # 0.1 · 0.9 = 0.3², which holds for no binary floats.
    for kind in [np.float64, np.float32]:
        assert orthant.check_many(np.array([[[0.1, -0.3], [-0.3, 0.9]]], kind)).tolist() == [BOUNDARY]
    large = 2**60
    assert orthant.check_many(np.array([[[large, -large - 1], [-large - 1, large]]])).tolist() == [NO]


def test_shapes_and_lists(horn):
    grid = horn + np.array([[-0.1, 0, 0.1]] * 2)[..., None, None]
    assert orthant.check_many(grid).tolist() == [[NO, BOUNDARY, STRICT]] * 2
    assert orthant.check_many(iter([horn, "[1]", [[Fraction(-1, 3)]]])).tolist() == [BOUNDARY, STRICT, NO]
    assert orthant.check_many(np.zeros((0, 3, 3))).shape == orthant.check_many([]).shape == (0,)


def test_the_time_limit_is_for_each_matrix(endless):
    assert orthant.check_many([endless, [[1]]], time_limit=0.1, threads=1).tolist() == ["undecided", STRICT]


def test_bad_input_has_its_place():
    stack = np.ones((3, 2, 2))
    stack[2, 0, 1] = np.nan
    for source, message in [
        (stack, r"at \[2, 0, 1\]: nan"),
        ([[[1]], [["1/0"]]], r"at \[1, 0, 0\]: this denominator is zero"),
        (["[1]", "[1 1/0; 0 1]"], r"at \[1\]: line 1, column 6"),
        (np.eye(3), r"its shape is \(3, 3\)"),
    ]:
        with pytest.raises(ValueError, match=message):
            orthant.check_many(source)


def test_a_dask_array_stays_lazy(horn):
    stack = horn + np.linspace(-1, 1, 9)[:, None, None]
    lazy = orthant.check_many(dask.array.from_array(stack, chunks=(4, 2, 5)))
    assert isinstance(lazy, dask.array.Array)
    assert lazy.compute().tolist() == [NO] * 4 + [BOUNDARY] + [STRICT] * 4
