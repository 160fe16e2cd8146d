#!/usr/bin/env python3
"""Checks a certificate of Orthant, of version 1 or 2, in exact arithmetic.

usage: python3 verify.py FILE     (- reads standard input)

The exit status is 0 if the proof is valid, 1 if it is not, and 2 if no file could be read.

This file needs Python 3.9 or later and nothing else. It was written from the specification, docs/certificates.md,
and shares no code with Orthant. The specification proves each rule. Its letters are used here, in lower case, and
indices count from 0. A certificate holds its own matrix, so see for yourself that it is the one that you mean.
"""

from __future__ import annotations

import json
import os
import re
import sys
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cache
from itertools import combinations
from math import gcd, isqrt, lcm, prod
from typing import Any

Vector = list[Fraction]
Matrix = list[Vector]
Fields = dict[str, Any]


class Fault(Exception):
    """Why a certificate is not accepted."""


def need(condition: object, fault: str) -> None:
    if not condition:
        raise Fault(fault)


@contextmanager
def inside(place: str) -> Iterator[None]:
    try:
        yield
    except Fault as fault:
        raise Fault(f"{place}: {fault}") from None


# The file


@dataclass
class JsonObject:
    """Unlike a dict, this keeps a field that occurs twice."""

    pairs: list[tuple[str, Any]]


def read_json(content: bytes) -> object:
    def refuse(word: str) -> None:
        raise ValueError(word)

    try:
        # No field takes -0, or a JSON number with a point or an exponent, so these are never converted.
        return json.loads(
            content.decode(),
            object_pairs_hook=JsonObject,
            parse_int=lambda digits: None if digits == "-0" else int(digits),
            parse_float=lambda _: None,
            parse_constant=refuse,
        )
    except ValueError as error:
        raise Fault(f"the file is not JSON: {error}") from None


def read_pairs(value: object) -> list[tuple[str, Any]]:
    if not isinstance(value, JsonObject):
        raise Fault("an object is expected")
    return value.pairs


def read_fields(value: object, required: str, optional: str = "") -> Fields:
    fields: Fields = {}
    for name, content in read_pairs(value):
        need(name in f"{required} {optional}".split(), f"the field {name!a} does not belong here")
        need(name not in fields, f"the field {name!a} occurs twice")
        fields[name] = content
    for name in required.split():
        need(name in fields, f"the field {name!a} is missing")
    return fields


def read_name(value: object, names: Collection[str]) -> str:
    need(isinstance(value, str) and value in names, f"one of these is expected: {', '.join(names)}")
    return str(value)


def read_tag(value: object, tag: str, names: Collection[str]) -> str:
    """Reads the field that decides which others an object has."""
    with inside(tag):
        return read_name(dict(read_pairs(value)).get(tag), names)


def read_list(value: object, length: int | None = None) -> list[Any]:
    if not isinstance(value, list):
        raise Fault("a list is expected")
    need(length in (None, len(value)), f"a list has {len(value)} entries and should have {length}")
    return value


def read_integer(value: object, least: int, most: int) -> int:
    if type(value) is not int or not least <= value <= most:
        raise Fault(f"a JSON integer from {least} to {most} is expected")
    return value


def read_number(value: object) -> Fraction:
    match = re.fullmatch("(-?[0-9]+)(?:/(0*[1-9][0-9]*))?", value) if isinstance(value, str) else None
    if not match:
        raise Fault('a number such as "-3/4" is expected')
    return Fraction(int(match[1]), int(match[2] or 1))


def read_vector(value: object, length: int) -> Vector:
    return [read_number(entry) for entry in read_list(value, length)]


def read_vectors(value: object, length: int, count: int | None = None) -> list[Vector]:
    return [read_vector(vector, length) for vector in read_list(value, count)]


def read_nonnegative(value: object, length: int) -> Vector:
    x = read_vector(value, length)
    need(all(entry >= 0 for entry in x), "a vector has a negative entry")
    return x


def read_witness(value: object, length: int) -> Vector:
    x = read_nonnegative(value, length)
    need(any(x), "the vector is zero")
    return x


def read_matrix(value: object, n: int) -> Matrix:
    a = read_vectors(value, n, n)
    need(all(a[i][j] == a[j][i] for i in range(n) for j in range(i)), "a matrix is not symmetric")
    return a


def read_triangle(value: object, n: int, diagonal: int, least: int, most: int) -> Matrix:
    """Reads a symmetric matrix from the integers left of its diagonal."""
    rows = [[read_integer(x, least, most) for x in read_list(row, i)] for i, row in enumerate(read_list(value, n))]
    return tabulate(n, lambda i, j: diagonal if i == j else rows[max(i, j)][min(i, j)])


def read_indices(value: object, among: Collection[int], called: str = "a candidate") -> list[int]:
    for index in read_list(value):
        need(type(index) is int, "an index must be a JSON integer")
        need(index - 1 in among, f"{index} is not {called}")
    indices = [index - 1 for index in read_list(value)]
    need(len(set(indices)) == len(indices), "an index occurs twice")
    return indices


# Linear algebra


def tabulate(n: int, entry: Callable[[int, int], Fraction | int]) -> Matrix:
    return [[Fraction(entry(i, j)) for j in range(n)] for i in range(n)]


def submatrix(a: Matrix, indices: Sequence[int]) -> Matrix:
    return [[a[i][j] for j in indices] for i in indices]


def combine(n: int, terms: Iterable[tuple[Fraction | int, Matrix]]) -> Matrix:
    total = tabulate(n, lambda i, j: 0)
    for weight, a in terms:
        total = [add(total[i], weight, a[i]) for i in range(n)]
    return total


def add(x: Vector, weight: Fraction | int, y: Vector) -> Vector:
    return [x[i] + weight * y[i] for i in range(len(x))]


def dot(x: Vector, y: Vector) -> Fraction:
    return sum((x[i] * y[i] for i in range(len(x)) if y[i]), Fraction(0))


def apply(a: Matrix, x: Vector) -> Vector:
    return [dot(row, x) for row in a]


def form(a: Matrix, x: Vector) -> Fraction:
    return dot(apply(a, x), x)


def inner(a: Matrix, b: Matrix) -> Fraction:
    return sum(map(dot, a, b), Fraction(0))


def outer(x: Vector, y: Vector) -> Matrix:
    return [[p * q for q in y] for p in x]


def is_zero(a: Matrix) -> bool:
    return not any(map(any, a))


def rank(rows: list[Vector]) -> int:
    count = 0
    while rows := [row for row in rows if any(row)]:
        pivot = rows.pop()
        j = next(j for j, entry in enumerate(pivot) if entry)
        rows = [add(row, -row[j] / pivot[j], pivot) for row in rows]
        count += 1
    return count


def is_semidefinite(a: Matrix) -> bool:
    while a:
        first = a[0]
        if first[0] < 0 or (first[0] == 0 and any(first)):
            return False
        a = [(add(row, -row[0] / first[0], first) if row[0] else row)[1:] for row in a[1:]]
    return True


