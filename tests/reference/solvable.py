"""Draws equations whose solutions are special functions, under a random change of variable and of scale.

Everything is text, so that one formula is read by NumPy, by `math` and by Arb, and a failure can be pasted.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

INF = math.inf


@dataclass(frozen=True)
class Form:
    """y'' + p y' + q y = 0 in x, on (lo, hi), with the solution y."""

    name: str
    q: str
    p: str
    y: str
    lo: float
    hi: float
    marks: Sequence[float] | None  # No two roots lie between neighbours. None stands for the roots k pi.
    calm: tuple[float, float]  # From initial values in this range, y is well conditioned.
    singular: tuple[float, ...] = ()
    recessive: tuple[float, ...] = ()
    second: str | None = None  # Another solution, of the same size.
    entire: bool = False  # Whether y is smooth and not 0 at the singular ends too.


@dataclass(frozen=True)
class Change:
    """x as a function of t, with x', x''/x' and the inverse."""

    name: str
    x: str
    slope: str
    bend: str
    inverse: Callable[[float], float]


def spread(random, lo, hi):
    """Uniform in the logarithm, with as few digits as people type."""
    return float(f"{math.exp(random.uniform(math.log(lo), math.log(hi))):.{random.choice([2, 4, 17])}g}")


def _order(random, most):
    return random.choice([random.randrange(6), random.randrange(12) / 2, spread(random, 0.05, most)])


def _steps(lo, hi, step):
    return np.linspace(lo, hi, int((hi - lo) / step) + 2).tolist()


def sine(random):
    lo = spread(random, 0.1, 100) * random.choice([-1, 1])
    hi = lo + spread(random, 1, random.choice([100, 1e9]))
    return Form("sine", "1", "0", "sin(x)", lo, hi, None, (lo, hi), second="cos(x)")


def airy(random):
    lo = -spread(random, 2, 40)
    hi = random.choice([INF, INF, random.uniform(-1, 2)])
    ends = (INF,) if hi == INF else ()
    return Form("Airy", "-x", "0", "airy(x)", lo, hi, _steps(lo, 0, 0.4), (lo, -1), ends, ends)


def _bessel_equation(random, nu, y):
    """q, p and y in one of the usual ways."""
    if random.random() < 0.5 or nu == 0.5:  # The normal form of that order has no pole.
        return f"1 - {nu}**2/x**2", "1/x", y
    if nu % 1 == 0.5 and random.random() < 0.5:
        return f"1 - {nu - 0.5}*{nu + 0.5}/x**2", "2/x", f"({y})/sqrt(x)"
    return f"1 + (0.25 - {nu}**2)/(x*x)", "0", f"({y})*sqrt(x)"


def bessel(random):
    nu = _order(random, 100)
    hi = nu + spread(random, 3, 100)
    equation = _bessel_equation(random, nu, f"besselj({nu}, x)")
    return Form("Bessel J", *equation, 0, hi, _steps(nu, hi, 2), (nu + 1, hi), (0,), (0,))


def cylinder(random):
    nu, share = _order(random, 10), spread(random, 0.05, 20) * random.choice([-1, 1])
    lo, hi = random.choice([0, spread(random, 1e-6, 1)]), nu + spread(random, 3, 60)
    equation = _bessel_equation(random, nu, f"besselj({nu}, x) + {share}*bessely({nu}, x)")
    return Form("Bessel J + c Y", *equation, lo, hi, _steps(0.5, hi, 1.5), (nu + 1, hi), (0,) * (lo == 0))


def modified_bessel(random):
    nu = _order(random, 30)
    q = f"-1 - {nu}**2/x**2"
    if random.random() < 0.5:
        return Form("Bessel I", q, "1/x", f"besseli({nu}, x)", 0, spread(random, 1, 2000), [], (), (0,), (0,))
    lo = random.choice([0, spread(random, 1e-3, 10)])
    return Form("Bessel K", q, "1/x", f"besselk({nu}, x)", lo, INF, [], (), (0, INF), (INF,))


def coulomb(random):
    order, eta = random.randrange(12), random.randrange(-501, 800, 2) / 100
    turn = eta + math.sqrt(eta**2 + order * (order + 1))
    hi = turn + spread(random, 3, 40)
    marks = [*np.linspace(0.05, 2, 12) ** 2, *_steps(4, hi, 1.5)]
    q, y = f"1 - 2*{eta}/x - {order * (order + 1)}/x**2", f"coulomb({order}, {eta}, x)"
    return Form("Coulomb", q, "0", y, 0, hi, marks, (turn + 1, hi), (0,), (0,))


