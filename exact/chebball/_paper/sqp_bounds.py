"""(SQP) of §4 as a result: its solution, γ, and the bounds on the optimum that follow."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Literal

import numpy as np
from flint import fmpq
from numpy.typing import NDArray

from chebball._balls import Balls, exact
from chebball._budget import Budget
from chebball._convex.lift import Lift
from chebball._convex.sqp import Sqp, solve_sqp
from chebball._numbers.arithmetic.linear import dot
from chebball._numbers.arithmetic.rationals import Vector, to_json
from chebball._numbers.arithmetic.surd import Operand
from chebball._numbers.geometry.floats import float_ball
from chebball._numbers.real import Real, real, sqrt
from chebball._paper.gamma import Gamma, SimpleGamma, find_gamma, find_simple_gamma
from chebball._paper.ratio import approximation_ratio
from chebball._questions.agreement import (
    Statement,
    Uncovered,
    for_each_ball,
    formula,
)
from chebball._questions.results import Certified, make_certificate, require_claim, to_reals

if TYPE_CHECKING:
    from chebball._convex.products import ProductBound


def padded(balls: Balls, support: Sequence[int], values: Iterable[Operand]) -> tuple[Real, ...]:
    """One number for each ball, with zeros off the support."""
    named, zero = dict(zip(support, map(real, values))), real(0)
    return tuple(named.get(ball, zero) for ball in range(len(balls)))


def status_of(sqp: Sqp) -> Literal["optimal", "point", "empty"]:
    return "optimal" if sqp.value > 0 else "empty" if sqp.value < 0 else "point"


@dataclass(frozen=True, eq=False, repr=False)
class SqpResult(Certified):
    """The solution of (SQP), and how far from the smallest ball it can be.

    What does not apply is None, and `note` says why.
    """

    _sqp: Sqp
    _gamma: Gamma | None = None
    _simple: SimpleGamma | None = None
    _products: "ProductBound | None" = None

    @property
    def status(self) -> Literal["optimal", "point", "empty"]:
        """`optimal` when the intersection has an interior, and otherwise `point` or `empty`."""
        return status_of(self._sqp)

    @property
    def sqp(self) -> Real:
        """The value of (SQP): the squared radius of a ball around the intersection, or negative if that is empty."""
        return real(self._sqp.value)

    @cached_property
    def center(self) -> tuple[Real, ...]:
        """The center of that ball: the mean of the centers under `weights`."""
        return tuple(map(real, self._sqp.center))

    @cached_property
    def weights(self) -> tuple[Real, ...]:
        """The solution λ, one weight for each ball."""
        return padded(self.balls, self._sqp.support, self._sqp.weights)

    @property
    def conflict(self) -> tuple[int, ...] | None:
        """With the status `empty`, at most n + 1 balls that have no common point, counted from 0."""
        return self._sqp.support if self.status == "empty" else None

    @property
    def dcc_y(self) -> Real | None:
        """With λ = `weights` and z = `center`, the y of a solution of (DCC). Its matrix is zero."""
        return None if self.status == "empty" else real(self._sqp.value - dot(self._sqp.center, self._sqp.center))

    @cached_property
    def gamma(self) -> Real | None:
        """The least over x of the largest |x − aᵢ|/rᵢ."""
        if self._gamma is not None:
            return sqrt(self._gamma.squared)
        return real(1) if self.status == "point" and all(exact(self.balls).radii_squared) else None

    @cached_property
    def gamma_point(self) -> tuple[Real, ...] | None:
        """The x that attains γ."""
        if self._gamma is not None:
            return to_reals(self._gamma.point)
        return None if self.gamma is None else self.center

    @cached_property
    def ratio(self) -> Real | None:
        """((1 − γ)/(√2 + γ))²."""
        return None if self.gamma is None else approximation_ratio(self.gamma)

    @property
    def simple_gamma(self) -> Real | None:
        """d_max/(√2·r_min), where that is below 1."""
        return None if self._simple is None or self._simple.squared >= 1 else sqrt(self._simple.squared)

    @property
    def simple_ratio(self) -> Real | None:
        """The ratio of `simple_gamma`."""
        return None if self.simple_gamma is None else approximation_ratio(self.simple_gamma)

    @cached_property
    def bounds(self) -> tuple[Real, Real] | None:
        """ratio·sqp and sqp, which enclose the squared radius of the smallest ball."""
        if self.status == "empty":
            return None
        return self.sqp if self.gamma is None else approximation_ratio(self.gamma, factor=self._sqp.value), self.sqp

    @property
    def note(self) -> str | None:
        """Why γ or the simple γ is missing, if one is."""
        if self.status == "empty":
            return "gamma and the ratio do not apply: they need an interior point, and the intersection is empty"
        if self.status == "point":
            reason = "a radius is zero, so gamma is undefined" if self.gamma is None else "gamma is not below 1"
            return f"the ratio promises nothing: the intersection is one point with no interior, and {reason}"
        if self._simple is None:
            return "the simple gamma is left open: there are too many pairs of centers to certify d_max"
        return "the simple gamma does not apply: d_max is at least sqrt(2) r_min" if self._simple.squared >= 1 else None

    @property
    def products(self) -> Real | None:
        """If it was asked for, the product rule's bound on the least squared radius. It is at most `sqp`.

        None if a limit left no room for it, or if the conic solver failed.
        """
        return None if self._products is None else real(self._products.radius_squared)

    @property
    def products_center(self) -> tuple[Real, ...] | None:
        """The center of a ball around the intersection that has the squared radius `products`."""
        return None if self._products is None else tuple(map(real, self._products.center))

    def _implied(self, statement: Statement) -> dict[str, object]:
        require_claim(statement, "sqp")
        said = ("status", "sqp", "center", "conflict", "gamma", "gamma_point", "ratio", "simple_gamma", "simple_ratio")
        implied = {name: statement.get(name) for name in (*said, "bounds", "products", "products_center")}
        height = formula(lambda q, *center: q - sum(x * x for x in center), statement["sqp"], *statement["center"])
        if statement["status"] == "point":  # the weights leave no room in any ball, so γ = 1 unless a radius is 0
            implied["bounds"] = fmpq(0), fmpq(0)
            if all(exact(self.balls).radii_squared):
                implied |= {"gamma": fmpq(1), "gamma_point": statement["center"], "ratio": fmpq(0)}
        return implied | {
            "weights": for_each_ball(statement["weights"], len(self.balls)),
            "dcc_y": None if statement["status"] == "empty" else height,
            "note": Uncovered(),
        }

    def as_floats(self) -> tuple[NDArray[np.float64], float] | None:
        """The ball of (SQP) in floats, rounded so that it still contains the intersection. None if that is empty."""
        return None if self.status == "empty" else float_ball(self.center, self.sqp)

    def _summary(self) -> dict[str, object]:
        shown = {"sqp": self.sqp, "center": self.center, "gamma": self.gamma, "ratio": self.ratio}
        return {
            "status": self.status,
            **shown,
            "bounds": self.bounds,
            "products": self.products,
            "conflict": self.conflict,
            "note": self.note,
        }


def bound_by_products(lift: Lift, sqp: Sqp, budget: Budget, origin: Vector | None = None) -> "ProductBound | None":
    from chebball._convex.products import product_bound

    return product_bound(lift, sqp, budget, origin)


def relax_center(balls: Balls, budget: Budget, products: bool = False) -> SqpResult:
    sqp = solve_sqp(lift := Lift.of_balls(balls), budget)
    body: dict[str, object] = {"status": status_of(sqp), "weights": sqp.rule.fields()}
    gamma = simple = None
    if sqp.value > 0:
        gamma, simple = find_gamma(balls, sqp, budget), find_simple_gamma(balls, budget)
        body |= {"gamma": gamma.to_json(), "simple_gamma": simple and simple.to_json()}
    if bound := bound_by_products(lift, sqp, budget) if products else None:
        ball = {"center": list(map(to_json, bound.center)), "radius_squared": to_json(bound.radius_squared)}
        body["products"] = {**ball, "upper": bound.rule.to_json()}
    return SqpResult(
        balls, make_certificate(balls, "sqp", body, bound.rule.format if bound else 1), sqp, gamma, simple, bound
    )
