"""Seeded problems for `solve` with known answers: closed forms, stacks of layers and tables."""

import bisect
import itertools
import math
from collections.abc import Callable
from dataclasses import dataclass
from random import Random

import flint
import numpy as np
from flint import arb
from scipy import interpolate

from reference import solvable
from reference.solvable import spread

BITS = 320
# Nearer to a singular end than any root of a drawn solution.
NUDGE = 2.0**-250

_ELEMENTARY = ("sin", "cos", "exp", "log", "sqrt", "sinh", "cosh", "tanh")
_ARB = {name: lambda x, name=name: getattr(x, name)() for name in _ELEMENTARY} | {
    "airy": lambda x: x.airy_ai(),
    "besselj": lambda nu, x: x.bessel_j(nu),
    "bessely": lambda nu, x: x.bessel_y(nu),
    "besseli": lambda nu, x: x.bessel_i(nu),
    "besselk": lambda nu, x: x.bessel_k(nu),
    "coulomb": lambda order, eta, x: x.coulomb_f(order, eta),
    "jacobi": lambda n, a, b, x: x.jacobi_p(n, a, b),
    "laguerre": lambda n, a, x: x.laguerre_l(n, a),
    "hermite": lambda n, x: x.hermite_h(n),
}


@dataclass
class Problem:
    """`call` holds the arguments of `solve` as text, in the names of `names`.

    `y` takes and gives Arb's numbers, and is the solution up to the factor `scale`. That is None if the call
    leaves it open. `rate(t)` is about the inverse of the length over which y changes.
    """

    kind: str
    call: str
    names: dict
    y: Callable
    count: int
    points: list
    rate: Callable
    scale: complex | None = 1
    second: Callable | None = None  # The imaginary part.

    def arguments(self):
        return eval(f"(lambda *given, **named: (given, named))({self.call})", self.names)


def draw(seed):
    random = Random(seed)
    with flint.ctx.workprec(BITS):
        return random.choice([_closed_form] * 6 + [_stack, _table])(random)


def slope(y, t, length):
    step = arb(length) * 2.0**-80
    return ((y(arb(t) + step) - y(arb(t) - step)) / (2 * step)).mid()


def _arb_function(text, variable):
    function = eval(f"lambda {variable}: {text}", dict(_ARB))

    def accurate(x):
        for bits in (BITS, 4 * BITS, 16 * BITS):
            with flint.ctx.workprec(bits):
                value = arb(function(arb(x)))
            if value.rel_accuracy_bits() > 160:
                break
        return value.mid()

    return accurate


def _sign_changes(values):
    signs = [value > 0 for value in values if value != 0]
    return sum(a != b for a, b in itertools.pairwise(signs))


def _count(form, u, lo, hi):
    if form.marks is None:
        return int(((hi / arb.pi()).floor() - (lo / arb.pi()).floor()).unique_fmpz())
    ends = [end for end in (lo, hi) if end.is_finite()]
    marks = sorted([*ends, *(arb(x) for x in form.marks if lo < x < hi)])
    return _sign_changes(map(u, marks))


def _written(random, text):
    """A coefficient in one of the ways that people write it."""
    if "t" not in text.replace("sqrt", "").replace("tanh", "") and random.random() < 0.7:
        return text
    way = random.choice(["array"] * 5 + ["math", "vectorize", "list"])
    if way == "math":
        return f"lambda t: float({text})".replace("exp(", "math.exp(").replace("cosh(", "math.cosh(")
    if way == "list":
        return f"lambda s: [{text} for t in s]"
    return f"np.vectorize(lambda t: {text}, otypes=[float])" if way == "vectorize" else f"lambda t: {text}"


def _names(**more):
    return {name: getattr(np, name) for name in (*_ELEMENTARY, "inf")} | {"np": np, "math": math} | more


