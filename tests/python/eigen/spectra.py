"""Random Sturm-Liouville problems whose spectra are known.

`python -m eigen.spectra FIRST LAST`, with tests and tests/python on the path, tries that range of seeds.
"""

import collections
import math
import random
import sys
import warnings
from collections.abc import Callable
from dataclasses import dataclass, field, replace

import mpmath as mp
import numpy as np

import phaseroots as pr
from reference import spectra, stacks

INF = math.inf


@dataclass
class Problem:
    name: str
    q: object
    interval: tuple
    exact: Callable  # of the index
    count: int  # of the eigenvalues that `exact` reaches
    size: float = 0  # of q / w where the eigenfunctions live
    complete: bool = False  # whether those are all the bound states
    options: dict = field(default_factory=dict)

    def build(self):
        if self.complete:
            continuum = pr.SturmLiouville(self.q, self.interval, 0, **self.options).continuum
            return pr.SturmLiouville(self.q, self.interval, below=continuum, **self.options)
        return pr.SturmLiouville(self.q, self.interval, self.count, **self.options)


def decades(rng, lo, hi):
    return 10 ** rng.uniform(lo, hi)


def any_count(rng, most=12):
    return int(decades(rng, 0.5, rng.choice([2, 4, most])))


def pole(rng):
    """The strength l (l + 1) of a pole, and l exactly."""
    strength = rng.choice([0.0, 2.0, 6.0, -0.25, 0.75, rng.uniform(-0.2, 3), decades(rng, 0, 4)])
    return strength, mp.sqrt(mp.mpf(strength) + 0.25) - 0.5


# Problems in the normal form -u'' + U u = λ u.


def box(rng):
    free = rng.random() < 0.4, rng.random() < 0.4
    level, (left, right) = rng.choice([0, rng.uniform(-50, 50)]), ("neumann" if f else None for f in free)

    def exact(k):
        return level + ((k + 1 - sum(free) / 2) * mp.pi / 2) ** 2

    options = {"left": left, "right": right}
    return Problem(
        "box", lambda x: level + 0 * x, (0, 2), exact, any_count(rng), abs(level) + 1, False, options
    )


def harmonic(rng):
    c = decades(rng, -2, 2)
    return Problem(
        "harmonic", lambda x: c * x * x, (-INF, INF), lambda k: (2 * k + 1) * mp.sqrt(c), any_count(rng)
    )


def radial_oscillator(rng):
    (strength, order), c = pole(rng), decades(rng, -2, 2)

    def exact(k):
        return (4 * k + 2 * order + 3) * mp.sqrt(c)

    return Problem(
        "radial oscillator", lambda x: strength / x**2 + c * x * x, (0, INF), exact, any_count(rng)
    )


def coulomb(rng):
    (strength, order), charge = pole(rng), decades(rng, -1, 2)

    def exact(k):
        return -((charge / (2 * (k + order + 1))) ** 2)

    return Problem("Coulomb", lambda x: strength / x**2 - charge / x, (0, INF), exact, any_count(rng, 9))


def linear(rng):
    slope, free = decades(rng, -2, 2), rng.random() < 0.5

    def exact(k):
        if k < 1000:
            return -mp.airyaizero(k + 1, derivative=int(free)) * mp.cbrt(slope) ** 2
        # DLMF 9.9.6 to 9.9.19
        t = 3 * mp.pi / 8 * (4 * k + (1 if free else 3))
        series = 1 - 7 / (48 * t**2) + 35 / (288 * t**4) if free else 1 + 5 / (48 * t**2) - 5 / (36 * t**4)
        return mp.cbrt(slope * t) ** 2 * series

    options = {"left": "neumann"} if free else {}
    return Problem("linear", lambda x: slope * x, (0, INF), exact, any_count(rng), options=options)


def bessel(rng):
    nu = rng.choice([0, 0.25, 1, 1.5, 7])

    def exact(k):
        return (mp.besseljzero(nu, k + 1) / 2) ** 2

    return Problem("Bessel", lambda x: (nu * nu - 0.25) / x**2, (0, 2), exact, any_count(rng))


def bound_states(name, q, interval, first, exact, size):
    """A well whose state k exists for k < first."""
    return Problem(name, q, interval, exact, int(mp.ceil(first)), size, complete=True)


def morse(rng):
    depth = decades(rng, -0.3, 5)
    first = mp.sqrt(depth) - 0.5

    def q(x):
        return depth * (np.exp(-2 * x) - 2 * np.exp(-x))

    return bound_states("Morse", q, (-INF, INF), first, lambda k: -((first - k) ** 2), depth)


def poeschl_teller(rng):
    depth, level = decades(rng, -2, 5), rng.choice([0, 0, rng.uniform(-5, 5)])
    first = mp.sqrt(mp.mpf(depth) + 0.25) - 0.5

    def q(x):
        return level - depth / np.cosh(x) ** 2

    return bound_states(
        "sech²", q, (-INF, INF), first, lambda k: level - (first - k) ** 2, depth + abs(level)
    )


