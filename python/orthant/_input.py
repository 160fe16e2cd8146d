"""From Python's objects to the bytes that the readers take.

No library is imported here: one whose object has arrived is loaded already.
"""

import csv
import functools
import io
import json
import math
import numbers
import os
import re
import sys
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from decimal import Decimal
from typing import Any, NamedTuple, TypeAlias

from . import _native
from ._numbers import write_exact

Input: TypeAlias = Any
"""Text, a path, a file's bytes, nested lists, or an object of NumPy, SciPy, pandas, SymPy or NetworkX."""

_FILE_NAME = re.compile(r"[^\n\[\]{};^=*#]*\.[A-Za-z]{2}[\w-]*")
_LONGEST_PATH = 4096
# Anything else could make one entry read as two, or as none.
_ONE_ENTRY = re.compile(r"[^\[\]{};#%'\"\n\r]+")


class InputError(ValueError):
    """Input or options that cannot be used.

    Attributes:
        cause: What is wrong, without the place.
        line: In text, the line, from 1.
        column: In text, the column, from 1.
        index: In an array or in nested lists, the index of the entry, from 0.
    """

    def __init__(
        self, cause: str, line: int | None = None, column: int | None = None, index: tuple[int, ...] | None = None
    ) -> None:
        super().__init__(cause, line, column, index)
        self.cause, self.line, self.column, self.index = cause, line, column, index

    def __str__(self) -> str:
        if self.index is not None:
            return f"at {list(self.index)}: {self.cause}"
        return self.cause if self.line is None else f"line {self.line}, column {self.column}: {self.cause}"


InputError.__module__ = "orthant"


class Encoded(NamedTuple):
    """An input for the readers, and what leads from their answer back to the caller's object."""

    data: bytes
    is_text: bool = False
    # If each entry has a line of its own: the length of a row.
    width: int | None = None
    # SymPy's symbols in it, or a graph's vertices.
    symbols: tuple[Any, ...] = ()
    vertices: Sequence[Hashable] | None = None

    def error(self, refusal: ValueError) -> InputError:
        """The error for what the extension raised: a cause and a place in `data`."""
        cause, place, *_ = refusal.args
        if place and self.is_text:
            return InputError(cause, *place)
        if place and self.width:
            return InputError(cause, index=divmod(place[0] - 1, self.width))
        return InputError(cause)


def is_a(value: object, module: str, *names: str) -> bool:
    library = sys.modules.get(module)
    return library is not None and isinstance(value, tuple(getattr(library, name) for name in names))


def is_path(source: Input) -> bool:
    """A string is a path if there is such a file, or if it could be nothing but a file's name."""
    if isinstance(source, str):
        return len(source) < _LONGEST_PATH and (os.path.isfile(source) or bool(_FILE_NAME.fullmatch(source)))
    return isinstance(source, os.PathLike)


def as_text(source: Input) -> Encoded | None:
    """Text, or the contents of a file."""
    if isinstance(source, bytes | bytearray | memoryview):
        return Encoded(bytes(source), is_text=True)
    if is_path(source):
        with open(source, "rb") as file:
            return Encoded(file.read(), is_text=True)
    if isinstance(source, str):
        return Encoded(source.encode(errors="replace"), is_text=True)
    return None


def matrix(source: Input, *, square: bool = True) -> Encoded:
    if (text := as_text(source)) is not None:
        return text
    if is_a(source, "sympy", "MatrixBase", "NDimArray"):
        return _rows(source.tolist(), square)
    if is_a(source, "sympy", "MatrixExpr"):
        return _rows(source.as_explicit().tolist(), square)
    if is_a(source, "sympy", "Basic"):
        return Encoded(formula(source).encode(), symbols=tuple(source.free_symbols))
    if _is_sparse(source):
        return _sparse(source) if square else _array(source.toarray(), square)
    if is_a(source, "pandas", "DataFrame"):
        return _array(_cells(source), square)
    if hasattr(source, "__array__"):
        return _array(plain_array(source), square)
    if isinstance(source, Sequence):
        return _rows(source, square)
    raise InputError(f"a {type(source).__name__} is not a matrix: give text, a path, nested lists or an array")


def small_array(source: Input, most_entries: int) -> bytes | None:
    """The quick way to the bytes of a small array. It leaves every fault to the reader."""
    numpy = sys.modules.get("numpy")
    if numpy is None or type(source) is not numpy.ndarray or source.size > most_entries:
        return None
    data: bytes = npy_header(source.dtype, source.shape) + source.tobytes()
    return data


def table(source: Input) -> str:
    """CSV, from a frame or from a mapping of names to columns."""
    if (text := as_text(source)) is not None:
        return text.data.decode("utf-8-sig", errors="replace")
    if not hasattr(source, "items"):
        raise InputError(f"a {type(source).__name__} is not a table: give a frame, a mapping of columns, or CSV")
    columns = {str(name): list(column) for name, column in source.items()}
    if len(set(map(len, columns.values()))) > 1:
        raise InputError("the columns of the table differ in length")
    out = io.StringIO()
    rows = csv.writer(out, quoting=csv.QUOTE_ALL, lineterminator="\n")
    rows.writerow(columns)
    rows.writerows([" ".join(str(cell).split()) for cell in row] for row in zip(*columns.values(), strict=True))
    return out.getvalue()


