"""A report's values as plain text and as LaTeX, and the progress bar. Long values are cut short."""

import sys
import textwrap
import time
from collections.abc import Callable, Mapping, Sequence
from decimal import Context, Decimal
from fractions import Fraction
from typing import Any

_MOST_ITEMS = 12
# A fraction with a longer numerator or denominator is shown rounded, after ≈.
_LONGEST_EXACT = 10**24
_ROUNDED = Context(prec=10)
_LINE = 90
# No escape works within \text in both MathJax and KaTeX, so these marks are shown by their wide forms.
_WIDE_MARKS = {ord(mark): ord(mark) + 0xFEE0 for mark in "\\{}$%#&_^~<>"}


class Latex(str):
    """Mathematics that is typeset already."""


def plain(value: object) -> str:
    if isinstance(value, Fraction):
        return _rounded(value, "≈") or str(value)
    if isinstance(value, list):
        return f"[{', '.join(_some(value, plain, '...'))}]"
    if isinstance(value, dict):
        return f"{{{', '.join(_some(list(value), lambda key: f'{key!r}: {plain(value[key])}', '...'))}}}"
    return repr(value)


def table(fields: Mapping[str, object]) -> str:
    rows = (f"{_text(name.replace('_', ' ').strip())} & {_latex(value)}" for name, value in fields.items())
    return "$\\displaystyle " + _array("ll", list(rows)) + "$"


def _latex(value: object) -> str:
    if isinstance(value, Latex):
        return value
    if isinstance(value, Fraction):
        if rounded := _rounded(value, "\\approx "):
            return _exponent(rounded)
        fraction = f"{'-' * (value < 0)}\\frac{{{abs(value.numerator)}}}{{{value.denominator}}}"
        return str(value) if value.denominator == 1 else fraction
    if isinstance(value, int | float) and not isinstance(value, bool):
        return _exponent(repr(value))
    if hasattr(value, "_summary"):
        return _latex({name.replace("_", " "): item for name, item in value._summary().items()})
    if isinstance(value, dict):
        return _array("ll", _some(list(value), lambda key: f"{_text(key)} & {_latex(value[key])}", "\\vdots"))
    if not isinstance(value, list):
        return _text(value)
    if value and all(isinstance(row, list) for row in value):
        rows = _some(value, lambda row: " & ".join(_some(row, _latex, "\\cdots")), "\\vdots")
        return "\\begin{pmatrix}" + " \\\\ ".join(rows) + "\\end{pmatrix}"
    if any(hasattr(item, "_summary") or (isinstance(item, str) and " " in item) for item in value):
        return _array("l", _some(value, _latex, "\\vdots"))
    return "\\left(" + ",\\ ".join(_some(value, _latex, "\\ldots")) + "\\right)"


def _text(value: object) -> str:
    lines = [f"\\text{{{line.translate(_WIDE_MARKS)}}}" for line in textwrap.wrap(str(value), _LINE)]
    return lines[0] if len(lines) == 1 else _array("l", lines)


def _array(columns: str, rows: list[str]) -> str:
    return f"\\begin{{array}}{{{columns}}}" + " \\\\ ".join(rows) + "\\end{array}"


def _exponent(number: str) -> str:
    digits, _, exponent = number.replace("E", "e").partition("e")
    return f"{digits} \\cdot 10^{{{int(exponent)}}}" if exponent else digits


def _rounded(value: Fraction, sign: str) -> str | None:
    if max(abs(value.numerator), value.denominator) < _LONGEST_EXACT:
        return None
    return f"{sign}{_ROUNDED.divide(Decimal(value.numerator), Decimal(value.denominator))}"


def _some(items: Sequence[Any], show: Callable[[Any], str], rest: str) -> list[str]:
    return [*map(show, items[:_MOST_ITEMS]), *[rest] * (len(items) > _MOST_ITEMS)]


class ProgressBar:
    """One line on standard error, which a terminal and a notebook both overwrite."""

    _CELLS = 20
    _WIDTH = 79
    _QUIET_SECONDS = 0.3

    def __init__(self) -> None:
        self._start, self._is_shown = time.monotonic(), False

    def show(self, stage: str, steps: int, fraction: float | None) -> None:
        seconds = time.monotonic() - self._start
        if seconds < self._QUIET_SECONDS:
            return
        bar = "" if fraction is None else f"[{'#' * int(self._CELLS * fraction):{self._CELLS}}] {fraction:4.0%} "
        self._write(f"{bar}{seconds:.1f} s, {stage}: {steps} steps")
        self._is_shown = True

    def clear(self) -> None:
        if self._is_shown:
            self._write("", end="\r")

    def _write(self, line: str, end: str = "") -> None:
        print(f"\r{line:{self._WIDTH}.{self._WIDTH}}", end=end, file=sys.stderr, flush=True)
