"""Completes a row of a table in tests/python/data from its `call`, `args`, `options` and `index`."""

import mpmath as mp

from reference import closed_forms, equations, rules, zeros
from reference.precision import precise

STORED_DIGITS = 24
# An end where a coefficient cannot be expanded is moved inwards by this share of the interval.
SINGULAR_MARGIN = 1e-12

_FAMILIES = {"GaussLaguerre": "laguerre", "GaussHermite": "hermite"}
_WITH_FIXED_NODES = {"GaussRadau": rules.radau, "GaussLobatto": rules.lobatto}


def _rule(call, indices, n, a=0, b=0):
    family, fixed = _FAMILIES.get(call, "jacobi"), _WITH_FIXED_NODES.get(call)
    pairs = fixed(n, a, b, indices) if fixed else rules.gauss(family, n, a, b, indices)
    nodes, weights = map(list, zip(*pairs, strict=True))
    row = {"size": n, "mass": rules.mass(family, a, b), "nodes": nodes, "weights": weights}
    if not fixed:
        row["scaled_weights"] = [w / rules.density(family, a, b, x) for x, w in pairs]
    if family == "jacobi":
        symmetric = a == b and call != "GaussRadau"
        row |= {"angles": [mp.acos(x) for x in nodes], "node_floor": 0 if symmetric else 0.5}
    return row


def _zeros(call, indices, *args, **options):
    *order, count = args
    find = zeros.bessel_zero if call == "BesselZeros" else zeros.airy_zero
    roots, others = map(list, zip(*(find(*order, i + 1, **options) for i in indices), strict=True))
    name = "values" if options.get("derivative") else "slopes"
    return {"size": count, "roots": roots} | ({} if None in others else {name: others})


def _all_roots(q, interval, y0, dy0, t0, p):
    """Their number, and a function from an index to (root, slope)."""
    if (y0, dy0, t0, p) == (0, 1, interval[0], "0") and (known := closed_forms.roots(q, interval)):
        return known
    (lo, hi), margin = interval, SINGULAR_MARGIN * (interval[1] - interval[0])
    singular = [not (equations.is_analytic(q, end) and equations.is_analytic(p, end)) for end in interval]
    found = equations.roots(q, (lo + margin * singular[0], hi - margin * singular[1]), y0, dy0, t0, p)
    return len(found), found.__getitem__


def _solution(call, indices, q, interval, y0, dy0, t0=None, p="0", method=None):
    t0 = interval[0] if t0 is None else t0
    size, root = _all_roots(q, interval, y0, dy0, t0, p)
    before_t0 = next((i for i in range(size) if root(i)[0] >= t0), size)

    def scale(i):
        """What one rounding of q costs: |t|, plus the roots passed since t0 times their spacing."""
        first, last = max(i - 1, 0), min(i + 1, size - 1)
        spacing = (root(last)[0] - root(first)[0]) / (last - first) if size > 1 else interval[1] - interval[0]
        passed = i - before_t0 + 1 if i >= before_t0 else before_t0 - i
        return float(mp.nstr(abs(root(i)[0]) + passed * spacing, 3))

    roots, slopes = ([root(i)[column] for i in indices] for column in (0, 1))
    return {"size": size, "roots": roots, "slopes": slopes, "scale": [scale(i) for i in indices]}


def _stored(value):
    if isinstance(value, list):
        return [_stored(item) for item in value]
    return mp.nstr(value, STORED_DIGITS, min_fixed=0, max_fixed=0) if isinstance(value, mp.mpf) else value


# The angle of a node within 10^-30 of 1 needs that many digits more.
@precise(90)
def complete(row):
    call = row["call"]
    make = _solution if call == "solve" else _zeros if call.endswith("Zeros") else _rule
    values = make(call, row["index"], *row["args"], **row.get("options", {}))
    return row | {name: _stored(value) for name, value in values.items()}
