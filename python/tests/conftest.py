"""Matrices with known answers, and the check that a report has its declared types."""

import json
import random
import types
import typing

import numpy as np
import pytest

from orthant.reports import Record


@pytest.fixture
def horn():
    return np.array([np.roll([1, -1, 1, 1, -1], shift) for shift in range(5)])


@pytest.fixture(scope="session")
def random_graph():
    """The adjacency matrix of a graph with an edge on the given share of the pairs."""

    def make(order, density, seed=1):
        draw = random.Random(seed).random
        upper = np.triu([[draw() < density for _ in range(order)] for _ in range(order)], 1)
        return (upper | upper.T).astype(int)

    return make


@pytest.fixture(scope="session")
def endless(random_graph):
    """It is copositive unless the graph has a stable set of 60, and no machine will ever finish the search."""
    return 60 * (np.eye(600, dtype=int) + random_graph(600, 0.15)) - 1


def has_type(value, hint):
    origin, parts = typing.get_origin(hint), typing.get_args(hint)
    if origin in (typing.Union, types.UnionType):
        return any(has_type(value, part) for part in parts)
    if origin is typing.Literal:
        return value in parts
    if origin in (list, dict):
        items = value.values() if isinstance(value, dict) else value
        return isinstance(value, origin) and all(has_type(item, parts[-1]) for item in items)
    return isinstance(value, hint) and (not isinstance(value, Record) or check_types(value, whole=False) is value)


def check_types(record, whole=True):
    """Checks that each field is declared and has its declared type, and that the record can be shown."""
    hints = {name: hint for name, hint in typing.get_type_hints(type(record)).items() if name[0] != "_"}
    for name, hint in hints.items():
        assert has_type(getattr(record, name), hint), name
    if whole:
        assert json.loads(record.to_json()).keys() - {name.rstrip("_") for name in hints} == set()
    latex = record._repr_latex_()
    assert latex.count("{") == latex.count("}") and latex.count("$") == 2 and "object at" not in repr(record)
    return record


@pytest.fixture
def typed():
    return check_types
