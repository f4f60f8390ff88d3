"""The read-only array whose elements are computed when they are read."""

from __future__ import annotations

import contextlib
import operator
import threading
from collections.abc import Iterator, Sequence
from types import EllipsisType
from typing import TYPE_CHECKING, Any, SupportsIndex, overload

import numpy as np
from numpy.typing import DTypeLike, NDArray

from phaseroots import _core
from phaseroots._arrays.dask_array import chunks_beside, to_dask
from phaseroots._arrays.methods import ArrayMethods
from phaseroots._support import pickling
from phaseroots._support.arguments import index_range, refusal, thread_count
from phaseroots._support.buffers import Floats, allocate, checked_out

if TYPE_CHECKING:
    import dask.array

# Elements computed at a time when iterating: enough to hide the call. The blocks double up to this length,
# so that a loop that ends early computes little.
ITERATION_BLOCK = 2**12

# Indices held at a time for a strided slice or an index array, so that the result is the only large array.
GATHER_BLOCK = 2**18

# From this length a slice with step -1 repays making a reversed array, which the loop writes as a range.
LEAST_REVERSED = 2**6

_INDEX_KINDS = "an integer, a slice, or an array of integers or booleans"


def _implied_threads() -> int:
    """Indexing follows OpenMP only on the main thread, or each thread of a pool would start its own team."""
    return 0 if threading.current_thread() is threading.main_thread() else 1


