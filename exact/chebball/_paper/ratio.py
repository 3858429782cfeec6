"""The approximation ratios ((1 − γ)/(√r + γ))²: the paper's has r = 2."""

from collections.abc import Hashable
from functools import cached_property
from math import isqrt

from flint import arb, fmpq

from chebball._errors import UndecidedError
from chebball._numbers.arithmetic.algebraic import Number, enclose
from chebball._numbers.arithmetic.lazy import Lazy
from chebball._numbers.arithmetic.surd import Surd
from chebball._numbers.arithmetic.tower import Tower
from chebball._numbers.real import Real, lazy, real

_ONE = fmpq(1)


def hsia_rank(count: int, dimension: int) -> int:
    """The r of Hsia et al.: min(n + 1, ⌈(√(8p + 17) − 3)/2⌉). Tseng's is p."""
    root_rounded_up = isqrt(8 * count + 16) + 1
    return min(dimension + 1, (root_rounded_up - 2) // 2)


def ratio_interval(gamma: arb, rank: int) -> arb:
    root = (1 - gamma) / (arb(rank).sqrt() + gamma)
    return root * root


def approximation_ratio(gamma: Real, rank: int = 2, factor: Number = _ONE) -> Real:
    """factor · ((1 − γ)/(√rank + γ))². It is a sum of roots only where γ is one."""
    return real(_Ratio(lazy(gamma), rank, factor))


class _Ratio(Lazy):
    def __init__(self, gamma: Lazy, rank: int, factor: Number) -> None:
        self._gamma, self._rank, self._factor = gamma, rank, factor

    def enclose(self) -> arb:
        return ratio_interval(self._gamma.enclose(), self._rank) * enclose(self._factor)

    @cached_property
    def _sum_of_roots(self) -> Surd | None:
        if (gamma := self._gamma.expand_if_simple()) is None:
            return None
        divisor = Surd.sqrt(fmpq(self._rank)) + gamma
        tower = Tower([*gamma.radicands, *divisor.radicands])
        root = tower.divide(1 - gamma, divisor)
        return tower.multiply(root, root) * self._factor

    def expand_if_simple(self) -> Surd | None:
        return self._sum_of_roots

    def expand(self) -> Surd:
        if self._sum_of_roots is None:
            raise UndecidedError("this ratio has only a closed form and enclosures, since its gamma is a nested root")
        return self._sum_of_roots

    def definition(self) -> Hashable:
        return "ratio", self._gamma.signed_square(), self._rank, self._factor

    def closed_form(self) -> str | None:
        if self._sum_of_roots is not None and len(self._sum_of_roots.radicands) <= 1:
            return repr(self._sum_of_roots)
        gamma = self._gamma.closed_form()
        gamma = f"({gamma})" if gamma and " " in gamma else gamma
        formula = f"((1 - {gamma})/(sqrt({self._rank}) + {gamma}))**2"
        return formula if self._factor == 1 else f"{Surd.of(self._factor)!r}*{formula}"
