"""The problem: p balls in n dimensions."""

from collections.abc import Iterable
from fractions import Fraction
from functools import cached_property
from typing import Any

from flint import fmpq

from chebball._errors import InputError
from chebball._numbers.rationals import Vector, to_fraction, to_items, to_json, to_json_list, to_rational, to_vector

MAX_DIMENSION = 100_000
MAX_BALLS = 10_000_000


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
        self._coordinates = _read_centers(centers)
        self._radii: Vector | None = None
        if radii is not None:
            (widening,) = to_vector([0 if margin is None else margin], "margin")
            self._radii = _read_sizes(radii, "radii", len(self), widening)
            self._radii_squared = tuple(radius * radius for radius in self._radii)
        elif margin is not None:
            raise InputError("a margin needs radii: added to the root of a squared radius, it would be irrational")
        else:
            self._radii_squared = _read_sizes(radii_squared, "radii_squared", len(self), fmpq(0))
        self._labels = None if labels is None else tuple(map(str, to_items(labels, "labels")))
        if self._labels is not None and len(self._labels) != len(self):
            raise InputError(f"there are {len(self)} centers but {len(self._labels)} labels")

    @cached_property
    def _centers(self) -> tuple[Vector, ...]:
        return tuple(tuple(map(to_rational, center)) for center in self._coordinates)

    @property
    def dimension(self) -> int:
        return len(self._coordinates[0])

    @property
    def centers(self) -> tuple[tuple[Fraction, ...], ...]:
        return tuple(tuple(map(to_fraction, center)) for center in self._centers)

    @property
    def radii(self) -> tuple[Fraction, ...] | None:
        """The radii with their margin, or None if the balls were given by squared radii."""
        return None if self._radii is None else tuple(map(to_fraction, self._radii))

    @property
    def radii_squared(self) -> tuple[Fraction, ...]:
        return tuple(map(to_fraction, self._radii_squared))

    @property
    def labels(self) -> tuple[str, ...] | None:
        return self._labels

    def _to_json(self) -> dict[str, object]:
        """The `problem` of a certificate."""
        return {
            "centers": list(map(to_json_list, self._coordinates)),
            "radii_squared": list(map(to_json, self._radii_squared)),
        }

    def __len__(self) -> int:
        return len(self._coordinates)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Balls):
            return NotImplemented
        return self._centers == other._centers and self._radii_squared == other._radii_squared

    def __hash__(self) -> int:
        return hash((self._centers, self._radii_squared))

    def __repr__(self) -> str:
        if len(self) * self.dimension > 200:
            return f"<Balls: {len(self):,} in {self.dimension:,} dimensions>"
        name, sizes = ("radii_squared", self._radii_squared) if self._radii is None else ("radii", self._radii)
        return f"Balls({self._to_json()['centers']}, {name}={list(map(to_json, sizes))})"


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
