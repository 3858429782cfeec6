"""The checker sees only the certificate, but it is the result that gets printed. Do the two say the same?"""

from collections.abc import Sequence
from decimal import Context, Decimal
from typing import Any

from flint import arb, ctx, fmpq

from chebball._balls import exact
from chebball._numbers.intervals import precisions
from chebball._numbers.linear import dot
from chebball._numbers.point import Point
from chebball._numbers.real import Real, lazy
from chebball._questions.results import CenterResult, Certified, FarthestResult, to_reals

_REPORTED = Context(prec=21, Emin=-(10**9), Emax=10**9)  # the digits of the checker's bounds
_CENTER_BITS = 150


def agrees(result: Certified, proved: dict[str, Any]) -> bool:
    """`proved` is the checker's report on the result's certificate, which it has verified."""
    if isinstance(result, CenterResult):
        return _same_value(result, proved, "radius_squared") and _same_center(result)
    if isinstance(result, FarthestResult):
        return _same_value(result, proved, "distance_squared") and _same_point(result)
    if proved["claim"] == "enclosure":
        return vars(result)["encloses"] == proved["encloses"] and agrees(vars(result)["farthest"], proved)
    if proved["claim"] == "partition":
        signs, stated = vars(result)["signs"], result.certificate
        same_answer = (vars(result)["partition"], signs and list(signs)) == (stated["partition"], stated["signs"])
        return same_answer and agrees(vars(result)["optimum"], proved)
    return True


def _same_value(result: CenterResult | FarthestResult, proved: dict[str, Any], key: str) -> bool:
    if proved["status"] != result.status:
        return False
    if result.bounds is None:
        return proved[key] is None
    # Each end is rounded outwards, so the number that it stands for is at most two steps further in.
    lower, upper = (Decimal(proved[key][end]) for end in ("lower", "upper"))
    above_lower = lower and _REPORTED.next_plus(_REPORTED.next_plus(lower))
    below_upper = upper and _REPORTED.next_minus(_REPORTED.next_minus(upper))
    return lower <= result.bounds[0] <= above_lower and below_upper <= result.bounds[1] <= upper


def _read_point(vector: Any) -> Point:
    if isinstance(vector, list):
        return Point.of(list(map(fmpq, vector)))
    base, step = (list(map(fmpq, vector[part])) for part in ("base", "step"))
    return Point.along(base, step, fmpq(vector["radicand"]))


def _stated_point(result: Certified, key: str) -> tuple[Real, ...] | None:
    """The point under `key`, or the only point of the intersection, which is the weighted mean of the centers."""
    certificate = result.certificate
    if certificate["status"] == "point":
        weights = list(map(fmpq, certificate["weights"]["values"]))
        centers = [exact(result.balls).centers[ball] for ball in certificate["weights"]["balls"]]
        return to_reals(Point.of([dot(weights, axis) / sum(weights) for axis in zip(*centers)]))
    return None if certificate.get(key) is None else to_reals(_read_point(certificate[key]))


def _same_point(result: FarthestResult) -> bool:
    return result.point == _stated_point(result, "point")


def _same_center(result: CenterResult) -> bool:
    stated = _stated_point(result, "center")
    if stated is not None or result.status != "optimal":
        return result.center == stated
    support = list(map(_read_point, result.certificate["lower"]["points"]))
    return result.center is not None and _lie_on_sphere(support, result.center, result.radius_squared)


def _lie_on_sphere(points: Sequence[Point], center: Sequence[Real], radius_squared: Real | None) -> bool:
    """Intervals show a center to be wrong if it is off by more than about 10⁻²² of the radius.

    The true center z is a convex combination of the support, so some point x of it has |x − c|² ≥ ρ + |c − z|².
    """
    assert radius_squared is not None
    for bits in precisions(first=256):
        with ctx.workprec(bits):
            middle, size = [lazy(coordinate).enclose() for coordinate in center], lazy(radius_squared).enclose()
            offsets = ([x - c for x, c in zip(point.enclose(), middle)] for point in points)
            excesses = [sum((x * x for x in offset), arb(0)) / size - 1 for offset in offsets]
            if all(abs(excess) * 2**_CENTER_BITS < 1 for excess in excesses):
                return True
            if any(abs(excess) > 0 for excess in excesses):
                break
    return False
