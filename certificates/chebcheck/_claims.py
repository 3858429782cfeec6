"""The claims `center`, `farthest` and `enclosure`: C1 to C3, N1 and N2.

A claim reads all its values when it is made, and `prove` checks them. So bad syntax is always reported as such.
"""

from typing import Any

from ._balls import Ball, Circumball, StatedBall
from ._lower import Directions, Spread, Support
from ._problem import Problem, l1_in_every_ball
from ._statement import Range, center_of, point_towards, radius_squared_of
from ._surds import Surd
from ._syntax import (
    is_rational,
    read_list,
    read_number,
    read_rational,
    read_vector,
    s3_choice,
    s3_keys,
    s3_type,
    s9_stated,
)
from ._upper import Written, read_upper
from ._vectors import Vector, dot
from ._verdicts import Finding, require
from ._weights import Weights
from ._wording import between, in_words, listing, place

ZERO = Surd({})


def c1_positive_radius(ball: Ball) -> None:
    require(ball.exceeds(ZERO) > 0, "C1", "the squared radius is not positive")


def c2_stated_center(ball: Circumball, center: Vector) -> None:
    first, *others = (point.distance_squared(center) for point in ball.support)
    equal = all((other - first).sign() == 0 for other in others)
    if len(others) < len(center.base):  # with fewer than n + 1 points, equal distances leave more than one center
        equal = equal and all(_has_coordinate(ball, j, z) for j, z in enumerate(center.entries()))
    require(equal, "C2", "the stated center is not the circumcenter of the support")


def _has_coordinate(ball: Ball, j: int, z: Surd) -> bool:
    return ball.sign(lambda shape: shape.gauge[j] + shape.scale * shape.convert(z * 2)) == 0


def c3_stated_radius(ball: Ball, radius_squared: Surd) -> None:
    equal = ball.exceeds(radius_squared) == 0
    require(equal, "C3", "the stated squared radius is not that of the support's circumball")


def n1_reach_within(reach: Surd | None, radius_squared: Surd) -> None:
    require(reach is None or (radius_squared - reach).sign() >= 0, "N1", "the proved reach exceeds the squared radius")


def n2_witness_outside(witness: Vector, center: Vector, radius_squared: Surd) -> None:
    require((witness.distance_squared(center) - radius_squared).sign() > 0, "N2", "the witness lies in the ball")


def _empty(weights: Weights) -> Finding:
    weights.prove_empty()
    words = f"The intersection is empty: no point lies in all of the balls {listing(weights.balls)} (counted from 0)."
    return Finding(words, {"status": "empty", "conflict": weights.balls})


def _bounded(key: str, what: str, bounds: Range, digits: int, values: dict[str, Any]) -> Finding:
    values |= {"status": "bounded"}
    if isinstance(bounds.upper, Surd) and bounds.upper.sign() < 0:
        return Finding("The intersection lies in a ball of negative squared radius.", values)
    doubt = ", unless the intersection is empty" if bounds.lower is None else ""
    return Finding(f"{what} is {in_words(between(*bounds, digits))}{doubt}.", values | {key: bounds})


