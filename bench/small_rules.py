"""Whole rules of everyday sizes from Python, beside NumPy, SciPy and fastgl, on one thread.

Jacobi has the exponents -0.3 and 0.25. fastgl reads its rules of up to 100 nodes from a stored table.
"""

from __future__ import annotations

from functools import partial

import fastgl
import scipy.special
from harness import MISSING, best_times, command_line, duration, publish
from numpy.polynomial import hermite, laguerre, legendre
from threadpoolctl import threadpool_limits

from phaseroots import special

SECONDS = 0.05

# The name in SciPy, the other arguments, NumPy's function and the sizes.
FAMILIES = {
    "Legendre": ("roots_legendre", (), legendre.leggauss, (10, 30, 100, 200, 640)),
    "Jacobi": ("roots_jacobi", (-0.3, 0.25), None, (10, 100, 640)),
    "Laguerre": ("roots_laguerre", (), laguerre.laggauss, (20, 100)),
    "Hermite": ("roots_hermite", (), hermite.hermgauss, (20, 100)),
}


def main() -> None:
    args = command_line(__doc__).parse_args()
    rows = []
    for family, (name, exponents, in_numpy, sizes) in FAMILIES.items():
        in_fastgl = fastgl.roots_legendre if family == "Legendre" else None
        functions = getattr(special, name), in_numpy, getattr(scipy.special, name), in_fastgl
        for n in sizes:
            times = iter(best_times([partial(f, n, *exponents) for f in functions if f], SECONDS))
            rows.append([f"{family} {n}", *(duration(next(times)) if f else MISSING for f in functions)])
    publish("small rules", ["", "phaseroots", "NumPy", "SciPy", "fastgl"], rows, args.update)


if __name__ == "__main__":
    with threadpool_limits(1):
        main()
