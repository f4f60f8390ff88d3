"""How many bytes this process can still fill, in the system and under the limits of its control groups."""

from __future__ import annotations

import math
import os
from collections.abc import Iterator
from pathlib import Path, PurePosixPath
from typing import NamedTuple


class _Files(NamedTuple):
    """Where one version of control groups keeps a group's limit and use, and its names for file cache."""

    limit: str
    used: str
    cache: tuple[str, str]


# By the type of the file system.
_GROUP_FILES = {
    "cgroup2": _Files("memory.max", "memory.current", ("active_file", "inactive_file")),
    "cgroup": _Files(
        "memory.limit_in_bytes", "memory.usage_in_bytes", ("total_active_file", "total_inactive_file")
    ),
}


def _lines(path: Path) -> list[str]:
    try:
        return os.fsdecode(path.read_bytes()).splitlines()
    except OSError:
        return []


def _total(path: Path, *keys: str) -> int:
    """The sum of the numbers that follow those words in a file."""
    words = path.read_text("ascii").split()
    return sum(int(words[words.index(key) + 1]) for key in keys)


def _free_in_system(proc: Path) -> float:
    try:
        return 1024 * _total(proc / "meminfo", "MemAvailable:", "SwapFree:")
    except (OSError, ValueError):
        pass
    try:
        return os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    except (AttributeError, OSError, ValueError):
        return math.inf  # Windows, which refuses an allocation that it cannot back.


def _groups(proc: Path) -> Iterator[tuple[Path, _Files]]:
    """The folders of this process's memory group and of those above it, any of which may set a limit."""
    own = {}
    for line in _lines(proc / "self/cgroup"):
        _, controllers, path = line.split(":", 2)
        if not controllers or "memory" in controllers.split(","):
            own["cgroup" if controllers else "cgroup2"] = PurePosixPath(path)
    for line in _lines(proc / "self/mountinfo"):
        mount, _, source = (part.split() for part in line.partition(" - "))
        if not source or source[0] not in own:
            continue
        # A container mounts only its own part of the tree, which starts at `top`.
        top, folder, path_in_tree = mount[3], Path(mount[4]), own[source[0]]
        below = path_in_tree.relative_to(top) if path_in_tree.is_relative_to(top) else PurePosixPath()
        for group in below, *below.parents:
            yield folder / group, _GROUP_FILES[source[0]]


def _free_in_group(folder: Path, files: _Files) -> float:
    """The kernel drops file cache, active or not, before it kills a process."""
    try:
        limit, used = (int((folder / name).read_text("ascii")) for name in (files.limit, files.used))
        return limit - used + _total(folder / "memory.stat", *files.cache)
    except (OSError, ValueError):
        return math.inf  # The limit is "max", or the group does not control memory.


def free_bytes(proc: Path = Path("/proc")) -> float:
    """The least of what the system and each enclosing group have free."""
    return min([_free_in_system(proc), *(_free_in_group(*group) for group in _groups(proc))])
