"""The limits that the system puts on memory."""

import json
import math
import os
import sys
from fractions import Fraction

import pytest

import chebball
from chebball import _memory
from chebball._budget import Budget, Stopped
from tests.support.commands import start_chebball
from tests.support.problem_files import write_ranging

MEGABYTE = 1 << 20


@pytest.fixture
def control_groups(tmp_path, monkeypatch):
    def make(files):
        for name, text in files.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(f"{text}\n")

    monkeypatch.setattr(_memory, "_MEMBERSHIP", tmp_path / "membership")
    monkeypatch.setattr(_memory, "_CONTROL_GROUPS", tmp_path)
    monkeypatch.setattr(_memory, "process_limits", dict)
    _memory._limited_groups.cache_clear()
    yield make
    _memory._limited_groups.cache_clear()


VERSION_2 = {"membership": "0::/a/b", "a/b/memory.max": "max", "a/memory.max": 1000, "a/memory.current": 700}
VERSION_1 = {"membership": "5:cpu:/\n4:memory:/docker/unseen", "memory/memory.limit_in_bytes": 1000}


@pytest.mark.parametrize(
    ("files", "room"),
    [
        ({}, math.inf),
        ({"membership": "nonsense"}, math.inf),
        (VERSION_2, 300),
        (VERSION_2 | {"a/memory.stat": "anon 500\ninactive_file 200"}, 500),
        (VERSION_2 | {"a/b/memory.max": 800, "a/b/memory.current": 600}, 200),
        (VERSION_1 | {"memory/memory.usage_in_bytes": 100}, 900),
        (VERSION_1 | {"memory/memory.limit_in_bytes": 9223372036854771712}, math.inf),
    ],
)
def test_the_room_in_a_container(control_groups, files, room):
    control_groups(files)
    assert _memory.room() == room


def test_a_run_stops_while_a_third_of_the_room_is_free(control_groups):
    control_groups({"membership": "0::/", "memory.max": 700 * MEGABYTE, "memory.current": 100 * MEGABYTE})
    budget = Budget()
    budget.reserve(390 * MEGABYTE)
    control_groups({"memory.current": 300 * MEGABYTE})
    with pytest.raises(Stopped, match="memory"):
        budget.reserve(210 * MEGABYTE)


@pytest.mark.parametrize("size", ["1G", "1 GiB", "1024m", 1 << 30, str(1 << 30), 2.0**30])
def test_a_memory_limit_may_have_a_unit(control_groups, size):
    assert Budget(memory_limit=size).bytes_left == 1 << 30


@pytest.mark.parametrize("size", ["G", "1X", "-1G", ""])
def test_a_bad_size_is_bad_input(size):
    with pytest.raises(chebball.InputError, match="the memory limit"):
        chebball.solve(chebball.Balls([[0]], [1]), memory_limit=size)


def run_under_ulimit(megabytes, *arguments):
    if sys.platform != "linux":
        pytest.skip("only Linux enforces a limit on address space")
    import resource

    def limit():
        resource.setrlimit(resource.RLIMIT_AS, (megabytes * MEGABYTE,) * 2)

    environment = os.environ | {"OPENBLAS_NUM_THREADS": "16"}
    with start_chebball(*arguments, "--json", preexec_fn=limit, env=environment) as process:
        try:
            answer = json.loads(process.communicate(timeout=120)[0])
        finally:
            process.kill()
    assert (process.returncode, answer["check"]) == (3, "verified")
    return answer


def test_a_run_under_ulimit_ends_with_bounds(tmp_path):
    answer = run_under_ulimit(300, "solve", write_ranging(tmp_path / "large.json", 30, 120), "--time-limit", 3)
    assert 0 < Fraction(answer["radius_squared"]["lower"]) < Fraction(answer["radius_squared"]["upper"])


def test_a_run_goes_on_without_a_library_that_does_not_fit(tmp_path):
    assert (
        run_under_ulimit(250, "relax", write_ranging(tmp_path / "small.json", 3, 8), "--products")["products"] is None
    )
