"""Wrong ranges in too many dimensions to list sections."""

import pytest

import chebball
from chebball import Balls
from chebball._corners import floats
from chebball._corners import search as driver
from chebball._robust import climbers, search
from tests.support import families

CENTERS, RADII = families.ranging(3, 10, 2)
CASES = {
    "all may be right": (Balls(CENTERS, RADII), 1),
    "two are short": (Balls(CENTERS, [RADII[0] - 500, RADII[1] - 400, *RADII[2:]]), 2),
    "too many are short": (Balls(CENTERS, [radius // 3 for radius in RADII]), 1),
    "in a box": (Balls(CENTERS, RADII, box=families.tight_box(3, 10, 2)), 1),
}


@pytest.mark.parametrize("floats_fail", [False, True])
@pytest.mark.parametrize("name", CASES)
def test_climbing_gives_the_ball_that_sections_give(name, floats_fail, monkeypatch):
    balls, wrong = CASES[name]
    expected = chebball.solve(balls, wrong=wrong, gap="0.001")
    monkeypatch.setattr(search, "_MOST_DIMENSIONS_FOR_SECTIONS", 0)
    if floats_fail:
        monkeypatch.setattr(climbers, "far_points", lambda *_, **__: 1 / 0)
    result = chebball.solve(balls, wrong=wrong, gap="0.001")
    assert result.status == expected.status and result.check()
    if result.status != "empty":
        assert result.bounds[0] <= expected.bounds[1] and expected.bounds[0] <= result.bounds[1]


def test_a_part_may_be_a_split(monkeypatch):
    monkeypatch.setattr(floats, "chain_attempts", lambda course: iter(()))
    monkeypatch.setattr(driver, "_EXACT_WORK", 0)
    result = chebball.solve(Balls(*families.ranging(4, 12, 1)), wrong=1, gap="0.01")
    assert result.check() and "split" in {part["proof"]["rule"] for part in result.certificate["upper"]["parts"]}
