"""(UQ) in the form of §3: maximise f₀(x) = x·x − 2a₀·x subject to x·x − 2aᵢ·x + bᵢ ≤ 0."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from chebball._balls import Balls, exact
from chebball._errors import InputError
from chebball._numbers.arithmetic.linear import dot
from chebball._numbers.arithmetic.rationals import to_items, to_json, to_vector
from chebball._numbers.real import Real, lazy, real
from chebball._paper.relax import relax
from chebball._paper.relaxation_result import RelaxationResult
from chebball._questions.agreement import (
    Statement,
    less,
)
from chebball._questions.farthest import farthest
from chebball._questions.results import FarthestResult


@dataclass(frozen=True, eq=False, repr=False)
class UQResult(FarthestResult):
    """The farthest point from a₀, with its value of f₀: the squared distance less |a₀|²."""

    value: Real | None = None
    """f₀ at `point`."""
    value_bounds: tuple[Real, Real] | None = None
    """Bounds on the greatest f₀. They are equal unless the status is `bounded`."""

    def _implied(self, statement: Statement) -> dict[str, object]:
        implied, origin = super()._implied(statement), to_vector(self.origin, "the origin")
        offset = dot(origin, origin)
        values = {"value": implied["distance_squared"], "value_bounds": implied["bounds"]}
        return implied | {name: less(value, offset) for name, value in values.items()}

    def _summary(self) -> dict[str, object]:
        bounds = self.value_bounds if self.status == "bounded" else None
        shown = {"point": self.point, "value": self.value, "value_bounds": bounds, "conflict": self.conflict}
        return {"status": self.status, **shown, "limit": self.limit}


class UQ:
    """Maximise x·x − 2a0·x subject to x·x − 2a[i]·x + b[i] ≤ 0 for each i.

    Constraint i is the ball with center a[i] and squared radius |a[i]|² − b[i], and certificates state it so.
    """

    def __init__(self, a0: Iterable[object], a: Iterable[Iterable[object]], b: Iterable[object]) -> None:
        centers = [to_vector(row, f"a[{index}]") for index, row in enumerate(to_items(a, "a"))]
        self._constants = to_vector(b, "b")
        if len(centers) != len(self._constants):
            raise InputError(f"a has {len(centers)} rows, but b has {len(self._constants)} numbers")
        sizes = [dot(center, center) - constant for center, constant in zip(centers, self._constants)]
        for index, size in enumerate(sizes):
            if size < 0:
                raise InputError(f"no point meets constraint {index}, since b[{index}] exceeds |a[{index}]|^2")
        self._balls = Balls(centers, radii_squared=sizes)
        self._origin = to_vector(a0, "a0", self._balls.dimension)
        self._offset = dot(self._origin, self._origin)

    @property
    def balls(self) -> Balls:
        """The constraints, as balls."""
        return self._balls

    def _objective(self, distance_squared: Real) -> Real:
        return real(lazy(distance_squared).expand() - self._offset)

    def solve(
        self,
        *,
        method: str = "auto",
        time_limit: object = None,
        memory_limit: object = None,
        gap: object = None,
        certificate_format: int | None = None,
    ) -> UQResult:
        """The exact optimum. The arguments are those of `chebball.farthest`, so `gap` is about the distance."""
        found = farthest(
            self._balls,
            self._origin,
            method=method,
            time_limit=time_limit,
            memory_limit=memory_limit,
            gap=gap,
            certificate_format=certificate_format,
        )
        value = None if found.distance_squared is None else self._objective(found.distance_squared)
        bounds = found.bounds and (self._objective(found.bounds[0]), self._objective(found.bounds[1]))
        return UQResult(**vars(found), value=value, value_bounds=bounds)

    def relax(
        self,
        *,
        about: Iterable[object] | None = None,
        products: bool = False,
        time_limit: object = None,
        memory_limit: object = None,
    ) -> RelaxationResult:
        """The relaxations, as bounds on f₀. If every b[i] is negative, the rounding is by default about 0."""
        if about is None and max(self._constants) < 0:
            about = [0] * len(self._origin)
        relaxed = relax(
            self._balls, self._origin, about=about, products=products, time_limit=time_limit, memory_limit=memory_limit
        )
        return replace(relaxed, _offset=self._offset)

    def __repr__(self) -> str:
        count, dimension = len(self._balls), self._balls.dimension
        if count * dimension > 200:
            return f"<UQ: {count:,} constraints in {dimension:,} variables>"
        a0, *a, b = (list(map(to_json, row)) for row in (self._origin, *exact(self._balls).centers, self._constants))
        return f"UQ({a0}, {a}, {b})"
