import numpy as np

from phaseroots import _core


def test_csv_has_the_text_of_repr():
    random = np.random.default_rng(0)
    powers = np.r_[10.0 ** np.arange(-323, 309), 2.0 ** np.arange(-1074, 1024)]
    any_bits = random.integers(0, 2**63, 20_000).view(np.float64)
    ordinary = 10 ** random.uniform(-6, 18, 20_000)
    edges = np.r_[0, np.inf, np.nan, powers, np.nextafter(powers, 0), np.nextafter(powers, np.inf)]
    values = np.r_[edges, any_bits, ordinary, np.floor(ordinary)]
    rows = range(10**15 - len(values), 10**15)
    text = _core.format_csv(np.column_stack([values, np.array(rows), -values]), 1).decode()
    assert text.split("\n") == [
        *(f"{v!r},{i},{-v!r}" for i, v in zip(rows, values.tolist(), strict=True)),
        "",
    ]