def hulthen(rng):
    depth = decades(rng, 0.1, 4)

    def exact(k):
        return -(((depth - mp.mpf(k + 1) ** 2) / (2 * k + 2)) ** 2)

    return bound_states("Hulthén", lambda x: -depth / np.expm1(x), (0, INF), mp.sqrt(depth) - 1, exact, depth)


def trigonometric(rng):
    (strength, order), width = pole(rng), 2

    def q(x):
        return strength * (math.pi / width / np.sin(math.pi * np.minimum(x, width - x) / width)) ** 2

    return Problem(
        "cosec²", q, (0, width), lambda k: ((k + order + 1) * mp.pi / width) ** 2, any_count(rng, 9)
    )


def liouville(rng, problem):
    """With u = m(ξ) y and ξ = φ(x), it has p = m² / φ', w = m² φ' and q = w (U - m'' / m)."""
    lo, hi = problem.interval
    a, power = rng.uniform(-0.9, 0.9), rng.choice([0.5, 2, 3])
    maps = [("same", (lo, hi), lambda x: x, np.ones_like)]
    if hi == INF:
        maps.append(("sinh", (lo, hi), np.sinh, np.cosh))
        maps.append(("bump", (lo, hi), lambda x: x + a * np.tanh(x), lambda x: 1 + a / np.cosh(x) ** 2))
    if lo == -INF:
        maps.append(("log", (0, INF), np.log, lambda x: 1 / x))
        maps.append(("shift", (lo, hi), lambda x: x - 20 * a, np.ones_like))
    elif hi == INF:
        maps.append(("power", (0, INF), lambda x: x**power, lambda x: power * x ** (power - 1)))
        maps.append(("exp", (-INF, INF), np.exp, np.exp))
    elif problem.name != "cosec²":
        maps.append(("power", (0, 1), lambda x: 2 * x**power, lambda x: 2 * power * x ** (power - 1)))
        maps.append(("bend", (0, 1), lambda x: 2 * x * (1 + a * (1 - x)), lambda x: 2 + a * (2 - 4 * x)))
    name, interval, phi, rate = rng.choice(maps)

    # m = exp(b tanh ξ), whose derivative at a free end turns the condition into Robin's.
    b = rng.choice([0, rng.uniform(-1.5, 1.5)])
    options = {side: value for side, value in problem.options.items() if value}
    for side in options if b else ():
        t = math.tanh(lo if side == "left" else hi)
        options[side] = pr.Robin(b * (1 - t * t) * math.exp(2 * b * t), 1)
    if name == "exp" and options:
        return problem

    def square(x):
        return np.exp(2 * b * np.tanh(phi(x)))

    def q(x):
        xi = phi(x)
        slope = b / np.cosh(xi) ** 2
        return square(x) * rate(x) * (problem.q(xi) - slope * (slope - 2 * np.tanh(xi)))

    options |= {"p": lambda x: square(x) / rate(x), "w": lambda x: square(x) * rate(x)}
    name, size = f"{problem.name}, {name}" + ", gauged" * bool(b), problem.size + abs(b) * (2 + abs(b))
    return replace(problem, name=name, q=q, interval=interval, size=size, options=options)


# Problems in their own forms.


def jacobi(rng):
    a, b = (rng.choice([0, 0.5, 1, 2, round(rng.uniform(0, 6) * 64) / 64]) for _ in range(2))
    options = {
        "p": lambda x: (1 - x) ** (a + 1) * (1 + x) ** (b + 1),
        "w": lambda x: (1 - x) ** a * (1 + x) ** b,
    }
    return Problem(
        "Jacobi", 0, (-1, 1), lambda k: k * (mp.mpf(k) + a + b + 1), any_count(rng, 9), 1, False, options
    )


def laguerre(rng):
    a = rng.choice([0, 1, 2.5])
    options = {"p": lambda x: x ** (a + 1) * np.exp(-x), "w": lambda x: x**a * np.exp(-x)}
    return Problem("Laguerre", 0, (0, INF), mp.mpf, rng.randint(1, 40), 1, options=options)


def cosines(rng):
    terms = {m: rng.uniform(-1, 1) * decades(rng, -1, 3) for m in rng.sample([2, 4, 6], rng.randint(1, 2))}
    free = rng.random() < 0.3
    options = {"left": "neumann", "right": "neumann"} if free else {}

    def q(x):
        return sum(c * np.cos(m * x) for m, c in terms.items())

    def exact(k):
        return spectra.cosines(terms, k, free)

    size = sum(map(abs, terms.values()))
    return Problem("cosines", q, (0, math.pi), exact, rng.randint(1, 60), size, options=options)


def stack(name, edges, p, q, w, count, rng, conditions=((1, 0), (1, 0))):
    def steps(values):
        return lambda x: np.array(values)[np.searchsorted(edges[1:-1], x, side="right")]

    def exact(k):
        return stacks.layered(edges, p, q, w, k, *conditions)

    options = {
        "p": steps(p),
        "w": steps(w),
        "left": pr.Robin(*conditions[0]),
        "right": pr.Robin(*conditions[1]),
    }
    if rng.random() < 0.3:
        options["breakpoints"] = edges
    size = max(abs(a / b) for a, b in zip(q, w, strict=True))
    return Problem(name, steps(q), (edges[0], edges[-1]), exact, count, size, options=options)


