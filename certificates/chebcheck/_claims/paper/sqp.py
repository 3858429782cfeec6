"""The claim `sqp`: Q1 and G1 to G6."""

from fractions import Fraction

from ..._numbers.surds import Surd
from ..._numbers.vectors import Vector, dot
from ..._reading.nodes import Node
from ..._regions.problem import Problem
from ..._rules.weights import Weights, w3_negative_value, w4_zero_value
from ..._saying.statement import Range
from ..._saying.wording import between, exactly, in_words, place
from ..._verdicts import Finding, require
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
    around = Problem(Node({"centers": written, "radii_squared": [distance_squared] * problem.count}, "the centers"))
    for ball, center in enumerate(centers):
        other = around.first_without(center)
        require(other is None, "G6", f"the centers {ball} and {other} are farther apart than the stated two")


def _fraction(rational: Surd) -> Fraction:
    reduced = rational.reduced()
    return Fraction(reduced.terms.get(0, 0), reduced.denominator)


class Gamma:
    def __init__(self, node: Node, problem: Problem) -> None:
        node.keys(("squared", "balls", "values"))
        self.problem = problem
        self.squared = node["squared"].number()
        self.balls = node["balls"].indices(problem.count)
        self.values = node["values"].vector(len(self.balls))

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
    def __init__(self, node: Node, problem: Problem) -> None:
        node.keys(("applies", "balls"))
        self.problem, self.applies = problem, node["applies"].boolean()
        self.balls = node["balls"].indices(problem.count, min(2, problem.count))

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
    def __init__(self, node: Node, problem: Problem) -> None:
        self.status = node.choice("status", ("empty", "point", "optimal"))
        own, optional = (("gamma", "simple_gamma"), ("products",)) if self.status == "optimal" else ((), ())
        node.keys(("status", "weights", *own), optional)
        self.problem, self.weights = problem, Weights(node["weights"], problem)
        if self.status == "optimal":
            self.gamma, simple = Gamma(node["gamma"], problem), node["simple_gamma"]
            self.simple = None if simple.is_null else SimpleGamma(simple, problem)
            self.products = OptionalProducts(node, problem)

    def prove(self, digits: int) -> Finding:
        center, value = self.weights.prove()
        f1_feasible(self.problem, center, value, "the center of the weights")
        values = {"status": self.status, "sqp": value, "center": center, "weights": self.weights.said_back()}
        opening = f"The value of (SQP) is {exactly(value, digits)}"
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
            f"Gamma is {exactly(gamma, digits)}, so the squared radius of the smallest ball around "
            f"the intersection is {in_words(between(lower, value, digits))}."
        )
        values: dict[str, object] = {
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
