"""The way back: an answer on the globe."""

from dataclasses import dataclass, field, fields

from flint import fmpq

from chebball._globe.charts import Position
from chebball._numbers.real import Real, bounds, real, sqrt
from chebball._questions.agreement import Statement, Uncovered
from chebball._questions.changes import change_of
from chebball._questions.results import CenterResult


@dataclass(frozen=True, eq=False, repr=False)
class GlobeResult(CenterResult):
    """The target is within `radius` metres of `latitude`, `longitude` and, if the anchors have heights, `height`.

    All else, such as `center` and `radius_squared`, is about the converted problem, as the certificate is.
    """

    position: Position | None = field(default=None, kw_only=True)

    @property
    def latitude(self) -> Real | None:
        return None if self.position is None else real(self.position.latitude)

    @property
    def longitude(self) -> Real | None:
        return None if self.position is None else real(self.position.longitude)

    @property
    def height(self) -> Real | None:
        return None if self.position is None or self.position.height is None else real(self.position.height)

    @property
    def radius(self) -> Real | None:
        return None if self.position is None else real(self.position.radius)

    def _implied(self, statement: Statement) -> dict[str, object]:
        """The way back to degrees is outside the certificate, and is made again from the ball that is in it."""
        located = _located(self)
        again = {**located, "position": _as_position(located)}
        return super()._implied(statement) | {name: Uncovered(value) for name, value in again.items()}

    def _summary(self) -> dict[str, object]:
        site = {"latitude": self.latitude, "longitude": self.longitude, "height": self.height}
        return {"status": self.status, **site, **super()._summary(), "center": None, "bounds": None}


def on_the_globe(result: CenterResult) -> GlobeResult:
    converted = {each.name: getattr(result, each.name) for each in fields(result)}
    return GlobeResult(**converted, position=_as_position(_located(result)))


def _located(result: CenterResult) -> dict[str, fmpq | None]:
    radius = None if result.radius_squared is None else bounds(sqrt(result.radius_squared), 64)[1]
    return change_of(result.balls).position(result.center, radius)


def _as_position(located: dict[str, fmpq | None]) -> Position | None:
    latitude, longitude, height, radius = located.values()
    if latitude is None or longitude is None or radius is None:
        return None
    return Position(latitude, longitude, height, radius)
