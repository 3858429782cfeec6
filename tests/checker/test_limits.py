"""Past a limit the verdict is `undecided`, and it comes before the work is done."""

import io
import itertools
import random
import sys
import threading

import pytest

import chebcheck
from chebcheck import _limits
from tests.checker.support import CORPUS, load

LENS = CORPUS / "valid/tight-lens.json"


def assert_undecided(report, limit):
    assert (report.verdict, report.condition, report.exit_status) == ("undecided", None, 3)
    assert report.message == f"past the checker's limit of {limit}"
    assert report.limit == {"time": "time", "work": "work"}.get(limit.split()[0], "size")


@pytest.mark.parametrize(
    ("name", "needed", "unit"),
    [("BALLS", 3, "balls"), ("DIMENSION", 2, "dimensions"), ("BASIS_ENTRIES", 9, "basis entries")],
)
def test_limits_on_size(monkeypatch, name, needed, unit):
    monkeypatch.setattr(_limits, name, needed)
    assert chebcheck.check(load("loose-three-discs"))
    monkeypatch.setattr(_limits, name, needed - 1)
    assert_undecided(chebcheck.check(load("loose-three-discs")), f"{needed - 1} {unit}")


def test_the_limit_on_roots(monkeypatch):
    monkeypatch.setattr(_limits, "ROOTS", 3)
    assert chebcheck.check(load("ties-with-three-roots"))
    monkeypatch.setattr(_limits, "ROOTS", 2)
    assert_undecided(chebcheck.check(load("ties-with-three-roots")), "2 independent square roots in a tie")


def test_the_limit_on_digits(monkeypatch):
    assert_undecided(
        chebcheck.check(load("tight-lens") | {"center": ["1" * 1_000_001, 0]}), "1,000,000 digits in an integer"
    )
    monkeypatch.setattr(_limits, "DIGITS", 1000)
    assert chebcheck.check(load("tight-lens") | {"center": ["-" + "0" * 1000, 0]})


def test_a_huge_file_is_not_read(tmp_path, monkeypatch):
    with open(tmp_path / "sparse.json", "wb") as file:
        file.truncate(2**30 + 1)
    monkeypatch.setattr("chebcheck._reading.text.open", None, raising=False)
    assert_undecided(chebcheck.check_file(tmp_path / "sparse.json"), "1,073,741,824 bytes in a file")


def test_the_limit_on_bytes_holds_for_a_pipe(monkeypatch):
    monkeypatch.setattr(_limits, "FILE_BYTES", LENS.stat().st_size)
    assert chebcheck.check_file(LENS)
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b" " * 2**22)))
    assert not chebcheck.check_file("-")
    assert sys.stdin.buffer.tell() < 2**22
    data = LENS.read_bytes() + b" " * 2**21
    monkeypatch.setattr(_limits, "FILE_BYTES", len(data))
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(data)))
    assert chebcheck.check_file("-")
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(data + b" ")))
    assert_undecided(chebcheck.check_file("-"), f"{len(data):,} bytes in a file")


@pytest.mark.parametrize("opening", [b"[", b'{"a":'])
def test_deep_nesting(tmp_path, opening):
    (tmp_path / "deep.json").write_bytes(opening * 200_000)
    report = chebcheck.check_file(tmp_path / "deep.json")
    assert (report.verdict, report.condition, report.message) == ("malformed", "S1", "nested too deeply")


def long_numbers_in_a_large_basis():
    rng = random.Random(0)
    centers = [[rng.getrandbits(20_000) for _ in range(30)] for _ in range(31)]
    return load("bounded-by-edges") | {
        "problem": {"centers": centers, "radii_squared": [1 << 40_010] * 31},
        "center": [0] * 30,
        "lower": None,
        "upper": {"rule": "edges", "bases": [list(range(31))]},
    }


def many_coprime_denominators():
    values = [f"1/{10**600 + k}" for k in range(3000)]
    problem = {"centers": [[0]] * 3000, "radii_squared": [1] * 3000}
    return load("empty") | {"problem": problem, "weights": {"balls": list(range(3000)), "values": values}}


def many_points_against_many_balls():
    return load("bounded-with-a-spread") | {
        "problem": {"centers": [[0, 0]] * 1000, "radii_squared": [1] * 1000},
        "lower": {"rule": "spread", "points": [[0, 0]] * 1000, "weights": ["1/1000"] * 1000},
    }


