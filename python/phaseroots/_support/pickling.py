"""The state that goes into a pickle: plain values under a format version, which later releases must read."""

from __future__ import annotations

from typing import Any

FORMAT = 1


def pack(**fields: object) -> dict[str, Any]:
    """The state for `__getstate__`."""
    return {"format": FORMAT, **fields}


def unpack(state: dict[str, Any]) -> dict[str, Any]:
    """The fields of a state given to `__setstate__`."""
    fields = dict(state)
    version = fields.pop("format", None)
    if version != FORMAT:
        raise ValueError(f"this pickle has format {version!r}, not {FORMAT}: upgrade phaseroots")
    return fields