def power(random):
    r = random.choice([random.randrange(1, 9), random.randrange(1, 40) / 8])
    q = f"-{r * (r + 1)}/x**2"
    if random.random() < 0.5:
        return Form("power", q, "0", f"x**{r + 1}", 0, spread(random, 0.1, 100), [], (), (0,), (0,))
    return Form("power", q, "0", f"x**-{r}", spread(random, 0.01, 100), INF, [], (), (INF,), (INF,))


def jacobi(random):
    n, a, b = random.randrange(1, 60), _order(random, 8), _order(random, 8)
    if random.random() < 0.5:
        a = b = random.choice([0, 0, 1, 0.5, 2])
    gap = random.choice(["(1 - x*x)", "(1 - x**2)", "((1 - x)*(1 + x))"])
    q, p = f"{n}*({n + 1} + {a} + {b})/{gap}", f"({b} - {a} - ({a} + {b} + 2)*x)/{gap}"
    lo, marks = (
        random.choice([-1, random.uniform(-0.9, 0)]),
        -np.cos(_steps(0, math.pi, 1.5 / (n + a + b + 1))),
    )
    calm = (0, 0.2) if a == b or n > 2 * (a + b) else ()
    return Form(
        "Jacobi", q, p, f"jacobi({n}, {a}, {b}, x)", lo, 1, marks, calm, (-1, 1), (-1, 1), entire=True
    )


def legendre(random):
    """In the angle, up to the double nearest pi, or in its cosine."""
    m = random.randrange(8)
    n = m + random.randrange(1, 50)
    marks, size = _steps(0, math.pi, 2 / (n + 1)), n * (n + 1)
    if random.random() < 0.5:
        q, y = f"{size} - {m * m}/sin(x)**2", f"sin(x)**{m}*jacobi({n - m}, {m}, {m}, cos(x))"
        return Form(
            "Legendre", q, "cos(x)/sin(x)", y, 0, random.uniform(1.7, 3), marks, (1.4, 1.6), (0,), (0,)
        )
    q, y = f"{size}/(1 - x*x) - {m * m}/(1 - x*x)**2", f"(1 - x*x)**{m / 2}*jacobi({n - m}, {m}, {m}, x)"
    return Form("Legendre", q, "-2*x/(1 - x*x)", y, -1, 1, -np.cos(marks), (-0.2, 0.2), (-1, 1), (-1, 1))


def hermite(random):
    n = random.randrange(80)
    turn = math.sqrt(2 * n + 1)
    q, p, y = f"{2 * n + 1} - x*x", "0", f"exp(-x*x/2)*hermite({n}, x)"
    lo = random.uniform(-turn, turn + 2)
    return Form("Hermite", q, p, y, lo, INF, _steps(-turn, turn, 2 / turn), (), (INF,), (INF,))


def hydrogen(random):
    order = random.randrange(5)
    n = order + random.randrange(1, 30)
    q, y = f"2/x - 1/{n * n} - {order * (order + 1)}/x**2", f"x**{order}*exp(-x/{n})"
    y += f"*laguerre({n - order - 1}, {2 * order + 1}, 2*x/{n})"
    marks = np.square(_steps(0, 1.5 * n, 0.7))
    lo, hi = random.choice([(0, random.uniform(1, 2) * n * n), (random.uniform(0.5, 1) * n * n, INF)])
    return Form("hydrogen", q, "2/x", y, lo, hi, marks, (), (0, INF), (0, INF))


def morse(random):
    """The wall is at the left, where the two exponentials overflow."""
    depth = random.randrange(8, 160) / 4
    n = random.randrange(int(depth - 0.5))
    s = depth - n - 0.5
    q = f"{depth**2}*(2*exp(-x) - exp(-2*x)) - {s * s}"
    y = f"exp(-{s}*x - {depth}*exp(-x))*laguerre({n}, {2 * s}, {2 * depth}*exp(-x))"
    hi = -math.log(1 - math.sqrt(1 - (s / depth) ** 2)) * random.uniform(0.2, 1)
    return Form("Morse", q, "0", y, -INF, hi, _steps(-1, hi, 2 / depth), (), (-INF,), (-INF,))


