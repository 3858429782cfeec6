"""The WGS 84 ellipsoid in earth-centered coordinates, in metres. Intervals are at the working precision."""

import math
from collections.abc import Sequence
from typing import TypeAlias

from flint import arb, fmpq

from chebball._numbers.arithmetic.rationals import Rationals

Intervals: TypeAlias = Sequence[arb]

EQUATORIAL_RADIUS = fmpq(6_378_137)
_AXIS_RATIO = 1 - fmpq(10**9, 298_257_223_563)
LEAST_CURVATURE_RADIUS = EQUATORIAL_RADIUS * _AXIS_RATIO**2
"""b²/a. A ball of this radius rolls freely inside the ellipsoid."""

_ECCENTRICITY_SQUARED = 1 - _AXIS_RATIO**2
_STEPS = 40


def east_north_up(site: Rationals) -> list[Intervals]:
    """Unit vectors at a latitude and a longitude."""
    (sine, cosine), (across, along) = (arb.sin_cos_pi_fmpq(angle / 180) for angle in site[:2])
    return [[-across, along, arb(0)], [-sine * along, -sine * across, cosine], [cosine * along, cosine * across, sine]]


def earth_centered(site: Rationals) -> Intervals:
    """A site is a latitude and a longitude in degrees, and perhaps a height."""
    x, y, z = east_north_up(site)[2]
    normal = arb(EQUATORIAL_RADIUS) / (1 - z * z * _ECCENTRICITY_SQUARED).sqrt()
    height = site[2] if len(site) == 3 else 0
    return [(normal + height) * x, (normal + height) * y, (normal * (1 - _ECCENTRICITY_SQUARED) + height) * z]


def inner(left: Intervals, right: Intervals) -> arb:
    return sum((a * b for a, b in zip(left, right)), arb(0))


def surface_under(point: Intervals, up: Intervals) -> Intervals:
    """Where the line through a point last leaves the ellipsoid, in the direction `up`. It must meet it."""
    start, step = ([*vector[:2], vector[2] / _AXIS_RATIO] for vector in (point, up))
    a, b, c = inner(step, step), inner(start, step), inner(start, start) - EQUATORIAL_RADIUS**2
    rise = ((b * b - a * c).sqrt() - b) / a
    return [entry + rise * along for entry, along in zip(point, up)]


def propose_site(point: Intervals) -> tuple[float, float, float]:
    """The latitude, longitude and height of a point, in floats."""
    x, y, z = map(float, point)
    radius, eccentricity_squared = float(EQUATORIAL_RADIUS), float(_ECCENTRICITY_SQUARED)
    from_axis, latitude = math.hypot(x, y), 0.0
    for _ in range(_STEPS):
        sine = math.sin(latitude)
        normal = radius / math.sqrt(1 - eccentricity_squared * sine * sine)
        latitude = math.atan2(z + eccentricity_squared * normal * sine, from_axis)
    height = from_axis * math.cos(latitude) + z * sine - radius * radius / normal
    return math.degrees(latitude), math.degrees(math.atan2(y, x)), height
