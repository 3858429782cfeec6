"""The claim `sqp`: Q1 and G1 to G6."""

from fractions import Fraction
from typing import Any

from .._problem import Problem
from .._statement import Range
from .._surds import Surd
from .._syntax import read_indices, read_number, read_vector, s3_choice, s3_keys, s3_type
from .._vectors import Vector, dot
from .._verdicts import Finding, require
from .._weights import Weights, w3_negative_value, w4_zero_value
from .._wording import between, in_words, place
from .products import OptionalProducts
from .ratios import gamma_and_ratio, ratio, rational_root
from .slacks import f1_feasible, radii_squared, scaled_slacks


def q1_positive_value(value: Surd) -> None:
    require(value.sign() > 0, "Q1", "the value of the weights is not positive")


def g1_nonnegative(weights: list[Surd]) -> None:
    require(all(weight.sign() >= 0 for weight in weights), "G1", "a weight of gamma is negative")


def g2_sum_to_one(weights: list[Surd]) -> None:
    require(sum(weights, Surd({0: -1})).sign() == 0, "G2", "the weights of gamma do not sum to 1")


def g3_in_every_scaled_ball(slacks: list[Surd]) -> None:
    for ball, slack in enumerate(slacks):
        require(slack.sign() >= 0, "G3", f"gamma is too small: its point lies outside the scaled ball {ball}")


def g4_no_room_left(weights: list[Surd], slacks: list[Surd]) -> None:
    require(dot(weights, slacks).sign() <= 0, "G4", "the weights of gamma do not rule out a smaller one")


def g5_applies_as_stated(applies: bool, distance_squared: Fraction, least_radius_squared: Fraction) -> None:
    agrees = applies == (distance_squared < 2 * least_radius_squared)
    require(agrees, "G5", "the two centers do not bear out whether the simple gamma applies")


def g6_farthest_pair(problem: Problem, distance_squared: Fraction) -> None:
    centers = [problem.center(ball) for ball in range(problem.count)]
    written = [[Fraction(entry, center.denominator) for entry in center.base] for center in centers]
    around = Problem({"centers": written, "radii_squared": [distance_squared] * problem.count}, "the centers")
    for ball, center in enumerate(centers):
        other = around.ball_without(center)
        require(other is None, "G6", f"the centers {ball} and {other} are farther apart than the stated two")


def _fraction(rational: Surd) -> Fraction:
    reduced = rational.reduced()
    return Fraction(reduced.terms.get(0, 0), reduced.denominator)


class Gamma:
    def __init__(self, value: Any, where: str, problem: Problem) -> None:
        s3_keys(value, where, ("squared", "balls", "values"))
        self.problem = problem
        self.squared = read_number(value["squared"], f"{where}.squared")
        self.balls = read_indices(value["balls"], f"{where}.balls", problem.count)
        self.values = read_vector(value["values"], f"{where}.values", len(self.balls))

    def prove(self) -> Vector:
        """The point that attains γ², if every radius is positive."""
        weights = self.values.entries()
        g1_nonnegative(weights)
        g2_sum_to_one(weights)
        point = self.values.combine([self.problem.center(ball) for ball in self.balls])
        slacks = scaled_slacks(self.problem, point, self.squared)
        g3_in_every_scaled_ball(slacks)
        g4_no_room_left(weights, [slacks[ball] for ball in self.balls])
        return point


class SimpleGamma:
    def __init__(self, value: Any, where: str, problem: Problem) -> None:
        s3_keys(value, where, ("applies", "balls"))
        s3_type(type(value["applies"]) is bool, f"{where}.applies", "true or false")
        self.problem, self.applies = problem, value["applies"]
        self.balls = read_indices(value["balls"], f"{where}.balls", problem.count, min(2, problem.count))

    def prove(self) -> Surd | None:
        """d_max / (√2 r_min), if that is below 1."""
        first, second = self.problem.center(self.balls[0]), self.problem.center(self.balls[-1])
        distance_squared = _fraction(first.distance_squared(second))
        least = min(map(_fraction, radii_squared(self.problem)))
        g5_applies_as_stated(self.applies, distance_squared, least)
        if not self.applies:
            return None
        g6_farthest_pair(self.problem, distance_squared)
        square = distance_squared / (2 * least)
        return rational_root(Surd({0: square.numerator}, square.denominator))


class Sqp:
    def __init__(self, value: Any, where: str, problem: Problem) -> None:
        self.status = s3_choice(value, where, "status", ("empty", "point", "optimal"))
        own, optional = (("gamma", "simple_gamma"), ("products",)) if self.status == "optimal" else ((), ())
        s3_keys(value, where, ("status", "weights", *own), optional)
        self.problem, self.weights = problem, Weights(value["weights"], f"{where}.weights", problem)
        if self.status == "optimal":
            self.gamma, simple = Gamma(value["gamma"], f"{where}.gamma", problem), value["simple_gamma"]
            self.simple = None if simple is None else SimpleGamma(simple, f"{where}.simple_gamma", problem)
            self.products = OptionalProducts(value, where, problem)

    def prove(self, digits: int) -> Finding:
        center, value = self.weights.prove()
        f1_feasible(self.problem, center, value, "the center of the weights")
        values = {"status": self.status, "sqp": value, "center": center, "weights": self.weights.said_back()}
        opening = f"The value of (SQP) is {in_words(between(value, value, digits))}"
        if self.status == "empty":
            w3_negative_value(value)
            return Finding(f"{opening}, so the intersection is empty.", values | {"conflict": self.weights.balls})
        if self.status == "point":
            w4_zero_value(value)
            return Finding(f"{opening}, so the intersection is one point, near {place(center)}.", values)
        q1_positive_value(value)
        words, more = self.products.added_to(self._prove_gammas(value, digits), digits)
        return Finding(f"{opening}, at a center near {place(center)}. {words}", values | more)

    def _prove_gammas(self, value: Surd, digits: int) -> Finding:
        point, square = self.gamma.prove(), self.gamma.squared
        simple = None if self.simple is None else self.simple.prove()
        gamma, promised, lower = gamma_and_ratio(square, value)
        words = (
            f"Gamma is {in_words(between(gamma, gamma, digits))}, so the squared radius of the smallest ball around "
            f"the intersection is {in_words(between(lower, value, digits))}."
        )
        values = {
            "gamma": gamma,
            "gamma_squared": square,
            "gamma_point": point,
            "ratio": promised,
            "bounds": Range(lower, value),
            "simple_gamma": simple,
            "simple_gamma_applies": self.simple and self.simple.applies,
            "simple_ratio": lambda: simple and ratio(simple),
        }
        return Finding(words, values)
