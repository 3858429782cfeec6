"""Points of Ω_K, and the lower bound that they give."""

from collections.abc import Hashable, Sequence

from flint import fmpq

from chebball._budget import Budget
from chebball._convex.lift import Lift, lifted
from chebball._convex.sqp import solve_sqp
from chebball._corners.findings import OnePoint, Optimal
from chebball._corners.objectives import FixedOrigin
from chebball._corners.region import Region
from chebball._corners.search import search
from chebball._numbers.arithmetic.algebraic import Number
from chebball._numbers.arithmetic.linear import log2, quotient
from chebball._numbers.arithmetic.rationals import Rationals, Vector, rationals
from chebball._numbers.arithmetic.rounding import TEN, last_place, on_grid
from chebball._numbers.geometry.point import Point
from chebball._rules.lower import Spread


def rounded(point: Sequence[Number], size: Number, digits: int) -> Rationals:
    """Decimals that are as fine as so many digits of the length √size."""
    unit = last_place(fmpq(2) ** (log2(size) // 2), digits)
    return tuple(on_grid(entry, unit) for entry in point)


class Points:
    """`spread` and `center` are those of the smallest ball around the points, as of the last `find_ball`.

    Each point is kept under a rational copy, which is the point itself wherever balls alone cut out Ω_K. It has about
    so many `digits` of the size of its own intersection.
    """

    def __init__(self, lift: Lift, radii_squared: Vector, digits: int, budget: Budget) -> None:
        self._lift, self._radii_squared, self._digits, self._budget = lift, radii_squared, digits, budget
        self._points: dict[Vector, Point] = {}
        self._distinct: set[Hashable] = set()
        self.spread: Spread | None = None
        self.center: Vector = ()

    def __len__(self) -> int:
        return len(self._points)

    def add(self, point: Point, rows: Sequence[int]) -> None:
        """The point is in these rows."""
        if self._lift.has_only_balls:
            self._add_near(point, rows)
        elif (identity := point.identity()) not in self._distinct:
            self._distinct.add(identity)
            # Two points of so few bits differ by far more than their copies do from them.
            shift = 4 * (self._digits + point.bit_size() + point.denominator.height_bits()) + 16
            copy = point.rational_copy(shift)
            exact = point.reduced()
            self._points[copy if any(exact.step) else exact.parts()[0]] = exact

    def add_proposed(self, point: Vector, rows: Sequence[int], center: Vector) -> None:
        """The point is nearly in these rows, and is among their farthest from the center."""
        if self._lift.has_only_balls:
            self._add_near(Point.of(point), rows)
        elif set(self._lift.with_sign(0)) <= set(rows):
            opposite = FixedOrigin(tuple(2 * z - x for z, x in zip(center, point)))  # from there it alone is farthest
            match search(Region(self._lift.among(rows), self._budget), opposite).result:
                case OnePoint(found) | Optimal(points=[found]):
                    self.add(found, rows)

    def _add_near(self, point: Point, balls: Sequence[int]) -> None:
        """Add the deepest point of these balls, if they meet, and one near `point`, which is in them or nearly so."""
        lift = self._lift.among(balls)
        sqp = solve_sqp(lift, self._budget)
        if sqp.value >= 0:
            self._points[sqp.center] = Point.of(sqp.center)
        if sqp.value <= 0:
            return
        # Each slack at the deepest point is at least q, so it has the room q/2r on all sides. That sets the precision.
        room_squared = sqp.value**2 / (4 * max(self._radii_squared[ball] for ball in balls))
        shift = 4 * self._digits + 8 - log2(room_squared) // 2
        copy = point.rational_copy(shift)
        # A slack is concave, so it is above its chord from the deepest point to the copy.
        ends = lifted(sqp.center, fmpq(0)), lifted(copy, fmpq(0))
        inner, outer = map(lift.slacks, ends)
        chords = ((first * ends[1][-1], last * ends[0][-1]) for first, last in zip(inner, outer) if last < 0)
        share = min((quotient(first, first - last) for first, last in chords), default=fmpq(1)) * (
            1 - TEN**-self._digits
        )
        inside = [start + share * (end - start) for start, end in zip(sqp.center, copy)]
        digits = self._digits + 1
        while not lift.contains(Point.of(short := rounded(inside, room_squared, digits))):
            digits += 1
        self._points[short] = Point.of(short)

    def find_ball(self) -> None:
        if not (points := list(self._points)):
            return
        sqp = solve_sqp(Lift.of(points, [fmpq(0)] * len(points)), self._budget)
        weights = [fmpq((weight * TEN**self._digits).ceil()) for weight in rationals(sqp.weights)]
        self.spread = Spread.of([self._points[points[place]] for place in sqp.support], weights)
        self.center = sqp.center