def layers(rng):
    n, height = rng.randint(1, 12), decades(rng, 0, 4)
    edges = np.cumsum([rng.uniform(-3, 1), *(rng.uniform(0.1, 1) for _ in range(n))]).tolist()
    p, w = ([decades(rng, -spread, spread) for _ in range(n)] for spread in rng.choices([0, 1], k=2))
    q = [height * rng.uniform(-1, 1) for _ in range(n)]
    conditions = [rng.choice([(1, 0), (0, 1), (rng.uniform(-9, 9), 1)]) for _ in range(2)]
    return stack("layers", edges, p, q, w, any_count(rng, 9), rng, conditions)


def equal_wells(rng):
    """Their eigenvalues come in clusters, whose members may agree to any number of digits."""
    wells, height = rng.randint(2, 12), decades(rng, 1, 4)
    n = 2 * wells + 1
    q = [height * (1 - i % 2) for i in range(n)]
    return stack("equal wells", list(range(n + 1)), [1] * n, q, [1] * n, rng.randint(wells, 9 * wells), rng)


def in_units(rng, problem):
    """The problem for x = ±length · x', with its equation multiplied by a factor and w by another."""
    length, factor, weight = (2.0 ** rng.randint(-60, 60) for _ in range(3))
    length *= rng.choice([-1, 1])

    def scaled(function, by):
        return (lambda x: by * function(length * x)) if callable(function) else by * function

    given, options = problem.options, {}
    options["p"] = scaled(given.get("p", 1), factor / length**2)
    options["w"] = scaled(given.get("w", 1), factor * weight)
    for side, new in zip(("left", "right"), ("left", "right")[:: int(np.sign(length))], strict=True):
        old = given.get(side)
        options[new] = pr.Robin(old.a, old.b * length / factor) if isinstance(old, pr.Robin) else old
    if "breakpoints" in given:
        options["breakpoints"] = np.array(given["breakpoints"]) / length
    return replace(
        problem,
        name=problem.name + ", in units",
        q=scaled(problem.q, factor),
        interval=tuple(sorted(end / length for end in problem.interval)),
        exact=lambda k: problem.exact(k) / weight,
        size=problem.size / weight,
        options=options,
    )


NORMAL_FORMS = (
    box,
    harmonic,
    radial_oscillator,
    coulomb,
    linear,
    bessel,
    morse,
    poeschl_teller,
    hulthen,
    trigonometric,
)
OWN_FORMS = jacobi, laguerre, cosines, layers, layers, equal_wells


def draw(seed):
    rng = random.Random(seed)
    kind = rng.choice(NORMAL_FORMS + OWN_FORMS)
    problem = kind(rng)
    if kind in NORMAL_FORMS and rng.random() < 0.7:
        problem = liouville(rng, problem)
    return in_units(rng, problem) if rng.random() < 0.3 else problem


def errors(seed):
    """For some indices of a problem, the error as a share of its estimate and in roundings."""
    with mp.workdps(40):
        problem, rng = draw(seed), random.Random(seed)
        found = problem.build()
        assert len(found) == problem.count, f"{len(found)} eigenvalues in place of {problem.count}"
        result = {}
        for k in {0, len(found) - 1, rng.randrange(len(found)), int(len(found) ** rng.random()) - 1}:
            exact = problem.exact(k)
            error = abs(found.eigenvalues[k] - exact)
            rounding = sys.float_info.epsilon * max(abs(exact), problem.size)
            result[k] = float(error / found.error_estimate(k)), float(error / rounding)
        with warnings.catch_warnings(record=True) as cautions:
            warnings.simplefilter("always")
            k = min(result, key=lambda k: abs(k - 5))
            roots = len(found.eigenfunction(k).roots)
        assert roots == k or cautions, f"eigenfunction {k} has {roots} roots"
        return result


OUTCOMES = {AssertionError: "miscounted", pr.IllConditionedWarning: "warned"}


def main(first, last):
    warnings.simplefilter("error", pr.IllConditionedWarning)
    outcomes, roundings, shares = collections.Counter(), [], []
    for seed in range(first, last):
        try:
            found = errors(seed)
        except (ValueError, pr.ConvergenceError, Warning, AssertionError) as error:
            outcome = OUTCOMES.get(type(error), "refused")
            print(seed, draw(seed).name, outcome, error, sep=": ")
        else:
            share, rounding = map(max, zip(*found.values(), strict=True))
            outcome = "right" if share <= 1 else "above the estimate"
            shares.append(share)
            roundings.append(rounding)
            if share > 1 or rounding > 64:
                print(seed, draw(seed).name, found, sep=": ")
        outcomes[outcome] += 1
    print(dict(outcomes), f"largest share of the estimate: {max(shares):.2f}")
    print("roundings, median, 99% and worst:", np.percentile(roundings, [50, 99, 100]).round(1))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
