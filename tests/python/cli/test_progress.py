import io

from phaseroots._cli.progress import DELAY, REDRAW, Progress


def drawn(*times):
    """What a terminal gets if a tenth of the work ends at each of these times."""
    terminal = io.StringIO()
    progress = Progress(10_000, terminal, iter([0, *times]).__next__)
    for _ in times:
        progress.advance(1000)
    progress.close()
    return terminal.getvalue().split("\r")[:-1]


def test_short_work_shows_nothing():
    assert drawn(0.9 * DELAY) == []
    assert drawn(DELAY) != []


def test_the_bar_gives_share_rows_and_time_left_and_is_erased():
    bar, blank = drawn(10)
    assert bar == " 10% [##                      ] 1,000 rows, 0:01:30 left"
    assert blank == " " * len(bar)


def test_redrawing_is_spaced_out():
    assert len(drawn(1, 1 + 0.9 * REDRAW)) == 2
    assert len(drawn(1, 1 + 1.1 * REDRAW)) == 3
