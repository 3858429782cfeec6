"""The coordinates of a converted problem, and the way back from a ball in them to a position (proofs/globe.md)."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from flint import arb, ctx, fmpq

from chebball._errors import InputError
from chebball._globe.ellipsoid import (
    LEAST_CURVATURE_RADIUS,
    Intervals,
    earth_centered,
    east_north_up,
    inner,
    propose_site,
    surface_under,
)
from chebball._numbers.arithmetic.intervals import ends
from chebball._numbers.arithmetic.linear import distance_squared
from chebball._numbers.arithmetic.rationals import Rationals, to_rational
from chebball._numbers.arithmetic.rounding import on_grid
from chebball._numbers.real import Real, bounds, sqrt

GRID = fmpq(1, 10**6)
"""Converted anchors are rounded to micrometres. That moves each by less than one, which its range gains."""
TILT = fmpq(1, 10**12)
LONGEST_REACH = fmpq(6_000_000)

_BITS = 192
_GREATEST_HEIGHT = 10**12  # so many bits then give micrometres
_ORIGIN = (arb(0), arb(0), arb(0))
_DEGREE_STEP = fmpq(1, 10**9)
_METRE_STEP = fmpq(1, 10**4)


class Position(NamedTuple):
    """Decimals. The target is within `radius` metres of this site: along the surface, or with a height in space."""

    latitude: fmpq
    longitude: fmpq
    height: fmpq | None
    radius: fmpq


def _on_grid(point: Intervals) -> Rationals:
    if not all(entry.rad() * 100 < GRID for entry in point):
        raise RuntimeError("the conversion lost its precision")
    return tuple(on_grid(entry.mid().fmpq(), GRID) for entry in point)


def _proposed(point: Intervals) -> Rationals:
    return tuple(map(on_grid, map(to_rational, propose_site(point)), (_DEGREE_STEP, _DEGREE_STEP, _METRE_STEP)))


def _enclosed(center: Sequence[Real]) -> Intervals:
    return [arb(lower).union(upper) for lower, upper in (bounds(entry, _BITS) for entry in center)]


def _distance(left: Intervals, right: Intervals = _ORIGIN) -> fmpq:
    """An upper bound."""
    difference = [a - b for a, b in zip(left, right)]
    return ends(inner(difference, difference).upper().sqrt())[1]


def _rounded_up(radius: fmpq) -> fmpq:
    return (radius / _METRE_STEP).ceil() * _METRE_STEP


def local_offsets(origin: Rationals, sites: Sequence[Rationals]) -> list[Intervals]:
    """How far each site is east, north and up from another."""
    start, axes = earth_centered(origin), east_north_up(origin)
    differences = ([a - b for a, b in zip(earth_centered(site), start)] for site in sites)
    return [[inner(difference, axis) for axis in axes] for difference in differences]


class Space:
    """Earth-centered coordinates, for sites with heights."""

    axis_names = ("earth-centered x (m)", "earth-centered y (m)", "earth-centered z (m)")

    def convert(self, sites: Sequence[Rationals]) -> list[Rationals]:
        if any(abs(height) > _GREATEST_HEIGHT for site in sites for height in site[2:]):
            raise InputError(f"a height is beyond {_GREATEST_HEIGHT:,} metres")
        with ctx.workprec(_BITS):
            return [_on_grid(earth_centered(site)) for site in sites]

    def folds(self, sites: Sequence[Rationals]) -> bool:
        return False

    def upward(self, site: Rationals) -> Rationals:
        """Within `TILT` of the unit normal."""
        with ctx.workprec(_BITS):
            return tuple(on_grid(entry.mid().fmpq(), TILT) for entry in east_north_up(site)[2])

    def locate(self, center: Sequence[Real], radius: fmpq) -> Position:
        with ctx.workprec(_BITS):
            latitude, longitude, height = site = _proposed(point := _enclosed(center))
            return Position(latitude, longitude, height, _rounded_up(radius + _distance(earth_centered(site), point)))


def nearest_anchor(sites: Sequence[Rationals], ranges: Rationals, wrong: int) -> tuple[Rationals, fmpq]:
    """The anchor from which K + 1 ranges reach least far, and that reach. One of those holds, so it bounds the target.

    The choice is made in rationals, so that `verify` makes the same one on every machine.
    """
    places = Space().convert(sites)

    def with_reach(anchor: int) -> tuple[Rationals, fmpq]:
        apart = (to_rational(distance_squared(places[anchor], place)).ceil().isqrt() + 2 for place in places)
        return sites[anchor], sorted(a + r for a, r in zip(apart, ranges))[wrong]

    shortest = sorted(range(len(sites)), key=ranges.__getitem__)[: 4 * wrong + 1]
    return min(map(with_reach, shortest), key=lambda pair: pair[1])


@dataclass(frozen=True)
class Plane:
    """The projection at right angles onto the plane that touches the ellipsoid at `site`.

    The target is within `reach` of that site, and so on the near side, where the projection is one to one.
    """

    site: Rationals
    reach: fmpq

    axis_names = ("east (m)", "north (m)")

    @classmethod
    def choose(cls, sites: Sequence[Rationals], ranges: Rationals, wrong: int) -> "Plane":
        plane = cls(*nearest_anchor(sites, ranges, wrong))
        if plane.reach > LONGEST_REACH:
            which = f"no {wrong + 1:,} of the ranges keep" if wrong else "the shortest range is too long to keep"
            raise InputError(
                f"{which} the target within {int(LONGEST_REACH.p) // 1000:,} km of an anchor, so a plane cannot "
                "tell it from the far side of the earth; add a column of heights, which makes it a problem in space"
            )
        return plane

    def convert(self, sites: Sequence[Rationals]) -> list[Rationals]:
        with ctx.workprec(_BITS):
            return [_on_grid(offset[:2]) for offset in local_offsets(self.site, sites)]

    def folds(self, sites: Sequence[Rationals]) -> bool:
        """Whether it shows some site much nearer than it is. Balls may then meet where ranges do not."""
        origin, *places = Space().convert([self.site, *sites])
        return any(distance_squared(origin, place) > LONGEST_REACH**2 for place in places)

    def locate(self, center: Sequence[Real], radius: fmpq) -> Position:
        """The better of two bounds. The plane's loses much where it tilts against the surface, over thousands of km."""
        with ctx.workprec(_BITS):
            point, around_the_anchor = _enclosed(center), self._around_the_anchor()
            if _distance(point) > self.reach:  # only a search that was cut short strays so far
                return around_the_anchor
            return min(self._under(point, radius), around_the_anchor, key=lambda position: position.radius)

    def _around_the_anchor(self) -> Position:
        """No curve that bends as little as a geodesic is longer than the arc of radius b²/a over its chord."""
        latitude, longitude, _ = _proposed(earth_centered(self.site))
        chord = self.reach + _distance(earth_centered((latitude, longitude)), earth_centered(self.site))
        diameter = 2 * LEAST_CURVATURE_RADIUS
        return Position(latitude, longitude, None, _rounded_up(ends(arb(chord / diameter).asin() * diameter)[1]))

    def _under(self, point: Intervals, radius: fmpq) -> Position:
        """Floats propose the degrees. The radius is then proved for those very degrees, by converting them again."""
        east, north, up = east_north_up(self.site)
        flat = [start + inner(point, axis) for start, *axis in zip(earth_centered(self.site), east, north)]
        latitude, longitude, _ = _proposed(surface_under(flat, up))
        ((*image, rise),) = local_offsets(self.site, [(latitude, longitude)])
        if not rise > -LEAST_CURVATURE_RADIUS:
            raise RuntimeError("the proposed position is not on the near side")
        # Between the two images the surface tilts by at most θ, where sin θ = widest / (b²/a).
        widest = max(_distance(image), min(self.reach, _distance(point) + radius))
        cosine = bounds(sqrt(1 - (widest / LEAST_CURVATURE_RADIUS) ** 2), 64)[0]
        return Position(latitude, longitude, None, _rounded_up((radius + _distance(image, point)) / cosine))
