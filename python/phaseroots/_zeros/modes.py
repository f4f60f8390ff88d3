"""The zeros of the Bessel functions of all whole orders together."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from phaseroots import _core
from phaseroots._support.arguments import MAX_SIZE, count_or_bound, flag, refusal
from phaseroots._support.buffers import Floats, allocate

# The three results, and the roots before they are sorted.
_ARRAYS = 4


class BesselModes(NamedTuple):
    """Mode i is `roots[i]`: zero number `indices[i]`, from 0, of the function of order `orders[i]`."""

    roots: Floats
    orders: NDArray[np.int64]
    indices: NDArray[np.int64]


BesselModes.__module__ = "phaseroots"


def _require_memory(bound: float) -> None:
    """By Weyl's law, about bound^2 / 8 modes lie below the bound."""
    expected = max(bound, 0) ** 2 / 8
    try:
        allocate(int(expected), _ARRAYS)
    except MemoryError:
        raise MemoryError(
            f"about {expected:.2g} modes need {8 * _ARRAYS * expected / 1e9:,.1f} GB, more memory than is "
            "free. Ask for fewer, or take one order at a time with BesselZeros"
        ) from None


def bessel_modes(
    count: float | None = None,
    *,
    below: float | None = None,
    derivative: bool = False,
    spherical: bool = False,
) -> BesselModes:
    """The first `count` modes of a disc or a ball, or all that are less than `below`, ascending.

    They are the positive zeros of J_n for n = 0, 1, 2, ..., or of J_n' with `derivative=True`, or of j_n or
    j_n' with `spherical=True`. Each is listed once, whatever the number of its angular shapes.
    """
    extent = count_or_bound(count, below)
    options = flag("derivative", derivative), flag("spherical", spherical)
    if isinstance(extent, int):
        bound, most = _core.zeros.bound_for_modes(extent), extent
    elif extent < math.sqrt(8 * MAX_SIZE):
        bound, most = extent, MAX_SIZE
    else:
        raise ValueError(refusal("below", below, "a number with fewer than 10^15 modes below it"))
    _require_memory(bound)
    return BesselModes(*_core.zeros.first_modes(bound, most, *options))
