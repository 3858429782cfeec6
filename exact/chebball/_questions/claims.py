"""A ball that came from elsewhere, and the standard that it is held to."""

from dataclasses import dataclass

from flint import fmpq

from chebball._balls import Balls, with_numbers
from chebball._errors import InputError
from chebball._numbers.arithmetic.algebraic import Number
from chebball._numbers.arithmetic.rationals import Rationals, to_items, to_json, to_vector
from chebball._numbers.geometry.spheres import Circumball, circumball_about
from chebball._numbers.real import Real, lazy, real
from chebball._numbers.text.decimals import exact_text
from chebball._numbers.text.inputs import to_numbers, to_square
from chebball._questions.origins import Origin, coordinates_of, expanded, is_plain, origin_json, read_origin


def _read_share(value: object, name: str) -> fmpq:
    (share,) = to_vector([value], name)
    if share < 0:
        raise InputError(f"{name} is negative")
    return share


def _read_size(radius: object, radius_squared: object) -> Number:
    if radius is not None:
        return to_square(radius, "the radius")
    (size,) = to_numbers([radius_squared], "the squared radius")
    if size < 0:
        raise InputError("the squared radius is negative")
    return size


def _is_radius_of(ball: Circumball, radius: object, radius_squared: object) -> bool:
    """Whether the claim has the very number that a result has, which takes no algebra to see."""
    own, given = lazy(ball.radius_squared), radius_squared if radius is None else radius
    return isinstance(given, Real) and lazy(given).definition() == (own if radius is None else own.sqrt()).definition()


@dataclass(frozen=True)
class Claim:
    """The `size` is the squared radius. It is None only for a circumball that is claimed with its own radius."""

    center: Origin
    size: Number | None

    @classmethod
    def read(cls, dimension: int, center: object, radius: object, radius_squared: object = None) -> "Claim":
        if (radius is None) == (radius_squared is None):
            raise InputError("give either the radius or the squared radius")
        coordinates = to_items(center, "the center")
        origin, ball = read_origin(coordinates, "the center", dimension), circumball_about(coordinates)
        if ball is None or not _is_radius_of(ball, radius, radius_squared):
            return cls(origin, _read_size(radius, radius_squared))
        if isinstance(origin, Circumball) or not is_plain(ball.radius_squared):
            return cls(ball, None)
        return cls(origin, _read_size(None, ball.radius_squared))

    @property
    def coordinates(self) -> tuple[Real, ...]:
        return coordinates_of(self.center)

    @property
    def radius_squared(self) -> Real:
        if self.size is not None:
            return real(self.size)
        assert isinstance(self.center, Circumball)
        return self.center.radius_squared

    def beside(self, balls: Balls) -> tuple[Balls, "Claim"]:
        """The balls and this claim in one field, with a circumball expanded."""
        center = expanded(self.center, "the center")
        size = to_numbers([self.radius_squared], "the squared radius") if self.size is None else (self.size,)
        balls, numbers = with_numbers(balls, (*center, *size))
        return balls, Claim(numbers[:-1], numbers[-1])

    def to_json(self) -> dict[str, object]:
        if self.size is not None:
            return {"center": origin_json(self.center), "radius_squared": to_json(self.size)}
        assert isinstance(self.center, Circumball)
        return {"center": origin_json(self.center), "radius_squared": {"through": self.center.points[0].to_json()}}

    def in_rationals(self) -> tuple[Rationals, fmpq]:
        return to_vector(self.coordinates, "the center"), to_vector([self.radius_squared], "the squared radius")[0]


def _scaled(size: Real, factor: fmpq) -> Real:
    """A number that stays itself is known to be equal to itself without algebra."""
    scaled: Real = size if factor == 1 else size * factor
    return scaled


@dataclass(frozen=True)
class Standard:
    """1 + `tolerance` times the radius must enclose. The radius may be 1 + `optimal_within` times the optimum."""

    tolerance: fmpq
    optimal_within: fmpq | None

    @classmethod
    def read(cls, tolerance: object, optimal_within: object) -> "Standard":
        excess = None if optimal_within is None else _read_share(optimal_within, "the allowed excess over the optimum")
        return cls(_read_share(tolerance, "the tolerance"), excess)

    @property
    def widening(self) -> fmpq:
        return (1 + self.tolerance) ** 2

    def widened(self, claim: Claim) -> Real:
        """The squared radius that has to enclose."""
        return _scaled(claim.radius_squared, self.widening)

    def shrunk(self, claim: Claim) -> Real | None:
        """The squared radius that the optimum has to reach, if that is judged."""
        if self.optimal_within is None:
            return None
        return _scaled(claim.radius_squared, 1 / (1 + self.optimal_within) ** 2)

    def to_json(self) -> dict[str, str | None]:
        excess = None if self.optimal_within is None else exact_text(self.optimal_within)
        return {"tolerance": exact_text(self.tolerance), "optimal_within": excess}
