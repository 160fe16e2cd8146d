"""The formula of `conditions`, as a SymPy expression and as a function of arrays. It is walked, and never run."""

import ast
import functools
import operator
import unicodedata
from collections.abc import Callable, Mapping
from typing import Any, TypeAlias

Value: TypeAlias = Any
Operations: TypeAlias = Mapping[object, Callable[..., Value]]

_ARITHMETIC: Operations = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
    ast.USub: operator.neg,
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.Gt: operator.gt,
    ast.GtE: operator.ge,
    "abs": abs,
}
_FUNCTIONS = ("sqrt", "cos", "sin", "tan", "exp", "log")


def to_sympy(formula: str, symbols: Mapping[str, Value]) -> Value:
    import sympy

    operations: Operations = {
        **_ARITHMETIC,
        **{name: getattr(sympy, name) for name in _FUNCTIONS},
        **{ast.And: sympy.And, ast.Or: sympy.Or, ast.Not: sympy.Not, ast.Eq: sympy.Eq, ast.NotEq: sympy.Ne},
        **{ast.Constant: sympy.sympify, "min": sympy.Min, "max": sympy.Max},
    }
    return _evaluate(formula, {"pi": sympy.pi, **symbols}, operations)


def on_arrays(formula: str, values: Mapping[str, Value]) -> Value:
    """Where a part has no value, an earlier part has settled the answer, so NaN does no harm."""
    import numpy

    def folded(join: Callable[[Value, Value], Value]) -> Callable[..., Value]:
        return lambda *parts: functools.reduce(join, parts)

    operations: Operations = {
        **_ARITHMETIC,
        **{name: getattr(numpy, name) for name in _FUNCTIONS},
        **{ast.And: folded(numpy.logical_and), ast.Or: folded(numpy.logical_or), ast.Not: numpy.logical_not},
        **{ast.Eq: operator.eq, ast.NotEq: operator.ne, ast.Constant: numpy.float64},
        **{"min": folded(numpy.minimum), "max": folded(numpy.maximum)},
    }
    arrays = {name: numpy.asarray(value, dtype=float) for name, value in values.items()}
    with numpy.errstate(all="ignore"):
        holds = _evaluate(formula, {"pi": numpy.pi, **arrays}, operations)
    return numpy.logical_and(holds, numpy.ones(numpy.broadcast_shapes(*(a.shape for a in arrays.values())), bool))


@functools.lru_cache(maxsize=16)
def _parse(formula: str) -> ast.expr:
    return ast.parse(formula, mode="eval").body


def _evaluate(formula: str, values: Mapping[str, Value], operations: Operations) -> Value:
    # Python's parser normalizes names.
    names = {unicodedata.normalize("NFKC", name): value for name, value in values.items()}

    def walk(node: ast.expr) -> Value:
        match node:
            case ast.Constant(value):
                return operations[ast.Constant](value)
            case ast.Name(name):
                return names[name]
            case ast.UnaryOp(sign, operand):
                return operations[type(sign)](walk(operand))
            case ast.BoolOp(joint, parts):
                return operations[type(joint)](*map(walk, parts))
            case ast.Call(ast.Name(name), arguments):
                return operations[name](*map(walk, arguments))
            case ast.Compare(first, relations, rest):
                sides = [walk(side) for side in [first, *rest]]
                pairs = zip(relations, sides, sides[1:], strict=False)
                return operations[ast.And](*(operations[type(relation)](a, b) for relation, a, b in pairs))
            case ast.BinOp():
                # A long sum leans to the left, deeper than recursion may go.
                chain = [node]
                while isinstance(chain[-1].left, ast.BinOp):
                    chain.append(chain[-1].left)
                total = walk(chain[-1].left)
                for link in reversed(chain):
                    total = operations[type(link.op)](total, walk(link.right))
                return total
        raise ValueError(f"a formula cannot hold {ast.unparse(node)}")

    return walk(_parse(formula))
