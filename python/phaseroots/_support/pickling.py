"""The state that goes into a pickle: plain values under a format number, which later releases must read.

Each class has its own number, so that a change to one leaves the pickles of the others as they were.
"""

from __future__ import annotations

from typing import Any


def pack(number: int = 1, /, **fields: object) -> dict[str, Any]:
    """The state for `__getstate__`, in the class's format with this number."""
    return {"format": number, **fields}


def unpack(state: dict[str, Any], newest: int = 1) -> dict[str, Any]:
    """The fields of a state given to `__setstate__`, for a class that reads the formats up to `newest`."""
    fields = dict(state)
    number = fields.pop("format", None)
    if number not in range(1, newest + 1):
        raise ValueError(
            f"this pickle has format {number!r}, and {newest} is the last known: upgrade phaseroots"
        )
    return fields
