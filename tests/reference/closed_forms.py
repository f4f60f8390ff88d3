"""Two equations y'' + q y = 0 whose roots are known at any index, for y = 0 and y' = 1 at the lower end.

Both have y = sin(a) / sqrt(a'(lo) a'), for a phase a that is 0 at the lower end and can be inverted.
"""

import re

import mpmath as mp

from reference.precision import precise


def _euler(c, lo):
    rate = mp.sqrt(c - 0.25)
    return lambda t: rate * mp.log(t / lo), lambda t: rate / t, lambda phase: lo * mp.exp(phase / rate)


def _lorentz(c, lo):
    rate, start = mp.sqrt(c + 1), mp.atan(lo)
    return (
        lambda t: rate * (mp.atan(t) - start),
        lambda t: rate / (1 + t * t),
        lambda phase: mp.tan(start + phase / rate),
    )


# The phase, its derivative and its inverse, by what follows the constant in q.
_PHASES = {"/t**2": _euler, "/(1+t**2)**2": _lorentz}


@precise()
def roots(q, interval):
    """The number of roots and a function from an index to (root, slope), or None for any other q."""
    match = re.fullmatch(r"([\d.e+]+)(/.*)", q)
    if not match or match[2] not in _PHASES:
        return None
    lo, hi = map(mp.mpf, interval)
    phase, frequency, inverse = _PHASES[match[2]](mp.mpf(float(match[1])), lo)

    @precise()
    def root(i):
        t = inverse(i * mp.pi)
        return t, (-1) ** i * mp.sqrt(frequency(t) / frequency(lo))

    return int(phase(hi) / mp.pi) + 1, root
