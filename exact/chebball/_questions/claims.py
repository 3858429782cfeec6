"""A ball that came from elsewhere, and the standard that it is held to."""

from collections.abc import Callable
from dataclasses import dataclass

from flint import fmpq

from chebball._balls import Balls, with_numbers
from chebball._errors import InputError
from chebball._numbers.arithmetic.rationals import Vector, to_vector
from chebball._numbers.text.decimals import exact_text
from chebball._numbers.text.inputs import to_numbers, to_square


def _read_size(value: object, name: str, read: Callable[[object, str], Vector] = to_vector) -> fmpq:
    (size,) = read([value], name)
    if size < 0:
        raise InputError(f"{name} is negative")
    return size


@dataclass(frozen=True)
class Claim:
    center: Vector
    radius_squared: fmpq

    @classmethod
    def read(cls, dimension: int, center: object, radius: object, radius_squared: object = None) -> "Claim":
        if (radius is None) == (radius_squared is None):
            raise InputError("give either the radius or the squared radius")
        point = to_numbers(center, "the center", dimension)
        if radius is None:
            return cls(point, _read_size(radius_squared, "the squared radius", to_numbers))
        return cls(point, to_square(radius, "the radius"))

    def beside(self, balls: Balls) -> tuple[Balls, "Claim"]:
        """The balls and this claim, in one field."""
        balls, numbers = with_numbers(balls, (*self.center, self.radius_squared))
        return balls, Claim(numbers[:-1], numbers[-1])


@dataclass(frozen=True)
class Standard:
    """1 + `tolerance` times the radius must enclose. The radius may be 1 + `optimal_within` times the optimum."""

    tolerance: fmpq
    optimal_within: fmpq | None

    @classmethod
    def read(cls, tolerance: object, optimal_within: object) -> "Standard":
        excess = None if optimal_within is None else _read_size(optimal_within, "the allowed excess over the optimum")
        return cls(_read_size(tolerance, "the tolerance"), excess)

    def widened(self, claim: Claim) -> fmpq:
        """The squared radius that has to enclose."""
        return claim.radius_squared * (1 + self.tolerance) ** 2

    def shrunk(self, claim: Claim) -> fmpq | None:
        """The squared radius that the optimum has to reach, if that is judged."""
        return None if self.optimal_within is None else claim.radius_squared / (1 + self.optimal_within) ** 2

    def to_json(self) -> dict[str, str | None]:
        excess = None if self.optimal_within is None else exact_text(self.optimal_within)
        return {"tolerance": exact_text(self.tolerance), "optimal_within": excess}
