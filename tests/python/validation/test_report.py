import math
import pickle

import pytest

from phaseroots.validation import Finding, Report
from phaseroots.validation._report import worst
from support import TESTS

REPORT = Report(
    "Errors", (Finding("nodes", 0.5, 1, "at 3"), Finding("weights", 20, 16, "at 0")), ("A note.",)
)


def test_a_report_reads_as_a_table():
    assert str(REPORT).splitlines() == [
        "Errors: FAILED",
        "  ok    nodes          0.5  limit 1         at 3",
        "  FAIL  weights         20  limit 16        at 0",
        "  A note.",
    ]


def test_it_is_true_only_if_every_finding_passed():
    assert not REPORT
    assert Report("Errors", REPORT.findings[:1])


def test_findings_by_name():
    assert REPORT["weights"].error == 20
    with pytest.raises(KeyError, match="nodes"):
        REPORT["angles"]


def test_pickles_carry_a_format():
    assert pickle.loads(pickle.dumps(REPORT)) == REPORT
    assert pickle.loads((TESTS / "data" / "pickles" / "report-format-1.pickle").read_bytes()) == REPORT
    assert REPORT.__getstate__()["format"] == REPORT["nodes"].__getstate__()["format"] == 1


def test_the_worst_is_the_nearest_to_its_limit():
    assert worst("x", [5, -2, 0], [10, 3, 0], str) == Finding("x", 2, 3, "1")


@pytest.mark.parametrize(("error", "limit"), [(math.nan, 1), (1, math.nan), (math.inf, math.inf)])
def test_what_is_not_finite_fails(error, limit):
    assert not worst("x", [0, error], [1, limit], str).passed
