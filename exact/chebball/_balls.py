"""The problem: p balls in n dimensions."""

from collections.abc import Iterable
from copy import copy
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from itertools import chain, islice
from operator import add
from typing import Any, cast

from flint import fmpq

from chebball._errors import InputError, UndecidedError
from chebball._numbers.arithmetic.algebraic import Algebraic, Number, NumberField, field_of
from chebball._numbers.arithmetic.doubles import Doubles
from chebball._numbers.arithmetic.extensions import combine, in_one_field, lowered
from chebball._numbers.arithmetic.rationals import (
    Vector,
    are_all,
    field_to_json,
    is_integers,
    to_items,
    to_json,
    to_json_list,
)
from chebball._numbers.real import Real
from chebball._numbers.text.inputs import to_number, to_numbers, to_public

MAX_DIMENSION = 100_000
MAX_BALLS = 10_000_000


@dataclass(frozen=True)
class ExactBalls:
    """The numbers of a `Balls`, as the solver computes with them."""

    coordinates: tuple[tuple[int, ...] | Vector, ...] | Doubles
    """The centers as they were read: one that is all in Python's integers has stayed so."""
    radii_squared: Vector
    radii: Vector | None = None
    """Each irrational radius is in a field of its own: only its square has to be in `field`."""
    field: NumberField | None = None
    """If there is one, all the coordinates and squared radii are its elements. None for rational balls."""

    @cached_property
    def centers(self) -> tuple[Vector, ...]:
        return tuple(tuple(map(fmpq, row)) if is_integers(row) else cast(Vector, row) for row in self.coordinates)

    def in_one_field(self, others: Vector = ()) -> tuple["ExactBalls", Vector]:
        """The balls and some other numbers, all in the field that they generate together."""
        try:
            field, numbers = in_one_field(chain(*self.coordinates, self.radii_squared, others), self.field)
        except UndecidedError as error:
            raise InputError(f"the numbers cannot be taken together: {error}") from None
        rest = iter(numbers)
        centers = tuple(tuple(islice(rest, len(center))) for center in self.coordinates)
        squares = tuple(islice(rest, len(centers)))
        return replace(self, coordinates=centers, radii_squared=squares, field=field), tuple(rest)

    def to_json(self) -> dict[str, object]:
        """The problem as the checker is given it. A certificate has the `field` beside its `problem`."""
        rows, squares = self.coordinates, to_json_list(self.radii_squared)
        centers = rows.to_json() if isinstance(rows, Doubles) else list(map(to_json_list, rows))
        field = {} if self.field is None else {"field": field_to_json(self.field)}
        return {**field, "centers": centers, "radii_squared": squares}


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


class Balls:
    """Balls by their centers, and either `radii` or `radii_squared`. One number stands for all the radii.

    Every number is taken exactly. It may be algebraic: an expression such as "sqrt(3)/2", a SymPy number, or a `Real`.
    `margin` is added to every radius. `labels` name the balls in reports.
    """

    def __init__(
        self,
        centers: Iterable[Iterable[object]],
        radii: object = None,
        *,
        radii_squared: object = None,
        margin: object = None,
        labels: Iterable[str] | None = None,
    ) -> None:
        if (radii is None) == (radii_squared is None):
            raise InputError("give either radii or radii_squared")
        coordinates = _read_centers(centers)
        if radii is not None:
            (widening,) = to_numbers([0 if margin is None else margin], "margin")
            sizes = _read_sizes(radii, "radii", len(coordinates), widening)
            self._exact = ExactBalls(coordinates, tuple(lowered(radius * radius) for radius in sizes), sizes)
        elif margin is not None:
            raise InputError("a margin needs radii: with squared radii, each sum could need its own irrational number")
        else:
            squares = _read_sizes(radii_squared, "radii_squared", len(coordinates), fmpq(0))
            self._exact = ExactBalls(coordinates, squares)
        rows = (self._exact.radii_squared, *(row for row in coordinates if not is_integers(row)))
        if Algebraic in set(map(type, chain.from_iterable(rows))):
            self._exact = self._exact.in_one_field()[0]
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
    def labels(self) -> tuple[str, ...] | None:
        """The name of each ball, or None if they have none."""
        return self._labels and tuple(map(str.__str__, self._labels))

    def __len__(self) -> int:
        return len(self._exact.coordinates)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Balls):
            return NotImplemented
        return self._exact.centers == other._exact.centers and self._exact.radii_squared == other._exact.radii_squared

    def __hash__(self) -> int:
        return hash((self._exact.centers, self._exact.radii_squared))

    def __repr__(self) -> str:
        radii, squares = self._exact.radii, self._exact.radii_squared
        name, sizes = ("radii_squared", squares) if radii is None else ("radii", radii)
        if len(self) * self.dimension <= 200:
            *centers, written = (list(map(_written, row)) for row in (*self._exact.centers, sizes))
            if None not in chain(*centers, written):
                return f"Balls({centers}, {name}={written})"
        return f"<Balls: {len(self):,} in {self.dimension:,} dimensions>"


def _written(value: Number) -> object:
    number = to_public(value)
    return number.closed_form() if isinstance(number, Real) else to_json(value)


def _read_center(center: object, name: str) -> tuple[int, ...] | Vector:
    """Python's integers stay as they are: converting them would cost more than solving a problem with few balls."""
    items = to_items(center, name)
    return tuple(items) if items and are_all(items, int) else to_numbers(items, name)


def _read_centers(centers: object) -> tuple[tuple[int, ...] | Vector, ...]:
    rows = to_items(centers, "centers")
    if not rows:
        raise InputError("there are no balls")
    if len(rows) > MAX_BALLS:
        raise InputError(f"there are more than {MAX_BALLS:,} balls")
    vectors = tuple(_read_center(row, f"centers[{index}]") for index, row in enumerate(rows))
    dimension = len(vectors[0])
    if not 1 <= dimension <= MAX_DIMENSION:
        raise InputError(f"centers[0] has {dimension:,} coordinates; the dimension must be 1 to {MAX_DIMENSION:,}")
    for index, vector in enumerate(vectors):
        if len(vector) != dimension:
            raise InputError(f"centers[{index}] has {len(vector)} coordinates, but centers[0] has {dimension}")
    return vectors


def _read_size(value: object, name: str, widening: Number) -> Number:
    try:
        size = combine(add, to_number(value), widening) if widening else to_number(value)
    except (InputError, UndecidedError) as error:
        raise InputError(f"{name}: {error}") from None
    if size < 0:
        raise InputError(f"{name} is negative" + (", even with the margin" if widening else ""))
    return size


def _read_sizes(values: Any, name: str, count: int, widening: Number) -> Vector:
    if getattr(values, "ndim", None) == 0:
        values = values.item()
    if isinstance(values, str) or not (isinstance(values, Iterable) or hasattr(values, "tolist")):
        return (_read_size(values, name, widening),) * count
    items = to_items(values, name)
    if len(items) != count:
        raise InputError(f"there are {count} centers but {len(items)} {name}")
    return tuple(_read_size(item, f"{name}[{index}]", widening) for index, item in enumerate(items))