def vectors(source: Input) -> list[list[str]]:
    """The rows of a matrix of any shape, as an option's JSON has them."""
    encoded = matrix(source, square=False)
    try:
        rows: list[list[str]] = json.loads(_native.read_vectors(encoded.data))
    except ValueError as refusal:
        raise encoded.error(refusal) from None
    return rows


def graph(source: Input) -> Encoded:
    if is_a(source, "networkx", "Graph"):
        if source.is_directed():
            raise InputError("the graph is directed: give `graph.to_undirected()`")
        return _edges(list(source), list(source.edges()))
    if is_a(source, "pandas", "DataFrame"):
        return matrix(source)._replace(vertices=list(source.index))
    if isinstance(source, list | tuple | set) and _is_edge_list(list(source)):
        return _edges(list(dict.fromkeys(vertex for edge in source for vertex in edge)), list(source))
    return matrix(source)


def program(source: Input) -> Encoded:
    """A mapping has the keys of a program's JSON, with any kind of matrix."""

    def plain(value: Input, key: str) -> object:
        if isinstance(value, Mapping):
            return {name: plain(item, name) for name, item in value.items()}
        if isinstance(value, str) or (isinstance(value, int) and key in ("order", "entries")):
            return value
        if _is_sparse(value):
            value = value.toarray()
        elif is_a(value, "pandas", "DataFrame"):
            value = _cells(value)
        elif is_a(value, "sympy", "MatrixBase"):
            value = value.tolist()
        elif is_a(value, "numpy", "matrix"):
            value = value.A
        return [plain(item, key) for item in value] if isinstance(value, Iterable) else number(value, key)

    return as_text(source) or Encoded(json.dumps(plain(source, "the program")).encode())


def problem(source: Input, constraints: Iterable[Input], maximize: bool) -> Encoded:
    """Text has the whole problem. A SymPy expression is the objective."""
    constraints = list(constraints)
    if (text := as_text(source)) is not None:
        if constraints or maximize:
            raise InputError("`constraints` and `maximize` go with a SymPy objective: text states the whole problem")
        return text
    if not is_a(source, "sympy", "Expr"):
        raise InputError(f"a {type(source).__name__} is not a problem: give text, a path or a SymPy expression")
    lines = [f"{'maximize' if maximize else 'minimize'} {formula(source)}"]
    for position, constraint in enumerate(constraints):
        if is_a(constraint, "sympy", "Rel") and constraint.rel_op != "!=":
            lines.append(f"{formula(constraint.lhs)} {constraint.rel_op.replace('==', '=')} {formula(constraint.rhs)}")
        elif not (is_a(constraint, "sympy", "Basic") and constraint == True):  # noqa: E712
            # SymPy makes x >= 0 true for a nonnegative x. That bound follows below.
            raise InputError(f"{constraint} is not a constraint: use <=, >= or sympy.Eq", index=(position,))
    symbols = set().union(*(getattr(part, "free_symbols", ()) for part in [source, *constraints]))
    for symbol in sorted(symbols, key=str):
        lines += [f"{symbol} integer"] * bool(symbol.is_integer)
        lines += [f"{symbol} >= 0"] * bool(symbol.is_nonnegative) + [f"{symbol} <= 0"] * bool(symbol.is_nonpositive)
    return Encoded("\n".join(lines).encode(), symbols=tuple(symbols))


def number(value: object, name: str) -> str:
    """The text of the number that an option or a key `name` gives."""
    try:
        return _entry(value)
    except InputError as error:
        raise InputError(f"in {name}, {error.cause}") from None


def formula(expression: Input) -> str:
    return str(_sympy_printer()().doprint(expression))


def plain_array(source: Input) -> Input:
    import numpy

    if is_a(source, "numpy.ma", "MaskedArray") and numpy.ma.is_masked(source):
        raise InputError("this entry is masked", index=tuple(numpy.argwhere(source.mask)[0].tolist()))
    return numpy.asarray(source)


def require_finite(array: Input) -> None:
    import numpy

    if array.dtype.kind == "f" and not (is_finite := numpy.isfinite(array)).all():
        index = tuple(numpy.argwhere(~is_finite)[0].tolist())
        raise InputError(f"{array[index]} is not a finite number", index=index)


@functools.lru_cache
def npy_header(dtype: Input, shape: tuple[int, ...]) -> bytes:
    header = f"{{'descr': '{dtype.str}', 'fortran_order': False, 'shape': {shape}}}\n".encode()
    return b"\x93NUMPY\x01\x00" + len(header).to_bytes(2, "little") + header


def _array(array: Input, square: bool) -> Encoded:
    _require_shape(array.shape, square)
    if array.dtype.kind not in "iub" and array.dtype.char not in "fd":
        return _rows(array, square)
    require_finite(array)
    return Encoded(npy_header(array.dtype, array.shape) + array.tobytes())


