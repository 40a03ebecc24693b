"""The count of usable cores, on made-up folders, and ``threads="all"``."""

import os

import pytest

import flowshop as fs
from flowshop import _core
from flowshop._solver.parallel import cores as counting

V2 = "30 24 0:26 {top} /groups rw,nosuid shared:4 - cgroup2 cgroup2 rw,nsdelegate\n"
V1 = (
    "31 24 0:27 {top} /groups/cpuset rw - cgroup cgroup rw,cpuset\n"
    "32 24 0:28 {top} /groups/cpu,cpuacct rw shared:9 - cgroup cgroup rw,cpu,cpuacct\n"
)


@pytest.fixture
def count(tmp_path, monkeypatch):
    """Count on a computer of 64 cores that has these files."""
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(64), raising=False)
    monkeypatch.setattr(counting, "_ROOT", tmp_path)

    def count(groups, mounts, quotas):
        files = {f"groups/{name}": text for name, text in quotas.items()}
        for name, text in {
            "proc/self/cgroup": groups,
            "proc/self/mountinfo": mounts,
            **files,
        }.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(text)
        return counting.cores()

    return count


def v1_quota(folder, quota):
    return {f"{folder}/cpu.cfs_quota_us": f"{quota}\n", f"{folder}/cpu.cfs_period_us": "100000\n"}


def test_without_control_groups_every_core_counts(count):
    assert counting.cores() == 64
    assert count("nonsense\n", "nonsense\n", {}) == 64


@pytest.mark.parametrize(
    ("quota", "cores"),
    [
        ("max 100000", 64),
        ("250000 100000", 2),
        ("5000 100000", 1),
        ("", 64),
        ("1 0", 64),
        ("99 1", 64),
    ],
)
def test_a_containers_quota_limits_the_cores(count, quota, cores):
    assert count("0::/\n", V2.format(top="/"), {"cpu.max": quota}) == cores


@pytest.mark.parametrize("least", ["", "a/", "a/b:c/"])
def test_the_least_quota_on_the_path_holds(count, least):
    quotas = {f"{folder}cpu.max": "800000 100000" for folder in ("", "a/", "a/b:c/")}
    quotas |= {f"{least}cpu.max": "300000 100000", "a/other/cpu.max": "100000 100000"}
    assert count("0::/a/b:c\n", V2.format(top="/"), quotas) == 3


@pytest.mark.parametrize(
    ("outer", "inner", "cores"), [(-1, -1, 64), (-1, 400000, 4), (200000, -1, 2)]
)
def test_version_1(count, outer, inner, cores):
    quotas = v1_quota("cpu,cpuacct/a", outer) | v1_quota("cpu,cpuacct/a/b", inner)
    groups = "4:cpu,cpuacct:/a/b\n3:cpuset:/a\n0::/c\n"
    mounts = V1.format(top="/") + V2.format(top="/")
    assert count(groups, mounts, quotas | v1_quota("cpuset/a", 100000)) == cores


def test_a_container_may_see_only_its_own_part_of_the_tree(count):
    mounts, quotas = V1.format(top=r"/box/my\040app"), v1_quota("cpu,cpuacct/job", 500000)
    assert count("4:cpu,cpuacct:/box/my app/job\n", mounts, quotas) == 5
    assert count("4:cpu,cpuacct:/elsewhere/job\n", mounts, quotas) == 64


def test_all_threads_are_the_usable_cores(count, monkeypatch):
    count("0::/\n", V2.format(top="/"), {"cpu.max": "300000 100000"})
    asked, solve = [], _core.solve
    monkeypatch.setattr(_core, "solve", lambda *given: asked.append(given[6]) or solve(*given))
    shop = fs.Instance([[3, 2], [1, 4]])
    fs.replan(shop, fs.solve(shop, threads="all"), now=1, threads="all")
    fs.solve(shop)
    assert asked == [3, 3, 1]


@pytest.mark.parametrize("threads", ["every", "2", 0, None])
def test_other_threads_are_refused(threads):
    with pytest.raises(fs.InputError, match=r'threads is .*from 1 to 1,024, or "all"'):
        fs.solve(fs.Instance([[3, 2]]), threads=threads)
