from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from phaseroots._core.solution import Solution

least_order: int
greatest_order: int

def solve(
    q: Callable[[NDArray[np.float64]], NDArray[np.float64]],
    p: Callable[[NDArray[np.float64]], NDArray[np.float64]] | None,
    lo: float,
    hi: float,
    y0: float,
    dy0: float,
    t0: float | None,
    breakpoints: NDArray[np.float64],
    windowed: bool,
    order: int | None,
    tol: float | None,
    /,
) -> Solution: ...
