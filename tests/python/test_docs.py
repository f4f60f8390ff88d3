"""Runs the Python examples of the manual, and checks its links and the public docstrings."""

import inspect
import re

import pytest

import phaseroots as pr
from phaseroots import special
from support import TESTS, run_python

ROOT = TESTS.parents[1]
PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")])


def examples(page):
    return re.findall(r"^```python\n(.*?)^```", page.read_text(encoding="utf-8"), re.MULTILINE | re.DOTALL)


def anchors(page):
    text = re.sub(r"```.*?```", "", page.read_text(encoding="utf-8"), flags=re.DOTALL)
    headings = re.findall(r"^#+ (.*)", text, re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.slow
@pytest.mark.parametrize("page", [page for page in PAGES if examples(page)], ids=lambda page: page.name)
def test_examples_run(page, tmp_path):
    """A page runs as one script in an empty folder, so it must do its own imports."""
    script = tmp_path / "example.py"
    script.write_text("\n".join(examples(page)), encoding="utf-8")
    code = f"""
        import os, runpy
        os.chdir({str(tmp_path)!r})
        runpy.run_path("example.py", run_name="__main__")
        print("finished")
    """
    assert run_python(code, MPLBACKEND="Agg", PYTHONUTF8="1").endswith("finished")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    prose = re.sub(r"```.*?```|`[^`]*`", "", page.read_text(encoding="utf-8"), flags=re.DOTALL)
    for name, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose):
        target = page.parent / name if name else page
        assert target.exists()
        assert not anchor or anchor in anchors(target), f"{target.name} has no heading for #{anchor}"


@pytest.mark.parametrize("module", [pr, special])
def test_public_names_have_docstrings(module):
    subjects = {name: getattr(module, name) for name in module.__all__}
    for name, subject in list(subjects.items()):
        if inspect.isclass(subject) and not issubclass(subject, BaseException):
            subjects |= {
                f"{name}.{key}": member for key, member in inspect.getmembers(subject) if key[0] != "_"
            }
    assert [name for name, subject in subjects.items() if not subject.__doc__] == []
