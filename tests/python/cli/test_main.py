"""The command as a process: signals, pipes, terminals, full disks, and its examples."""

import os
import re
import shlex
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from phaseroots import __version__
from phaseroots._cli.subjects import FAMILIES

COMMAND = [sys.executable, "-m", "phaseroots"]
LONG = [*COMMAND, "legendre", "1e8"]
MANUAL = Path(__file__).parents[3] / "docs" / "cli.md"
SESSIONS = re.findall(r"```console\n(.*?)```", MANUAL.read_text("utf-8"), re.DOTALL)
PATIENCE = 60

posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals, terminals or a shell")


def test_version(cli):
    assert cli("--version") == (0, f"phaseroots {__version__}\n", "")


@pytest.mark.parametrize("name", ["", *FAMILIES, "validate"])
def test_help_has_examples_that_work(cli, name):
    examples = cli(f"{name} --help").out.split("examples:\n")[1].splitlines()
    assert examples
    for example in examples:
        assert cli("", *shlex.split(example)[1:]).status == 0, example


@pytest.mark.slow
@posix
@pytest.mark.parametrize("block", SESSIONS, ids=range(len(SESSIONS)))
def test_the_manual_shows_what_the_shell_prints(block, tmp_path):
    python = shlex.quote(sys.executable)
    define = f'python() {{ {python} "$@"; }}; phaseroots() {{ python -m phaseroots "$@"; }}'
    for step in block.split("$ ")[1:]:
        line, shown = step.split("\n", 1)
        run = subprocess.run(
            ["sh", "-c", f"{define}; {line} 2>&1"], cwd=tmp_path, capture_output=True, text=True
        )
        # "..." stands for any text, such as last digits that differ between machines.
        assert re.fullmatch(".*".join(map(re.escape, shown.split("..."))), run.stdout, re.DOTALL), run.stdout
        assert run.stderr == ""


def test_a_closed_pipe_ends_quietly():
    with subprocess.Popen(LONG, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert process.stdout.readline() == b"node,weight\n"
        process.stdout.close()
        assert process.stderr.read() == b""
    assert process.returncode == 0


@posix
@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM", "SIGHUP"])
def test_a_signal_leaves_the_old_file(tmp_path, name):
    number, old = getattr(signal, name), tmp_path / "rule.csv"
    old.write_text("old")
    # A test run in the background inherits signals that are ignored.
    with subprocess.Popen(
        [*LONG, "-o", old], stderr=subprocess.PIPE, preexec_fn=lambda: signal.signal(number, signal.SIG_DFL)
    ) as process:
        while process.poll() is None and not any(file.stat().st_size for file in tmp_path.glob(".*")):
            time.sleep(0.01)
        process.send_signal(number)
        assert process.communicate(timeout=PATIENCE)[1] == b""
    assert process.returncode == 128 + number
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


@posix
@pytest.mark.parametrize(("destination", "left"), [("-o rule.npy", []), ("> rule.csv", ["rule.csv"])])
def test_a_disk_that_fills_gets_one_line(tmp_path, destination, left):
    script = f"ulimit -f 64; {shlex.join(COMMAND)} legendre 1e5 {destination}"
    run = subprocess.run(["sh", "-c", script], cwd=tmp_path, capture_output=True, text=True)
    assert run.returncode == 1
    assert re.fullmatch("phaseroots: error: cannot write .*\n", run.stderr)
    assert os.listdir(tmp_path) == left


@posix
@pytest.mark.parametrize(("words", "status"), [("5 -o rule.csv >&-", 0), ("0 2>&-", 2)])
def test_a_stream_that_the_shell_closed(tmp_path, words, status):
    run = subprocess.run(
        ["sh", "-c", f"{shlex.join(COMMAND)} legendre {words}"], cwd=tmp_path, capture_output=True
    )
    assert (run.returncode, run.stdout, run.stderr) == (status, b"", b"")


@posix
def test_long_work_shows_a_bar_on_a_terminal():
    screen, terminal = os.openpty()
    with subprocess.Popen(LONG, stdout=subprocess.DEVNULL, stderr=terminal) as process:
        os.close(terminal)
        shown = b""
        while b"\r" not in shown:
            shown += os.read(screen, 100)
        process.terminate()
    os.close(screen)
    assert re.match(rb" *\d+% \[[# ]+\] [\d,]+ rows", shown)


def test_a_warning_is_one_line():
    words = ["solve", "-1", "--interval", "0", "100", "--y0", "1", "--dy0", "-1"]
    run = subprocess.run([*COMMAND, *words], capture_output=True, text=True)
    assert run.returncode == 0
    assert re.fullmatch("phaseroots: warning: .*\n", run.stderr)


VALUES = [
    "0",
    "-1",
    "3",
    "0.5",
    "-1e-320",
    "1e5",
    "1e16",
    "1e308",
    "nan",
    "t",
    "1/t",
    "",
    "-",
    "--",
    "\n",
    "é",
]


@settings(max_examples=25, suppress_health_check=list(HealthCheck))
@pytest.mark.filterwarnings("ignore::RuntimeWarning", "ignore::UserWarning")
@pytest.mark.parametrize("name", FAMILIES)
@given(data=st.data())
def test_hostile_values_give_a_row_or_a_refusal(cli, name, data):
    # The first example, without the options that say what to write.
    words = shlex.split(re.sub(r" (--start|--stop|--plot|-o) \S+| --size", "", FAMILIES[name].examples[0]))
    option, details = data.draw(st.sampled_from(FAMILIES[name].options))
    values = [data.draw(st.sampled_from(VALUES)) for _ in range(2 if details.get("nargs") == 2 else 1)]
    words = [*words, option, *values] if option.startswith("-") else [*values, *words[1:]]
    outcome = cli(f"{name} --stop 1", *words)
    if outcome.status == 0:
        assert not re.search("nan|inf", outcome.out)
    else:
        outcome.refusal()
