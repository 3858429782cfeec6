"""What the questions answer with."""

from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

from flint import fmpq

from chebball._balls import Balls, exact
from chebball._budget import Limit
from chebball._errors import CheckError, CheckOutOfMemory
from chebball._numbers.arithmetic.linear import dot
from chebball._numbers.arithmetic.rationals import to_json
from chebball._numbers.arithmetic.rounding import check_digits
from chebball._numbers.geometry.floats import float_ball
from chebball._numbers.geometry.point import Point
from chebball._numbers.geometry.spheres import Ball, RationalBall
from chebball._numbers.real import Real, lazy, real, sqrt
from chebball._questions.agreement import (
    Deferred,
    Statement,
    Uncovered,
    compare,
    exceeds,
    formula,
    from_zero,
    number,
    root,
)
from chebball._questions.rows import row_of
from chebball._rules.base import Rule

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

    from chebcheck import Report

Status: TypeAlias = Literal["optimal", "point", "empty", "bounded"]

_SHARED_KEYS = "format", "field", "problem"


def to_reals(point: Point) -> tuple[Real, ...]:
    return tuple(map(real, point.coordinates()))


def fraction_if_rational(number: Real) -> Fraction | Real:
    fraction = number.as_fraction()
    return number if fraction is None else fraction


def make_certificate(balls: Balls, claim: str, body: dict[str, Any], least_format: int = 1) -> dict[str, Any]:
    """The rules among the values write themselves. The format is the lowest that holds them."""
    rules = {key: value for key, value in body.items() if isinstance(value, Rule)}
    problem = exact(balls).to_json()
    field = {"field": problem.pop("field")} if "field" in problem else {}
    problem_format = 3 if not exact(balls).has_only_balls else 2 if field else 1
    version = max([least_format, problem_format, *(rule.lowest_format for rule in rules.values())])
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
    """An answer with its proof."""

    balls: Balls
    """The problem."""
    certificate: dict[str, Any]
    """The proof, ready for `json.dump`. It states the problem too, so `chebcheck` needs nothing else."""

    def check(self, *, digits: int = 20, time_limit: float | None = None) -> "Report":
        """Run the independent checker on the certificate, and compare each attribute with what it says is proved.

        Rational numbers are compared exactly, and others to `digits` digits. A `time_limit` in seconds replaces the
        checker's limit on work. Gives the checker's report, and raises CheckError unless all is verified.
        """
        import chebcheck

        digits = check_digits(digits)
        report = chebcheck.check(self.certificate, exact(self.balls).to_json(), digits, time_limit=time_limit)
        if not report:
            raise (CheckOutOfMemory if report.limit == "memory" else CheckError)(report.message, report.verdict)
        compare(self, report.statement, digits)
        return report

    def as_row(self) -> dict[str, float | int | str]:
        """The answer as a flat dict of floats, integers and strings, for a row of a DataFrame. NaN stands for None.

        A center and a radius are those of `as_floats()`. Bounds are rounded outwards, and other numbers to nearest.
        """
        return row_of(self)

    def _implied(self, statement: Statement) -> dict[str, object]:
        """For each public attribute, the value that the checker's statement implies."""
        return {}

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


def require_claim(statement: Statement, *claims: str) -> None:
    if statement["claim"] not in claims:
        raise CheckError(f"the certificate proves another answer: its claim is `{statement['claim']}`")


def _implied_by_status(statement: Statement, bounds: tuple[Any, Any] | None, gap: fmpq | None) -> dict[str, object]:
    """How a run went is no part of a proof. But only bounds have a limit, and they show that a gap was reached."""
    limit: object = Uncovered() if statement["status"] == "bounded" else None
    if gap is not None and bounds is not None:
        excess = formula(lambda lower, upper: upper - lower * (1 + gap) ** 2, *bounds)
        limit = "gap" if exceeds(excess, fmpq(0)) <= 0 else None
    said = {key: statement.get(key) for key in ("status", "conflict", "conflict_halfspaces")}
    return {**said, "method": Uncovered(), "limit": limit}


