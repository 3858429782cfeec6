"""Brute force for every claim of the corpus."""

from decimal import Decimal, localcontext
from fractions import Fraction

from tests.checker import brute_force
from tests.checker.brute_force import CLOSE, PRECISION, Intersection, decimal, distance_squared


class NearlyAll(Intersection):
    """The points that lie in all but at most `wrong` of the balls."""

    def __init__(self, problem, wrong):
        super().__init__(problem["centers"], problem["radii_squared"])
        self.wrong = wrong

    def holds(self, point):
        return sum(distance_squared(point, center) > radius + CLOSE for center, radius in self.balls) <= self.wrong


class Centers(Intersection):
    def farthest(self, z):
        return max((distance_squared(center, z), center) for center, _ in self.balls)


def _at_most(left, right):
    return Decimal(left) <= Decimal(right) + 100 * CLOSE * (1 + abs(Decimal(right)))


def _is_robust(certificate, report):
    points = NearlyAll(certificate["problem"], report["wrong"])
    bounds, z = report["radius_squared"], list(map(decimal, certificate.get("center", points.balls[0][0])))
    if (farthest := points.farthest(z)) is None:
        return not bounds or Decimal(bounds["lower"]) == 0
    if not bounds:
        return False
    reach = farthest[0]
    wrong_balls = [points.balls[ball] for ball in report["wrong_balls"]]
    apart = all(_at_most(radius.sqrt() + reach.sqrt(), distance_squared(a, z).sqrt()) for a, radius in wrong_balls)
    return apart and _at_most(reach, bounds["upper"]) and _at_most(bounds["lower"], points.bracket()[1])


def _is_miniball(problem, bounds):
    lower, upper = Centers(problem["centers"], problem["radii_squared"]).bracket()
    are_points = not any(map(Fraction, problem["radii_squared"]))
    return are_points and _at_most(lower, bounds["upper"]) and _at_most(bounds["lower"], upper)


def is_true(certificate, report):
    """Whether all that a `verified` report (as JSON) says about the certificate's problem is so."""
    with localcontext(prec=PRECISION):
        if certificate["claim"] == "robust_center":
            return _is_robust(certificate, report)
        if certificate["claim"] == "miniball":
            return _is_miniball(certificate["problem"], report["radius_squared"])
    return brute_force.is_true(certificate, report)