def sech_squared(random):
    n, s = random.randrange(25), random.randrange(1, 40) / 4
    well = random.choice(["/cosh(x)**2", "*(1 - tanh(x)**2)"])
    q, y = f"{(n + s) * (n + s + 1)}{well} - {s * s}", f"jacobi({n}, {s}, {s}, tanh(x))/cosh(x)**{s}"
    turn = math.acosh(math.sqrt((n + s) * (n + s + 1)) / s)
    marks = _steps(-turn, turn, 2 / (n + s + 1))
    return Form("sech^2", q, "0", y, random.uniform(-turn, turn), INF, marks, (), (INF,), (INF,))


FORMS = (
    *(sine, sine, airy, bessel, bessel, cylinder, modified_bessel, coulomb),
    *(power, jacobi, legendre, hermite, hydrogen, morse, sech_squared),
)


def _root(x, k):
    return x ** (1 / k) if x else 0.0 if k > 0 else INF


def changes(random, form):
    """Those that keep the singular ends on doubles, and take ordinary ends to finite points."""
    rate = spread(random, *random.choice([(0.1, 10), (1e-10, 1e10)])) * random.choice([1, 1, -1])
    exact = math.ldexp(math.copysign(1, rate), math.frexp(rate)[1])
    yield Change("none", "t", "1", "0", lambda x: x)
    if {-1, 1} & set(form.singular):
        origin = random.randrange(-3, 4) / exact
        yield Change("shift", f"({exact}*(t - {origin}))", f"{exact}", "0", lambda x: origin + x / exact)
        half = spread(random, 1e-3, 1e3)
        yield Change("scale", f"(t/{half})", f"(1/{half})", "0", lambda x: x * half)
        return
    origin = spread(random, 0.1, random.choice([100, 100, 1e11])) * random.choice([-1, 1]) / rate
    yield Change("scale", f"({rate}*t)", f"{rate}", "0", lambda x: x / rate)
    yield Change("shift", f"({rate}*(t - {origin}))", f"{rate}", "0", lambda x: origin + x / rate)
    size, k = spread(random, 0.01, 100), random.choice([2, 3, 0.5, 1.5, -1, -2, 0.25])
    infinite = INF in (-form.lo, form.hi)
    if form.lo >= 0 and not (k < 0 and form.lo == 0 and infinite):
        x, slope = f"({size}*t**{k})", f"{size}*{k}*t**{k - 1}"
        yield Change("power", x, slope, f"{k - 1}/t", lambda x: _root(x / size, k))
    if form.lo >= 0 and not (form.lo == 0 and infinite):
        x = f"exp({rate}*t)"
        yield Change("exp", x, f"{rate}*{x}", f"{rate}", lambda x: (math.log(x) if x else -INF) / rate)
    if not form.singular:
        a = spread(random, 0.01, 1) * (form.hi - form.lo)
        yield Change("sinh", f"({a}*sinh(t))", f"{a}*cosh(t)", "tanh(t)", lambda x: math.asinh(x / a))
        b = max(-form.lo, form.hi) / random.uniform(1, 12)
        yield Change("log", f"({b}*log(t))", f"{b}/t", "-1/t", lambda x: math.exp(x / b))
    if form.hi == INF and 0 not in form.singular:
        c = math.ceil(abs(form.lo)) + 1
        yield Change("wall", f"({size}/t - {c})", f"-{size}/t**2", "-2/t", lambda x: size / (x + c))


def _in_t(text, change):
    return text.replace("exp", "EXP").replace("x", change.x).replace("EXP", "exp")


def draw(random):
    """A form and a change, and q and p in t. By the chain rule they are q x'^2 and p x' - x''/x'."""
    form = random.choice(FORMS)(random)
    singular, recessive = (
        [x for x in ends if x in (form.lo, form.hi)] for ends in (form.singular, form.recessive)
    )
    form = replace(form, singular=tuple(singular), recessive=tuple(recessive))
    change = random.choice(list(changes(random, form)))
    # Only the end at which y is recessive may go to infinity.
    while any(math.isinf(change.inverse(x)) and x not in recessive for x in (form.lo, form.hi)):
        change = random.choice(list(changes(random, form)))
    if change.name == "none":
        return form, change, _in_t(form.q, change), _in_t(form.p, change)
    q = f"({_in_t(form.q, change)})*({change.slope})**2"
    if change.name == "exp" and form.p in ("1/x", "2/x"):
        return form, change, q, "0" if form.p == "1/x" else change.bend
    terms = [f"({_in_t(form.p, change)})*{change.slope}"] * (form.p != "0")
    terms += [f"-({change.bend})"] * (change.bend != "0")
    return form, change, q, " ".join(terms) or "0"
