"""f(z) and v by trying every subset, in 70-digit decimals. It knows nothing of certificates' rules."""

from decimal import Decimal, localcontext
from fractions import Fraction
from functools import cache, reduce
from itertools import combinations

PRECISION = 70
TINY = Decimal("1e-50")  # rounding noise
CLOSE = Decimal("1e-20")  # what the square root of that noise stays below


def decimal(value):
    value = Fraction(value)
    return Decimal(value.numerator) / value.denominator


def dot(u, v):
    return sum((a * b for a, b in zip(u, v)), Decimal(0))


def plus(u, factor, v):
    return [a + factor * b for a, b in zip(u, v)]


def distance_squared(u, v):
    return sum((a - b) ** 2 for a, b in zip(u, v))


def _across(vector, normals):
    for normal in normals:
        vector = plus(vector, -dot(vector, normal) / dot(normal, normal), normal)
    return vector


def _meet(balls):
    """The center, squared radius and normals of the sphere in which these spheres meet. None if dependent."""
    (first, first_radius), *others = balls
    center, normals = first, []
    for other, radius in others:
        normal = _across(plus(other, -1, first), normals)
        if dot(normal, normal) < TINY:
            return None
        excess = distance_squared(center, other) - radius - distance_squared(center, first) + first_radius
        center = plus(center, excess / (2 * dot(normal, normal)), normal)
        normals.append(normal)
    return center, first_radius - distance_squared(center, first), normals


def _smallest_ball_through(newest, points):
    for size in range(len(newest) + 1):
        for others in combinations(points, size):
            meeting = _meet([(point, 0) for point in (newest, *others)])
            if meeting and all(distance_squared(x, meeting[0]) <= TINY - meeting[1] for x in points):
                yield -meeting[1], meeting[0], [newest, *others]


class Intersection:
    def __init__(self, centers, radii_squared):
        self.balls = [([decimal(x) for x in c], decimal(r)) for c, r in zip(centers, radii_squared)]
        self.dimension = n = len(centers[0])
        meetings = (_meet(some) for size in range(1, n + 1) for some in combinations(self.balls, size))
        self.spheres = [meeting for meeting in meetings if meeting and meeting[1] > -TINY]
        self._bracket = None

    def holds(self, point):
        return all(distance_squared(point, center) <= radius + CLOSE for center, radius in self.balls)

    def farthest(self, z):
        """(f(z), a farthest point), or None if the intersection is empty. Such a point is a pole of some sphere."""
        axes = [[Decimal(i == j) for i in range(self.dimension)] for j in range(self.dimension)]
        poles = []
        for center, radius, normals in self.spheres:
            directions = (_across(u, normals) for u in (plus(center, -1, z), *axes))
            direction = next(u for u in directions if dot(u, u) > TINY)
            length = (max(radius, Decimal(0)) / dot(direction, direction)).sqrt()
            poles += [plus(center, length, direction), plus(center, -length, direction)]
        ranked = sorted(((distance_squared(x, z), x) for x in poles), reverse=True)
        return next((pair for pair in ranked if self.holds(pair[1])), None)

    def bracket(self):
        """Bounds on v: the smallest ball around some points, and f at its center."""
        if self._bracket is None:
            upper, point = self.farthest(self.balls[0][0])
            lower, center, support, points = 0, point, [point], [point]
            for _ in range(200):
                reach, point = max((distance_squared(x, center), x) for x in points)
                if reach <= lower + CLOSE:
                    reach, point = self.farthest(center)
                    upper = min(upper, reach)
                    points.append(point)
                if upper <= lower + CLOSE:
                    break
                lower, center, support = min(_smallest_ball_through(point, support))
            self._bracket = lower, upper
        return self._bracket


@cache
def _intersection(centers, radii_squared):
    return Intersection(centers, radii_squared)


def _agrees(bounds, lower, upper):
    slack = 100 * CLOSE * (1 + abs(upper))
    return Decimal(bounds["lower"]) <= upper + slack and lower - slack <= Decimal(bounds["upper"])


def _alpha(field):
    """The root of the field, by bisection."""
    low, high = map(decimal, field["interval"])

    def is_positive(x):
        return _at(field["polynomial"], x) > 0

    for _ in range(4 * PRECISION):
        middle = (low + high) / 2
        low, high = (middle, high) if is_positive(middle) == is_positive(low) else (low, middle)
    return low


def _at(coefficients, x):
    return reduce(lambda total, coefficient: total * x + decimal(coefficient), reversed(coefficients), 0)


def _evaluated(value, alpha):
    if isinstance(value, list):
        return [_evaluated(entry, alpha) for entry in value]
    if not isinstance(value, dict):
        return value
    return _at(value["alpha"], alpha) if "alpha" in value else {key: _evaluated(value[key], alpha) for key in value}


def is_true(certificate, report):
    """Whether all that a `verified` report (as JSON) says about the certificate's problem is so."""
    with localcontext(prec=PRECISION):
        if "field" in certificate:
            certificate = _evaluated(certificate, _alpha(certificate["field"]))
        problem = certificate["problem"]
        omega = _intersection(tuple(map(tuple, problem["centers"])), tuple(problem["radii_squared"]))
        stated = certificate.get("from", certificate.get("center"))
        z = omega.balls[0][0] if stated is None else [decimal(x) for x in stated]
        farthest = omega.farthest(z)
        values = [report[key] for key in ("radius_squared", "distance_squared") if report[key]]
        if farthest is None:
            nothing_attained = all(Decimal(bounds["lower"]) == 0 for bounds in values)
            return report["status"] in ("empty", "bounded") and nothing_attained and report["encloses"] is not False
        reach, truths = farthest[0], [report["status"] != "empty", bool(values)]
        if report["status"] == "point":
            truths.append(omega.farthest(farthest[1])[0] < CLOSE)
        if report["distance_squared"]:
            truths.append(_agrees(report["distance_squared"], reach, reach))
        if report["radius_squared"]:
            truths.append(_agrees(report["radius_squared"], *omega.bracket()))
            if certificate["claim"] == "center" and stated is not None:
                truths.append(_agrees(report["radius_squared"] | {"lower": 0}, reach, reach))
        if report["encloses"] is not None:
            excess = reach - decimal(certificate["radius_squared"])
            truths.append(excess < CLOSE if report["encloses"] else excess > TINY)
        return all(truths)
