"""The way to the plane or to space and back, against pyproj."""

import math
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pyproj import Geod, Transformer

import chebball
from chebball._budget import Budget
from chebball._globe.balls import GlobeBalls
from chebball._questions.solve import find_position

GEOD = Geod(ellps="WGS84")
EARTH_CENTERED = Transformer.from_crs("EPSG:4979", "EPSG:4978")
NOISE = 1e-7  # metres, of pyproj

latitudes = st.floats(-90, 90) | st.sampled_from([90, -90, 89.99999, -89.97, 0])
longitudes = st.floats(-180, 180) | st.sampled_from([180, -180, 179.99999, -179.97])
sites = st.tuples(latitudes, longitudes)


def solve(sites, ranges, wrong=0, budget=None):
    result = find_position(GlobeBalls(sites, ranges), "auto", budget or Budget(), 20, wrong=wrong).result
    result.check()
    return result


def away(site, azimuth, length):
    longitude, latitude, _ = GEOD.fwd(site[1], site[0], azimuth, length)
    return latitude, longitude


def apart(first, second):
    return GEOD.inv(float(first[1]), float(first[0]), float(second[1]), float(second[0]))[2]


def straight(first, second):
    return math.dist(*(EARTH_CENTERED.transform(*map(float, (*site, 0)[:3])) for site in (first, second)))


def error_of(result, target):
    return apart((result.latitude, result.longitude), target)


@st.composite
def fixes(draw, longest, least=1):
    """A target, anchors and ranges along the surface that hold, often only just."""
    target, scale = draw(sites), longest * draw(st.sampled_from([1, 1, 0.1, 1e-3]))
    legs = st.tuples(st.floats(0, 360), st.floats(0, 0.9) | st.just(0.9), st.floats(0, 0.1) | st.just(0))
    chosen = draw(st.lists(legs, min_size=least, max_size=5))
    anchors = [away(target, azimuth, length * scale) for azimuth, length, _ in chosen]
    return target, anchors, [(length + excess) * scale + NOISE for _, length, excess in chosen]


@settings(max_examples=150)
@given(fixes(10_000) | fixes(5_900_000), st.booleans())
def test_the_answer_holds_the_target(fix, is_straight):
    target, anchors, ranges = fix
    if is_straight:
        ranges = [length - apart(site, target) + straight(site, target) for site, length in zip(anchors, ranges)]
    result = solve(anchors, ranges)
    assert error_of(result, target) <= result.radius
    assert result.height is None and abs(float(result.longitude)) <= 180


@settings(max_examples=60)
@given(fixes(10_000))
def test_five_centimetres_cover_the_conversion(fix):
    """Points that satisfy the longer ranges on the ellipsoid bound the best radius for them from below."""
    target, anchors, ranges = fix
    # An equidistant map about the target proposes those points, and geodesics confirm them.
    polar = [GEOD.inv(target[1], target[0], site[1], site[0])[::2] for site in anchors]
    centers = [(length * math.sin(math.radians(turn)), length * math.cos(math.radians(turn))) for turn, length in polar]
    longer, points = [length + 0.05 for length in ranges], None
    for shrink in (0.0001, 0.001, 0.002, 0.004, 0.008, 0.016):
        support = chebball.solve(chebball.Balls(centers, longer, margin=-shrink)).support
        flat = [tuple(map(float, point)) for point in support]
        points = [away(target, math.degrees(math.atan2(*point)), math.hypot(*point)) for point in flat]
        if all(apart(point, site) <= length for point in points for site, length in zip(anchors, longer)):
            break
    else:
        raise AssertionError("the map found no points")
    assert solve(anchors, ranges).radius <= least_radius([[straight(a, b) for a in points] for b in points])