def many_bases_on_one_edge():
    bases = list(map(list, itertools.product([0], range(1, 3000))))
    return load("bounded-by-edges") | {
        "problem": {"centers": [[k] for k in range(3000)], "radii_squared": [k * k + 1 for k in range(3000)]},
        "center": [0],
        "radius_squared": 10**9,
        "lower": None,
        "upper": {"rule": "edges", "bases": bases},
    }


def a_large_support_with_many_roots():
    rng = random.Random(0)
    points = [
        {"base": [0] * 80, "step": [rng.randint(-9, 9) for _ in range(80)], "radicand": rng.getrandbits(2000)}
        for _ in range(81)
    ]
    return load("loose-three-discs") | {
        "problem": {"centers": [[0] * 80] * 81, "radii_squared": [1] * 81},
        "lower": {"rule": "support", "points": points},
        "upper": {"rule": "edges", "bases": [list(range(81))]},
    }


EXPENSIVE = [
    long_numbers_in_a_large_basis,
    many_coprime_denominators,
    many_points_against_many_balls,
    many_bases_on_one_edge,
    a_large_support_with_many_roots,
]


@pytest.mark.parametrize("build", EXPENSIVE)
def test_an_expensive_certificate_is_undecided(build, monkeypatch):
    monkeypatch.setattr(_limits, "WORK", 10**8)
    monkeypatch.setattr(_limits, "WORK_PER_EDGE", 500)
    assert_undecided(chebcheck.check(build()), "work (a time limit replaces it)")


def test_a_time_limit_replaces_the_limit_on_work(monkeypatch):
    monkeypatch.setattr(_limits, "WORK", 0)
    assert_undecided(chebcheck.check_file(LENS), "work (a time limit replaces it)")
    assert chebcheck.check_file(LENS, time_limit=60)
    assert chebcheck.check(load("tight-lens"), time_limit=60.0)
    assert_undecided(chebcheck.check_file(LENS, time_limit=0), "time")


def test_each_edge_earns_work(monkeypatch):
    budgets = []
    monkeypatch.setattr(_limits.Budget, "spend", lambda budget, work: budgets.append(budget))
    assert chebcheck.check(load("several-bases"))
    assert budgets[-1].work == _limits.WORK + 9 * _limits.WORK_PER_EDGE


def test_running_out_of_memory_is_undecided(monkeypatch):
    def fail(*arguments):
        raise MemoryError

    monkeypatch.setattr("chebcheck._rules.edges.e2_inside", fail)
    report = chebcheck.check(load("loose-three-discs"))
    assert (report.verdict, report.claim, report.message) == ("undecided", "center", "out of memory")
    assert report.as_json()["status"] is None
    assert (report.limit, chebcheck.check_file(LENS).limit, chebcheck.check({}).limit) == ("memory", None, None)


def test_a_limit_in_a_part_keeps_its_kind(monkeypatch):
    monkeypatch.setattr(_limits, "BASIS_ENTRIES", 0)
    report = chebcheck.check_file(
        CORPUS.parents[1] / "tests/released_certificates/0.2/robust-bounded-edges-weights.json"
    )
    assert report.limit == "size" and report.message.startswith("in part ")


def test_threads_have_budgets_of_their_own():
    reports = []
    with _limits.budget(0):
        thread = threading.Thread(target=lambda: reports.append(chebcheck.check_file(LENS)))
        thread.start()
        thread.join()
    assert reports[0]


@pytest.mark.parametrize("digits", [0, 100_001])
def test_digits_out_of_range_are_the_callers_mistake(digits):
    with pytest.raises(ValueError, match="digits must be from 1 to 100,000"):
        chebcheck.check_file(LENS, digits=digits)


@pytest.mark.parametrize(
    ("estimate", "bits", "work"),
    [
        (_limits.multiplying, (0, 0), 100),
        (_limits.multiplying, (3000, 300), 100 + 100 * 11),
        (_limits.multiplying, (300_000, 600_000), 100 + 20_000 * 1201),
        (_limits.dividing, (30_000, 3001), 300 + 100_033),
    ],
    ids=range(4),
)
def test_the_estimates_of_work(monkeypatch, estimate, bits, work):
    monkeypatch.setattr(_limits, "WORK", 3 * work)
    with _limits.budget():
        estimate(3, *bits)
        assert _limits.BUDGET.get().work == 0


def test_the_time_limit_is_in_seconds(monkeypatch):
    monkeypatch.setattr(_limits, "monotonic_ns", lambda: 5)
    with _limits.budget(2):
        assert _limits.BUDGET.get().deadline == 2_000_000_005
