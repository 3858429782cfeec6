"""Rational points of Ω_K, and the lower bound that they give."""

from collections.abc import Sequence

from flint import fmpq

from chebball._budget import Budget
from chebball._convex.lift import Lift, is_nonnegative, lifted
from chebball._convex.sqp import solve_sqp
from chebball._numbers.arithmetic.algebraic import Number
from chebball._numbers.arithmetic.linear import log2, quotient
from chebball._numbers.arithmetic.rationals import Rationals, Vector, rationals
from chebball._numbers.arithmetic.rounding import TEN, last_place, on_grid
from chebball._numbers.geometry.point import Point
from chebball._rules.lower import Spread


def missed_balls(lift: Lift, point: Point) -> list[int]:
    rational, irrational = map(lift.slacks, point.lifted())
    return [ball for ball, slack in enumerate(zip(rational, irrational)) if not is_nonnegative(*slack, point.radicand)]


def rounded(point: Sequence[Number], size: Number, digits: int) -> Rationals:
    """Decimals that are as fine as so many digits of the length √size."""
    unit = last_place(fmpq(2) ** (log2(size) // 2), digits)
    return tuple(on_grid(entry, unit) for entry in point)


class Points:
    """`spread` and `center` are those of the smallest ball around the points, as of the last `find_ball`.

    A point is kept to about so many `digits` of the size of its own intersection.
    """

    def __init__(self, lift: Lift, radii_squared: Vector, digits: int, budget: Budget) -> None:
        self._lift, self._radii_squared, self._digits, self._budget = lift, radii_squared, digits, budget
        self._points: dict[Vector, None] = {}
        self.spread: Spread | None = None
        self.center: Vector = ()

    def __len__(self) -> int:
        return len(self._points)

    def add(self, point: Point, balls: Sequence[int]) -> None:
        """Add the deepest point of these balls, if they meet, and one near `point`, which is in them or nearly so."""
        lift = self._lift.among(balls)
        sqp = solve_sqp(lift, self._budget)
        if sqp.value >= 0:
            self._points[sqp.center] = None
        if sqp.value <= 0:
            return
        # Each slack at the deepest point is at least q, so it has the room q/2r on all sides. That sets the precision.
        room_squared = sqp.value**2 / (4 * max(self._radii_squared[ball] for ball in balls))
        shift = 4 * self._digits + 8 - log2(room_squared) // 2
        copy = tuple(entry / fmpq(2) ** shift for entry in point.fixed_point(shift))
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
        self._points[short] = None

    def find_ball(self) -> None:
        if not (points := list(self._points)):
            return
        sqp = solve_sqp(Lift.of(points, [fmpq(0)] * len(points)), self._budget)
        weights = [fmpq((weight * TEN**self._digits).ceil()) for weight in rationals(sqp.weights)]
        self.spread, self.center = Spread.of([Point.of(points[place]) for place in sqp.support], weights), sqp.center