class Center:
    def __init__(self, value: Any, where: str, problem: Problem) -> None:
        self.status = s3_choice(value, where, "status", ("empty", "point", "optimal", "bounded"))
        self.problem = problem
        if self.status in ("empty", "point"):
            s3_keys(value, where, ("status", "weights"))
            self.weights = Weights(value["weights"], f"{where}.weights", problem)
            return
        stated, optimal = ("center", "radius_squared"), self.status == "optimal"
        s3_keys(value, where, ("status", "lower", "upper", *(() if optimal else stated)), stated)
        rules: dict[str, Any] = {"support": Support, "directions": Directions} if optimal else {"spread": Spread}
        self.lower: Any = None
        if optimal or value["lower"] is not None:
            rule = rules[s3_choice(value["lower"], f"{where}.lower", "rule", rules)]
            self.lower = rule(value["lower"], f"{where}.lower", problem)
        self.center: Any = None
        self.radius_squared: Any = None
        if "center" in value:
            self.center = read_list(value["center"], f"{where}.center", problem.dimension)
        if "radius_squared" in value:
            read = read_number if optimal else read_rational
            self.radius_squared = read(value["radius_squared"], f"{where}.radius_squared")
        rational = "center" in value and "radius_squared" in value and is_rational(value["radius_squared"])
        written = Written.RATIONAL if rational else Written.BY_SUPPORT
        self.upper = read_upper(value["upper"], f"{where}.upper", problem, written)
        if isinstance(self.lower, Directions):
            s9_stated(rational, f"the rule of {where}.lower needs a rational center and squared radius")

    def prove(self, digits: int) -> Finding:
        if self.status == "empty":
            return _empty(self.weights)
        if self.status == "point":
            point = self.weights.prove_point()
            values: dict[str, Any] = {"center": point, "radius_squared": Range(ZERO, ZERO), "support": [point]}
            words = f"The intersection is one point, near {place(point)}."
            return Finding(words, values | {"status": "point", "tight": True})
        if self.status == "bounded":
            bounds = Range(None if self.lower is None else self.lower.prove(), self.radius_squared)
            self.upper.prove(StatedBall(self.center, self.radius_squared))
            values = {"center": self.center, "support": [] if self.lower is None else self.lower.lists}
            what = "The squared radius of the smallest ball around the intersection"
            return _bounded("radius_squared", what, bounds, digits, values)
        ball = self._prove_optimal()
        known = ball.radius_squared if isinstance(ball, StatedBall) else self.radius_squared or radius_squared_of(ball)
        center = self.center or center_of(ball, self.problem.dimension)
        values = {"status": "optimal", "center": center, "radius_squared": Range(known, known), "tight": self._is_tight}
        if isinstance(self.lower, Directions):
            directions = self.lower.lists
            values |= {"directions": directions, "support": lambda: [point_towards(ball, d) for d in directions]}
        else:
            values |= {"support": self.lower.points}
        words = f"has its center near {place(center)} and a squared radius {in_words(between(known, known, digits))}"
        return Finding(f"The smallest ball around the intersection {words}.", values)

    def _is_tight(self) -> bool | None:
        """Whether the smallest ball is that of (SQP), if the upper rule shows it. See proofs/paper.md."""
        if self.upper.convex:
            return True
        above = self.upper.above
        return False if above is not None and all(dot(row, above) >= 0 for row in self.problem.rows) else None

    def _prove_optimal(self) -> StatedBall | Circumball:
        ball: StatedBall | Circumball
        if isinstance(self.lower, Directions):
            ball = StatedBall(self.center, self.radius_squared)
            c1_positive_radius(ball)
            self.lower.prove(self.center, self.radius_squared)
        else:
            ball = circumball = self.lower.prove()
            if self.center is not None:
                c2_stated_center(circumball, self.center)
                ball = StatedBall(self.center, circumball.support[0].distance_squared(self.center))
            c1_positive_radius(ball)
            if self.radius_squared is not None:
                c3_stated_radius(ball, self.radius_squared)
                if self.center is not None:
                    ball = StatedBall(self.center, self.radius_squared)
        self.upper.prove(ball)
        return ball


