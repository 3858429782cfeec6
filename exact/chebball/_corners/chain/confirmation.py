"""From a draft to a chain that holds. Each condition is decided exactly, or by the error bound of proofs/search.md."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np
from flint import arb, ctx, fmpq, fmpq_mat, fmpz

from chebball._budget import Budget
from chebball._convex.frame import Floats, FloatsFail, squared_lengths
from chebball._convex.lift import Lift, lifted
from chebball._convex.smallest_ball import Enclosing
from chebball._corners.chain.exits import Exits
from chebball._corners.chain.growth import Draft
from chebball._corners.chain.polyhedron import Indices, Mask, Polyhedron, facets
from chebball._corners.chain.witnesses import FINEST_BITS, power_of_two_below
from chebball._numbers.arithmetic.algebraic import enclose
from chebball._numbers.arithmetic.intervals import precisions
from chebball._numbers.arithmetic.linear import distance_squared, dot
from chebball._numbers.arithmetic.rationals import Vector, rationals, to_rational
from chebball._numbers.geometry.point import Point
from chebball._numbers.geometry.spheres import Ball
from chebball._rules.chain import Chain

_ENTRIES_PER_CHUNK = 1 << 18
_UNDERFLOW = 2.0**-900
_SHARE_IN_FRACTIONS = 0.002


class NearTie(FloatsFail):
    """An exit that was to be a corner misses a ball."""


def _require(holds: object) -> None:
    if not holds:
        raise FloatsFail


def _error(terms: Floats, dimension: int) -> Floats:
    """Of a slack or a product with a wall, given the sum of the sizes of its terms."""
    return (2 * dimension + 10) * 2.0**-53 * terms + _UNDERFLOW


class Confirmation:
    """Raises FloatsFail unless the draft can be made to hold."""

    def __init__(self, lift: Lift, polyhedron: Polyhedron, draft: Draft, exits: Exits, budget: Budget) -> None:
        self._lift, self._polyhedron, self._draft, self._budget = lift, polyhedron, draft, budget
        self._frame, self._bases, radius = polyhedron.frame, draft.bases, draft.ball.radius_squared**0.5
        _require(2.0**-100 < radius < 2.0**100 and (abs(draft.root.apex) < 2.0**110).all())
        _require(np.diff(np.sort(draft.bases)).all())
        _require(np.isfinite(draft.root.sentinel).all() and np.isfinite(polyhedron.offsets)[draft.bases].all())
        self._grid = float(power_of_two_below(radius * 2.0**-FINEST_BITS))
        steps = np.rint((draft.witnesses - draft.root.apex) / self._grid)
        _require((abs(steps) < 2.0**53).all() and (abs(draft.walls) < 2.0**53).all() and (draft.behind >= 0).all())
        self._steps, self._witnesses = steps.astype(np.int64), draft.root.apex + steps * self._grid
        self._walls = draft.walls.astype(np.int64)
        self._apex = rationals(self._frame.exactly(draft.root.apex))
        self._exits: list[Point] = []
        self._source, self._numbers = exits, dict[int, int]()  # the mark of each exit, by its identity

    def _chunks(self, count: int, entries: int) -> Iterator[slice]:
        size = max(1, _ENTRIES_PER_CHUNK // entries)
        for start in range(0, count, size):
            self._budget.check()
            yield slice(start, start + size)

    def _k3_root(self) -> None:
        centers = [rationals(self._lift.center(ball)) for ball in self._bases[0].tolist()]
        columns = fmpq_mat([[*center, fmpq(1)] for center in centers]).transpose()
        _require(
            columns.det() != 0 and min(columns.solve(fmpq_mat([[x] for x in (*self._apex, fmpq(1))])).entries()) > 0
        )

    def _k4_walls(self) -> None:
        bases, apex = self._bases[1:], self._draft.root.apex
        for chunk in self._chunks(len(bases), bases.shape[1] ** 2):
            centers = self._polyhedron.centers[bases[chunk]]
            walls = self._walls[self._draft.behind[chunk], :, None].astype(float)
            _require(((centers - apex) @ walls > _error((abs(centers) + abs(apex)) @ abs(walls), len(apex))).all())

    def _k5_unpaired(self) -> Mask:
        """Hashes propose pairs of equal facets. Every other facet needs a mark."""
        (unpaired, pairs), size = self._polyhedron.unpaired(self._bases), self._bases.shape[1]
        for chunk in self._chunks(pairs.shape[1], size):
            left, right = (np.sort(facets(self._bases[side // size], side % size)) for side in pairs[:, chunk])
            _require((left == right).all())
        return unpaired

    def _k6_marks(self, marks: Indices) -> None:
        """Takes away each mark that is not proved."""
        if not len(self._witnesses):
            return
        size = self._bases.shape[1]
        rows = np.column_stack([self._polyhedron.normals, self._polyhedron.offsets])
        lifts = np.column_stack([self._witnesses, squared_lengths(self._witnesses), np.ones(len(self._witnesses))])
        for chunk in self._chunks(len(marks), size * size):
            points, balls = lifts[marks[chunk]], rows[self._bases[chunk]].transpose(0, 2, 1)
            outside = points @ balls < -_error(abs(points) @ abs(balls), size - 1)
            marks[chunk][~(outside | np.eye(size, dtype=bool)).all(axis=2)] = -1

    def _k1_k2_k8_sentinel(self, ball: Ball) -> Vector:
        x, y = self._draft.root.sentinel[:-1], self._draft.root.sentinel[-1]
        position, depth = self._frame.exactly(x), to_rational(y - x @ x) * self._frame.unit**2
        _require(min(self._lift.slacks(lifted(position, depth))) >= 0)
        # The ball holds every witness. So ℓ_c(s) > (R + |c − z|)² gives K8.
        with ctx.workprec(self._precision(ball)):
            center, radius_squared, _ = ball.enclose()
            shift = sum(((z - c) * (z - c) for z, c in zip(center, self._apex)), arb(0)).nonnegative_part().sqrt()
            _require(enclose(distance_squared(position, self._apex) + depth) > (radius_squared.sqrt() + shift) ** 2)
        _require(ball.is_below(lifted(position, depth)))
        return *position, dot(position, position) + depth

    def _precision(self, ball: Ball) -> int:
        for bits in precisions(1 << 16):
            with ctx.workprec(bits):
                center, radius_squared, _ = ball.enclose()
                widths = radius_squared.rad() + sum(z.rad() for z in center) * radius_squared.sqrt()
                if widths * 2**70 < radius_squared:
                    return bits
        raise FloatsFail

    def _k7_within(self, ball: Ball) -> Mask:
        with ctx.workprec(self._precision(ball)):
            center, radius_squared, _ = ball.enclose()
            moved = [(z - at) / self._frame.unit for z, at in zip(center, rationals(self._frame.origin))]
            near = np.array([float(z.mid()) for z in moved])
            rounding = 2.0**-52 * float(abs(self._witnesses).sum(axis=1).max(initial=0))
            inner = radius_squared.sqrt() / self._frame.unit - sum(abs(z - x) for z, x in zip(moved, near.tolist()))
            radius = max(0.0, float((inner - rounding).lower()))
        distances = squared_lengths(self._witnesses - near)
        return distances + _error(distances, len(near)) < radius * radius

    def _close_ties(self, marks: Indices, tied: Mask, only_by_corners: bool) -> None:
        owners, edges = np.nonzero(tied)
        numbers = []
        for found in self._source.of(self._bases[owners], edges):
            if only_by_corners and found.misses is not None:
                raise NearTie
            if id(found) not in self._numbers:
                self._numbers[id(found)] = len(self._witnesses) + len(self._exits)
                self._exits.append(found.point)
            numbers.append(self._numbers[id(found)])
        marks[owners, edges] = numbers

    def chain(
        self, ball_around: Callable[[Sequence[Point]], Enclosing], *, only_by_corners: bool = False
    ) -> tuple[Enclosing, Chain]:
        """`ball_around` gives the ball to prove. It must hold the exits that it is given."""
        self._k3_root()
        self._k4_walls()
        unpaired = self._k5_unpaired()
        marks = np.where(unpaired, self._draft.marks, -1)
        self._k6_marks(marks)
        while True:
            self._close_ties(marks, unpaired & (marks < 0), only_by_corners)
            enclosing = ball_around(self._exits)
            doubtful = np.isin(marks, np.flatnonzero(~self._k7_within(enclosing.ball)))
            if not doubtful.any():
                return enclosing, self._written(marks, self._k1_k2_k8_sentinel(enclosing.ball))
            marks[doubtful] = -1

    def _written(self, marks: Indices, sentinel: Vector) -> Chain:
        """Only the witnesses in use, in a unit that makes nearly all of them whole."""
        rounded = len(self._steps)
        in_use = np.zeros(rounded + len(self._exits) + 1, dtype=bool)
        in_use[marks] = True
        used = np.flatnonzero(in_use[:rounded])
        bits = np.bitwise_or.reduce(self._steps[used], axis=1) | 1 << 53
        factor = int(np.sort(bits & -bits)[int(_SHARE_IN_FRACTIONS * len(used))]) if len(used) else 1 << FINEST_BITS
        whole, fractional = used[bits % factor == 0], used[bits % factor != 0]
        unit, apex = to_rational(self._grid) * factor * self._frame.unit, Point.of(self._apex)
        others = [Point.of_quotients(list(map(fmpz, row)), fmpz(factor)) for row in self._steps[fractional].tolist()]
        others += [_in_units(point.minus(apex), unit) for point in self._exits]
        order = np.concatenate([whole, fractional, rounded + np.arange(len(self._exits))])
        places = np.full(len(in_use), -1, dtype=np.int32)
        places[order] = np.arange(len(order))
        behind, steps = self._draft.behind, self._steps[whole] // factor
        return Chain(self._apex, sentinel, self._bases, self._walls, behind, unit, steps, others, places[marks])


def _in_units(point: Point, unit: fmpq) -> Point:
    base, step = ([entry * unit.q for entry in part] for part in (point.base, point.step))
    return Point(base, step, point.radicand, point.denominator * unit.p)
