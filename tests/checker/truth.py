"""Brute force for every claim of the corpus."""

from decimal import Decimal, localcontext
from fractions import Fraction

from tests.checker import brute_force
from tests.checker.brute_force import CLOSE, PRECISION, Intersection, decimal, distance_squared


class Centers(Intersection):
    def farthest(self, z):
        return max((distance_squared(center, z), center) for center, _ in self.balls)


def _at_most(left, right):
    return Decimal(left) <= Decimal(right) + 100 * CLOSE * (1 + abs(Decimal(right)))


def _is_robust(certificate, report):
    points = Intersection(certificate["problem"], report["wrong"])
    bounds, z = report["radius_squared"], list(map(decimal, certificate.get("center", points.balls[0][0])))
    if (farthest := points.farthest(z)) is None:
        return not bounds or Decimal(bounds["lower"]) == 0
    if not bounds:
        return False
    reach = farthest[0]
    apart = True
    for ball in report["wrong_balls"]:
        distance, radius = distance_squared(points.balls[ball][0], z).sqrt(), points.balls[ball][1].sqrt()
        apart &= _at_most(radius + reach.sqrt(), distance) or _at_most(
            distance + reach.sqrt(), points.inner[ball].sqrt()
        )
    return apart and _at_most(reach, bounds["upper"]) and _at_most(bounds["lower"], points.bracket()[1])


def _is_miniball(certificate, report):
    problem, bounds = certificate["problem"], report["radius_squared"]
    points = Centers(problem)
    if judged := certificate.get("judged"):
        reach = points.farthest(list(map(decimal, judged["center"])))[0]
        said = report["distance_squared"]
        if report["encloses"] != _at_most(reach, decimal(judged["radius_squared"])):
            return False
        if not (_at_most(said["lower"], reach) and _at_most(reach, said["upper"])):
            return False
    lower, upper = points.bracket()
    are_points = not any(map(Fraction, problem["radii_squared"]))
    return are_points and _at_most(lower, bounds["upper"]) and _at_most(bounds["lower"], upper)


def is_true(certificate, report):
    """Whether all that a `verified` report (as JSON) says about the certificate's problem is so."""
    with localcontext(prec=PRECISION):
        if certificate["claim"] == "robust_center":
            return _is_robust(certificate, report)
        if certificate["claim"] == "miniball":
            return _is_miniball(certificate, report)
    return brute_force.is_true(certificate, report)
