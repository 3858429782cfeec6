"""Conditions of the paper's claims, at the boundaries that its corpus does not reach."""

import json
import random
from fractions import Fraction

import flint
import pytest

import chebball
import chebcheck
from chebcheck import _limits
from chebcheck._claims.paper import conditions, ratios, relaxations, rounding, sqp
from chebcheck._numbers.surds import Surd, square_root
from chebcheck._numbers.vectors import rational_vector
from chebcheck._reading.nodes import Node
from chebcheck._regions.problem import Problem
from chebcheck._verdicts import Refusal
from tests.checker.support import CERTIFICATES


def holds(condition, *arguments):
    try:
        with _limits.budget():
            condition(*arguments)
    except Refusal as refusal:
        assert refusal.verdict == "rejected"
        return False
    return True


def test_h5_agrees_with_the_rank():
    rng = random.Random(0)
    for _ in range(400):
        n = rng.randint(2, 4)
        rows = [[rng.choice((-1, 0, 1, 1, 2)) for _ in range(n)] for _ in range(rng.randint(n - 1, n + 1))]
        assert holds(conditions.h5_spanning, rows, n) == (flint.fmpz_mat(rows).rank() == n)


def test_r4_at_its_boundary():
    rises = [holds(relaxations.r4_ray_rises, rational_vector([1, dy], 1), rational_vector([5], 1)) for dy in (10, 11)]
    assert rises == [False, True]


@pytest.mark.parametrize(("lp", "met"), [(7, True), (8, False)])
def test_a3_at_its_boundary_and_away_from_the_origin(lp, met):
    """The ratio is 1/2, and the squared distance rises from 1 to 4."""

    def prove():
        problem = Problem(Node({"centers": [[0]], "radii_squared": [4]}, "problem"))
        rounded = rounding.Rounding(Node({"about": [0], "gamma_squared": 0, "point": [-1]}, "rounding"), problem)
        rounded.prove(rational_vector([1], 1), Surd({0: lp}))

    assert holds(prove) == met


def test_the_achieved_ratio_is_measured_from_the_origin_of_the_rounding():
    with _limits.budget():
        problem = Problem(Node({"centers": [[0]], "radii_squared": [4]}, "problem"))
        rounded = rounding.Rounding(Node({"about": [0], "gamma_squared": 0, "point": [-1]}, "rounding"), problem)
        _, said = rounded.prove(rational_vector([1], 1), Surd({0: 5}))
        assert (said["rounding"]["achieved"]() * 4 - 3).sign() == 0


def test_a_sign_is_an_integer():
    certificate = json.loads((CERTIFICATES / "corpus-paper/valid/partition-yes.json").read_bytes())
    certificate["signs"][0] = "1/2"
    assert chebcheck.check(certificate).message == "certificate.signs is not a list of integers"


def test_the_simple_gamma_of_fractions():
    with _limits.budget():
        problem = Problem(Node({"centers": [[0], ["1/2"]], "radii_squared": ["1/2", 3]}, "problem"))
        gamma = sqp.SimpleGamma(Node({"applies": True, "balls": [0, 1]}, "simple_gamma"), problem).prove()
        assert (gamma * 2 - 1).sign() == 0


def test_gamma_is_enclosed_closely_beside_one():
    with _limits.budget():
        low, high = ratios.around_root(square_root(2) * Surd({0: -1}, 10**30) + 1, 20)
    low, high = (Fraction(end.terms[0], end.denominator) for end in (low, high))
    assert 0 < (high - low) * 10**20 < 1 - high


def test_long_integers_are_not_spelled_out():
    report = chebcheck.check(chebball.partition([2**127, 2**127 - 1]).certificate)
    assert report.message.startswith(f"The integers (long), {2**127 - 1} have no partition.")


def test_what_a_boolean_may_be():
    partition, optimal = (
        json.loads((CERTIFICATES / f"corpus-paper/valid/{name}.json").read_bytes())
        for name in ("partition-no", "sqp-three-equal-discs")
    )
    assert chebcheck.check(partition | {"partition": 0}).message.endswith(" is not true, false or null")
    simple = {"applies": 1, "balls": [0, 1]}
    assert chebcheck.check(optimal | {"simple_gamma": simple}).message.endswith(" is not true or false")
