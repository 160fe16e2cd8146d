"""The objects of a report's JSON, with their fields as attributes. A field is converted when it is first read."""

import functools
import typing
from fractions import Fraction
from typing import TYPE_CHECKING, Any, ClassVar

from . import _display
from ._numbers import EXACT, read_exact

# The integers in these fields are indices, which the JSON counts from 1.
_INDICES = frozenset("blocks column edge face indices number parent pivot row set support supports zero".split())


class Record:
    """A part of a report. A field that this answer does not have is `None`."""

    _fields: dict[str, Any]
    # The fields that a `repr` and a notebook show. With none, they show all.
    _shown: ClassVar[tuple[str, ...]] = ()

    def __init__(self, fields: dict[str, Any]) -> None:
        self._fields = fields

    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> object:
            key, types = name.removesuffix("_"), _field_types(type(self))
            if name.startswith("_") or not (name in types or key in self._fields):
                raise AttributeError(f"a {type(self).__name__} has no field {name!r}")
            value = self.__dict__[name] = _convert(self._fields.get(key), key, types.get(name, frozenset()))
            return value

    def __dir__(self) -> list[str]:
        record: type = type(self)
        return sorted({*super().__dir__(), *_field_types(record), *self._fields})

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Record) and self._fields == other._fields

    def __repr__(self) -> str:
        fields = ", ".join(f"{name}={_display.plain(value)}" for name, value in self._summary().items())
        return f"{type(self).__name__}({fields})"

    def _repr_latex_(self) -> str:
        return _display.table(self._summary())

    def _summary(self) -> dict[str, object]:
        values = {name: getattr(self, name) for name in self._shown or self._fields}
        return {name: value for name, value in values.items() if value is not None and (value or name != "notes")}


@functools.cache
def _field_types(record: type) -> dict[str, frozenset[object]]:
    """For each field, all the types that its annotation mentions."""

    def mentioned(hint: object) -> set[object]:
        return {typing.get_origin(hint) or hint}.union(*map(mentioned, typing.get_args(hint)))

    hints = typing.get_type_hints(record)
    return {name: frozenset(mentioned(hint)) for name, hint in hints.items() if not name.startswith("_")}


def _convert(value: object, name: str, types: frozenset[object]) -> object:
    if isinstance(value, str):
        is_text = str in types and Fraction not in types
        return value if is_text or not EXACT.fullmatch(value) else read_exact(value)
    if isinstance(value, list):
        return [_convert(item, name, types) for item in value]
    if isinstance(value, dict):
        if dict in types:
            return {key: _convert(item, "", types) for key, item in value.items()}
        records = (kind for kind in types if isinstance(kind, type) and issubclass(kind, Record))
        return next(records, Record)(value)
    return value - 1 if type(value) is int and name in _INDICES else value
