import math
from fractions import Fraction

import pandas as pd
import pytest

import chebball

BALLS = chebball.Balls([(0, 0), (8, 0), (4, 7)], [6, 5, "6.5"])
APART = chebball.Balls([(0, 0), (8, 0)], 1)
ASKED = {
    "ExtentResult": chebball.extent,
    "CenterResult": lambda balls: chebball.solve(balls),
    "FarthestResult": lambda balls: chebball.farthest(balls, (1, 1)),
    "CertifyResult": lambda balls: chebball.certify(balls, (4, 2), 1),
    "CertifyFarthestResult": lambda balls: chebball.certify_farthest(balls, (1, 1), (4, 2)),
    "CertifyWeightsResult": lambda balls: chebball.certify_weights(balls, [1] * len(balls)),
    "SqpResult": lambda balls: chebball.relax(balls),
    "RelaxationResult": lambda balls: chebball.relax(balls, (4, 2)),
    "EllipsoidResult": lambda balls: chebball.ellipsoid(balls, 1),
    "MiniballResult": lambda balls: chebball.miniball(balls.centers),
    "CertifyMiniballResult": lambda balls: chebball.certify_miniball(balls.centers, (4, 2), 4.5),
    "PartitionResult": lambda balls: chebball.partition([1, len(balls) - 1]),
    "UQResult": lambda balls: chebball.UQ((1, 1), balls.centers, [-len(balls)] * len(balls)).solve(),
}


@pytest.mark.parametrize("kind", [name for name in chebball.__all__ if name.endswith("Result")])
def test_every_kind_of_result_is_a_flat_row_whose_columns_do_not_depend_on_the_answer(kind):
    results = [ASKED[kind](balls) for balls in (BALLS, APART)]
    rows = [result.as_row() for result in results]
    assert type(results[0]).__name__ == kind and list(rows[0]) == list(rows[1])
    assert all(type(value) in (float, int, bool, str) for row in rows for value in row.values())
    assert sum(type(value) is float and math.isfinite(value) for value in rows[0].values()) >= 1
    assert len(pd.DataFrame(rows).describe()) == 8


def test_the_ball_of_a_row_encloses_and_its_bounds_are_rounded_outwards():
    result = chebball.solve(BALLS)
    row, (center, radius) = result.as_row(), result.as_floats()
    assert (row["center_1"], row["center_2"], row["radius"]) == (*center, radius)
    assert row["bounds_lower"] < result.radius_squared < row["bounds_upper"] == math.nextafter(row["bounds_lower"], 9)
    assert (row["dimension"], row["balls"], row["status"]) == (2, 3, "optimal") and math.isnan(row["limit"])


def test_numbers_beyond_the_doubles_stay_on_the_safe_side():
    huge = chebball.solve(chebball.Balls([(0,)], 10**400)).as_row()
    tiny = chebball.solve(chebball.Balls([(0,)], Fraction(1, 10**400))).as_row()
    assert huge["radius"] == huge["bounds_upper"] == math.inf > huge["bounds_lower"]
    assert tiny["radius"] == tiny["bounds_upper"] > tiny["bounds_lower"] == 0


def test_a_row_on_the_globe_has_the_position_and_its_radius_in_metres():
    sites = pd.DataFrame({"latitude": [48, 48.001, 48], "longitude": [11, 11, 11.002], "range": [120] * 3})
    result = chebball.solve(chebball.read(sites))
    row = result.as_row()
    assert row["latitude"] == float(result.latitude) and result.radius <= row["radius"] < result.radius + 1e-9
