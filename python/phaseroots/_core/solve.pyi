from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from phaseroots._core.solution import ComplexSolution, Solution

least_order: int
greatest_order: int

def solve(
    q: float | Callable[[NDArray[np.float64]], NDArray[np.float64]],
    p: float | Callable[[NDArray[np.float64]], NDArray[np.float64]] | None,
    lo: float,
    hi: float,
    y0: complex | None,
    dy0: complex | None,
    complex_result: bool,
    t0: float | None,
    recessive_at: float | None,
    breakpoints: NDArray[np.float64] | None,
    windowed: bool,
    order: int | None,
    tol: float | None,
    most_cells: int | None,
    /,
) -> Solution | ComplexSolution: ...
