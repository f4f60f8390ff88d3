"""Turns a lazy array into a Dask array."""

from __future__ import annotations

import hashlib
import pickle
import sys
from collections.abc import Iterable, Sized
from typing import Any

import numpy as np

from phaseroots._support.arguments import refusal, whole_number
from phaseroots._support.extras import require

# Dask keeps a task for each chunk, and past this many its graph alone takes minutes and gigabytes.
MAX_CHUNKS = 10**6


def _chunk_lengths(chunks: object, size: int) -> tuple[int, ...]:
    """The length of each chunk, from any of the ways in which Dask lets those of one axis be given."""
    if isinstance(chunks, tuple | list) and len(chunks) == 1:
        chunks = chunks[0]
    if isinstance(chunks, tuple | list):
        lengths = tuple(whole_number("each of chunks", length, 0) for length in chunks)
        if not lengths or sum(lengths) != size:
            raise ValueError(refusal("chunks", chunks, f"lengths that add up to {size}"))
        return lengths

    if chunks is None or isinstance(chunks, str):
        dask = require("dask", "dask")
        text = dask.config.get("array.chunk-size") if chunks in (None, "auto") else chunks
        try:
            length = max(dask.utils.parse_bytes(text) // 8, 1)
        except (ValueError, OverflowError):
            raise ValueError(
                refusal("chunks", chunks, "a length, 'auto' or a size such as '64MiB'")
            ) from None
    elif isinstance(chunks, int) and chunks == -1:
        length = max(size, 1)
    else:
        length = whole_number("chunks", chunks, 1)

    least = -(-size // MAX_CHUNKS)
    if length < least:
        raise ValueError(refusal("chunks", length, f"at least {least}, which makes {MAX_CHUNKS:,} chunks"))
    full, rest = divmod(size, length)
    return (length,) * full + ((rest,) if rest or not full else ())


def chunks_beside(operands: Iterable[object], size: int) -> object:
    """The chunks for a lazy array of this size among those operands, or None if none is a Dask array."""
    kind = getattr(sys.modules.get("dask.array"), "Array", ())
    others: list[Any] = [operand for operand in operands if isinstance(operand, kind)]
    matching = (other.chunks[-1:] for other in others if other.shape[-1:] == (size,))
    return next(matching, "auto") if others else None


def to_dask(array: Sized, chunks: object) -> Any:
    """A Dask array whose graph holds only the lazy array, which pickles as its owner's parameters."""
    from_array = require("dask.array", "dask").from_array
    lengths = _chunk_lengths(chunks, len(array))
    token = hashlib.sha256(pickle.dumps((array, lengths))).hexdigest()[:32]
    return from_array(array, chunks=(lengths,), name=f"phaseroots-{token}", meta=np.empty(0))