def _closed_form(random):
    form, change, q, p = solvable.draw(random)
    names, x_of, u = _names(), _arb_function(change.x, "t"), _arb_function(form.y, "x")
    ends = [change.inverse(x) for x in (form.lo, form.hi)]
    exact_ends = [
        arb(x) + inward * NUDGE if x in form.singular else x_of(t)
        for x, t, inward in zip((form.lo, form.hi), ends, (1, -1), strict=True)
    ]
    near = [min(form.hi, 0) - 4 if form.lo == -math.inf else form.lo, min(form.hi, max(form.lo, 0) + 40)]
    if form.hi < math.inf:
        near[1] = form.hi
    points = [change.inverse(random.uniform(*near)) for _ in range(4)]
    points += [change.inverse(near[0] + (near[1] - near[0]) * spread(random, 1e-4, 0.1))]
    points += [
        t for x, t in zip((form.lo, form.hi), ends, strict=True) if form.entire or x not in form.singular
    ]
    sizes = [eval(f"lambda t: {text}", names) for text in (q, p)]

    def rate(t):
        with np.errstate(all="ignore"):
            stiffness, damping = (abs(size(np.float64(t))) for size in sizes)
        total = math.sqrt(stiffness) + damping if math.isfinite(stiffness + damping) else 1e4 / np.ptp(points)
        return total + 1 / np.ptp(points)

    problem = Problem(
        f"{form.name}, {change.name}",
        "",
        names,
        lambda t: u(x_of(t)),
        _count(form, u, *exact_ends),
        points,
        rate,
    )
    finite = math.inf not in map(abs, [*ends, form.lo, form.hi])
    random.shuffle(ends)
    problem.call = f"{_written(random, q)}, ({ends[0]}, {ends[1]})"
    if form.entire and random.random() < 0.3:
        _give_values(random, problem, form, x_of, change.inverse(1))
    elif form.calm and finite and (not form.recessive or random.random() < 0.4):
        t0 = change.inverse(random.uniform(max(form.calm[0], form.lo), min(form.calm[1], form.hi)))
        _give_values(
            random, problem, form, x_of, ends[0] if form.marks is None and random.random() < 0.5 else t0
        )
    else:
        _give_end(random, problem, change.inverse(random.choice(form.recessive)))
    if p != "0":
        problem.call += f", p={_written(random, p)}"
    if random.random() < 0.15:  # Needless ones, and some that differ only by rounding.
        needless = [
            t * (1 + k * 2.0**-51)
            for t in points[: random.randrange(1, 6)]
            for k in range(random.randrange(1, 4))
        ]
        problem.call += f", breakpoints={needless}"
    if random.random() < 0.1:
        problem.call += f", order={random.choice([12, 16, 33, 48])}"
    return problem


def _give_values(random, problem, form, x_of, t0):
    problem.scale = 2.0 ** random.choice([0, 0, random.randrange(-200, 200)])
    values = [float(problem.y(t0)), float(slope(problem.y, t0, 1 / problem.rate(t0)))]
    if form.second and random.random() < 0.3:
        v = _arb_function(form.second, "x")
        problem.second = lambda t: v(x_of(t))
        parts = problem.second(t0), slope(problem.second, t0, 1 / problem.rate(t0))
        values = [complex(real, float(imag)) for real, imag in zip(values, parts, strict=True)]
    problem.call += f", {values[0] * problem.scale}, {values[1] * problem.scale}, t0={t0}"


def _give_end(random, problem, end):
    problem.scale = None
    t0 = random.choice(problem.points)
    value, length = problem.y(t0), 1 / problem.rate(t0)
    if (
        random.random() < 0.5
        and 1e-200 < abs(value) < 1e200
        and abs(slope(problem.y, t0, length)) * length < 9 * abs(value)
    ):
        problem.scale = random.choice([1, -1])
        problem.call += f", {float(value) * problem.scale}, t0={t0}"
    problem.call += f", recessive_at={end}"


class _Layers:
    """The solution for a q that is linear on each layer, from sines, exponentials or Airy's functions."""

    def __init__(self, edges, lefts, rights, y0, dy0):
        self.edges, self.lefts, self.rights, self.states = edges, lefts, rights, [(arb(y0), arb(dy0))]
        values = [arb(y0 or dy0)]
        for i, (lo, hi) in enumerate(itertools.pairwise(edges)):
            # Roots are at least pi / sqrt(q) apart.
            parts = int((hi - lo) * math.sqrt(max(lefts[i], rights[i], 0)) / 3) + 1
            values += [self._within(i, lo + (hi - lo) * j / parts)[0] for j in range(1, parts)]
            self.states.append(self._within(i, hi))
            values.append(self.states[-1][0])
        self.count = _sign_changes(values) + (y0 == 0)

    def _layer(self, t):
        return min(max(bisect.bisect(self.edges, float(t)) - 1, 0), len(self.lefts) - 1)

    def __call__(self, t):
        return self._within(self._layer(t), t)[0]

    def rate(self, t):
        return math.sqrt(abs(self.lefts[self._layer(t)])) + 1 / (self.edges[-1] - self.edges[0])

    def _within(self, i, t):
        (y, dy), level, s = self.states[i], arb(self.lefts[i]), arb(t) - self.edges[i]
        tilt = (self.rights[i] - level) / (arb(self.edges[i + 1]) - self.edges[i])
        if self.lefts[i] == self.rights[i]:
            k = abs(level).sqrt()
            odd, even = (k * s).sin_cos() if level > 0 else (k * s).sinh_cosh()
            odd = odd / k if level != 0 else s
            return (y * even + dy * odd).mid(), (dy * even - y * level * odd).mid()
        # y = a Ai(z) + b Bi(z) with z = -q / c^2 and c^3 = dq/dt. Their Wronskian is 1 / pi.
        c = abs(tilt).root(3) * (1 if tilt > 0 else -1)
        ai, dai, bi, dbi = (-level / c**2).airy()
        a, b = arb.pi() * (y * dbi + dy / c * bi), -arb.pi() * (y * dai + dy / c * ai)
        ai, dai, bi, dbi = (-level / c**2 - c * s).airy()
        return (a * ai + b * bi).mid(), (-c * (a * dai + b * dbi)).mid()