class LazyArray(ArrayMethods):
    """A one-dimensional array of float64, up to 10**15 long, whose elements are computed when read.

    Index it, iterate over it or pass it to NumPy as you would an ordinary array; what comes back is
    ordinary. An element has the same bits however it is read. Rules, zeros and solutions make these arrays.
    """

    __module__ = "phaseroots"
    __slots__ = ("_array", "_member", "_owner", "_size")

    def __init__(self, array: _core.LazyArray, owner: object, member: str) -> None:
        if not isinstance(array, _core.LazyArray):
            raise TypeError("a LazyArray is not built directly: take one from a rule, zeros or a solution")
        self._array = array
        self._owner = owner
        self._member = member
        self._size = array.size()

    def __len__(self) -> int:
        return self._size

    @property
    def size(self) -> int:
        """The number of elements."""
        return self._size

    @property
    def shape(self) -> tuple[int]:
        """The number of elements, as a tuple."""
        return (self._size,)

    @property
    def ndim(self) -> int:
        """Always 1."""
        return 1

    @property
    def dtype(self) -> np.dtype[np.float64]:
        """Always float64."""
        return np.dtype(np.float64)

    def read(
        self,
        start: float = 0,
        stop: float | None = None,
        *,
        out: Floats | None = None,
        threads: int | None = None,
    ) -> Floats:
        """The elements from `start` up to but not including `stop`, where 0 <= start <= stop <= len(self).

        `out` is a contiguous float64 array of that length to write to. `threads=None` follows OpenMP.
        """
        first, count = index_range(start, stop, self._size)
        values = allocate(count) if out is None else checked_out("out", out, count)
        self._array.read(first, values, thread_count(threads))
        return values

    def to_dask(self, chunks: float | str | Sequence[Any] | None = None) -> dask.array.Array:
        """A Dask array whose workers compute their own chunks. Needs the `dask` extra.

        `chunks` is a length, a size such as "64MiB" or a tuple of lengths; None takes Dask's chunk size.
        """
        array: dask.array.Array = to_dask(self, chunks)
        return array

    @overload
    def __getitem__(self, key: int | np.integer[Any]) -> np.float64: ...
    @overload
    def __getitem__(self, key: slice | EllipsisType | list[int] | NDArray[Any] | None) -> Floats: ...
    @overload
    def __getitem__(self, key: SupportsIndex | tuple[Any, ...]) -> Any: ...
    def __getitem__(self, key: Any) -> Any:
        if isinstance(key, slice):
            return self._slice(range(self._size)[key])
        if key is None or key is Ellipsis or isinstance(key, tuple):
            return self._with_axes(key if isinstance(key, tuple) else (key,))
        if isinstance(key, (bool, np.bool_)):
            raise IndexError(refusal("an index", key, _INDEX_KINDS))
        try:
            index = operator.index(key)
        except TypeError:
            return self._take(key)
        return np.float64(self._array.element(self._position(index)))

    def _position(self, index: int) -> int:
        if not -self._size <= index < self._size:
            raise IndexError(refusal("an index", index, f"within the bounds of {self._size} elements"))
        return index % self._size

    def _slice(self, positions: range) -> Floats:
        values = allocate(len(positions))
        if positions.step == 1 or len(positions) == 1:
            self._array.read(positions.start, values, _implied_threads())
            return values
        if positions.step == -1 and len(positions) >= LEAST_REVERSED:
            # An overflow is left to the gather below, whose message counts from the right end.
            with contextlib.suppress(OverflowError):
                self._array.reversed().read(self._size - 1 - positions.start, values, _implied_threads())
                return values
        for first in range(0, len(positions), GATHER_BLOCK):
            block = positions[first : first + GATHER_BLOCK]
            indices = block.start + block.step * np.arange(len(block), dtype=np.int64)
            self._array.gather(indices, values[first : first + GATHER_BLOCK], _implied_threads())
        return values

    def _take(self, key: Any) -> Floats:
        indices = np.asarray(key)
        if indices.dtype.kind == "b" and indices.ndim:
            if indices.shape != self.shape:
                raise IndexError(refusal("a boolean index", indices.shape, f"of shape {self.shape}"))
            indices = np.flatnonzero(indices)
        elif indices.dtype.kind not in "iu" and (indices.size or isinstance(key, np.ndarray)):
            raise IndexError(refusal("an index", key, _INDEX_KINDS))
        values = allocate(indices.size)
        for first in range(0, indices.size, GATHER_BLOCK):
            block = indices.flat[first : first + GATHER_BLOCK]
            self._position(int(block.min()))
            self._position(int(block.max()))
            positions = block.astype(np.int64)
            positions[positions < 0] += self._size
            self._array.gather(positions, values[first : first + GATHER_BLOCK], _implied_threads())
        return values.reshape(indices.shape)

    def _with_axes(self, key: tuple[Any, ...]) -> Any:
        """Reads the one real index in a tuple, and leaves None and ... to NumPy."""
        real = [item for item in key if item is not None and item is not Ellipsis]
        if len(real) > 1:
            raise IndexError(f"too many indices: the array has 1 dimension, got {len(real)}")
        if not real:
            return self[:][key]
        values = np.asarray(self[list(real[0]) if isinstance(real[0], tuple) else real[0]])
        whole_axes = [slice(None)] * values.ndim
        return values[tuple(part for item in key for part in (whole_axes if item is real[0] else [item]))]

    def __iter__(self) -> Iterator[np.float64]:
        return self._iterate(range(self._size))

    def __reversed__(self) -> Iterator[np.float64]:
        return self._iterate(range(self._size)[::-1])

    def _iterate(self, positions: range) -> Iterator[np.float64]:
        length = 1
        while positions:
            yield from self._slice(positions[:length])
            positions, length = positions[length:], min(2 * length, ITERATION_BLOCK)

    def _ascends(self) -> bool:
        return self._array.ascending()

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        if copy is False:
            raise ValueError(
                "a LazyArray holds no elements to share, so copy must be True or None, got False"
            )
        return np.asarray(self[:], dtype)

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> Any:
        written = inputs[:1] if method == "at" else options.get("out", ())
        if any(isinstance(array, LazyArray) for array in written):
            raise TypeError(
                "a LazyArray is read-only: make an ordinary array first with np.asarray or read()"
            )
        if isinstance(options.get("where"), LazyArray):
            options["where"] = options["where"][:]
        if chunks_beside(inputs, self._size) is not None:
            operands = [
                to_dask(array, chunks_beside(inputs, len(array))) if isinstance(array, LazyArray) else array
                for array in inputs
            ]
        elif method == "reduce" and inputs[0] is self:
            return self._reduce(ufunc, **options)
        elif ufunc is np.matmul and method == "__call__" and not options and all(map(self._is_like, inputs)):
            return self.dot(inputs[1] if inputs[0] is self else inputs[0])
        else:
            operands = [array[:] if isinstance(array, LazyArray) else array for array in inputs]
        return getattr(ufunc, method)(*operands, **options)

    def _is_like(self, other: object) -> bool:
        return (isinstance(other, LazyArray) or type(other) is np.ndarray) and other.shape == self.shape

    def __repr__(self) -> str:
        return f"<LazyArray of {self._size} float64: {self._owner!r}.{self._member}>"

    def __getstate__(self) -> dict[str, Any]:
        return pickling.pack(owner=self._owner, member=self._member)

    def __setstate__(self, state: dict[str, Any]) -> None:
        fields = pickling.unpack(state)
        array = getattr(fields["owner"], fields["member"])._array
        LazyArray.__init__(self, array, fields["owner"], fields["member"])
