"""Makes every property test seeded and untimed, and lets a slow build run a sample of each test's cases."""

from collections import defaultdict

from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--cases", type=int, help="run at most this many cases of each test, evenly spread")


def pytest_collection_modifyitems(config, items):
    most = config.getoption("cases")
    if most is None:
        return
    by_test = defaultdict(list)
    for item in items:
        by_test[item.path, item.originalname].append(item)
    kept = {cases[(2 * i + 1) * len(cases) // (2 * most)] for cases in by_test.values() for i in range(most)}
    config.hook.pytest_deselected(items=[item for item in items if item not in kept])
    items[:] = [item for item in items if item in kept]