class Farthest:
    def __init__(self, value: Any, where: str, problem: Problem) -> None:
        self.status = s3_choice(value, where, "status", ("empty", "point", "optimal", "bounded"))
        keys = {"optimal": ("point", "upper"), "bounded": ("point", "upper", "distance_squared")}
        s3_keys(value, where, ("status", "from", *keys.get(self.status, ("weights",))))
        self.problem, self.where = problem, where
        self.origin = read_list(value["from"], f"{where}.from", problem.dimension)
        self.point: Vector | None = None
        self.reach: Any = None  # after `prove`, an upper bound on f(z), or None when Ω is empty
        if self.status in ("empty", "point"):
            self.weights = Weights(value["weights"], f"{where}.weights", problem)
            return
        rational = self.status == "bounded" and is_rational(value["distance_squared"])
        written = Written.RATIONAL if rational else Written.WITH_A_ROOT
        self.upper = read_upper(value["upper"], f"{where}.upper", problem, written)
        if self.status == "optimal" or value["point"] is not None:
            self.point = read_vector(value["point"], f"{where}.point", problem.dimension)
        if self.status == "bounded":
            self.reach = read_number(value["distance_squared"], f"{where}.distance_squared")

    def prove(self, digits: int) -> Finding:
        if self.status == "empty":
            words, values = _empty(self.weights)
            return Finding(words, values | {"from": self.origin})
        if self.point is not None:
            l1_in_every_ball(self.problem, self.point, f"{self.where}.point")
        point = self.weights.prove_point() if self.status == "point" else self.point
        attained = None if point is None else point.distance_squared(self.origin)
        if self.status != "bounded":
            self.reach = attained
        if self.status != "point":
            self.upper.prove(StatedBall(self.origin, self.reach))
        what = f"The largest squared distance from {place(self.origin)} to the intersection"
        values, bounds = {"status": self.status, "from": self.origin, "point": point}, Range(attained, self.reach)
        if self.status == "bounded":
            return _bounded("distance_squared", what, bounds, digits, values)
        return Finding(f"{what} is {in_words(between(*bounds, digits))}.", values | {"distance_squared": bounds})


class Enclosure:
    def __init__(self, value: Any, where: str, problem: Problem) -> None:
        s3_keys(value, where, ("center", "radius_squared", "encloses", "witness", "farthest", "optimum"))
        self.problem, self.encloses, witness, inner = problem, value["encloses"], value["witness"], value["farthest"]
        self.center = read_list(value["center"], f"{where}.center", problem.dimension)
        self.radius_squared = read_rational(value["radius_squared"], f"{where}.radius_squared")
        s3_type(self.radius_squared.sign() >= 0, f"{where}.radius_squared", "at least 0")
        s3_type(self.encloses is None or type(self.encloses) is bool, f"{where}.encloses", "true, false or null")
        s9_stated((witness is not None) == (self.encloses is False), "a witness goes with encloses = false, only")
        self.witness = None if witness is None else read_list(witness, f"{where}.witness", problem.dimension)
        s3_type(isinstance(inner, dict) and "from" not in inner, f"{where}.farthest", "an object without 'from'")
        self.farthest = Farthest({**inner, "from": value["center"]}, f"{where}.farthest", problem)
        self.optimum = None if value["optimum"] is None else Center(value["optimum"], f"{where}.optimum", problem)

    def prove(self, digits: int) -> Finding:
        findings = [claim.prove(digits) for claim in (self.farthest, self.optimum) if claim is not None]
        if self.encloses:
            n1_reach_within(self.farthest.reach, self.radius_squared)
        if self.witness is not None:
            l1_in_every_ball(self.problem, self.witness, "the witness")
            n2_witness_outside(self.witness, self.center, self.radius_squared)
        size = in_words(between(self.radius_squared, self.radius_squared, digits))
        verb = {True: "encloses", False: "does not enclose", None: "may or may not enclose"}[self.encloses]
        words = f"The ball with center near {place(self.center)} and a squared radius {size} {verb}"
        values = findings[-1].values | findings[0].values | {"encloses": self.encloses, "witness": self.witness}
        values |= {"judged": {"center": self.center, "radius_squared": self.radius_squared}}
        values |= {"farthest": findings[0].values, "optimum": self.optimum and findings[-1].values}
        return Finding(" ".join([f"{words} the intersection.", *dict.fromkeys(f.words for f in findings)]), values)
