import io
from typing import NamedTuple

import numpy as np
import pytest

from phaseroots._cli import main


class Outcome(NamedTuple):
    status: int
    out: str
    err: str

    def table(self):
        assert (self.status, self.err) == (0, "")
        return np.loadtxt(io.StringIO(self.out), delimiter=",", skiprows=1, ndmin=2)

    @property
    def header(self):
        return self.out.splitlines()[0]

    def refusal(self):
        """The one line that bad input gets."""
        assert (self.status, self.out) == (2, "")
        (line,) = self.err.splitlines()
        assert line.startswith("phaseroots: error: ")
        return line


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch):
    """Runs the command in this process, in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def run(line, *more):
        try:
            status = main([*line.split(), *more])
        except SystemExit as exit:
            status = exit.code
        return Outcome(status, *capsys.readouterr())

    return run
