"""The methods of ndarray that a lazy array has too, in terms of its length and its indexing."""

from __future__ import annotations

import sys
from typing import TYPE_CHECKING, Any, cast

import numpy as np
from numpy.lib.mixins import NDArrayOperatorsMixin
from numpy.typing import ArrayLike, DTypeLike, NDArray

from phaseroots._arrays import reductions
from phaseroots._support.buffers import Floats, require_memory

# In doubles: a list holds a pointer and a Python float for each element, beside the array it is made from.
_LIST_COST = 5


def _is_the_one_axis(axis: object) -> bool:
    return axis is None or (isinstance(axis, int | np.integer) and axis in (0, -1))


class ArrayMethods(NDArrayOperatorsMixin):
    """Each takes ndarray's arguments, since NumPy's functions forward to them.

    With arguments that it has no better way for, a method reads all the elements and leaves them to NumPy.
    """

    __slots__ = ()

    if TYPE_CHECKING:

        def __len__(self) -> int: ...
        def __getitem__(self, key: Any) -> Any: ...
        def _ascends(self) -> bool: ...

    def _reduce(self, ufunc: np.ufunc, **options: Any) -> Any:
        of_all = options.get("where", True) is True and _is_the_one_axis(options.get("axis"))
        if of_all and ufunc in (np.minimum, np.maximum) and self._ascends():
            return ufunc.reduce(self[:1] if ufunc is np.minimum else self[-1:], **options)
        return reductions.reduce(ufunc, self.__getitem__, len(self), **options)

    def sum(
        self,
        axis: Any = None,
        dtype: DTypeLike | None = None,
        out: NDArray[Any] | None = None,
        keepdims: bool = False,
        initial: Any = 0,
        where: Any = True,
    ) -> Any:
        """As `ndarray.sum`, in constant memory."""
        return self._reduce(
            np.add, axis=axis, dtype=dtype, out=out, keepdims=keepdims, initial=initial, where=where
        )

    def min(
        self,
        axis: Any = None,
        out: NDArray[Any] | None = None,
        keepdims: bool = False,
        initial: Any = None,
        where: Any = True,
    ) -> Any:
        """As `ndarray.min`, in constant memory. Of an array that ascends it reads one element."""
        return self._reduce(np.minimum, axis=axis, out=out, keepdims=keepdims, initial=initial, where=where)

    def max(
        self,
        axis: Any = None,
        out: NDArray[Any] | None = None,
        keepdims: bool = False,
        initial: Any = None,
        where: Any = True,
    ) -> Any:
        """As `ndarray.max`, in constant memory. Of an array that ascends it reads one element."""
        return self._reduce(np.maximum, axis=axis, out=out, keepdims=keepdims, initial=initial, where=where)

    def mean(
        self,
        axis: Any = None,
        dtype: DTypeLike | None = None,
        out: NDArray[Any] | None = None,
        keepdims: bool = False,
        *,
        where: Any = True,
    ) -> Any:
        """As `ndarray.mean`, in constant memory unless `dtype`, `out` or `where` is given."""
        if dtype is None and out is None and where is True and _is_the_one_axis(axis) and len(self) > 0:
            return self.sum(axis, keepdims=keepdims) / len(self)
        return self[:].mean(axis, dtype, out, keepdims, where=where)

    def dot(self, b: ArrayLike, out: NDArray[Any] | None = None) -> Any:
        """As `ndarray.dot`, in constant memory for a vector or a matrix `b`, which may be lazy too."""
        other: Any = b if isinstance(b, ArrayMethods) else np.asanyarray(b)
        if other.ndim not in (1, 2):
            return self[:].dot(other, out)
        if len(other) != len(self):
            raise ValueError(f"shapes ({len(self)},) and {other.shape} are not aligned for a dot product")
        if out is not None:
            self[:0].dot(other[:0], out)  # NumPy checks `out`.
        total = reductions.pairwise_sum(lambda block: self[block].dot(other[block]), 0, len(self))
        if out is None:
            return total
        out[...] = total
        return out if out.ndim else total

    def take(
        self, indices: ArrayLike, axis: Any = None, out: NDArray[Any] | None = None, mode: Any = "raise"
    ) -> Any:
        """As `ndarray.take`, reading only those elements."""
        places = np.asarray(indices)
        whole = places.dtype.kind in "biu" or (places.size == 0 and not isinstance(indices, np.ndarray))
        if not (whole and _is_the_one_axis(axis) and mode in ("raise", "wrap", "clip") and len(self) > 0):
            return self[:].take(indices, axis, out, mode)
        places = places.astype(np.int64, copy=False)
        if mode != "raise":
            places = places % len(self) if mode == "wrap" else places.clip(0, len(self) - 1)
        if out is None:
            return self[places]
        return self[places.ravel()].take(np.arange(places.size).reshape(places.shape), out=out)

    def searchsorted(self, v: ArrayLike, side: Any = "left", sorter: ArrayLike | None = None) -> Any:
        """As `ndarray.searchsorted`, for an array that ascends. It reads log2(n) elements for each value."""
        keys = np.asarray(v)
        few = keys.size * len(self).bit_length() < len(self)
        if few and sorter is None and keys.dtype.kind in "biuf" and side in ("left", "right"):
            return reductions.search_sorted(self.__getitem__, len(self), keys, side)
        return self[:].searchsorted(v, side, sorter)

    def tolist(self) -> list[float]:
        """All the elements, as a list."""
        require_memory(len(self), _LIST_COST)
        values: list[float] = self[:].tolist()
        return values

    def copy(self, order: Any = "C") -> Floats:
        """All the elements, as an ordinary array."""
        # Dask's from_array, which its other functions call too, copies whatever has this method, in case it
        # is written to later. It offers no way to decline, and must not read what it was asked to keep lazy.
        if sys._getframe(1).f_globals.get("__name__", "").startswith("dask."):
            return cast("Floats", self)
        return self.ravel(order)

    def ravel(self, order: Any = "C") -> Floats:
        """All the elements, as an ordinary array."""
        values: Floats = self[:].ravel(order)
        return values

    def reshape(self, *shape: Any, **options: Any) -> Floats:
        """All the elements, as an ordinary array of this shape."""
        values: Floats = self[:].reshape(*shape, **options)
        return values

    def astype(
        self,
        dtype: DTypeLike | None,
        order: Any = "K",
        casting: Any = "unsafe",
        subok: bool = True,
        copy: bool = True,
    ) -> NDArray[Any]:
        """All the elements, as a new ordinary array of this type."""
        values: NDArray[Any] = self[:].astype(dtype, order, casting, subok, copy=False)
        return values
