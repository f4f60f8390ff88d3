"""SciPy's characteristic values of the spheroidal and Mathieu equations.

Being elementwise, they broadcast, and give NaN for arguments outside their domain, as SciPy's do.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from phaseroots import _core
from phaseroots._equations.tables import real_array
from phaseroots._support.arguments import whole_number
from phaseroots._support.buffers import allocate

__all__ = ["mathieu_a", "mathieu_b", "obl_cv", "pro_cv"]


def _elementwise(function: Callable[..., float], **arguments: ArrayLike) -> Any:
    together = np.broadcast(*(real_array(name, value) for name, value in arguments.items()))
    values = allocate(together.size)
    for i, numbers in enumerate(together):
        values[i] = function(*map(float, numbers))
    return values.reshape(together.shape)[()]


def _order(name: str, value: float) -> int:
    return whole_number(name, value, 0, _core.eigen.max_degree)


def _spheroidal(m: ArrayLike, n: ArrayLike, c: ArrayLike, oblate: bool) -> Any:
    def value(m: float, n: float, c: float) -> float:
        if not (m.is_integer() and n.is_integer() and 0 <= m <= n and math.isfinite(c)):
            return math.nan
        return _core.eigen.spheroidal_value(_order("m", m), _order("n", n), abs(c), oblate)

    return _elementwise(value, m=m, n=n, c=c)


def _mathieu(m: ArrayLike, q: ArrayLike, odd: bool) -> Any:
    def value(m: float, q: float) -> float:
        if not (m.is_integer() and m >= odd and math.isfinite(q)):
            return math.nan
        return _core.eigen.mathieu_value(_order("m", m), q, odd)

    return _elementwise(value, m=m, q=q)


def pro_cv(m: ArrayLike, n: ArrayLike, c: ArrayLike) -> Any:
    """The eigenvalue of the prolate spheroidal equation, for whole 0 <= m <= n. n and |c| go to 1e12."""
    return _spheroidal(m, n, c, oblate=False)


def obl_cv(m: ArrayLike, n: ArrayLike, c: ArrayLike) -> Any:
    """The eigenvalue of the oblate spheroidal equation, for whole 0 <= m <= n. n and |c| go to 1e12."""
    return _spheroidal(m, n, c, oblate=True)


def mathieu_a(m: ArrayLike, q: ArrayLike) -> Any:
    """The a for which y'' + (a - 2 q cos 2x) y = 0 has the even solution ce_m, for a whole m >= 0."""
    return _mathieu(m, q, odd=False)


def mathieu_b(m: ArrayLike, q: ArrayLike) -> Any:
    """The a for which y'' + (a - 2 q cos 2x) y = 0 has the odd solution se_m, for a whole m >= 1."""
    return _mathieu(m, q, odd=True)
