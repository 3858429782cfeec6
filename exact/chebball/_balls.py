"""The problem: p balls in n dimensions."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

from flint import fmpq

from chebball._errors import InputError
from chebball._numbers.rationals import Vector, to_fraction, to_items, to_json, to_json_list, to_rational, to_vector

MAX_DIMENSION = 100_000
MAX_BALLS = 10_000_000


@dataclass(frozen=True)
class ExactBalls:
    """The numbers of a `Balls`, as the solver computes with them."""

    coordinates: tuple[tuple[int, ...] | Vector, ...]
    """The centers as they were read: one that is all in Python's integers has stayed so."""
    radii_squared: Vector
    radii: Vector | None = None

    @cached_property
    def centers(self) -> tuple[Vector, ...]:
        return tuple(tuple(map(to_rational, center)) for center in self.coordinates)

    def to_json(self) -> dict[str, object]:
        """The `problem` of a certificate."""
        return {
            "centers": list(map(to_json_list, self.coordinates)),
            "radii_squared": list(map(to_json, self.radii_squared)),
        }


def exact(balls: "Balls") -> ExactBalls:
    return balls._exact


class Balls:
    """Balls with rational centers, and either rational `radii` or rational `radii_squared`.

    `margin` is added to every radius. `labels` name the balls in reports.
    """

    def __init__(
        self,
        centers: Iterable[Iterable[object]],
        radii: Iterable[object] | None = None,
        *,
        radii_squared: Iterable[object] | None = None,
        margin: object = None,
        labels: Iterable[str] | None = None,
    ) -> None:
        if (radii is None) == (radii_squared is None):
            raise InputError("give either radii or radii_squared")
        coordinates = _read_centers(centers)
        if radii is not None:
            (widening,) = to_vector([0 if margin is None else margin], "margin")
            sizes = _read_sizes(radii, "radii", len(coordinates), widening)
            self._exact = ExactBalls(coordinates, tuple(radius * radius for radius in sizes), sizes)
        elif margin is not None:
            raise InputError("a margin needs radii: added to the root of a squared radius, it would be irrational")
        else:
            squares = _read_sizes(radii_squared, "radii_squared", len(coordinates), fmpq(0))
            self._exact = ExactBalls(coordinates, squares)
        self._labels = None if labels is None else tuple(map(str, to_items(labels, "labels")))
        if self._labels is not None and len(self._labels) != len(self):
            raise InputError(f"there are {len(self)} centers but {len(self._labels)} labels")

    # The former interface, until its last user has moved.
    @property
    def _centers(self) -> tuple[Vector, ...]:
        return self._exact.centers

    @property
    def _coordinates(self) -> tuple[tuple[int, ...] | Vector, ...]:
        return self._exact.coordinates

    @property
    def _radii(self) -> Vector | None:
        return self._exact.radii

    @property
    def _radii_squared(self) -> Vector:
        return self._exact.radii_squared

    def _to_json(self) -> dict[str, object]:
        return self._exact.to_json()

    @property
    def dimension(self) -> int:
        return len(self._exact.coordinates[0])

    @property
    def centers(self) -> tuple[tuple[Fraction, ...], ...]:
        return tuple(tuple(map(to_fraction, center)) for center in self._exact.centers)

    @property
    def radii(self) -> tuple[Fraction, ...] | None:
        """The radii with their margin, or None if the balls were given by squared radii."""
        return None if self._exact.radii is None else tuple(map(to_fraction, self._exact.radii))

    @property
    def radii_squared(self) -> tuple[Fraction, ...]:
        return tuple(map(to_fraction, self._exact.radii_squared))

    @property
    def labels(self) -> tuple[str, ...] | None:
        return self._labels

    def __len__(self) -> int:
        return len(self._exact.coordinates)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Balls):
            return NotImplemented
        return self._exact.centers == other._exact.centers and self._exact.radii_squared == other._exact.radii_squared

    def __hash__(self) -> int:
        return hash((self._exact.centers, self._exact.radii_squared))

    def __repr__(self) -> str:
        if len(self) * self.dimension > 200:
            return f"<Balls: {len(self):,} in {self.dimension:,} dimensions>"
        radii, squares = self._exact.radii, self._exact.radii_squared
        name, sizes = ("radii_squared", squares) if radii is None else ("radii", radii)
        return f"Balls({self._exact.to_json()['centers']}, {name}={list(map(to_json, sizes))})"


def _read_center(center: object, name: str) -> tuple[int, ...] | Vector:
    """Python's integers stay as they are: converting them would cost more than solving a problem with few balls."""
    items: list[Any] = to_items(center, name)
    return tuple(items) if set(map(type, items)) == {int} else to_vector(items, name)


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


def _read_sizes(values: object, name: str, count: int, widening: fmpq) -> Vector:
    items = to_items(values, name)
    if len(items) != count:
        raise InputError(f"there are {count} centers but {len(items)} {name}")
    sizes = []
    for index, item in enumerate(items):
        try:
            sizes.append(to_rational(item) + widening)
        except InputError as error:
            raise InputError(f"{name}[{index}]: {error}") from None
        if sizes[-1] < 0:
            raise InputError(f"{name}[{index}] is negative" + (", even with the margin" if widening else ""))
    return tuple(sizes)
