"""What Solution and PhaseFunction share: evaluation at points of any shape, and their pickled state."""

from __future__ import annotations

import zlib
from typing import TYPE_CHECKING, Any

import numpy as np

from phaseroots._support import pickling
from phaseroots._support.arguments import real_number, refusal
from phaseroots._support.buffers import Floats, allocate

if TYPE_CHECKING:
    from phaseroots._core.solution import Pointwise


def real_array(name: str, value: Any) -> Floats:
    """Real numbers of any shape as an array of floats."""
    allowed = "a real number or an array of them"
    try:
        array = np.asarray(value)
    except ValueError:
        raise ValueError(refusal(name, value, allowed)) from None
    if array.dtype.kind == "O":
        return np.array([real_number(name, item) for item in array.flat]).reshape(array.shape)
    if array.dtype.kind not in "iuf" or (hasattr(value, "filled") and np.ma.is_masked(value)):
        raise TypeError(refusal(name, value, allowed))
    return array.astype(np.float64, copy=not array.flags.aligned)


def pointwise(method: Pointwise, name: str, value: object, complex_result: bool = False) -> Any:
    """A method of the core at each point: a scalar for a scalar, and otherwise an array of the same shape."""
    if isinstance(value, float):
        return np.complex128(method(value)) if complex_result else np.float64(method(value))
    points = real_array(name, value)
    out = allocate(2 * points.size).view(np.complex128) if complex_result else allocate(points.size)
    method(points.ravel(), out)
    return out.reshape(points.shape)[()]


def packed_tables(number: int, values: Floats, **more: object) -> dict[str, Any]:
    """The state for `__getstate__`, in the format with this number: little-endian doubles, and a checksum."""
    tables = values.astype("<f8", copy=False).tobytes()
    return pickling.pack(number, tables=tables, crc32=zlib.crc32(tables), **more)


def unpacked_tables(state: dict[str, Any], newest: int) -> tuple[Floats, int]:
    """The doubles of a state given to `__setstate__`, and its format. The core checks their structure."""
    fields = pickling.unpack(state, newest)
    tables = fields.get("tables")
    if not isinstance(tables, bytes) or len(tables) % 8 or zlib.crc32(tables) != fields.get("crc32"):
        raise ValueError("the stored tables are corrupt: they do not match their checksum")
    return np.frombuffer(tables, "<f8").astype(np.float64), int(state["format"])
