"""The problem: p balls in n dimensions, which may have holes, and half-spaces."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from copy import copy
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from itertools import chain, islice
from typing import cast

from flint import fmpq

from chebball._constraints import (
    Side,
    narrowed,
    read_box,
    read_centers,
    read_halfspaces,
    read_sizes,
    require_rings,
    squares,
)
from chebball._errors import InputError, UndecidedError
from chebball._numbers.arithmetic.algebraic import Algebraic, Number, NumberField, field_of
from chebball._numbers.arithmetic.doubles import Doubles
from chebball._numbers.arithmetic.extensions import in_one_field
from chebball._numbers.arithmetic.rationals import (
    Vector,
    field_to_json,
    is_integers,
    to_items,
    to_json,
    to_json_list,
)
from chebball._numbers.real import Real
from chebball._numbers.text.inputs import to_numbers, to_public

_MOST_NUMBERS_SHOWN = 200


@dataclass(frozen=True)
class ExactBalls:
    """The numbers of a `Balls`, as the solver computes with them."""

    coordinates: tuple[tuple[int, ...] | Vector, ...] | Doubles
    """The centers as they were read: one that is all in Python's integers has stayed so."""
    radii_squared: Vector
    radii: Vector | None = None
    """Each irrational radius is in a field of its own: only its square has to be in `field`."""
    field: NumberField | None = None
    """If there is one, all numbers but the radii are its elements. None for a rational problem."""
    inner_radii_squared: Vector = ()
    """One for each ball, or none if no ball has a hole."""
    inner_radii: Vector | None = None
    halfspaces: tuple[Side, ...] = ()

    @property
    def has_only_balls(self) -> bool:
        return not self.inner_radii_squared and not self.halfspaces

    @cached_property
    def holes(self) -> tuple[int, ...]:
        """The balls that have one. The rows of a certificate are the balls, then these holes, then the half-spaces."""
        return tuple(ball for ball, size in enumerate(self.inner_radii_squared) if size)

    def _others(self) -> Iterator[Number]:
        """All numbers of the rows but the centers."""
        sides = ((*side.normal, side.bound) for side in self.halfspaces)
        return chain(self.radii_squared, self.inner_radii_squared, *sides)

    @cached_property
    def centers(self) -> tuple[Vector, ...]:
        return tuple(tuple(map(fmpq, row)) if is_integers(row) else cast(Vector, row) for row in self.coordinates)

    def in_one_field(self, others: Vector = ()) -> tuple["ExactBalls", Vector]:
        """The balls and some other numbers, all in the field that they generate together."""
        try:
            field, numbers = in_one_field(chain(*self.coordinates, self._others(), others), self.field)
        except UndecidedError as error:
            raise InputError(f"the numbers cannot be taken together: {error}") from None
        rest = iter(numbers)
        centers = tuple(tuple(islice(rest, len(center))) for center in self.coordinates)
        outer, inner = (tuple(islice(rest, len(sizes))) for sizes in (self.radii_squared, self.inner_radii_squared))
        sides = tuple(Side(tuple(islice(rest, len(side.normal))), next(rest)) for side in self.halfspaces)
        moved = replace(self, coordinates=centers, radii_squared=outer, inner_radii_squared=inner, halfspaces=sides)
        return replace(moved, field=field), tuple(rest)

    def to_json(self) -> dict[str, object]:
        """The problem as the checker is given it. A certificate has the `field` beside its `problem`."""
        rows, sizes = self.coordinates, to_json_list(self.radii_squared)
        centers = rows.to_json() if isinstance(rows, Doubles) else list(map(to_json_list, rows))
        field = {} if self.field is None else {"field": field_to_json(self.field)}
        problem: dict[str, object] = {**field, "centers": centers, "radii_squared": sizes}
        if self.inner_radii_squared:
            problem["inner_radii_squared"] = to_json_list(self.inner_radii_squared)
        if self.halfspaces:
            normals, bounds = zip(*self.halfspaces)
            problem["halfspaces"] = {"A": list(map(to_json_list, normals)), "b": to_json_list(bounds)}
        return problem


def exact(balls: "Balls") -> ExactBalls:
    return balls._exact


def labels_as_read(balls: "Balls") -> tuple[str, ...] | None:
    """Unlike the plain strings of `labels`, those from a table know their short forms."""
    return balls._labels


