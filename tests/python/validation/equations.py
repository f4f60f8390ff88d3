"""One equation of each kind, as (q, p, the other arguments of solve)."""

import math

import numpy as np

import phaseroots as pr

EQUATIONS = {
    "fast": (lambda t: 1e18 * (2 + np.sin(t)), None, {"interval": (0, 10)}),
    "slow": (lambda t: 50 * (1 + t), None, {"interval": (0, 5), "t0": 4}),
    "constant": (lambda t: 1e4, None, {"interval": (-1, 1)}),
    "scalar": (lambda t: 1e4 * math.exp(t), None, {"interval": (0, 1)}),
    "windowed": (lambda t: 1e6 / (0.1 + t * t), None, {"interval": (0, 1), "method": "windowed"}),
    "turning": (lambda t: 1e9 * t, None, {"interval": (-0.01, 1), "t0": 0}),
    "valley": (lambda t: 1e6 * (t * t + 0.001), None, {"interval": (-1, 1), "t0": -0.2}),
    "barrier": (lambda t: 1e3 * (t * t - 0.1), None, {"interval": (-2, 2)}),
    "damped": (lambda t: 1e4 + t, lambda t: 3 * np.cos(t), {"interval": (0, 3)}),
    "jump": (lambda t: np.where(t < 0.3, 1e4, 9e4), None, {"interval": (0, 1)}),
    "singular": (lambda t: 1e4 + 0.25 / (1 - t) ** 2, None, {"interval": (0, 1)}),
}


def solved(name):
    q, p, options = EQUATIONS[name]
    return pr.solve(q, y0=0.5, dy0=-30, p=p, **options), q, p
