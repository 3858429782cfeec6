"""Ranges from anchors on the globe, as balls."""

from collections.abc import Iterable, Sequence

from chebball._balls import Balls, labels_as_read
from chebball._errors import InputError
from chebball._globe.charts import GRID, LONGEST_REACH, Plane, Space
from chebball._numbers.arithmetic.linear import distance_squared
from chebball._numbers.arithmetic.rationals import Vector, to_vector

ONLY_FOR_SOLVE = (
    "latitude and longitude are angles, not lengths: only solve and verify take them, "
    "and the other questions need coordinates in the unit of the radii"
)
_GREATEST_HEIGHT = 10**12


class GlobeBalls(Balls):
    """The converted problem: if a range holds for a target, its ball holds the target's image in `chart`.

    A site is a latitude and a longitude in degrees, and in all sites or none a height. Lengths are metres. The chart
    is valid only while at most `wrong` ranges fail.
    """

    def __init__(
        self,
        sites: Sequence[Sequence[object]],
        ranges: Iterable[object],
        *,
        labels: Iterable[str] | None = None,
        wrong: int = 0,
    ) -> None:
        self.sites: tuple[Vector, ...] = tuple(to_vector(site, "a site") for site in sites)
        self.ranges, self.wrong = to_vector(ranges, "the ranges"), wrong
        if not self.sites:
            raise InputError("there are no balls")
        has_heights = len(self.sites[0]) == 3
        if has_heights and max(abs(site[2]) for site in self.sites) > _GREATEST_HEIGHT:
            raise InputError(f"a height is beyond {_GREATEST_HEIGHT:,} metres")
        self.chart = Space() if has_heights else Plane.choose(self.sites, self.ranges, wrong)
        super().__init__(self.chart.convert(self.sites), [length + GRID for length in self.ranges], labels=labels)

    @property
    def axis_names(self) -> tuple[str, ...]:
        return self.chart.axis_names

    @property
    def is_folded(self) -> bool:
        """Whether the plane shows some anchor much nearer than it is. Balls may then meet where ranges do not."""
        if not isinstance(self.chart, Plane):
            return False
        origin, *places = Space().convert([self.chart.site, *self.sites])
        return any(distance_squared(origin, place) > LONGEST_REACH**2 for place in places)

    def allowing(self, wrong: int) -> "GlobeBalls":
        if wrong == self.wrong:
            return self
        return GlobeBalls(self.sites, self.ranges, labels=labels_as_read(self), wrong=wrong)