# Goals


@dataclass
class Goal:
    """The row of a candidate in `rows` belongs to S, and that of a chosen index to T.

    Both hold numerators over one positive denominator, which most comparisons can ignore. Only the columns of
    candidates count. Goals may share rows, so a row is replaced and never changed.
    """

    strict: bool
    candidates: list[int]  # ascending
    rows: dict[int, dict[int, int]]
    denominator: int
    chosen: list[int] = field(default_factory=list)
    excluded: dict[int, frozenset[int]] = field(default_factory=dict)  # each candidate's excluded partners
    searching: bool = False

    def allows(self, i: int, j: int) -> bool:
        return j not in self.excluded[i]

    def allowed_pairs(self) -> list[tuple[int, int]]:
        """The pairs (i, j) with j < i, in the order of `search`."""
        return [(i, j) for k, i in enumerate(self.candidates) for j in self.candidates[:k] if self.allows(i, j)]

    def is_negative_pair(self, i: int, j: int) -> bool:
        return i != j and self.allows(i, j) and self.rows[i][j] < 0

    def remove(self, indices: Iterable[int]) -> None:
        gone = set(indices)
        self.candidates = [i for i in self.candidates if i not in gone]

    def copy(self, candidates: Iterable[int]) -> Goal:
        return replace(self, candidates=sorted(candidates), excluded=dict(self.excluded))

    def choose(self, p: int) -> None:
        """Moves the candidate p, whose diagonal entry is positive, to the chosen indices."""
        self.remove([p])
        s, columns = self.rows, self.candidates
        rows = {i: {j: s[i][j] * s[p][p] - s[i][p] * s[p][j] for j in columns} for i in columns + self.chosen}
        rows[p] = {j: -s[p][j] * self.denominator for j in columns}
        self.chosen = [*self.chosen, p]
        self.set_rows(rows, self.denominator * s[p][p])

    def set_rows(self, rows: dict[int, dict[int, int]], denominator: int) -> None:
        common = gcd(denominator, *(entry for row in rows.values() for entry in row.values()))
        self.rows = {i: {j: entry // common for j, entry in row.items()} for i, row in rows.items()}
        self.denominator = denominator // common

    def restart(self) -> None:
        """Makes S the new M."""
        self.chosen, self.searching = [], False


def subject(m: Matrix, strict: bool = False) -> Goal:
    common = lcm(*{entry.denominator for row in m for entry in row})
    rows = {i: {j: x.numerator * (common // x.denominator) for j, x in enumerate(row)} for i, row in enumerate(m)}
    return Goal(strict, list(rows), rows, common, excluded=dict.fromkeys(rows, frozenset()))


# Steps that take a goal apart. A step returns the goal that it opens, if any.


def drop(goal: Goal, value: object) -> None:
    for i in read_indices(value, goal.candidates):
        need(goal.rows[i][i] > 0 if goal.strict else goal.rows[i][i] >= 0, f"the diagonal entry {i + 1} is too low")
        need(not any(goal.is_negative_pair(i, j) for j in goal.candidates), f"{i + 1} is in a negative pair")
        goal.remove([i])


def split(goal: Goal, value: object) -> Goal:
    part = read_indices(value, goal.candidates)
    goal.remove(part)
    need(not any(goal.is_negative_pair(i, j) for i in part for j in goal.candidates), "a negative pair joins the parts")
    return goal.copy(part)


def search(goal: Goal) -> None:
    s = goal.rows

    def rule_out(z: dict[int, int]) -> None:
        def is_negative(row: int) -> bool:
            return sum(s[row][i] * z[i] for i in z) < 0

        if not any(map(is_negative, goal.chosen)):
            neighbours = (k for k in goal.candidates if all(goal.allows(i, k) for i in z))
            fault = f"the vector on {sorted(i + 1 for i in z)} is not ruled out"
            need(not goal.strict and not any(map(is_negative, neighbours)), fault)

    goal.searching = True
    for i in list(goal.candidates):
        if s[i][i] <= 0:
            rule_out({i: 1})
            goal.remove([i])
    for i, j in goal.allowed_pairs():
        if s[i][j] ** 2 >= s[i][i] * s[j][j]:
            if s[i][j] < 0:
                rule_out({i: -s[i][j], j: s[i][i]})
            goal.excluded[i] |= {j}
            goal.excluded[j] |= {i}


def branch(goal: Goal, value: object) -> Goal:
    need(goal.searching, "the goal is not searching")
    [p] = read_indices([value], goal.candidates)
    opened = goal.copy(i for i in goal.candidates if goal.allows(p, i))
    goal.remove([p])
    opened.choose(p)
    search(opened)
    return opened


# Steps that close a goal

UNIT_BITS = 60
BELOW_DIAGONAL = 2**30


def row(goal: Goal, value: object) -> None:
    [r] = read_indices([value], goal.chosen, "chosen")
    need(all(goal.rows[r][j] <= 0 for j in goal.candidates), "the row has a positive entry")
    goal.candidates = []


def read_classes(goal: Goal, value: object) -> list[list[int]]:
    need(goal.searching, "the goal is not searching")
    classes = [read_indices(members, goal.candidates) for members in read_list(value)]
    need(sorted(i for members in classes for i in members) == goal.candidates, "each candidate must be listed once")
    for members in classes:
        need(not any(goal.allows(i, j) for i, j in combinations(members, 2)), "a class has an allowed pair")
    return classes


def colouring(goal: Goal, value: object) -> None:
    k, s = len(read_classes(goal, value)), goal.rows
    for i, j in goal.allowed_pairs():
        if s[i][j] < 0:
            room = s[i][i] * s[j][j] - ((k - 1) * s[i][j]) ** 2
            need(room > 0 if goal.strict else room >= 0, f"the pair {j + 1}, {i + 1} is too negative")
    goal.candidates = []


def scaled_floor(numerator: int, denominator: int, exponent: int) -> int:
    """The floor of 2^exponent * numerator / denominator."""
    return (numerator << max(exponent, 0)) // (denominator << max(-exponent, 0))


def floor_log2(numerator: int, denominator: int) -> int:
    guess = numerator.bit_length() - denominator.bit_length()
    return guess if scaled_floor(numerator, denominator, -guess) else guess - 1


def factorize(goal: Goal, classes: list[list[int]], shift: int, keep_sign: bool) -> None:
    """The Cholesky factorization of `eliminate` and `definite`. W has no entry for an excluded pair."""
    s, later = goal.rows, set(goal.candidates)
    h = {i: floor_log2(s[i][i], goal.denominator) // 2 for i in later}
    w = {
        i: {j: scaled_floor(s[i][j], goal.denominator, UNIT_BITS - h[i] - h[j]) for j in later - goal.excluded[i]}
        for i in later
    }
    for i in later:
        w[i][i] -= shift
    for members in classes:
        # A diagonal entry only falls, so it is enough to look at it last.
        need(all(w[v][v] > 0 for v in members), "a pivot is not positive")
        r = {v: isqrt(w[v][v] << UNIT_BITS) for v in members}
        later -= set(members)
        column = {}
        for i in later:
            quotients = [(w[i][v] << UNIT_BITS) // r[v] for v in members if v in w[i]]
            column[i] = quotients[0] if keep_sign else min([0, *quotients])
        for i in later:
            w[i] = {j: x + (-column[i] * column[j] >> UNIT_BITS) for j, x in w[i].items() if j in later}
    goal.candidates = []


def eliminate(goal: Goal, value: object) -> None:
    factorize(goal, read_classes(goal, value), shift=0, keep_sign=False)


def definite(goal: Goal, value: object) -> None:
    classes = read_classes(goal, [[index] for index in read_list(value)])
    m = len(classes)
    need(len(goal.allowed_pairs()) == m * (m - 1) // 2, "a pair is excluded")
    factorize(goal, classes, shift=m * (m + 8), keep_sign=True)


def prove_definite(m: Matrix) -> None:
    goal = subject(m, strict=True)
    with inside("the matrix is not shown to be definite"):
        search(goal)
        definite(goal, list(range(1, len(m) + 1)))


def below(goal: Goal, value: object) -> None:
    need(goal.searching, "the goal is not searching")
    s, place = goal.rows, {i: k for k, i in enumerate(goal.candidates)}
    c = read_triangle(value, len(place), BELOW_DIAGONAL, -(2**31), 2**31 - 1)
    for i, j in goal.allowed_pairs():
        # Both sides go through t -> t|t|, which keeps their order.
        left, right = int(c[place[i]][place[j]]), s[i][j] * BELOW_DIAGONAL
        need(left * abs(left) * s[i][i] * s[j][j] <= right * abs(right), f"the entry {j + 1}, {i + 1} is too high")
    prove_definite(c)
    goal.candidates = []


def semidefinite(goal: Goal, value: object) -> None:
    close_by_basis(goal, read_indices(value, goal.candidates))


def close_by_basis(goal: Goal, basis: list[int]) -> None:
    prove_definite([[Fraction(goal.rows[i][j], goal.denominator) for j in basis] for i in basis])
    if len(basis) < len(goal.candidates):
        need(not goal.strict, "a strict proof must list every candidate")
        for p in basis:
            goal.choose(p)
            goal.restart()
        need(not any(goal.rows[i][j] for i in goal.candidates for j in goal.candidates), "the complement is not zero")
    goal.candidates = []


# Steps that change the matrix


def free(goal: Goal, value: object) -> None:
    goal.restart()
    for p in read_indices(value, goal.candidates):
        need(goal.rows[p][p] > 0, f"the diagonal entry {p + 1} is not positive")
        goal.choose(p)
        goal.restart()


def squares(goal: Goal, value: object) -> None:
    fields = read_fields(value, "weight rows")
    w, vectors = read_number(fields["weight"]), read_vectors(fields["rows"], len(goal.candidates))
    need(w >= 0, "the weight is negative")
    need(all(x.denominator == 1 for vector in vectors for x in vector), "a row has an entry that is no integer")
    columns = {i: [vector[k].numerator for vector in vectors] for k, i in enumerate(goal.candidates)}

    def entry(i: int, j: int) -> int:
        total = sum(x * columns[j][k] for k, x in enumerate(columns[i]))
        return goal.rows[i][j] * w.denominator - total * w.numerator * goal.denominator

    goal.set_rows({i: {j: entry(i, j) for j in columns} for i in columns}, goal.denominator * w.denominator)
    goal.restart()


def merge(goal: Goal, value: object) -> None:
    fields = read_fields(value, "index into ratio")
    i, j = read_indices([fields["index"], fields["into"]], goal.candidates)
    ratio = read_number(fields["ratio"])
    need(ratio > 0, "the ratio is not positive")
    need(all(goal.rows[i][k] >= ratio * goal.rows[j][k] for k in goal.candidates), "the row is not large enough")
    goal.remove([i])
    goal.excluded = dict.fromkeys(goal.candidates, frozenset())
    goal.restart()


def core(goal: Goal, value: object) -> None:
    s, listed = goal.rows, read_indices(value, goal.candidates)
    others = set(goal.candidates) - set(listed)
    for i in goal.candidates:
        if s[i][i] + sum(min(s[i][j], 0) for j in goal.candidates if j != i) <= 0:
            need(i not in others, f"{i + 1} is heavy and not listed")
            for j in others:
                need(s[i][j] > 0 and s[i][j] ** 2 >= s[i][i] * s[j][j], f"{j + 1} must be listed with {i + 1}")
    goal.remove(others)
    goal.restart()


STEPS: dict[str, Callable[[Goal, object], Goal | None]] = {
    step.__name__: step
    for step in (drop, split, branch, row, colouring, eliminate, definite, below, semidefinite)
    + (free, squares, merge, core)
}


def read_step(step: object) -> tuple[str, object]:
    if step == "search":
        return "search", None
    pairs = read_pairs(step)
    need(len(pairs) == 1, "a step must have exactly one field")
    return read_name(pairs[0][0], [*STEPS, "convex"]), pairs[0][1]


def prove_subjects(subjects: list[Goal], proof: list[tuple[str, object]]) -> None:
    stack = [goal for goal in reversed(subjects) if goal.candidates]
    for number, (name, value) in enumerate(proof, 1):
        with inside(f"step {number} ({name})"):
            need(stack, "no goal is left")
            need(name != "convex", "this is not a proof by cases")
            top, opened = stack.pop(), None
            if name == "search":
                search(top)
            else:
                opened = STEPS[name](top, value)
            stack += [goal for goal in (top, opened) if goal and goal.candidates]
    need(not stack, "the proof ends with a goal still open")


# A minimum by cases


@dataclass
class Minimum:
    a: Matrix
    value: Fraction
    point: Vector


def prove_cases(minimum: Minimum, proof: list[tuple[str, object]]) -> None:
    stack: list[tuple[list[int], list[int]]] = [(list(range(len(minimum.a))), [])]
    for number, (name, value) in enumerate(proof, 1):
        with inside(f"step {number} ({name})"):
            need(name == "convex", "a proof by cases has no other step than convex")
            need(stack, "no case is left")
            fields = read_fields(value, "weight less multipliers basis", "split level")
            k, f = stack.pop()
            for i in read_indices(fields.get("split", []), set(k) - set(f), "in K and outside F"):
                stack.append(([j for j in k if j != i], f))
                f = [*f, i]
            close_case(minimum, k, f, fields)
    need(not stack, "the proof ends with a case still open")


def close_case(minimum: Minimum, k: list[int], f: list[int], fields: Fields) -> None:
    a, m, w = minimum.a, len(k), read_number(fields["weight"])
    need(w >= 0, "the weight is negative")
    c = submatrix(a, k)
    if fields["less"] != []:
        c = combine(m, [(1, c), (-w, read_triangle(fields["less"], m, 0, 0, 2**64 - 1))])
    equations = [[a[i][j] - a[f[0]][j] for j in k] for i in f[1:]]
    level = Fraction(0)
    if "level" in fields:
        level = read_number(fields["level"])
        need(level >= minimum.value, "the level does not reach the claimed value")
    else:
        equations.insert(0, [Fraction(1)] * m)
        x = [minimum.point[i] for i in k]
        need(sum(x) == 1, "the point does not vanish outside the case")
        need(all(dot(a[i], minimum.point) == minimum.value for i in f), "the point does not meet the equations")
        need(all(entry >= minimum.value for entry in apply(c, x)), "the point is not optimal for C")
    u = read_vectors(fields["multipliers"], m, len(equations))
    h = tabulate(
        m, lambda i, j: c[i][j] - level + sum(e[i] * u[t][j] + u[t][i] * e[j] for t, e in enumerate(equations))
    )
    close_by_basis(subject(h), [k.index(i) for i in read_indices(fields["basis"], k, "open")])


# Claims about a matrix


@dataclass
class Claim:
    """What is true once the subjects are proved, or else the minimum by cases."""

    statement: str
    subjects: list[Goal] = field(default_factory=list)
    minimum: Minimum | None = None


VERDICTS = {
    "strictly-copositive": "strictly copositive",
    "copositive": "copositive",
    "copositive-boundary": "copositive, but not strictly",
    "not-copositive": "not copositive",
}
WITNESSED = ("copositive-boundary", "not-copositive")


def check_witness(verdict: str, a: Matrix, x: Vector) -> None:
    if verdict == "not-copositive":
        need(form(a, x) < 0, "the form is not negative at the witness")
    else:
        need(any(x) and form(a, x) == 0, "the witness is not a zero of the form")


def subjects_of(verdict: str, m: Matrix) -> list[Goal]:
    return [] if verdict == "not-copositive" else [subject(m, strict=verdict == "strictly-copositive")]


def claim_verdict(kind: str, value: object, a: Matrix) -> Claim:
    fields = read_fields(value, "kind witness" if kind in WITNESSED else "kind")
    if kind in WITNESSED:
        check_witness(kind, a, read_witness(fields["witness"], len(a)))
    return Claim(f"the matrix is {VERDICTS[kind]}", subjects_of(kind, a))


def claim_extremum(kind: str, value: object, a: Matrix) -> Claim:
    fields = read_fields(value, "kind value point")
    n, nu, x = len(a), read_number(fields["value"]), read_witness(fields["point"], len(a))
    need(sum(x) == 1, "the point is not on the simplex")
    need(form(a, x) == nu, "the form has another value at the point")
    sigma = 1 if kind == "minimum" else -1
    return Claim(
        f"the {kind} of the form on the standard simplex is {nu}",
        [subject(tabulate(n, lambda i, j: sigma * (a[i][j] - nu)))],
        Minimum(combine(n, [(sigma, a)]), sigma * nu, x),
    )


def claim_cut(kind: str, value: object, a: Matrix) -> Claim:
    cut = read_matrix(read_fields(value, "kind cut")["cut"], len(a))
    need(inner(cut, a) < 0, "the cut does not separate the matrix")
    return Claim("the matrix is not completely positive", [subject(cut)])


def read_factorization(fields: Fields, n: int) -> Matrix:
    factors = [read_nonnegative(factor, n) for factor in read_list(fields["factors"])]
    weights = read_nonnegative(fields["weights"], len(factors))
    return combine(n, ((weights[k], outer(v, v)) for k, v in enumerate(factors)))


def components(a: Matrix, vertices: Iterable[int]) -> Iterator[dict[int, int]]:
    """The connected parts of the graph of a on these vertices, each with the distances from one of its vertices."""
    left = set(vertices)
    while left:
        queue = [left.pop()]
        distance = {queue[0]: 0}
        for i in queue:
            for j in [j for j in left if a[i][j]]:
                left.remove(j)
                queue.append(j)
                distance[j] = distance[i] + 1
        yield distance


def has_no_long_odd_cycle(a: Matrix) -> bool:
    """Cuts the connected graph of a at single vertices, until only its maximal 2-connected subgraphs are left."""
    pieces = [set(range(len(a)))]
    while pieces:
        piece = pieces.pop()
        edges = [(i, j) for i, j in combinations(piece, 2) if a[i][j]]
        [distance] = components(a, piece)
        if len(piece) <= 4 or all(distance[i] != distance[j] for i, j in edges):
            continue
        for v in piece:
            parts = list(components(a, piece - {v}))
            if len(parts) > 1:
                pieces += [{v, *part} for part in parts]
                break
        else:
            # Triangles on one edge: its two ends are joined to every vertex, and there is no other edge.
            ends = [i for i in piece if all(a[i][j] for j in piece - {i})]
            if len(ends) != 2 or len(edges) != 2 * len(piece) - 3:
                return False
    return True


THEOREMS: dict[str, Callable[[Matrix], bool]] = {
    "diagonally-dominant": lambda r: all(2 * r[i][i] >= sum(r[i]) for i in range(len(r))),
    "small-order": lambda r: len(r) <= 4 and is_semidefinite(r),
    "no-long-odd-cycle": lambda r: has_no_long_odd_cycle(r) and is_semidefinite(r),
}


def claim_factors(kind: str, value: object, a: Matrix) -> Claim:
    fields, n = read_fields(value, "kind weights factors", "theorems"), len(a)
    theorems = [THEOREMS[read_name(name, THEOREMS)] for name in read_list(fields.get("theorems", []))]
    r = combine(n, [(1, a), (-1, read_factorization(fields, n))])
    need(theorems or is_zero(r), "the factors do not add up to the matrix")
    need(all(x >= 0 for line in r for x in line), "the remainder has a negative entry")
    for part in components(r, range(n)):
        block = submatrix(r, list(part))
        need(is_zero(block) or any(holds(block) for holds in theorems), "no listed theorem covers the remainder")
    return Claim("the matrix is completely positive")


# Claims about other input


def claim_set(kind: str, value: object, a: Matrix) -> Claim:
    n = len(a)
    members = read_indices(read_fields(value, "kind set")["set"], range(n), "a vertex")
    need(all(a[i][i] == 0 and set(a[i]) <= {0, 1} for i in range(n)), "the matrix is no adjacency matrix")
    k, conflict = len(members), 1 if kind == "stable-set" else 0
    need(all(a[i][j] != conflict for i, j in combinations(members, 2)), "two vertices of the set conflict")
    m = tabulate(n, lambda i, j: 1000 * k - 1 if i == j or a[i][j] == conflict else -1000)
    return Claim(f"a largest {kind.replace('-', ' ')} of the graph has size {k}", [subject(m)])


def direction(x: Vector) -> tuple[Fraction, ...]:
    """The same for two vectors exactly if one is a positive multiple of the other."""
    size = sum(map(abs, x)) or Fraction(1)
    return tuple(entry / size for entry in x)


def extreme_rays(inequalities: list[Vector], n: int) -> list[Vector]:
    """The double description method, which cuts the whole space by one inequality after another.

    The cone is always the span of `lines` plus the nonnegative combinations of `rays`. Each ray stands under the set
    of the inequalities so far that it meets with equality.
    """
    lines = tabulate(n, lambda i, j: i == j)
    rays: dict[frozenset[int], Vector] = {}
    for k, h in enumerate(inequalities):
        if crossing := next((line for line in lines if dot(h, line)), None):
            lines.remove(crossing)
            unit = [x / dot(h, crossing) for x in crossing]
            lines = [add(line, -dot(h, line), unit) for line in lines]
            rays = {tight | {k}: add(ray, -dot(h, ray), unit) for tight, ray in rays.items()}
            rays[frozenset(range(k))] = unit
            continue
        height = {tight: dot(h, ray) for tight, ray in rays.items()}
        above, beneath = [t for t in rays if height[t] > 0], [t for t in rays if height[t] < 0]
        kept = {t: rays[t] for t in above} | {t | {k}: rays[t] for t in rays if height[t] == 0}
        for p in above:
            for q in beneath:
                # Two rays span a face exactly if no third one is tight wherever both are.
                both = p & q
                if not any(both <= t for t in rays if t not in (p, q)):
                    kept[both | {k}] = list(direction(add(rays[q], -height[q] / height[p], rays[p])))
        rays = kept
    return list(rays.values())


def check_inequalities(h: list[Vector], generators: list[Vector], n: int) -> None:
    images = [apply(h, g) for g in generators]
    need(all(x >= 0 for image in images for x in image), "a generator breaks an inequality")
    lines = [g for g in generators if [-x for x in g] in generators]
    need(rank(lines) == n - rank(h), "the generators do not span the kernel of the inequalities")
    listed = set(map(direction, images))
    need(all(direction(apply(h, ray)) in listed for ray in extreme_rays(h, n)), "an extreme ray has no generator")


def claim_cone(kind: str, value: object, a: Matrix) -> Claim:
    n, verdict = len(a), read_tag(value, "verdict", VERDICTS)
    fields = read_fields(
        value,
        "kind generators verdict" + (" weights" if verdict in WITNESSED else ""),
        "inequalities" + (" margin" if verdict == "strictly-copositive" else ""),
    )
    g = read_vectors(fields["generators"], n)
    statement = f"on the cone of the {len(g)} generators, the matrix is {VERDICTS[verdict]}"
    if "inequalities" in fields:
        check_inequalities(read_vectors(fields["inequalities"], n), g, n)
        statement += ", and that is the cone of the inequalities"
    if verdict in WITNESSED:
        u = read_nonnegative(fields["weights"], len(g))
        check_witness(verdict, a, [dot([generator[i] for generator in g], u) for i in range(n)])
    if "margin" in fields:
        margin = read_number(fields["margin"])
        need(margin > 0, "the margin is not positive")
        verdict, a = "copositive", combine(n, [(1, a), (-margin, tabulate(n, lambda i, j: i == j))])
    return Claim(statement, subjects_of(verdict, [apply(g, apply(a, generator)) for generator in g]))


DUAL = {"copositive": "completely-positive", "completely-positive": "copositive"}
RELATIONS = {"=": 0, ">=": 1, "<=": -1}


@dataclass
class Constraint:
    matrix: Matrix
    side: int  # a value of RELATIONS
    value: Fraction

    def holds(self, x: Matrix, scale: int = 1) -> bool:
        excess = inner(self.matrix, x) - scale * self.value
        return excess == 0 or excess * self.side > 0


def read_constraints(value: object, n: int) -> list[Constraint]:
    return [
        Constraint(read_matrix(c["matrix"], n), RELATIONS[read_name(c["relation"], RELATIONS)], read_number(c["value"]))
        for c in (read_fields(item, "matrix relation value") for item in read_list(value))
    ]


def read_member(value: object, cone: str, n: int, subjects: list[Goal]) -> Matrix:
    """Checks a completely positive member, and adds a copositive one to the subjects."""
    fields = read_fields(value, "matrix" if cone == "copositive" else "matrix weights factors")
    x = read_matrix(fields["matrix"], n)
    if cone == "copositive":
        subjects.append(subject(x))
    else:
        need(x == read_factorization(fields, n), "the factors do not add up to the member")
    return x


def weigh(constraints: list[Constraint], value: object, n: int, sigma: int = 1) -> tuple[Matrix, Fraction]:
    """Reads a list y for which sigma * y is admissible, and returns the sums of y_i A_i and of y_i b_i."""
    y = read_vector(value, len(constraints))
    need(all(sigma * y[i] * c.side >= 0 for i, c in enumerate(constraints)), "a multiplier has the wrong sign")
    return combine(n, ((y[i], c.matrix) for i, c in enumerate(constraints))), dot(y, [c.value for c in constraints])


def claim_program(kind: str, value: object, c: Matrix) -> Claim:
    parts = ("solution", "dual_solution", "ray", "dual_ray")
    fields, n = read_fields(value, "kind cone sense terms form", " ".join(parts)), len(c)
    cone, terms = read_name(fields["cone"], DUAL), read_constraints(fields["terms"], n)
    sigma = 1 if read_name(fields["sense"], ("minimize", "maximize")) == "minimize" else -1
    is_primal = read_name(fields["form"], ("primal", "dual")) == "primal"
    need(is_primal or all(term.side == 0 for term in terms), "the dual form has an inequality")
    need(any(name in fields for name in parts), "nothing is claimed")
    need("solution" in fields or "ray" not in fields, "a ray needs a solution")
    subjects: list[Goal] = []

    def check_part(name: str) -> str:
        is_bound, kappa = name.startswith("dual"), 0 if name.endswith("ray") else 1
        has_variables = is_primal == is_bound
        part = read_fields(fields[name], "value member variables" if has_variables else "value member")
        x = read_member(part["member"], DUAL[cone] if is_bound else cone, n, subjects)
        if has_variables:
            total, v = weigh(terms, part["variables"], n, sigma)
            side = sigma if is_primal else 1
            need(x == combine(n, [(side * kappa, c), (-side, total)]), "the member does not fit the variables")
        else:
            side = 1 if is_primal else -sigma
            need(all(term.holds(x, side * kappa) for term in terms), "the member breaks a constraint")
            v = side * inner(c, x)
        need(read_number(part["value"]) == v, "the value is wrong")
        if kappa == 1:
            return f"no feasible point does better than {v}" if is_bound else f"a feasible point has the value {v}"
        need(sigma * v > 0 if is_bound else sigma * v < 0, "the value has the wrong sign")
        return "no point is feasible" if is_bound else "the objective is unbounded"

    findings = []
    for name in filter(fields.__contains__, parts):
        with inside(name):
            findings.append(check_part(name))
    return Claim(f"in the {cone} program ({fields['form']}, {fields['sense']}), {', and '.join(findings)}", subjects)


def claim_projection(kind: str, value: object, a: Matrix) -> Claim:
    fields, n = read_fields(value, "kind cone constraints complement multipliers", "nearest upper lower"), len(a)
    cone, constraints = read_name(fields["cone"], DUAL), read_constraints(fields["constraints"], n)
    feasible = f"{cone} matrices that meet the {len(constraints)} constraints"
    subjects: list[Goal] = []
    need(("nearest" in fields) == ("upper" in fields), "nearest and upper must come together")
    at_most = ""
    if "nearest" in fields:
        x, upper = read_member(fields["nearest"], cone, n, subjects), read_number(fields["upper"])
        need(all(c.holds(x) for c in constraints), "the nearest matrix breaks a constraint")
        difference = combine(n, [(1, x), (-1, a)])
        need(upper >= 0 and inner(difference, difference) <= upper**2, "the upper bound is too low")
        at_most = f" and at most {upper}"
    total, bound = weigh(constraints, fields["multipliers"], n)
    normal = combine(n, [(1, read_member(fields["complement"], DUAL[cone], n, subjects)), (1, total)])
    e = bound - inner(normal, a)
    if "lower" not in fields:
        need(is_zero(normal) and e > 0, "the constraints are not shown to be infeasible")
        return Claim(f"there are no {feasible}", subjects)
    lower = read_number(fields["lower"])
    need(lower == 0 or (lower > 0 and e > 0 and lower**2 * inner(normal, normal) <= e**2), "the lower bound is wrong")
    return Claim(f"the distance to the {feasible} is at least {lower}{at_most}", subjects)


# Real entries. A formula is a Fraction, "pi", or a tuple of an operation and its operands.

Formula = Any
Interval = tuple[int, int]  # its ends, in units of 2^-bits
Measure = tuple[int, int, int]

MAX_DEPTH = 48
MAX_GAP = 65536
# Where this checker gives up, as the specification lets it: the most binary digits after the point for an algebraic
# formula and for any other, the most digits of a power or a measure, and the largest operand of exp.
MAX_BITS_ALGEBRAIC, MAX_BITS_OTHER, MAX_LENGTH, MAX_EXPONENT = 2**17, 2**13, 2**22, 2**13
TOO_LARGE = "a formula is too large for this checker"

CIRCULAR = ("cos", "sin", "tan")
UNARY = ("abs", "exp", "log", *CIRCULAR)


def read_formula(value: object, depth: int = 1) -> Formula:
    """Also checks that every part has a value."""
    if not isinstance(value, list):
        return "pi" if value == "pi" else read_number(value)
    need(value, "a formula is empty")
    need(depth <= MAX_DEPTH, "a formula is nested too deeply")
    name = read_name(value[0], ("+", "*", "min", "max", "^", "root", *UNARY))
    if name == "root":
        return read_root([read_number(x) for x in value[1:]])
    if name == "^":
        e, power = read_formula(read_list(value, 3)[1], depth + 1), read_number(value[2])
        need(0 < abs(power.numerator) <= 1000 and power.denominator <= 1000, "an exponent is out of range")
        need(power.denominator == 1 or sign(e) >= 0, "a root of a negative number")
        need(power > 0 or sign(e) != 0, "a division by zero")
        return name, e, power
    operands = [read_formula(x, depth + 1) for x in value[1:]]
    need(len(operands) == 1 if name in UNARY else len(operands) >= 2, f"{name} has the wrong number of operands")
    need(name != "log" or sign(operands[0]) > 0, "a logarithm of a number that is not positive")
    need(name != "tan" or sign(("cos", operands[0])) != 0, "a tangent at a pole")
    return name, *operands


def read_root(numbers: Vector) -> Formula:
    need(4 <= len(numbers) <= 203 and numbers[-1], "a root needs a polynomial of degree 1 to 200")
    a, b, *c = numbers
    need(a < b and all(x.denominator == 1 for x in c), "a root needs an interval and integer coefficients")
    # Horner's rule for (1 + y)^m P((b + ay)/(1 + y)), on lists of coefficients.
    zero = Fraction(0)
    total, binomial = [c[-1]], [Fraction(1)]
    for coefficient in reversed(c[:-1]):
        binomial = add([*binomial, zero], 1, [zero, *binomial])
        total = add(add([coefficient * x for x in binomial], b, [*total, zero]), a, [zero, *total])
    need(polynomial_sign(c, a) and polynomial_sign(c, b), "an end of the interval is a root")
    signs = [x > 0 for x in total if x]
    need(sum(signs[i - 1] != signs[i] for i in range(1, len(signs))) == 1, "the interval does not isolate a root")
    return "root", *numbers


def polynomial_sign(c: Sequence[Fraction], t: Fraction) -> int:
    total, scale = 0, 1
    for coefficient in reversed(c):
        total, scale = total * t.numerator + coefficient.numerator * scale, scale * t.denominator
    return (total > 0) - (total < 0)


class Coarse(Exception):
    """An interval is too wide to go on with."""


def plus(*terms: Interval) -> Interval:
    return sum(x[0] for x in terms), sum(x[1] for x in terms)


def scale(x: Interval, numerator: int, denominator: int = 1) -> Interval:
    low, high = sorted(end * numerator for end in x)
    return low // denominator, -(-high // denominator)


def times(x: Interval, y: Interval, bits: int) -> Interval:
    products = [p * q for p in x for q in y]
    need(max(map(abs, products)).bit_length() <= MAX_LENGTH, TOO_LARGE)
    return min(products) >> bits, -(-max(products) >> bits)


def reciprocal(x: Interval, bits: int) -> Interval:
    if x[0] <= 0 <= x[1]:
        raise Coarse
    return (1 << 2 * bits) // x[1], -(-(1 << 2 * bits) // x[0])


def size(x: Interval) -> int:
    return max(-x[0], x[1])


def taylor(x: Interval, derivatives: Sequence[int], bits: int) -> Interval:
    """The sum of d_k x^k / k!, where the d_k run through `derivatives` again and again."""
    if x[1] - x[0] > 1 << bits:
        raise Coarse
    need(size(x) >> bits <= MAX_EXPONENT, TOO_LARGE)
    total, term, k = (0, 0), (1 << bits, 1 << bits), 0
    while size(term) > 2 or k << bits < 2 * size(x):
        total = plus(total, scale(term, derivatives[k % len(derivatives)]))
        k += 1
        term = scale(times(term, x, bits), 1, k)
    # From here on, each term is at most half the one before.
    return plus(total, (-2 * size(term), 2 * size(term)))


def arctangent(p: int, q: int, bits: int, hyperbolic: bool = False) -> Interval:
    """Of p/q, which is at most 1/3 in size."""
    total, power, k = (0, 0), scale((1 << bits, 1 << bits), p, q), 1
    while size(power) > 1:
        total = plus(total, scale(power, 1, k))
        power, k = scale(power, p * p if hyperbolic else -p * p, q * q), k + 2
    return plus(total, (-2, 2))


def logarithm(x: int, bits: int) -> Interval:
    """With x = 2^e m in units, and 1 <= m < 2, this is 2 artanh((m - 1)/(m + 1)) + (e - bits) log 2."""
    if x <= 0:
        raise Coarse
    e = x.bit_length() - 1
    rest, two = arctangent(x - (1 << e), x + (1 << e), bits, True), arctangent(1, 3, bits, True)
    return scale(plus(rest, scale(two, e - bits)), 2)


def integer_root(x: int, k: int) -> int:
    """The floor of the kth root, by Newton's method from above."""
    root = 1 << (x.bit_length() // k + 1)
    while root**k > x:
        root = ((k - 1) * root + x // root ** (k - 1)) // k
    return root


def enclose_power(x: Interval, power: Fraction, bits: int) -> Interval:
    if (k := power.denominator) > 1:
        need(k * bits <= MAX_LENGTH, TOO_LARGE)
        low, high = (integer_root(max(end, 0) << bits * (k - 1), k) for end in x)
        x = low, high + 1
    base = x if power > 0 else reciprocal(x, bits)
    result = base
    for digit in f"{abs(power.numerator):b}"[1:]:
        result = times(result, result, bits)
        result = times(result, base, bits) if digit == "1" else result
    return result


def enclose_root(a: Fraction, b: Fraction, c: Sequence[Fraction], bits: int) -> Interval:
    at_a = polynomial_sign(c, a)
    while (b - a) * (1 << bits) > 1:
        middle = (a + b) / 2
        a, b = (middle, b) if polynomial_sign(c, middle) == at_a else (a, middle)
    return enclose(a, bits)[0], enclose(b, bits)[1]


@cache
def enclose(f: Formula, bits: int) -> Interval:
    if isinstance(f, Fraction):
        return scale((1 << bits, 1 << bits), f.numerator, f.denominator)
    if f == "pi":  # Machin's formula
        return plus(scale(arctangent(1, 5, bits), 16), scale(arctangent(1, 239, bits), -4))
    name = f[0]
    if name == "root":
        return enclose_root(f[1], f[2], f[3:], bits)
    if name == "tan":
        return times(enclose(("sin", f[1]), bits), reciprocal(enclose(("cos", f[1]), bits), bits), bits)
    x, *others = operands = [enclose(operand, bits) for operand in f[1:]]
    if name == "+":
        return plus(*operands)
    if name == "*":
        for y in others:
            x = times(x, y, bits)
        return x
    if name in ("min", "max"):
        pick = min if name == "min" else max
        return pick(y[0] for y in operands), pick(y[1] for y in operands)
    if name == "abs":
        return max(x[0], -x[1], 0), size(x)
    if name == "^":
        return enclose_power(x, f[2], bits)
    if name == "log":
        return logarithm(x[0], bits)[0], logarithm(x[1], bits)[1]
    if name == "exp":
        return taylor(x, [1], bits)
    turn = scale(enclose("pi", bits), 2)
    return taylor(plus(x, scale(turn, -(x[0] // turn[0]))), [1, 0, -1, 0] if name == "cos" else [0, 1, 0, -1], bits)


@cache
def sign(f: Formula) -> int:
    if isinstance(f, Fraction):
        return (f > 0) - (f < 0)
    bits, algebraic = 64, is_algebraic(f)
    while bits <= (MAX_BITS_ALGEBRAIC if algebraic else MAX_BITS_OTHER):
        try:
            x = enclose(f, bits)
            if x[0] > 0 or x[1] < 0:
                return 1 if x[0] > 0 else -1
            if x == (0, 0):
                return 0
            if algebraic and (field_degree := degree([f])):
                # The lemma's first bound: any other value than 0 is at least 1/(d l u^(D - 1)) in size.
                d, upper, lower = measure(f)
                if (size(x) * d * lower).bit_length() + (field_degree - 1) * upper.bit_length() <= bits:
                    return 0
        except Coarse:
            pass
        bits *= 2
    raise Fault("a comparison is too close for this checker")


def compare(f: Formula, number: Fraction) -> int:
    return sign(f - number if isinstance(f, Fraction) else ("+", f, -number))


def angle(f: Formula) -> Fraction | None:
    """The r of an angle r * pi."""
    if isinstance(f, tuple) and f[0] == "*" and isinstance(f[1], Fraction) and f[2:] == ("pi",):
        return f[1]
    return Fraction(1) if f == "pi" else None


def is_algebraic(f: Formula) -> bool:
    if not isinstance(f, tuple):
        return isinstance(f, Fraction)
    if f[0] in CIRCULAR:
        return angle(f[1]) is not None
    return f[0] not in ("exp", "log") and all(map(is_algebraic, f[1:]))


def measure(f: Formula) -> Measure:
    if isinstance(f, Fraction):
        return f.denominator, abs(f.numerator) or 1, 1
    name = f[0]
    if name in CIRCULAR:
        return (1, 2, 2) if name == "tan" else (2, 2, 1)
    if name == "root":
        *others, leading = (abs(c.numerator) for c in f[3:])
        return leading, leading + max(others), 1
    if name == "^":
        (d, upper, lower), p, k = measure(f[1]), f[2].numerator, f[2].denominator
        if k > 1:
            upper = isqrt(upper * d * lower) + 1 if k == 2 else max(upper, d * lower)
        if p < 0:
            d, upper, lower = 1, d * lower, upper
        need(max(d, upper, lower).bit_length() * abs(p) <= MAX_LENGTH, TOO_LARGE)
        return d ** abs(p), upper ** abs(p), lower ** abs(p)
    parts = [measure(operand) for operand in f[1:]]
    if name == "*":
        return prod(m[0] for m in parts), prod(m[1] for m in parts), prod(m[2] for m in parts)
    if name == "+":
        d, uppers, lower = over_one_denominator(parts)
        return d, sum(uppers), lower
    d = lcm(*(m[0] for m in parts))
    return d, max(m[1] * (d // m[0]) for m in parts), max(m[2] for m in parts)


def over_one_denominator(parts: list[Measure]) -> tuple[int, list[int], int]:
    d, lower = lcm(*(m[0] for m in parts)), prod(m[2] for m in parts)
    return d, [m[1] * (d // m[0]) * (lower // m[2]) for m in parts], lower


def lists_in(formulas: Iterable[Formula]) -> set[Formula]:
    return {part for f in formulas if isinstance(f, tuple) for part in (f, *lists_in(f[1:]))}


def totient(n: int) -> int:
    result, p = n, 2
    while p * p <= n:
        if n % p == 0:
            result -= result // p
        while n % p == 0:
            n //= p
        p += 1
    return result - result // n if n > 1 else result


def degree(formulas: Iterable[Formula]) -> int | None:
    """The degree D of algebraic formulas, or None if it is too large for any gap."""
    group, radicals, roots, q = [1], set(), 1, 1
    for f in lists_in(formulas):
        if f[0] == "^" and f[2].denominator == 2 and isinstance(f[1], Fraction):
            e = f[1].numerator * f[1].denominator
            if all(isqrt(e * g) ** 2 != e * g for g in group):
                group += [e * g for g in group]
        elif f[0] == "^":
            radicals.add((f[1], f[2].denominator))
        elif f[0] == "root":
            roots *= len(f) - 4
        elif f[0] in CIRCULAR and (r := angle(f[1])) is not None:
            q = lcm(q, 1 if f[0] == "sin" else r.denominator, 1 if f[0] == "cos" else (Fraction(1, 2) - r).denominator)
        # The totient of 2Q is at least the square root of Q.
        if max(len(group), isqrt(q) // 2) > 2 * MAX_GAP:
            return None
    return len(group) * prod(k for _, k in radicals) * roots * max(1, totient(2 * q) // 2)


def check_gap(gap: int, entries: set[Formula], n: int) -> None:
    need(all(map(is_algebraic, entries)), "an entry is not algebraic")
    field_degree = degree(entries)
    if field_degree is None:
        raise Fault("the gap is too small")
    d, uppers, lower = over_one_denominator([measure(f) for f in entries])
    least = (d * lower).bit_length() + (n * field_degree // 2 + 1) * ((n + 1) * max(uppers) ** 2).bit_length()
    need(gap >= least, f"the gap is below {least}")


def claim_real(kind: str, value: object, a: Matrix) -> Claim:
    further = {**dict.fromkeys(WITNESSED, "witness"), "algebraic-boundary": "witness gap"}
    n, verdict = len(a), read_tag(value, "verdict", [*VERDICTS, "algebraic-boundary"])
    fields = read_fields(value, "kind verdict entries " + further.get(verdict, ""))
    r = {}
    for i, line in enumerate(read_list(fields["entries"], n)):
        for j, entry in enumerate(read_list(line, i + 1)):
            with inside(f"entry {i + 1}, {j + 1}"):
                r[i, j] = read_formula(entry)
    x = read_witness(fields["witness"], n) if verdict in further else []

    def bound(side: int, shift: Fraction = Fraction(0)) -> None:
        for (i, j), f in r.items():
            with inside(f"entry {i + 1}, {j + 1}"):
                need(side * compare(f, a[i][j] - shift) >= 0, "the rational matrix does not bound it")

    if verdict in WITNESSED:
        check_witness(verdict, a, x)
    if verdict == "copositive-boundary":
        need(all(f == a[i][j] for (i, j), f in r.items() if x[i] * x[j]), "an entry under the witness is not exact")
    if verdict == "algebraic-boundary":
        gap = read_integer(fields["gap"], 0, MAX_GAP)
        check_gap(gap, set(r.values()), n)
        delta = Fraction(1, 2**gap)
        need(form(a, x) < delta * sum(x) ** 2, "the witness is not near enough to a zero")
        bound(1, delta / 2)
    bound(-1 if verdict in ("not-copositive", "algebraic-boundary") else 1)
    wording = VERDICTS.get(verdict, VERDICTS["copositive-boundary"])
    return Claim(f"the matrix of the claim's formulas is {wording}", subjects_of(verdict, a))


# The whole certificate

# Each kind of claim, with the version that introduced it.
CLAIMS: dict[str, tuple[int, Callable[[str, object, Matrix], Claim]]] = {
    **dict.fromkeys(VERDICTS, (1, claim_verdict)),
    "minimum": (1, claim_extremum),
    "maximum": (1, claim_extremum),
    "completely-positive": (1, claim_factors),
    "not-completely-positive": (1, claim_cut),
    "stable-set": (2, claim_set),
    "clique": (2, claim_set),
    "cone": (2, claim_cone),
    "program": (2, claim_program),
    "projection": (2, claim_projection),
    "real-entries": (2, claim_real),
}
STEPS_OF_VERSION_2 = ("semidefinite", "convex")


def verify(content: bytes) -> str:
    """Returns what the certificate proves, or raises its first Fault."""
    names = "format version claim matrix proof"
    file = read_fields(JsonObject([pair for pair in read_pairs(read_json(content)) if pair[0] in names.split()]), names)
    need(file["format"] == "orthant-certificate", "the file is not a certificate of Orthant")
    with inside("version"):
        version = read_integer(file["version"], 1, 2)
    with inside("matrix"):
        a = read_matrix(file["matrix"], len(read_list(file["matrix"])))
    with inside("claim"):
        kind = read_tag(file["claim"], "kind", CLAIMS)
        since, check_claim = CLAIMS[kind]
        need(version >= since, f"{kind} needs version {since}")
        claim = check_claim(kind, file["claim"], a)
    with inside("proof"):
        steps = read_list(file["proof"])
    proof = []
    for number, step in enumerate(steps, 1):
        with inside(f"step {number}"):
            proof.append(read_step(step))
            need(version == 2 or proof[-1][0] not in STEPS_OF_VERSION_2, "this step needs version 2")
    if claim.minimum and proof and proof[0][0] == "convex":
        prove_cases(claim.minimum, proof)
    else:
        prove_subjects(claim.subjects, proof)
    return f"{claim.statement}.\nOrder of the matrix: {len(a)}. Steps of the proof: {len(proof)}."


def judge(content: bytes) -> tuple[bool, str]:
    """Whether the certificate is valid, and the sentence that says so."""
    if hasattr(sys, "set_int_max_str_digits"):
        sys.set_int_max_str_digits(0)
    try:
        return True, f"The proof is valid: {verify(content)}"
    except Fault as fault:
        return False, f"The certificate is rejected: {fault}."
    except (MemoryError, OverflowError, RecursionError):
        return False, "The certificate is rejected: the file is too large for this checker."


def main(arguments: list[str]) -> int:
    if arguments in (["-h"], ["--help"]):
        print(__doc__)
        return 0
    if len(arguments) != 1:
        print("usage: python3 verify.py FILE", file=sys.stderr)
        return 2
    try:
        with open(0 if arguments == ["-"] else arguments[0], "rb") as file:
            content = file.read()
    except (OSError, MemoryError) as error:
        print(f"The file cannot be read: {error}", file=sys.stderr)
        return 2
    is_valid, sentence = judge(content)
    with suppress(OSError):  # The status holds even if nobody reads the output.
        os.write(1, f"{sentence}\n".encode())
    return 0 if is_valid else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
