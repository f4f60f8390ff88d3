"""The working precisions, conversions between the three libraries of numbers, and Newton's method.

Nothing here or in the other modules changes a library's precision beyond one call.
"""

import functools

import gmpy2
import mpmath as mp

# Of every result. The tables keep 24.
DIGITS = 50
# For formulas that cancel, such as a hypergeometric series at its 60th root or a difference quotient.
CANCELLING_DIGITS = 160
# Newton's method has converged when its relative step is below this.
CONVERGED = 1e-35
MOST_NEWTON_STEPS = 40


class NoReferenceError(ValueError):
    """No method here is accurate for these parameters."""


def precise(digits=DIGITS, bits=200):
    """A decorator that runs a function with these digits in mpmath and these bits in gmpy2."""

    def decorate(function):
        @functools.wraps(function)
        def run(*args, **options):
            with mp.workdps(digits), gmpy2.context(precision=bits):
                return function(*args, **options)

        return run

    return decorate


def from_gmpy(value):
    mantissa, exponent = gmpy2.mpfr(value).as_mantissa_exp()
    return mp.ldexp(int(mantissa), int(exponent))


def to_gmpy(value):
    return gmpy2.mpfr(mp.nstr(mp.mpf(value), mp.mp.dps + 5))


def from_arb(ball):
    mantissa, exponent = ball.mid().man_exp()
    return mp.ldexp(int(mantissa), int(exponent))


def newton(value_and_slope, x):
    """The root near x, and the slope there."""
    for _ in range(MOST_NEWTON_STEPS):
        value, slope = value_and_slope(x)
        step = value / slope
        if abs(step) <= CONVERGED * abs(x):
            return x - step, slope
        x -= step
    raise ArithmeticError(f"Newton's method does not converge near {x}")
