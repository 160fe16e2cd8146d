"""Roots, parameters, conditions and scans."""

import numpy as np
import pandas as pd
import pytest
import sympy
from sympy import Matrix, Rational, cos, pi, sqrt

import orthant

a, b, t, x, y = sympy.symbols("a b t x y")
STRICT, BOUNDARY, NO = "strictly-copositive", "copositive-boundary", "not-copositive"


def test_roots_are_exact(typed):
    # [p r; r q] with r < 0 is on the boundary if r² = pq.
    assert typed(orthant.check(Matrix([[3, -sqrt(6)], [-sqrt(6), 2]]))).verdict == BOUNDARY
    assert orthant.check([[3, "-sqrt(6)"], [-sqrt(6), 2 - Rational(1, 10**40)]]).verdict == NO
    assert orthant.check(Matrix([[1, -2 * cos(pi / 7)], [-2 * cos(pi / 7), sympy.E + 1]])).verdict == STRICT
    assert typed(orthant.parse([[1, sqrt(2) * t], [sqrt(2) * t, 1]])).parameters == ["t"]


def test_parameters_take_values(typed):
    matrix = Matrix([[2, t], [t, 1]])
    values = [{t: -sqrt(2)}, {"t": -1.5}, {t: "-7/5"}]
    assert [orthant.check(matrix, set=value).verdict for value in values] == [BOUNDARY, NO, STRICT]
    orthant.check(matrix, set=values[0]).write_certificate("proof.json")
    assert [orthant.verify("proof.json", matrix=matrix, set=value).status for value in values[:2]] == [
        "accepted",
        "rejected",
    ]
    with pytest.raises(ValueError, match="t"):
        orthant.check(matrix)
    report = typed(orthant.check(x**2 + y**2 >= t * x * y, variables=[x, y], set={t: 3}))
    assert report.form.holds is False


def test_conditions_are_an_expression_and_a_function(typed):
    first, mixed = sympy.Symbol(r"\lambda_{1}", real=True), sympy.Symbol("lambda")
    report = typed(orthant.conditions(Matrix([[first, mixed], [mixed, 4]])))
    assert report.expression.free_symbols == {first, mixed}
    points = [(p, r) for p in (-1, 0, 1, 4) for r in (-5, -4, -2, 0, 3)]
    expected = [p >= 0 and (r >= 0 or r * r <= 4 * p) for p, r in points]
    assert [bool(report.expression.subs({first: p, mixed: r})) for p, r in points] == expected
    assert (
        report.function(**dict(zip([str(first), str(mixed)], np.transpose(points), strict=True))).tolist() == expected
    )
    with pytest.raises(TypeError, match="one value for each"):
        report.function(1)


def test_one_parameter_has_intervals(typed):
    report = typed(orthant.conditions(x**2 + 2 * y**2 + t * x * y, variables="x, y"))
    [interval] = report.intervals
    assert interval.upper is None and interval.lower.between[1] ** 2 <= 8 <= interval.lower.between[0] ** 2
    assert report.expression.as_set() == sympy.Interval(-2 * sqrt(2), sympy.oo)
    assert orthant.conditions("[1 t^2; t^2 1]").function(np.zeros((2, 3))).tolist() == [[True] * 3] * 2


@pytest.mark.parametrize("names", ["a b ab", "x1 x_1 y", "pi a b"])
def test_a_name_that_would_be_misread_is_refused(names):
    with pytest.raises(ValueError, match="rename it"):
        orthant.conditions(sympy.diag(*sympy.symbols(names)))


def test_scan(typed):
    table = pd.DataFrame({"label": ["p, q", "r", "s", "u"], "b": [-0.3, -1, 0, np.nan], "a": [0.09, 0.5, 1, 1]})
    for source in [table, table.to_dict("list"), table.to_csv()]:
        report = typed(orthant.scan(Matrix([[a, b], [b, 1]]), source))
        assert report.verdicts == [BOUNDARY, NO, STRICT, None] and len(report.errors) == 1