def with_numbers(balls: "Balls", numbers: Vector) -> tuple["Balls", Vector]:
    """Equal balls and equal numbers, in one field. A question about both is put, and certified, in that field."""
    if exact(balls).field is None and field_of(numbers) is None:
        return balls, numbers
    extended = copy(balls)
    extended._exact, numbers = exact(balls).in_one_field(numbers)
    return extended, numbers


def as_balls(points: Doubles) -> "Balls":
    """Balls of the radius 0, without a look at each."""
    balls = Balls(points[:1], radii_squared=0)
    balls._exact = ExactBalls(points, exact(balls).radii_squared * len(points))
    return balls


def require_rational(balls: "Balls", question: str) -> "Balls":
    if exact(balls).field is not None:
        raise InputError(f"{question} takes only rational coordinates and squared radii; round the others first")
    return balls


def require_only_balls(balls: "Balls", question: str) -> "Balls":
    if not exact(balls).has_only_balls:
        raise InputError(f"{question} is stated for balls alone, and takes no inner radii or half-spaces")
    return balls


def _with_holes(given: ExactBalls, margin: Number, radii: object, sizes: object, inner_margin: object) -> ExactBalls:
    """With inner `radii`, or their squares as `sizes`, or else with the ranges as they were before the `margin`."""
    count, inner = len(given.radii_squared), None
    (narrowing,) = to_numbers([0 if inner_margin is None else inner_margin], "inner_margin")
    if radii is not None and sizes is not None:
        raise InputError("give either inner_radii or inner_radii_squared")
    if radii is not None:
        inner, name = narrowed(read_sizes(radii, "inner_radii", count), narrowing), "inner_radii[{}]"
    elif inner_margin is None:
        name = "inner_radii_squared[{}]"
    elif sizes is None and given.radii is not None:
        inner = narrowed(narrowed(given.radii, margin), narrowing)
        name = "with the margins, the inner radius of ball {}"
    else:
        raise InputError("an inner margin needs radii, and not their squares")
    inner_squares = read_sizes(sizes, "inner_radii_squared", count) if inner is None else squares(inner)
    require_rings(inner_squares, given.radii_squared, name)
    return replace(given, inner_radii_squared=inner_squares, inner_radii=inner) if any(inner_squares) else given


