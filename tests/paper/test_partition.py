"""§2.2: the reduction from the partition problem."""

import random
from fractions import Fraction
from itertools import combinations_with_replacement

import pytest

import chebball
from chebball._convex.lift import Lift
from tests.paper.support import exact, inner


def has_partition(integers):
    sums = {0}
    for value in integers:
        sums |= {total + value for total in sums}
    return Fraction(sum(integers), 2) in sums


def assert_agrees(integers):
    result, n = chebball.partition(integers), len(integers)
    assert result.check().as_json()["partition"] is result.partition is has_partition(integers)
    assert result.optimum.center == (0,) * n and len(result.balls) == 2 * n + 2
    if result.partition:
        assert result.radius_squared == n and set(result.signs) <= {1, -1} and inner(result.signs, integers) == 0
    else:
        assert result.radius_squared < n and result.signs is None
    return result.partition


@pytest.mark.parametrize("count", [1, 2, 3, 4, 5])
def test_every_small_multiset(count):
    for integers in combinations_with_replacement(range(1, 7), count):
        assert_agrees(integers)


def test_random_lists_with_zeros_negatives_and_repeats():
    rng = random.Random("partitions")
    lengths = [*range(1, 8), *range(1, 8), *range(1, 10)]
    answers = [assert_agrees([rng.choice([0, 3, -3, rng.randint(-20, 20)]) for _ in range(n)]) for n in lengths]
    assert 5 <= sum(answers) <= len(answers) - 5


@pytest.mark.parametrize(
    ("integers", "answer"),
    [
        ("19 17 13 9 6", True),
        ("484 114 205 288 506 503 201 127 410", True),
        ("25 35 45 5 25 3 2 2", False),
        ("23 31 29 44 53 38 63 85 89 82", False),
        ("0", True),
        ("0 0 0 0", True),
        ("-7", False),
        (f"{10**40} {10**40 + 1}", False),
        (f"{10**40} {10**40 + 1} 1", True),
    ],
)
def test_known_answers(integers, answer):
    assert assert_agrees(list(map(int, integers.split()))) is answer


def test_the_intersection_is_symmetric_so_the_optimum_is_that_of_p0():
    rng = random.Random("symmetry")
    for integers in ([1, 2], [1, 2, 3], [5, -1, 0, 2]):
        result = chebball.partition(integers)
        assert chebball.farthest(result.balls, [0] * len(integers)).distance_squared == result.radius_squared
        for _ in range(5):
            z = [Fraction(rng.randint(-5, 5), 4) for _ in integers]
            reach = chebball.farthest(result.balls, z).distance_squared
            assert exact(reach) >= exact(result.radius_squared) + inner(z, z)


def test_a_limit_leaves_the_answer_open_with_proved_bounds():
    result = chebball.partition([2**k for k in range(20)], time_limit=0)
    assert result.check() and (result.partition, result.signs, result.limit) == (None, None, "time")
    assert result.optimum.bounds[0] < 20 == result.optimum.bounds[1]


@pytest.mark.parametrize(
    ("integers", "reason"),
    [([1, 2.5], "2.5 is not an integer"), (["1/3"], "1/3 is not an integer"), ([], "1 to 1,000"), ("12", "sequence")],
)
def test_what_is_no_list_of_integers_is_told_why(integers, reason):
    with pytest.raises(chebball.InputError, match=reason):
        chebball.partition(integers)


def test_a_search_is_not_begun_whose_first_step_would_overrun_the_limit(monkeypatch):
    monkeypatch.setattr(Lift, "of_balls", lambda _: pytest.fail("the search began"))
    result = chebball.partition(range(1, 401), time_limit=0.1)
    assert result.check() and (result.partition, result.limit, result.optimum.bounds) == (None, "time", (0, 400))