def _require_shape(shape: tuple[int, ...], square: bool) -> None:
    if len(shape) != 2 or 0 in shape or (square and shape[0] != shape[1]):
        raise InputError(f"this is not a {'square ' * square}matrix: its shape is {shape}")


def _cells(frame: Input) -> Input:
    """Columns with the labels of the rows are put in their order. A mixed frame keeps each column's own numbers."""
    if frame.index.is_unique and frame.columns.is_unique and set(frame.index) == set(frame.columns):
        frame = frame.loc[:, list(frame.index)]
    if len(set(frame.dtypes)) <= 1:
        return frame.to_numpy()
    import numpy

    return numpy.array([list(column.to_numpy()) for _, column in frame.items()], dtype=object).T


def _is_sparse(source: object) -> bool:
    return "scipy.sparse" in sys.modules and bool(sys.modules["scipy.sparse"].issparse(source))


def _sparse(source: Input) -> Encoded:
    _require_shape(source.shape, square=True)
    entries = source.tocoo(copy=True)
    entries.sum_duplicates()
    order = source.shape[0]
    lines = ["%%MatrixMarket matrix coordinate real general", f"{order} {order} {len(entries.data)}"]
    for i, j, value in zip(entries.row.tolist(), entries.col.tolist(), entries.data, strict=True):
        lines.append(f"{i + 1} {j + 1} {_entry(value, (i, j))}")
    return Encoded("\n".join(lines).encode())


def _rows(rows: Input, square: bool) -> Encoded:
    for i, row in enumerate(rows):
        if isinstance(row, str | bytes | Mapping | set) or not hasattr(row, "__len__"):
            raise InputError("a row must be a list of numbers", index=(i,))
        if len(row) != len(rows[0]):
            raise InputError(f"this row has length {len(row)}, and the first has {len(rows[0])}", index=(i,))
    width = len(rows[0]) if len(rows) else 0
    _require_shape((len(rows), width), square)
    lines = (",\n".join([_entry(entry, (i, j)) for j, entry in enumerate(row)]) for i, row in enumerate(rows))
    text = "[[" + "],\n[".join(lines) + "]]"
    symbols = {symbol for row in rows for entry in row for symbol in getattr(entry, "free_symbols", ())}
    return Encoded(text.encode(), width=width, symbols=tuple(symbols))


def _entry(value: Input, index: tuple[int, ...] | None = None) -> str:
    if is_a(value, "sympy", "Expr"):
        try:
            return formula(value)
        except InputError as error:
            raise InputError(error.cause, index=index) from None
    if isinstance(value, numbers.Rational):
        return write_exact(int(value.numerator), int(value.denominator))
    if isinstance(value, numbers.Real | Decimal):
        text = str(value)
        if text.lstrip("+-")[:1].isalpha():
            raise InputError(f"{text} is not a finite number", index=index)
        return text.removesuffix(".0")
    if is_a(value, "numpy", "bool_"):
        return str(int(value))
    if isinstance(value, str) and _is_one_entry(value):
        return value
    raise InputError(f"{value!r:.60} is not a real number", index=index)


def _is_one_entry(text: str) -> bool:
    outside, count = text, 1
    while count:
        outside, count = re.subn(r"\([^()]*\)", "x", outside)
    return bool(_ONE_ENTRY.fullmatch(text) and re.fullmatch(r"[^(),]+", outside.strip()))


def _is_edge_list(items: list[Input]) -> bool:
    """Pairs are edges, unless they are the adjacency matrix of two vertices."""
    if not items or not all(isinstance(item, list | tuple) and len(item) == 2 for item in items):
        return False
    return [list(item) for item in items] != [[0, 0], [0, 0]]


def _edges(vertices: list[Hashable], edges: list[Input]) -> Encoded:
    numbers = {vertex: number for number, vertex in enumerate(vertices, 1)}
    lines = [f"p edge {len(vertices)} {len(edges)}", *(f"e {numbers[a]} {numbers[b]}" for a, b in edges)]
    return Encoded("\n".join(lines).encode(), vertices=vertices)


@functools.cache
def _sympy_printer() -> Callable[[], Any]:
    from sympy.printing.str import StrPrinter

    class Printer(StrPrinter):  # type: ignore[misc]
        def _print_Float(self, value: Input) -> str:
            """SymPy shows 15 digits of a double. Its shortest decimal may have 17."""
            double = float(value)
            is_double = value._prec <= sys.float_info.mant_dig and math.isfinite(double) and double != 0
            return repr(double) if is_double else str(super()._print_Float(value))

        def _print_Rational(self, value: Input) -> str:
            return write_exact(value.p, value.q)

        _print_Integer = _print_Rational

        def _print_Exp1(self, _: Input) -> str:
            return "exp(1)"

        def _print_Poly(self, value: Input) -> str:
            return str(self._print(value.as_expr()))

        def _refuse(self, value: Input) -> str:
            raise InputError(f"{value} is not a real number")

        _print_ImaginaryUnit = _print_Infinity = _print_NegativeInfinity = _print_ComplexInfinity = _print_NaN = _refuse

    return Printer