def least_radius(distances):
    """Of the smallest ball around two or three points in space. No distance along the surface is shorter."""
    if len(distances) == 2:
        return distances[0][1] / 2
    a, b, c = sorted([distances[0][1], distances[0][2], distances[1][2]])
    if a * a + b * b <= c * c:
        return c / 2
    return a * b * c / math.sqrt((a + b + c) * (a + b - c) * (c - (b - a)) * (c + (b - a)))


@settings(max_examples=60)
@given(fixes(10_000) | fixes(19_000_000), st.lists(st.floats(-500, 3e7) | st.floats(0, 900), min_size=6, max_size=6))
def test_with_heights(fix, heights):
    target, *anchors = [(*site, height) for site, height in zip([fix[0], *fix[1]], heights)]
    ranges = [straight(site, target) + NOISE for site in anchors]
    result = solve(anchors, ranges)
    assert straight((result.latitude, result.longitude, result.height), target) <= result.radius
    longer = chebball.Balls([EARTH_CENTERED.transform(*site) for site in anchors], ranges, margin="0.001")
    assert result.radius <= chebball.solve(longer).radius


@settings(max_examples=60)
@given(fixes(10_000, least=2) | fixes(2_000_000, least=2), sites | st.none(), st.floats(0, 1000))
def test_with_a_wrong_range_anywhere(fix, liar, length):
    target, anchors, ranges = fix
    liar = liar or (-target[0], target[1] + 180)
    result = solve([liar, *anchors], [length, *ranges], wrong=1)
    assert error_of(result, target) <= result.radius
    assert set(result.wrong_balls) <= {0}


SYDNEY = (
    [("-33.86189", "151.21"), ("-33.87451", "151.21936"), ("-33.87496", "151.1997"), (0, 0)],
    [910, 1010, 1110, 500],
)


def test_the_shortest_range_does_not_choose_the_side():
    result = solve(*SYDNEY, wrong=1)
    assert error_of(result, (-33.87, 151.21)) < result.radius < 100
    assert result.wrong_balls == (3,)
    assert solve(*SYDNEY).status == "empty"


def test_a_search_that_is_cut_short_still_holds_the_target():
    sites, ranges = [(0, 0), (0, "0.01"), (0, 89)], [1000, 1000, 1]
    result = solve(sites, ranges, wrong=1, budget=Budget(time_limit=0))
    assert result.limit == "time" and error_of(result, (0, 0.005)) <= result.radius < 3000


def test_where_utm_promises_too_much():
    to_degrees = Transformer.from_crs("EPSG:32631", "EPSG:4326")
    discs = [(822742, 153884), (822765, 133866), (832763, 143886)], [10002, 10030, 10002]
    assert chebball.solve(chebball.Balls(*discs)).radius < 183.5
    assert solve([to_degrees.transform(*center) for center in discs[0]], discs[1]).radius > 191.3


def micrometres(balls):
    return [[x * 10**6 for x in center] for center in balls.centers]


def test_the_converted_problem_is_the_same_everywhere():
    """A stored certificate verifies only while the conversion gives these very numbers."""
    plane = GlobeBalls(*SYDNEY, wrong=1)
    assert micrometres(plane) == [
        [-866118532, 1399771053],
        [0, 0],
        [-1818941806, -50087996],
        [-3070802190041, -3135645222298],
    ]
    assert plane.radii[0] == Fraction("910.000001")
    assert micrometres(GlobeBalls([("49.8773", "8.6547", 150)], [1])) == [[4071510478302, 619734598889, 4854120002479]]


@pytest.mark.parametrize(
    ("sites", "ranges", "wrong", "message"),
    [
        ([(0, 0), (10, 10)], [6_000_000, 7_000_000], 0, "the shortest range is too long"),
        ([(0, 0), (0, 120), (0, -120)], [10, 10, 10], 1, "no 2 of the ranges keep the target within 6,000 km"),
        ([(0, 0, 10**13)], [10], 0, "a height is beyond"),
    ],
)
def test_refusals(sites, ranges, wrong, message):
    with pytest.raises(chebball.InputError, match=message):
        solve(sites, ranges, wrong)