class Balls:
    """Balls by their centers, and either `radii` or `radii_squared`. One number stands for all the radii.

    Every number is taken exactly. It may be algebraic: an expression such as "sqrt(3)/2", a SymPy number, or a `Real`.
    `margin` is added to every radius. `labels` name the balls in reports.

    With `inner_radii` or `inner_radii_squared`, the region is also at least so far from each center, and 0 is no hole.
    `inner_margin` is taken from every inner radius; without any, it is taken from `radii` to give them.
    `halfspaces=(A, b)` asks for Ax ≤ b. `box` has a pair (low, high) for each axis, with None for no bound, and its
    sides are further half-spaces.
    """

    def __init__(
        self,
        centers: Iterable[Iterable[object]],
        radii: object = None,
        *,
        radii_squared: object = None,
        margin: object = None,
        labels: Iterable[str] | None = None,
        inner_radii: object = None,
        inner_radii_squared: object = None,
        inner_margin: object = None,
        halfspaces: object = None,
        box: object = None,
    ) -> None:
        if (radii is None) == (radii_squared is None):
            raise InputError("give either radii or radii_squared")
        coordinates = read_centers(centers)
        count, dimension = len(coordinates), len(coordinates[0])
        (widening,) = to_numbers([0 if margin is None else margin], "margin")
        if radii is not None:
            sizes = read_sizes(radii, "radii", count, widening)
            given = ExactBalls(coordinates, squares(sizes), sizes)
        elif margin is not None:
            raise InputError("a margin needs radii: with squared radii, each sum could need its own irrational number")
        else:
            given = ExactBalls(coordinates, read_sizes(radii_squared, "radii_squared", count))
        if inner_radii is not None or inner_radii_squared is not None or inner_margin is not None:
            given = _with_holes(given, widening, inner_radii, inner_radii_squared, inner_margin)
        sides = [] if halfspaces is None else read_halfspaces(halfspaces, dimension)
        sides += [] if box is None else read_box(box, dimension)
        given = replace(given, halfspaces=tuple(sides)) if sides else given
        numbers = chain(given._others(), *(row for row in coordinates if not is_integers(row)))
        self._exact: ExactBalls = given.in_one_field()[0] if Algebraic in set(map(type, numbers)) else given
        self._labels = None if labels is None else tuple(map(str, to_items(labels, "labels")))
        if self._labels is not None and len(self._labels) != len(self):
            raise InputError(f"there are {len(self)} centers but {len(self._labels)} labels")

    @property
    def dimension(self) -> int:
        """The number n of coordinates. `len(balls)` is the number p of balls."""
        return len(self._exact.coordinates[0])

    @property
    def centers(self) -> tuple[tuple[Fraction | Real, ...], ...]:
        """The centers, as Fractions, and as Reals where they are irrational."""
        return tuple(tuple(map(to_public, center)) for center in self._exact.centers)

    @property
    def radii(self) -> tuple[Fraction | Real, ...] | None:
        """The radii with their margin, or None if the balls were given by squared radii."""
        return None if self._exact.radii is None else tuple(map(to_public, self._exact.radii))

    @property
    def radii_squared(self) -> tuple[Fraction | Real, ...]:
        """The squared radii, with their margin."""
        return tuple(map(to_public, self._exact.radii_squared))

    @property
    def inner_radii(self) -> tuple[Fraction | Real, ...] | None:
        """The inner radii less their margin, or None if there is no hole or they were given by their squares."""
        return None if self._exact.inner_radii is None else tuple(map(to_public, self._exact.inner_radii))

    @property
    def inner_radii_squared(self) -> tuple[Fraction | Real, ...] | None:
        """The squared inner radii, or None if there is no hole."""
        return tuple(map(to_public, self._exact.inner_radii_squared)) or None

    @property
    def halfspaces(self) -> tuple[tuple[tuple[Fraction | Real, ...], ...], tuple[Fraction | Real, ...]] | None:
        """The pair (A, b), with the sides of the box last, or None if there are no half-spaces."""
        sides = self._exact.halfspaces
        normals = tuple(tuple(map(to_public, side.normal)) for side in sides)
        return (normals, tuple(to_public(side.bound) for side in sides)) if sides else None

    @property
    def labels(self) -> tuple[str, ...] | None:
        """The name of each ball, or None if they have none."""
        return self._labels and tuple(map(str.__str__, self._labels))

    def __len__(self) -> int:
        return len(self._exact.coordinates)

    def _values(self) -> tuple[object, ...]:
        given = self._exact
        return given.centers, given.radii_squared, given.inner_radii_squared, given.halfspaces

    def __eq__(self, other: object) -> bool:
        return self._values() == other._values() if isinstance(other, Balls) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._values())

    def __repr__(self) -> str:
        given = self._exact
        if (len(self) + len(given.halfspaces)) * self.dimension <= _MOST_NUMBERS_SHOWN:
            with suppress(_NoClosedForm):
                arguments = [str(list(map(_written, given.centers)))]
                arguments.append(_sizes_argument("radii", given.radii, given.radii_squared))
                if given.holes:
                    arguments.append(_sizes_argument("inner_radii", given.inner_radii, given.inner_radii_squared))
                if given.halfspaces:
                    normals, bounds = zip(*given.halfspaces)
                    arguments.append(f"halfspaces=({list(map(_written, normals))}, {_written(bounds)})")
                return f"Balls({', '.join(arguments)})"
        holes = f", {len(given.holes):,} with a hole" if given.holes else ""
        sides = f", and {len(given.halfspaces):,} half-spaces" if given.halfspaces else ""
        return f"<Balls: {len(self):,} in {self.dimension:,} dimensions{holes}{sides}>"


class _NoClosedForm(Exception):
    pass


def _written(values: Vector) -> list[object]:
    """As `Balls` reads them back."""
    numbers = zip(values, map(to_public, values))
    written = [number.closed_form() if isinstance(number, Real) else to_json(value) for value, number in numbers]
    if None in written:
        raise _NoClosedForm
    return written


def _sizes_argument(name: str, radii: Vector | None, sizes: Vector) -> str:
    return f"{name}_squared={_written(sizes)}" if radii is None else f"{name}={_written(radii)}"
