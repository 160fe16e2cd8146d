"""The verdicts on many matrices at once."""

from typing import TYPE_CHECKING, Any

from . import _input, _native
from ._call import OnProgress, controls, is_refusal
from ._input import Encoded, Input, InputError

if TYPE_CHECKING:
    import numpy
    from numpy.typing import NDArray

# A double holds every integer below this, and its shortest decimal is that integer.
_EXACT_INTEGERS = 2**53


def check_many(
    stack: Input, *, time_limit: float | None = None, threads: int | None = None, progress: OnProgress = False
) -> "NDArray[numpy.str_]":
    """Decides many matrices on all cores. The verdicts are those of `check`, and as exact.

    Args:
        stack: An array of shape (..., n, n), which gives verdicts of shape (...). Or a list of anything that `check`
            takes. A Dask array gives a Dask array, which is computed when you ask for it.
        time_limit: The seconds for each matrix, after which it is "undecided".
        threads: The default is one for each core, and one for each block of a Dask array.
        progress: True shows a bar. A function gets a `Progress`.

    >>> check_many([[[1, -1], [-1, 1]], [[1, -2], [-2, 1]]]).tolist()
    ['copositive-boundary', 'not-copositive']
    """
    import numpy

    verdicts = numpy.array(_native.VERDICTS)
    if _input.is_a(stack, "dask.array", "Array"):
        _require_stack(stack.shape)
        axes = (stack.ndim - 2, stack.ndim - 1)
        options = {"time_limit": time_limit, "threads": threads or 1}
        whole = stack.rechunk(dict.fromkeys(axes, -1))
        lazy: NDArray[numpy.str_] = whole.map_blocks(check_many, drop_axis=axes, meta=verdicts[:0], **options)
        return lazy
    if isinstance(stack, str | bytes) or not hasattr(stack, "__iter__"):
        raise InputError(f"a {type(stack).__name__} is not a stack: give an array, or a list of matrices")
    items = _as_items(stack)
    shape = (len(items),) if isinstance(items, list) else items.shape[:-2]
    doubles = None if isinstance(items, list) else _as_doubles(items)
    inputs: list[Encoded] = []
    if doubles is None:
        inputs = [
            _encode(items[index[0] if isinstance(items, list) else index], index) for index in numpy.ndindex(shape)
        ]
    with controls(time_limit, threads, progress) as native_controls:
        try:
            if doubles is None:
                codes = _native.check_inputs([encoded.data for encoded in inputs], native_controls)
            else:
                header = _input.npy_header(doubles.dtype, doubles.shape[-2:])
                codes = _native.check_doubles(header, doubles.tobytes(), doubles.shape[-1], native_controls)
        except ValueError as error:
            if not is_refusal(error):
                raise
            position = error.args[2]
            inner = (inputs[position] if inputs else Encoded(b"")).error(error)
            raise _within(tuple(map(int, numpy.unravel_index(position, shape))), inner) from None
    return verdicts[numpy.frombuffer(codes, numpy.uint8)].reshape(shape)


def _as_items(stack: Input) -> Any:  # noqa: ANN401
    """An array of matrices, or else a list. Arrays of one kind are stacked, which changes no entry."""
    import numpy

    if not hasattr(stack, "__array__"):
        stack = list(stack)
        kinds = {(item.dtype, item.shape) if type(item) is numpy.ndarray and item.ndim == 2 else None for item in stack}
        if len(kinds) != 1 or None in kinds:
            return stack
    array = _input.plain_array(stack)
    if array.ndim == 1 and array.dtype.kind in "OU":
        return list(array)
    _require_stack(array.shape)
    _input.require_finite(array)
    return array


def _require_stack(shape: tuple[int, ...]) -> None:
    if len(shape) < 3 or shape[-1] != shape[-2] or shape[-1] == 0:
        raise InputError(f"this is not a stack of square matrices: its shape is {shape}, and not (m, n, n)")


def _as_doubles(array: Input) -> "NDArray[numpy.float64] | None":
    """Doubles with the same shortest decimals, if there are any."""
    kind = array.dtype.kind
    if array.dtype.char in "ef":
        array = array.astype(str)
    elif kind in "iu" and array.size and max(-int(array.min()), int(array.max())) >= _EXACT_INTEGERS:
        return None
    elif kind not in "iub" and array.dtype.char != "d":
        return None
    doubles: NDArray[numpy.float64] = array.astype("<f8", copy=False)
    return doubles


def _encode(matrix: Input, index: tuple[int, ...]) -> Encoded:
    try:
        return _input.matrix(matrix)
    except InputError as error:
        raise _within(index, error) from None


def _within(index: tuple[int, ...], error: InputError) -> InputError:
    return InputError(str(error) if error.line else error.cause, index=index + (error.index or ()))