def _layered(random, kind, q, edges, lefts, rights, told, **names):
    y0, dy0 = random.choice([(1, 0), (0, 1), (1, random.uniform(-1, 1) * math.sqrt(abs(lefts[0])))])
    y = _Layers(edges.tolist(), lefts.tolist(), rights.tolist(), y0, dy0)
    recessive = y0 == 0 and random.random() < 0.5
    start = f"recessive_at={edges[0]}" if recessive else f"{y0}, {dy0}"
    call, count = (
        f"{q}, ({edges[0]}, {edges[-1]}), {start}" + ", breakpoints=edges" * told,
        y.count - recessive,
    )
    points = [*(random.uniform(edges[0], edges[-1]) for _ in range(4)), float(edges[-1])]
    return Problem(
        kind, call, _names(edges=edges, interpolate=interpolate, **names), y, count, points, y.rate
    )


def _stack(random):
    """Layers that must be seen: all wider than 1/200, or thin ones that are alike, or named ones."""
    kind = random.choice(["thick", "periodic", "periodic", "named"])
    cells = random.choice([random.randrange(1, 40), 2 ** random.randrange(8), 10 * random.randrange(1, 30)])
    if kind == "periodic":
        duty = random.choice([0.5, 0.1, spread(random, 0.01, 0.5)])
        widths = np.tile([1 - duty, duty], cells)
        levels = np.tile([1, random.choice([-1, 1, 1]) * spread(random, 0.05, 20)], cells)
    else:
        least = 1e-7 if kind == "named" else 0.25
        widths = np.array([spread(random, least, 1) for _ in range(min(cells + 1, 45))])
        levels = np.array([random.choice([-0.1, 0, 1, 1, 1, 1]) * spread(random, 0.1, 10) for _ in widths])
    unit = random.choice([1, spread(random, 1e-9, 1e6)])
    edges = unit * (random.choice([0, random.uniform(-2, 2) * widths.sum()]) + np.r_[0, np.cumsum(widths)])
    levels = levels * (spread(random, 1, 600) / (edges[-1] - edges[0])) ** 2
    ways = [
        "lambda t: levels[np.searchsorted(edges[1:-1], t)]",
        "lambda t: levels[np.digitize(t, edges[1:-1])]",
        "lambda t: levels[np.sum(edges[1:-1] < t)]"
        if len(levels) < 25
        else "interpolate.PPoly(levels[None], edges)",
        "interpolate.interp1d(edges, np.r_[levels, 0], 'previous')",
    ]
    if len(levels) < 8:
        ways += ["lambda t: next(v for v, e in zip(levels, edges[1:]) if np.all(t <= e))"] * 2
    return _layered(
        random, f"layers, {kind}", random.choice(ways), edges, levels, levels, kind == "named", levels=levels
    )


def _table(random):
    size = int(spread(random, 3, random.choice([30, 300, 1500])))
    noise = np.random.default_rng(random.randrange(2**32))
    x = np.linspace(0, 1, size)
    if random.random() < 0.3:
        x[1:-1] += noise.uniform(-0.3, 0.3, size - 2) / size
    shapes = {
        "rough": 2 + noise.uniform(-1, 1, size),
        "smooth": 1.5 + np.sin(random.uniform(1, 20) * x),
        "decaying": np.exp(-random.uniform(1, 20) * x) + 1e-3,
        "signed": np.cos(random.uniform(1, 9) * x) + 0.5,
        "rounded": np.round(1 + 3 * x * x, 2),
    }
    kind = random.choice(list(shapes))
    edges = random.choice([1, spread(random, 1e-9, 1e6)]) * (x + random.choice([0, random.uniform(-2, 2)]))
    values = shapes[kind] * (spread(random, 1, 300) / (edges[-1] - edges[0])) ** 2
    q = random.choice(
        [
            *["lambda t: np.interp(t, edges, values)"] * 3,
            "interpolate.interp1d(edges, values)",
            "interpolate.make_interp_spline(edges, values, k=1)",
        ]
    )
    return _layered(
        random, f"table, {kind}", q, edges, values[:-1], values[1:], random.random() < 0.2, values=values
    )