@dataclass(frozen=True, eq=False, repr=False)
class CenterResult(Certified):
    """The smallest ball around the intersection. What does not apply is None."""

    status: Status
    """`optimal`; `point` or `empty`, which the intersection then is; or `bounded`, for a ball that contains the
    intersection and is not proved to be the smallest."""
    method: str
    """The method that found the answer. No certificate covers it."""
    conflict: tuple[int, ...] | None = None
    """With the status `empty`, balls that have no common point within `conflict_halfspaces`, counted from 0."""
    tight: bool | None = None
    """Whether the ball of (SQP) is the answer. The certificate always covers True, and most often False."""
    limit: Limit | None = None
    """What ended a `bounded` run: `time`, `memory`, `gap`, or `roots` for a tie with too many square roots."""
    wrong: int = 0
    """How many balls were allowed to be wrong."""
    wrong_balls: tuple[int, ...] = ()
    """The balls that are provably wrong, given that at most `wrong` are, counted from 0."""
    _ball: Ball | None = None
    _lower: Real | None = None
    _support: list[Point] = field(default_factory=list)
    _gap: fmpq | None = None
    conflict_halfspaces: tuple[int, ...] | None = None
    """With the status `empty`, the half-spaces in the `conflict`, if the problem has any."""

    @property
    def center(self) -> tuple[Real, ...] | None:
        """The center of the ball."""
        return None if self._ball is None else self._ball.center

    @property
    def radius_squared(self) -> Real | None:
        """Its squared radius."""
        return None if self._ball is None else self._ball.radius_squared

    @property
    def radius(self) -> Real | None:
        """Its radius."""
        return None if self._ball is None else sqrt(self._ball.radius_squared)

    @property
    def bounds(self) -> tuple[Real, Real] | None:
        """Bounds on the least squared radius. They are equal unless the status is `bounded`."""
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

    def _implied(self, statement: Statement) -> dict[str, object]:
        require_claim(statement, "center", "robust_center")
        bounds, center = from_zero(statement.get("radius_squared")), statement.get("center")
        size = bounds and number(bounds[1])
        radius = root(size)
        unit = radius if statement["status"] == "optimal" else None  # a ball is printed to the digits of its radius
        tight = statement.get("tight")
        return _implied_by_status(statement, bounds, self._gap if self.limit == "gap" else None) | {
            "tight": Uncovered(False) if tight is None and statement["status"] == "optimal" else tight,
            "wrong": statement.get("wrong") or 0,
            "wrong_balls": statement.get("wrong_balls") or (),
            "center": center and tuple(number(coordinate, unit) for coordinate in center),
            "radius_squared": size,
            "radius": radius,
            "bounds": bounds and (size if bounds[0] is bounds[1] else bounds[0], size),
            "support": Deferred(self._is_support_written, lambda: statement.get("support") or ()),
        }

    def _is_support_written(self) -> bool:
        """Whether the points are plainly those of the lower rule. False leaves that open."""
        lower = self.certificate.get("lower") or {}
        if "directions" not in lower or not isinstance(self._ball, RationalBall):
            return [point.to_json() for point in self._support] == lower.get("points")
        center, size = Point.of([lazy(x).expand().rational_part for x in self._ball.center]), self._ball.size
        return [list(map(to_json, point.step)) for point in self._support] == lower["directions"] and all(
            not any(point.minus(center).base)
            and size * point.denominator**2 == point.radicand * dot(point.step, point.step)
            for point in self._support
        )

    def _summary(self) -> dict[str, object]:
        bounds = self.bounds if self.status == "bounded" else None
        shown = {"center": self.center, "radius": self.radius, "bounds": bounds, "conflict": self.conflict}
        return {"status": self.status, **shown, "limit": self.limit}


@dataclass(frozen=True, eq=False, repr=False)
class FarthestResult(Certified):
    """The point of the intersection that is farthest from `origin`. What does not apply is None."""

    status: Status
    """`optimal`; `point` or `empty`, which the intersection then is; or `bounded`, if a `limit` ended the run."""
    method: str
    """The method that found the answer. No certificate covers it."""
    origin: tuple[Real, ...]
    """The point that distances are measured from."""
    conflict: tuple[int, ...] | None = None
    """With the status `empty`, balls that have no common point within `conflict_halfspaces`, counted from 0."""
    limit: Limit | None = None
    """What ended a `bounded` run: `time`, `memory` or `gap`."""
    distance_squared: Real | None = None
    """The squared distance of `point`."""
    bounds: tuple[Real, Real] | None = None
    """Bounds on the greatest squared distance. They are equal unless the status is `bounded`."""
    _point: Point | None = None
    _gap: fmpq | None = None
    conflict_halfspaces: tuple[int, ...] | None = None
    """With the status `empty`, the half-spaces in the `conflict`, if the problem has any."""

    @cached_property
    def point(self) -> tuple[Real, ...] | None:
        """A farthest point. With the status `bounded` it is the farthest that was found, if any was."""
        return None if self._point is None else to_reals(self._point)

    @property
    def distance(self) -> Real | None:
        """The distance of `point`."""
        return None if self.distance_squared is None else sqrt(self.distance_squared)

    def _implied(self, statement: Statement) -> dict[str, object]:
        require_claim(statement, "farthest")
        bounds = statement.get("distance_squared")
        attained = bounds and bounds[0]
        return _implied_by_status(statement, from_zero(bounds), self._gap if self.limit == "gap" else None) | {
            "origin": statement["from"],
            "point": statement.get("point"),
            "distance_squared": attained,
            "distance": root(attained),
            "bounds": from_zero(bounds),
        }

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
