import errno
import os

import pytest

from phaseroots._cli.files import whole_file

posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX files")


def test_the_file_appears_only_at_the_end(tmp_path):
    with whole_file(tmp_path / "a") as stream:
        stream.write(b"new")
        assert not (tmp_path / "a").exists()
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [b"new"]


@pytest.mark.parametrize("error", [KeyboardInterrupt(), OSError(errno.ENOSPC, "full")])
def test_a_failure_leaves_the_old_file_and_nothing_else(tmp_path, error):
    def write():
        with whole_file(tmp_path / "a") as stream:
            stream.write(b"new")
            raise error

    (tmp_path / "a").write_bytes(b"old")
    with pytest.raises(type(error)):
        write()
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [b"old"]


def test_what_cannot_fit_is_refused_at_once(tmp_path):
    with pytest.raises(OSError, match="needs at least"), whole_file(tmp_path / "a", 10**19):
        pytest.fail("the file was opened")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("name", [".", "missing/a"])
def test_a_bad_place_is_bad_input(tmp_path, name):
    with pytest.raises(ValueError, match="cannot write"), whole_file(tmp_path / name):
        pytest.fail("the file was opened")


@posix
def test_a_link_and_the_permissions_are_kept(tmp_path):
    target, link = tmp_path / "target", tmp_path / "link"
    target.touch(0o600)
    link.symlink_to(target)
    with whole_file(link) as stream:
        stream.write(b"new")
    assert link.is_symlink()
    assert (target.read_bytes(), target.stat().st_mode & 0o777) == (b"new", 0o600)


@posix
def test_a_named_pipe_is_written_to_and_not_replaced(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    with open(os.open(tmp_path / "pipe", os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        with whole_file(tmp_path / "pipe") as stream:
            stream.write(b"new")
        assert reader.read() == b"new"
    assert (tmp_path / "pipe").is_fifo()
