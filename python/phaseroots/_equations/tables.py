"""What Solution and PhaseFunction share: evaluation at points of any shape, and their pickled state."""

from __future__ import annotations

import zlib
from collections.abc import Callable
from typing import Any

import numpy as np

from phaseroots._support import pickling
from phaseroots._support.arguments import real_number, refusal
from phaseroots._support.buffers import Floats, allocate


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
    return array.astype(np.float64, copy=False)


def pointwise(method: Callable[[Floats, Floats], None], name: str, value: object) -> Any:
    """A method of the core at each point: a float for a scalar, and otherwise an array of the same shape."""
    points = real_array(name, value)
    out = allocate(points.size)
    method(points.ravel(), out)
    return out.reshape(points.shape)[()]


def packed_tables(numbers: Floats) -> dict[str, Any]:
    """The state for `__getstate__`: little-endian doubles and their checksum."""
    tables = numbers.astype("<f8", copy=False).tobytes()
    return pickling.pack(tables=tables, crc32=zlib.crc32(tables))


def unpacked_tables(state: dict[str, Any]) -> Floats:
    """The doubles of a state given to `__setstate__`. The core checks their structure."""
    fields = pickling.unpack(state)
    tables = fields.get("tables")
    if not isinstance(tables, bytes) or len(tables) % 8 or zlib.crc32(tables) != fields.get("crc32"):
        raise ValueError("the stored tables are corrupt: they do not match their checksum")
    return np.frombuffer(tables, "<f8").astype(np.float64)
