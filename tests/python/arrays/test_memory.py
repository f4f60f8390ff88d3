"""The memory guard, on copies of the files that Linux shows."""

import pytest

from phaseroots._support.memory import free_bytes

VERSIONS = {
    2: ("0::{}", "cgroup2 cgroup2 rw", "memory.max", "memory.current", "", "max"),
    1: (
        "4:cpu,memory:{}",
        "cgroup cgroup rw,memory",
        "memory.limit_in_bytes",
        "memory.usage_in_bytes",
        "total_",
        2**63,
    ),
}


def write(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f"{text}\n")


def test_free_memory_of_the_system(tmp_path):
    assert free_bytes(tmp_path) > 2**20
    write(tmp_path / "meminfo", "MemTotal: 99 kB\nMemAvailable: 10 kB\nSwapFree: 2 kB")
    assert free_bytes(tmp_path) == 12 * 1024


@pytest.mark.parametrize("version", VERSIONS)
@pytest.mark.parametrize("top", ["", "/docker/abc"])
@pytest.mark.parametrize("limited", ["", "slurm", "slurm/job", None])
def test_a_limit_on_the_own_group_or_any_above_it(tmp_path, version, top, limited):
    membership, source, limit, used, prefix, unlimited = VERSIONS[version]
    proc, tree = tmp_path / "proc", tmp_path / "tree"
    write(proc / "meminfo", "MemAvailable: 10 kB\nSwapFree: 0 kB")
    write(proc / "self/cgroup", "3:pids:/other\n" + membership.format(f"{top}/slurm/job"))
    write(proc / "self/mountinfo", f"1 0 8:1 / / rw - ext4 sda rw\n2 1 0:9 {top or '/'} {tree} rw - {source}")
    for group in "", "slurm", "slurm/job", "other":
        write(tree / group / limit, 1000 if group in (limited, "other") else unlimited)
        write(tree / group / used, 700)
        write(tree / group / "memory.stat", f"anon 500\n{prefix}inactive_file 50\n{prefix}active_file 100")
    assert free_bytes(proc) == (10 * 1024 if limited is None else 1000 - 700 + 50 + 100)
