"""The least and the greatest value of a linear function on the region."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import NamedTuple

from flint import fmpq

from chebball._balls import Balls, with_numbers
from chebball._budget import Budget, Limit
from chebball._convex.lift import Lift
from chebball._corners.findings import Bounded, Empty, Finding, OnePoint, Optimal
from chebball._corners.objectives import Direction
from chebball._corners.region import Region
from chebball._corners.search import search
from chebball._errors import InputError
from chebball._numbers.arithmetic.rationals import Vector, to_items, to_json
from chebball._numbers.geometry.point import Point
from chebball._numbers.real import Real, real
from chebball._numbers.text.inputs import to_numbers
from chebball._outcome import Outcome
from chebball._questions.agreement import Statement, Uncovered
from chebball._questions.methods import require_balls
from chebball._questions.results import Certified, Status, make_certificate, require_claim, to_reals
from chebball._questions.rows import Cell, bound_cells
from chebball._questions.statuses import conflict_of, status_keys

_MOST_ENTRIES = 10**7  # of the default directions, which are n of length n


class End(NamedTuple):
    """No point of Ω is beyond `bound`. The value at `point` is `attained`, and the two are equal at an exact end."""

    bound: Real
    attained: Real | None
    point: Point | None


@dataclass(frozen=True, eq=False, repr=False)
class ExtentResult(Certified):
    """How far the region reaches in some directions d. What does not apply is None."""

    status: Status
    """`optimal`; `point` or `empty`, which the region then is; or `bounded`, if a `limit` ended the run."""
    directions: tuple[tuple[Real, ...], ...]
    """The directions, as they were given. They are not scaled to the length 1."""
    conflict: tuple[int, ...] | None = None
    """With the status `empty`, balls that have no common point within `conflict_halfspaces`, counted from 0."""
    conflict_halfspaces: tuple[int, ...] | None = None
    """The half-spaces in that conflict, if the problem has any."""
    limit: Limit | None = None
    """What ended a `bounded` run: `time` or `memory`."""
    _least: Sequence[End] = ()
    _greatest: Sequence[End] = ()

    @property
    def least(self) -> tuple[Real, ...] | None:
        """For each direction, the least d·x. With the status `bounded` it may be less than that, and never more."""
        return tuple(end.bound for end in self._least) or None

    @property
    def greatest(self) -> tuple[Real, ...] | None:
        """For each direction, the greatest d·x. With the status `bounded` it may be more than that, and never less."""
        return tuple(end.bound for end in self._greatest) or None

    @cached_property
    def least_points(self) -> tuple[tuple[Real, ...] | None, ...] | None:
        """Points of the region at which d·x is least. With the status `bounded` they are the best that were found."""
        return tuple(end.point and to_reals(end.point) for end in self._least) or None

    @cached_property
    def greatest_points(self) -> tuple[tuple[Real, ...] | None, ...] | None:
        """The same for the greatest values."""
        return tuple(end.point and to_reals(end.point) for end in self._greatest) or None

    def as_row(self) -> dict[str, Cell]:
        """One flat row for a table. The ends are `least_1`, `greatest_1` and so on, rounded outwards."""
        row = super().as_row()
        for place in range(len(self.directions)):
            ends = self.least and self.greatest and (self.least[place], self.greatest[place])
            row[f"least_{place + 1}"], row[f"greatest_{place + 1}"] = bound_cells("end", ends or None).values()
        return row

    def _implied(self, statement: Statement) -> dict[str, object]:
        require_claim(statement, "extent")
        extents = statement.get("extents") or ()
        return {
            **{key: statement.get(key) for key in ("status", "directions", "conflict", "conflict_halfspaces")},
            "limit": Uncovered() if statement["status"] == "bounded" else None,
            "least": tuple(extent["least"][0] for extent in extents) or None,
            "greatest": tuple(extent["greatest"][1] for extent in extents) or None,
            "least_points": tuple(extent["least_point"] for extent in extents) or None,
            "greatest_points": tuple(extent["greatest_point"] for extent in extents) or None,
        }

    def _summary(self) -> dict[str, object]:
        shown = {"least": self.least, "greatest": self.greatest, "conflict": self.conflict}
        return {"status": self.status, **shown, "limit": self.limit}


def exact_ends(result: ExtentResult) -> Iterable[tuple[End, End]]:
    """The least and the greatest end of each direction."""
    return zip(result._least, result._greatest)


def extent(
    balls: Balls,
    directions: Iterable[Iterable[object]] | None = None,
    *,
    time_limit: object = None,
    memory_limit: object = None,
) -> ExtentResult:
    """The least and the greatest d·x over the region for each of the `directions` d, exactly, with a certificate.

    By default the directions are the axes, which gives the bounding box. The limits are those of `solve`.
    """
    vectors = read_directions(directions, require_balls(balls).dimension)
    return find_extent(balls, vectors, Budget(time_limit, memory_limit)).result


def read_directions(directions: object, dimension: int, name: str = "directions[{}]", first: int = 0) -> list[Vector]:
    """An error names a direction by its place, counted from `first`."""
    if directions is None:
        if dimension**2 > _MOST_ENTRIES:
            raise InputError(f"a box in {dimension:,} dimensions is too large to certify; name some directions")
        return [tuple(fmpq(int(axis == k)) for k in range(dimension)) for axis in range(dimension)]
    vectors = []
    for place, direction in enumerate(to_items(directions, "directions"), first):
        vectors.append(to_numbers(direction, name.format(place), dimension))
        if not any(vectors[-1]):
            raise InputError(f"{name.format(place)} is zero")
    if not vectors:
        raise InputError("there are no directions; leave them out for the axes")
    return vectors


def find_extent(balls: Balls, directions: Sequence[Vector], budget: Budget) -> Outcome[ExtentResult]:
    n = balls.dimension
    balls, entries = with_numbers(balls, tuple(entry for direction in directions for entry in direction))
    directions = [entries[start : start + n] for start in range(0, len(entries), n)]
    region, finish = Region(Lift.of_balls(balls), budget), partial(_result, balls, directions)
    outcomes: list[Outcome[Finding]] = []
    for direction in directions:
        for normal in (tuple(-entry for entry in direction), direction):
            outcome = search(region, Direction(normal))
            outcomes.append(outcome)
    return Outcome.of_all(outcomes).then(finish)


def _result(balls: Balls, directions: Sequence[Vector], findings: Sequence[Finding]) -> ExtentResult:
    """The findings are for −d and d of each direction in turn."""
    stated = {"directions": [list(map(to_json, direction)) for direction in directions]}
    shown = tuple(tuple(map(real, direction)) for direction in directions)

    def certificate(keys: dict[str, object]) -> dict[str, object]:
        return make_certificate(balls, "extent", stated | keys, least_format=3)

    for finding in findings:
        if isinstance(finding, Empty):
            return ExtentResult(balls, certificate(status_keys(finding)), "empty", shown, *conflict_of(balls, finding))
        if isinstance(finding, OnePoint):
            values = [real(Direction(direction).level.at(finding.point)) for direction in directions]
            ends = [End(value, value, finding.point) for value in values]
            return ExtentResult(balls, certificate(status_keys(finding)), "point", shown, _least=ends, _greatest=ends)
    least, least_keys = zip(*map(partial(_end, -1), directions, findings[::2]))
    greatest, greatest_keys = zip(*map(partial(_end, 1), directions, findings[1::2]))
    limit = next((finding.limit for finding in findings if isinstance(finding, Bounded)), None)
    status: Status = "bounded" if limit else "optimal"
    keys: dict[str, object] = {"status": status, "least": list(least_keys), "greatest": list(greatest_keys)}
    return ExtentResult(balls, certificate(keys), status, shown, limit=limit, _least=least, _greatest=greatest)


def _end(side: int, direction: Vector, finding: Finding) -> tuple[End, dict[str, object]]:
    """One end, from the greatest side·d·x, and its keys in the certificate."""
    level = Direction(direction).level
    if isinstance(finding, Optimal):
        exact = finding.points[0].reduced()
        value = real(level.at(exact))
        return End(value, value, exact), {"point": exact.to_json(), "upper": finding.proof.rule.to_json()}
    assert isinstance(finding, Bounded)
    point, bound = None if finding.lower is None else finding.lower.points[0], finding.upper.size * side
    keys = {"point": point and point.to_json(), "bound": bound.to_json(), "upper": finding.upper.proof.rule.to_json()}
    return End(real(bound), None if point is None else real(level.at(point)), point), keys
