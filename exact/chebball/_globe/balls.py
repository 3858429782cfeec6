"""Ranges from anchors on the globe, as balls."""

from collections.abc import Iterable, Sequence

from flint import fmpq

from chebball._balls import Balls, labels_as_read
from chebball._errors import InputError
from chebball._globe.charts import GRID, Plane, Position, Space
from chebball._globe.heights import floor_and_ceiling
from chebball._globe.result import on_the_globe
from chebball._numbers.arithmetic.rationals import Rationals, to_vector
from chebball._numbers.real import Real
from chebball._questions.changes import Change, Converted
from chebball._questions.results import CenterResult

ONLY_FOR_SOLVE = (
    "latitude and longitude are angles, not lengths: only solve and verify take them, "
    "and the other questions need coordinates in the unit of the radii"
)
NOT_BELOW = (
    "without heights, the anchors and the target are taken to be on or above the ellipsoid; "
    "below it true ranges can conflict, so add a column of heights there"
)
NEEDS_HEIGHTS = "so it needs the heights of the anchors; add a column named height"


class Globe(Change):
    """If a range holds for a target, its ball holds the target's image in `chart`.

    A site is a latitude and a longitude in degrees, and in all sites or none a height. Lengths are metres. The chart
    is valid only while at most `wrong` ranges fail.
    """

    refusal = ONLY_FOR_SOLVE

    def __init__(self, sites: tuple[Rationals, ...], ranges: Rationals, wrong: int) -> None:
        if not sites:
            raise InputError("there are no balls")
        has_heights = len(sites[0]) == 3
        self.sites, self.ranges, self.wrong = sites, ranges, wrong
        self.chart = Space() if has_heights else Plane.choose(sites, ranges, wrong)
        self.axis_names = self.chart.axis_names
        self.conflict_caveat = None if has_heights else NOT_BELOW
        self.source = [list(map(str, site)) for site in sites]  # two places can convert to the same balls

    def keeps_margins(self) -> bool:
        return not self.chart.folds(self.sites)

    def there(self, balls: Balls, wrong: int) -> Balls:
        if wrong == self.wrong:
            return balls
        assert isinstance(balls, GlobeBalls)
        return GlobeBalls(
            self.sites,
            self.ranges,
            labels=labels_as_read(balls),
            wrong=wrong,
            inner_ranges=balls.inner_ranges,
            heights=balls.heights,
        )

    def back(self, result: CenterResult) -> CenterResult:
        return on_the_globe(result)

    def position(self, center: Sequence[Real] | None, radius: fmpq | None) -> dict[str, fmpq | None]:
        if center is None or radius is None:
            return dict.fromkeys(Position._fields)
        return self.chart.locate(center, radius)._asdict()


class GlobeBalls(Converted):
    """The converted problem."""

    change: Globe

    def __init__(
        self,
        sites: Sequence[Sequence[object]],
        ranges: Iterable[object],
        *,
        labels: Iterable[str] | None = None,
        wrong: int = 0,
        inner_ranges: Iterable[object] | None = None,
        heights: Sequence[object] = (None, None),
    ) -> None:
        """`heights` are the least and the greatest that the target may have."""
        globe = Globe(tuple(to_vector(site, "a site") for site in sites), to_vector(ranges, "the ranges"), wrong)
        self.inner_ranges = None if inner_ranges is None else to_vector(inner_ranges, "the inner radii")
        self.heights = floor, ceiling = [None if end is None else to_vector([end], "a height")[0] for end in heights]
        if len(globe.sites[0]) < 3 and (self.inner_ranges, floor, ceiling) != (None, None, None):
            raise InputError(f"a ring or a box on the globe is a region in space, {NEEDS_HEIGHTS}")
        super().__init__(
            globe.chart.convert(globe.sites),
            [length + GRID for length in globe.ranges],
            labels=labels,
            inner_radii=self.inner_ranges and [max(fmpq(0), length - GRID) for length in self.inner_ranges],
            halfspaces=tuple(zip(*floor_and_ceiling(globe.sites, globe.ranges, wrong, floor, ceiling))) or None,
        )
        self.change, self.sites, self.ranges = globe, globe.sites, globe.ranges
