"""Rings and a box on the height, against pyproj."""

import math
import random

import pytest

import chebball
from chebball._globe.balls import GlobeBalls
from chebball._questions.solve import posed

pyproj = pytest.importorskip("pyproj")
TO_SPACE = pyproj.Transformer.from_crs("EPSG:4979", "EPSG:4978")
GEOD = pyproj.Geod(ellps="WGS84")


def moved(latitude, longitude, azimuth, metres, height):
    longitude, latitude, _ = GEOD.fwd(longitude, latitude, azimuth, metres)
    return latitude, longitude, height


def apart(first, second):
    return math.dist(TO_SPACE.transform(*first), TO_SPACE.transform(*second))


@pytest.mark.parametrize("metres", [0, 30, 10_000, 3_000_000])
def test_a_target_at_the_known_height_is_between_the_planes(metres):
    draw = random.Random(metres)
    for latitude, azimuth in [(0, 0), (90, 0), *((draw.uniform(-90, 90), draw.uniform(0, 360)) for _ in range(8))]:
        anchor = latitude, draw.uniform(-180, 180), draw.uniform(-400, 3000)
        target = moved(*anchor[:2], azimuth, metres, anchor[2] - 2)
        liar = moved(*anchor[:2], azimuth + 180, metres + 50, 0)
        balls = GlobeBalls([anchor, liar], [apart(anchor, target) + 0.001, 1], heights=[target[2]] * 2)
        point = TO_SPACE.transform(*target)
        honest = GlobeBalls([anchor], balls.ranges[:1], heights=balls.heights)
        for normals, bounds in (posed(balls, 1).halfspaces, honest.halfspaces):
            floor, ceiling = (
                bound - sum(a * b for a, b in zip(normal, point)) for normal, bound in zip(normals, bounds)
            )
            assert floor > 0 and ceiling > 0
        assert floor + ceiling <= 1e-4 + 1.1 * (metres + 5) ** 2 / (2 * 6.33e6)  # little more than the ground drops


def test_rings_and_a_height_find_a_target_outside_the_anchors(tmp_path):
    target, anchors = (49.01, 8.02, 120), [(49, 8, 130), (49.004, 8, 135), (49, 8.006, 128)]
    rows = "".join(f"{a},{b},{c},{apart((a, b, c), target):.3f}\n" for a, b, c in anchors)
    (path := tmp_path / "fix.csv").write_text("lat,lon,altitude,range\n" + rows)
    result = chebball.solve(chebball.read(path, margin="0.1", inner_margin="0.1", box="height=119,121"))
    result.check()
    found = tuple(map(float, (result.latitude, result.longitude, result.height)))
    assert apart(found, target) <= result.radius < 3
