"""One call of a job: its controls, its certificate's file, and its errors."""

import contextlib
import json
import numbers
import os
import stat
import uuid
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

from . import _native
from ._display import ProgressBar
from ._input import Encoded, InputError
from ._record import Record

if TYPE_CHECKING:
    from ._native import _Cluster, _Controls

Path: TypeAlias = str | os.PathLike[str]

_MOST_THREADS = 1024


class Progress(Record):
    """How far a job has come. Its numbers are numerical, and only for display."""

    stage: str
    steps: int
    fraction: float | None
    lower_bound: float | None
    upper_bound: float | None


OnProgress: TypeAlias = bool | Callable[[Progress], object]


class Call(NamedTuple):
    """All that is needed to run a job again."""

    request: dict[str, Any]
    input: Encoded
    symbols: dict[str, Any] = {}
    cluster: "Callable[[], AbstractContextManager[_Cluster]] | None" = None

    def run(
        self,
        *,
        time_limit: float | None = None,
        threads: int | None = None,
        progress: OnProgress = False,
        certificate: Path | None = None,
        accept: Callable[[dict[str, Any]], None] | None = None,
    ) -> str:
        """The report's JSON. `accept` may raise, to keep the certificate from being saved."""
        request, symbols = to_json(self.request), to_json(self.symbols)
        with contextlib.ExitStack() as stack:
            native_controls = stack.enter_context(controls(time_limit, threads, progress))
            draft = None if certificate is None else stack.enter_context(_Draft(certificate))
            path = draft.path if draft else None
            cluster = stack.enter_context(self.cluster()) if self.cluster else None
            with refusals(self.input):
                report = _native.run(request, self.input.data, symbols, path, cluster, native_controls)
            if draft:
                fields = json.loads(report)
                if accept:
                    accept(fields)
                draft.is_complete = fields["certificate"]["status"] == "written"
        return report


@contextlib.contextmanager
def refusals(encoded: Encoded) -> Iterator[None]:
    """Turns the extension's refusal into an `InputError`, with its place in the caller's object."""
    try:
        yield
    except ValueError as error:
        if is_refusal(error):
            raise encoded.error(error) from None
        raise


def is_refusal(error: ValueError) -> bool:
    """Has the extension raised it, and not the caller's progress function?"""
    return type(error) is ValueError and len(error.args) > 1 and isinstance(error.args[1], tuple | None)


@contextlib.contextmanager
def controls(time_limit: float | None, threads: int | None, progress: OnProgress) -> "Iterator[_Controls]":
    if time_limit is not None and not (isinstance(time_limit, numbers.Real) and time_limit >= 0):
        raise InputError(f"time_limit must be a number of seconds that is not negative, not {time_limit!r}")
    if threads is not None and not (isinstance(threads, numbers.Integral) and 1 <= threads <= _MOST_THREADS):
        raise InputError(f"threads must be an integer from 1 to {_MOST_THREADS}, not {threads!r}")
    bar = ProgressBar()

    def show(text: str) -> None:
        now = Progress(json.loads(text))
        if callable(progress):
            progress(now)
        else:
            bar.show(now.stage, now.steps, now.fraction)

    try:
        yield time_limit, threads, show if progress else None
    finally:
        bar.clear()


def to_json(options: dict[str, Any]) -> str:
    def plain(value: object) -> object:
        if hasattr(value, "item"):
            return value.item()
        if isinstance(value, numbers.Real):
            return float(value)
        raise TypeError(f"{value!r:.60} is no value of an option")

    try:
        given = {name: value for name, value in options.items() if value is not None}
        return json.dumps(given, default=plain, allow_nan=False)
    except (TypeError, ValueError) as error:
        raise InputError(f"the options cannot be used: {error}") from None


class _Draft:
    """An older file is replaced only by a complete certificate. A pipe or a device is written to directly."""

    def __init__(self, target: Path) -> None:
        self.is_complete = False
        is_special = os.path.exists(target) and not stat.S_ISREG(os.stat(target).st_mode)
        self._target = os.fspath(target) if is_special else os.path.realpath(target)
        self.path = self._target if is_special else f"{self._target}.{uuid.uuid4().hex[:8]}.part"

    def __enter__(self) -> "_Draft":
        if self.path != self._target:
            try:
                open(self.path, "xb").close()
            except OSError as error:
                raise OSError(error.errno, error.strerror, self._target) from None
        return self

    def __exit__(self, *_: object) -> None:
        if self.path == self._target:
            return
        if self.is_complete:
            os.replace(self.path, self._target)
        else:
            os.remove(self.path)
