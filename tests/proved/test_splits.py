"""Both checkers on the solver's split trees, whole and damaged."""

import copy
import random

import pytest

import chebball
import chebcheck
from chebball._corners import floats, search
from tests.proved.support import checked, compare, needs_the_program
from tests.support import families

pytestmark = needs_the_program


@pytest.fixture(scope="module")
def results():
    centers, radii = families.ranging(6, 24, 1)
    balls = chebball.Balls(centers, radii)
    floor = ([[-1, 0, 0, 0, 0, 0]], [-round(chebball.solve(balls).center[0])])
    with pytest.MonkeyPatch.context() as only_split:
        only_split.setattr(floats, "chain_attempts", lambda course: iter(()))
        only_split.setattr(search, "_EXACT_WORK", 0)
        center = chebball.solve(balls)
        others = chebball.solve(balls, gap="1/50"), chebball.solve(chebball.Balls(centers, radii, halfspaces=floor))
        return [center, *others, chebball.farthest(balls, [round(x) for x in center.center])]


def integers(value):
    """Each (array, place) of an integer below a value."""
    if isinstance(value, dict):
        for child in value.values():
            yield from integers(child)
    elif isinstance(value, list):
        for place, child in enumerate(value):
            yield from [(value, place)] if isinstance(child, int) else integers(child)


def test_fresh_trees(results, tmp_path):
    assert {result.certificate["upper"]["rule"] for result in results} == {"split"}
    assert compare(checked(results), tmp_path) == {"verified": len(results)}


def test_one_integer_of_a_tree_is_changed(results, tmp_path):
    rng, damaged = random.Random(0), []
    for _ in range(300):
        certificate = copy.deepcopy(rng.choice(results).certificate)
        array, place = rng.choice(list(integers(rng.choice(certificate["upper"]["nodes"]))))
        old = array[place]
        array[place] = rng.choice((old + 1, old - 1, old + old // 1000, 2 * old, -old))
        damaged.append((certificate, chebcheck.check(certificate)))
    verdicts = compare(damaged, tmp_path)
    assert min(verdicts[verdict] for verdict in ("verified", "rejected", "malformed")) > 2


def test_a_leaf_fails_at_the_same_weight(results, tmp_path):
    """The last weight that passes depends on every rounding in the short rows of its pair."""
    certificate = copy.deepcopy(results[2].certificate)
    leaves = [node for node in certificate["upper"]["nodes"] if isinstance(node, dict) and node.get("pairs")]
    cases = []
    for leaf in leaves[:3]:
        weights = leaf["pairs"][0][2]
        original = passes = weights[0]
        fails = 2**64
        while fails - passes > 1:
            weights[0] = (passes + fails) // 2
            passes, fails = (weights[0], fails) if chebcheck.check(certificate) else (passes, weights[0])
        for weight in (passes, fails):
            weights[0] = weight
            cases.append((copy.deepcopy(certificate), chebcheck.check(certificate)))
        weights[0] = original
    assert compare(cases, tmp_path) == {"verified": 3, "rejected": 3}
