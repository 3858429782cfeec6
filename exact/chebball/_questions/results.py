"""What the questions answer with."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

from chebball._balls import Balls, exact
from chebball._budget import Limit
from chebball._errors import CheckError
from chebball._numbers.floats import float_ball
from chebball._numbers.point import Point
from chebball._numbers.real import Real, real, sqrt
from chebball._numbers.spheres import Ball
from chebball._rules.base import Rule

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

    from chebcheck import Report

Status: TypeAlias = Literal["optimal", "point", "empty", "bounded"]

_SHARED_KEYS = "format", "field", "problem"


def to_reals(point: Point) -> tuple[Real, ...]:
    return tuple(map(real, point.coordinates()))


def make_certificate(balls: Balls, claim: str, body: dict[str, Any], least_format: int = 1) -> dict[str, Any]:
    """The rules among the values write themselves. The format is the lowest that holds them."""
    rules = {key: value for key, value in body.items() if isinstance(value, Rule)}
    problem = exact(balls).to_json()
    field = {"field": problem.pop("field")} if "field" in problem else {}
    version = max([least_format, 2 if field else 1, *(rule.format for rule in rules.values())])
    written = {key: rule.to_json() for key, rule in rules.items()}
    return {"format": version, **field, "problem": problem, "claim": claim, **body, **written}


def inner_claim(certificate: dict[str, Any]) -> dict[str, Any]:
    """The keys with which a claim stands inside another."""
    return {key: value for key, value in certificate.items() if key not in (*_SHARED_KEYS, "claim", "from")}


def outer_certificate(inner: dict[str, Any], claim: str, body: dict[str, Any]) -> dict[str, Any]:
    """The certificate of a claim that holds another. It has the same problem, and so the same field and format."""
    return {key: inner[key] for key in _SHARED_KEYS if key in inner} | {"claim": claim, **body}


def _shown(value: object) -> str:
    if not isinstance(value, tuple):
        return str(value)
    return "(" + ", ".join(map(str, value[:12])) + (", ...)" if len(value) > 12 else ")")


@dataclass(frozen=True, eq=False, repr=False)
class Certified:
    """An answer with its proof. `certificate` is ready for `json.dump`."""

    balls: Balls
    certificate: dict[str, Any]

    def check(self, *, digits: int = 20, time_limit: float | None = None) -> "Report":
        """Run the independent checker on the certificate. Raises CheckError unless it is verified for these balls."""
        import chebcheck

        report = chebcheck.check(self.certificate, exact(self.balls).to_json(), digits, time_limit=time_limit)
        if not report:
            raise CheckError(report.message, report.verdict)
        return report

    def _summary(self) -> dict[str, object]:
        """What to display. None is left out."""
        return {}

    def _rows(self) -> list[tuple[str, str]]:
        return [(name, _shown(value)) for name, value in self._summary().items() if value is not None]

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {', '.join(f'{name}={text}' for name, text in self._rows())}>"

    def _repr_html_(self) -> str:
        from html import escape

        cell = '<{0} style="text-align: left">{1}</{0}>'.format
        rows = [f"<tr>{cell('th', name)}{cell('td', escape(text))}</tr>" for name, text in self._rows()]
        return f"<table>{''.join(rows)}</table>"


@dataclass(frozen=True, eq=False, repr=False)
class CenterResult(Certified):
    """The smallest ball around the intersection.

    With the status `bounded`, `center` and `radius` give a ball that contains the intersection, `bounds` enclose the
    optimal squared radius, and `limit` says what ended the run. With the status `empty` they are None, and `conflict`
    lists at most n + 1 balls that have no common point.
    """

    status: Status
    method: str
    conflict: tuple[int, ...] | None = None
    tight: bool | None = None
    """Whether the ball of (SQP) is the answer."""
    limit: Limit | None = None
    wrong: int = 0
    """How many balls were allowed to be wrong."""
    wrong_balls: tuple[int, ...] = ()
    """The balls that are provably wrong, given that at most `wrong` are, counted from 0."""
    _ball: Ball | None = None
    _lower: Real | None = None
    _support: list[Point] = field(default_factory=list)

    @property
    def center(self) -> tuple[Real, ...] | None:
        return None if self._ball is None else self._ball.center

    @property
    def radius_squared(self) -> Real | None:
        return None if self._ball is None else self._ball.radius_squared

    @property
    def radius(self) -> Real | None:
        return None if self._ball is None else sqrt(self._ball.radius_squared)

    @property
    def bounds(self) -> tuple[Real, Real] | None:
        if self._ball is None:
            return None
        return self._ball.radius_squared if self._lower is None else self._lower, self._ball.radius_squared

    @cached_property
    def support(self) -> tuple[tuple[Real, ...], ...]:
        """At most n + 1 points of the intersection that prove the lower bound."""
        return tuple(map(to_reals, self._support))

    def as_floats(self) -> "tuple[NDArray[np.float64], float] | None":
        """A NumPy center and a float radius, rounded so that this ball still contains the intersection.

        None if the intersection is empty. Raises OverflowError if a number is too large for a float.
        """
        return None if self._ball is None else float_ball(self._ball.center, self._ball.radius_squared)

    def _summary(self) -> dict[str, object]:
        bounds = self.bounds if self.status == "bounded" else None
        shown = {"center": self.center, "radius": self.radius, "bounds": bounds, "conflict": self.conflict}
        return {"status": self.status, **shown, "limit": self.limit}


@dataclass(frozen=True, eq=False, repr=False)
class FarthestResult(Certified):
    """The point of the intersection that is farthest from `origin`.

    With the status `bounded`, `point` is the farthest that was found, if any, and `bounds` enclose the largest
    squared distance.
    """

    status: Status
    method: str
    origin: tuple[Real, ...]
    conflict: tuple[int, ...] | None = None
    limit: Limit | None = None
    distance_squared: Real | None = None
    bounds: tuple[Real, Real] | None = None
    _point: Point | None = None

    @cached_property
    def point(self) -> tuple[Real, ...] | None:
        return None if self._point is None else to_reals(self._point)

    @property
    def distance(self) -> Real | None:
        return None if self.distance_squared is None else sqrt(self.distance_squared)

    def _summary(self) -> dict[str, object]:
        bounds = self.bounds if self.status == "bounded" else None
        shown = {"point": self.point, "distance": self.distance, "bounds": bounds, "conflict": self.conflict}
        return {"status": self.status, **shown, "limit": self.limit}


# The solver's own forms of what a result shows as Reals, for the questions and reports that build on it.


def exact_ball(result: CenterResult) -> Ball | None:
    return result._ball


def exact_support(result: CenterResult) -> list[Point]:
    return result._support


def exact_point(result: FarthestResult) -> Point | None:
    return result._point
