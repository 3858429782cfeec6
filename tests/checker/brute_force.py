"""f(z), v and the extent by trying every subset, in 70-digit decimals. It knows nothing of certificates' rules."""

import json
from decimal import Decimal, localcontext
from fractions import Fraction
from functools import cache, reduce
from itertools import combinations

PRECISION = 70
TINY = Decimal("1e-50")  # rounding noise
CLOSE = Decimal("1e-20")  # what the square root of that noise stays below
NONE = {"A": [], "b": []}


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


def _meet(balls, planes=()):
    """The center, squared radius and normals of the sphere in which spheres and planes meet. None if dependent."""
    (first, first_radius), *others = balls
    center, normals = first, []
    # Each is a plane g·(x − first) = h.
    radical = [(plus(a, -1, first), (distance_squared(a, first) - r + first_radius) / 2) for a, r in others]
    for g, h in (*radical, *((g, h - dot(g, first)) for g, h in planes)):
        normal = _across(g, normals)
        if dot(normal, normal) < TINY:
            return None
        center = plus(center, (h - dot(g, plus(center, -1, first))) / dot(normal, normal), normal)
        normals.append(normal)
    return center, first_radius - distance_squared(center, first), normals


def point_of(value):
    """A list, a vector or a circumcenter."""
    if isinstance(value, list):
        return list(map(decimal, value))
    if "circumcenter" in value:
        return _meet([(point_of(point), 0) for point in value["circumcenter"]])[0]
    return plus(point_of(value["base"]), decimal(value["radicand"]).sqrt(), point_of(value["step"]))


def _smallest_ball_through(newest, points):
    for size in range(len(newest) + 1):
        for others in combinations(points, size):
            meeting = _meet([(point, 0) for point in (newest, *others)])
            if meeting and all(distance_squared(x, meeting[0]) <= TINY - meeting[1] for x in points):
                yield -meeting[1], meeting[0], [newest, *others]


class Intersection:
    """The points that lie in every half-space, and in all but at most `wrong` of the rings."""

    def __init__(self, problem, wrong=0):
        self.balls = [(point_of(c), decimal(r)) for c, r in zip(problem["centers"], problem["radii_squared"])]
        self.inner = list(map(decimal, problem.get("inner_radii_squared", [0] * len(self.balls))))
        self.planes = [(point_of(g), decimal(h)) for g, h in zip(*map(problem.get("halfspaces", NONE).get, "Ab"))]
        self.wrong, self.dimension, self._bracket = wrong, len(self.balls[0][0]), None
        spheres = self.balls + [(center, inner) for (center, _), inner in zip(self.balls, self.inner) if inner]
        meetings = (
            _meet(some, planes)
            for size in range(1, self.dimension + 1)
            for count in range(size)
            for some in combinations(spheres, size - count)
            for planes in combinations(self.planes, count)
        )
        self.spheres = [meeting for meeting in meetings if meeting and meeting[1] > -TINY]
        flats = (_meet(spheres[:1], planes) for planes in combinations(self.planes, self.dimension))
        self.vertices = [meeting[0] for meeting in flats if meeting]

    def holds(self, point):
        rings = zip(self.inner, self.balls)
        missed = sum(not inner - CLOSE <= distance_squared(point, a) <= outer + CLOSE for inner, (a, outer) in rings)
        return missed <= self.wrong and all(dot(g, point) <= h + CLOSE for g, h in self.planes)

    def _best(self, value, uphill):
        """(the greatest value, a point with it), or None without a point. That is a pole of a sphere, or a vertex."""
        axes = [[Decimal(i == j) for i in range(self.dimension)] for j in range(self.dimension)]
        poles = list(self.vertices)
        for center, radius, normals in self.spheres:
            directions = (_across(u, normals) for u in (uphill(center), *axes))
            direction = next(u for u in directions if dot(u, u) > TINY)
            length = (max(radius, Decimal(0)) / dot(direction, direction)).sqrt()
            poles += [plus(center, length, direction), plus(center, -length, direction)]
        ranked = sorted(((value(x), x) for x in poles), reverse=True)
        return next((pair for pair in ranked if self.holds(pair[1])), None)

    def farthest(self, z):
        return self._best(lambda x: distance_squared(x, z), lambda center: plus(center, -1, z))

    def highest(self, direction):
        return self._best(lambda x: dot(direction, x), lambda center: direction)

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
def _intersection(text):
    return Intersection(json.loads(text))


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


def _is_a_conflict(problem, report):
    named = {key: [problem[key][ball] for ball in report["conflict"]] for key in problem.keys() - {"halfspaces"}}
    named["halfspaces"] = {
        key: [column[k] for k in report.get("conflict_halfspaces", ())]
        for key, column in problem.get("halfspaces", NONE).items()
    }
    omega = Intersection(named)
    return omega.farthest(omega.balls[0][0]) is None


def _is_the_extent(omega, direction, extent):
    def agrees(bounds, value):
        return _agrees({"lower": bounds["lower"] or "-inf", "upper": bounds["upper"] or "inf"}, value, value)

    greatest, least = omega.highest(direction)[0], -omega.highest([-x for x in direction])[0]
    return agrees(extent["least"], least) and agrees(extent["greatest"], greatest)


def is_true(certificate, report):
    """Whether all that a `verified` report (as JSON) says about the certificate's problem is so."""
    with localcontext(prec=PRECISION):
        if "field" in certificate:
            certificate = _evaluated(certificate, _alpha(certificate["field"]))
        problem = certificate["problem"]
        omega = _intersection(json.dumps(problem, default=str))
        stated = certificate.get("from", certificate.get("center"))
        z = omega.balls[0][0] if stated is None else point_of(stated)
        farthest, extents = omega.farthest(z), report.get("extents", [])
        values = [report[key] for key in ("radius_squared", "distance_squared") if report[key]]
        if farthest is None:
            if report["conflict"] and not _is_a_conflict(problem, report):
                return False
            attained = [Decimal(bounds["lower"]) for bounds in values]
            attained += [extent[key] for extent in extents for key in ("least_point", "greatest_point")]
            return report["status"] in ("empty", "bounded") and not any(attained) and report["encloses"] is not False
        reach, truths = farthest[0], [report["status"] != "empty", bool(values or extents)]
        for direction, extent in zip(certificate.get("directions", ()), extents):
            truths.append(_is_the_extent(omega, point_of(direction), extent))
        if report["status"] == "point":
            truths.append(omega.farthest(farthest[1])[0] < CLOSE)
        if report["distance_squared"]:
            truths.append(_agrees(report["distance_squared"], reach, reach))
        if report["radius_squared"]:
            truths.append(_agrees(report["radius_squared"], *omega.bracket()))
            if certificate["claim"] == "center" and stated is not None:
                truths.append(_agrees(report["radius_squared"] | {"lower": 0}, reach, reach))
        if report["encloses"] is not None:
            size = certificate["radius_squared"]
            excess = reach - (
                distance_squared(point_of(size["through"]), z) if isinstance(size, dict) else decimal(size)
            )
            truths.append(excess < CLOSE if report["encloses"] else excess > TINY)
        return all(truths)
