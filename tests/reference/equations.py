"""Roots of y'' + p y' + q y = 0 by Taylor steps, at a cost that grows with their number.

A coefficient is an expression in t, with sin, cos, exp, sqrt and log. It must be analytic on the interval,
so stop just short of a singular end.
"""

import itertools
import operator

import flint
import gmpy2
from gmpy2 import mpfr

from reference.precision import from_gmpy, precise

TERMS = 40
BITS = 160
# A step is shortened until its last terms add up to less than this share of the solution.
TAIL_TERMS = 12
TOLERANCE = 1e-30
# A step spans at most this phase, and is searched for roots in this many parts.
LONGEST_PHASE = 2.5
PARTS = 4
NEWTON_STEPS = 9

_FUNCTIONS = {name: operator.methodcaller(name) for name in ("sin", "cos", "exp", "sqrt", "log")}


def _expand(expression, t):
    """The Taylor coefficients of the expression about t, without the zeros at their end."""
    cap, flint.ctx.cap = flint.ctx.cap, TERMS
    try:
        with flint.ctx.workprec(BITS + 40):
            variable = flint.arb_series([flint.arb(str(t)).mid(), 1])
            series = eval(expression, {**_FUNCTIONS, "t": variable}) + 0 * variable
            return [mpfr(c.mid().str(50, radius=False)) for c in series.coeffs()]
    finally:
        flint.ctx.cap = cap


@precise(bits=BITS)
def is_analytic(expression, t):
    try:
        return all(map(gmpy2.is_finite, _expand(expression, mpfr(t))))
    except (ValueError, ZeroDivisionError):
        return False


def _solution_series(q, p, y, dy):
    series = [y, dy]
    for k in range(TERMS - 2):
        terms = [c * series[k - j] for j, c in enumerate(q[: k + 1])]
        terms += [c * (k - j + 1) * series[k - j + 1] for j, c in enumerate(p[: k + 1])]
        series.append(-gmpy2.fsum(terms) / ((k + 1) * (k + 2)))
    return series


def _at(series, s):
    y = dy = mpfr(0)
    for c in reversed(series):
        y, dy = y * s + c, dy * s + y
    return y, dy


def _step_length(series, level, left):
    length = min(left, LONGEST_PHASE / gmpy2.sqrt(abs(level))) if level else left
    tail = range(TERMS - TAIL_TERMS, TERMS)
    while sum(abs(series[j]) * length**j for j in tail) > TOLERANCE * (
        abs(series[0]) + abs(series[1]) * length
    ):
        length *= 0.7
    return length


def _roots_in_step(series, step):
    values = [_at(series, step * part / PARTS)[0] for part in range(PARTS + 1)]
    for part, (before, after) in enumerate(itertools.pairwise(values)):
        if before * after < 0:
            s = step * (part + 0.5) / PARTS
            for _ in range(NEWTON_STEPS):
                value, slope = _at(series, s)
                s -= value / slope
            yield s, slope


def _march(expand, t, end, y, dy):
    """The roots with their slopes from t to the end, and y and y' there. expand(t) gives q and p."""
    t, end, found = mpfr(t), mpfr(end), []
    while t != end:
        q, p = expand(t)
        series = _solution_series(q, p, y, dy)
        length = _step_length(series, q[0] if q else 0, abs(end - t))
        target = end if length == abs(end - t) else t + gmpy2.copy_sign(length, end - t)
        found += [(from_gmpy(t + s), from_gmpy(slope)) for s, slope in _roots_in_step(series, target - t)]
        t, (y, dy) = target, _at(series, target - t)
    return found, y, dy


@precise(bits=BITS)
def roots(q, interval, y0, dy0, t0=None, p="0"):
    """All (root, slope) in the interval, ascending."""
    t0 = interval[0] if t0 is None else t0
    before, after = (
        _march(lambda t: (_expand(q, t), _expand(p, t)), t0, end, mpfr(y0), mpfr(dy0))[0] for end in interval
    )
    return before[::-1] + ([(from_gmpy(t0), from_gmpy(dy0))] if y0 == 0 else []) + after


@precise(bits=BITS)
def layers(edges, lefts, rights, y0, dy0):
    """The roots after the first edge, and y at the last, where q is linear on each layer and p = 0."""
    y, dy, found = mpfr(y0), mpfr(dy0), []
    for (lo, hi), left, right in zip(itertools.pairwise(edges), lefts, rights, strict=True):
        tilt = (mpfr(right) - left) / (mpfr(hi) - lo)
        more, y, dy = _march(lambda t, a=left, lo=lo, b=tilt: ([a + b * (t - lo), b], []), lo, hi, y, dy)
        found += [root for root, _ in more]
    return found, from_gmpy(y)
