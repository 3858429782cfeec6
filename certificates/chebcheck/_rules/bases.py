"""The vertex and the edges of each basis, in integers. A neighbour's are one pivot away."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from itertools import chain, combinations
from typing import NamedTuple

from .. import _limits
from .._numbers.integers import bits, content
from .._numbers.vectors import common_denominator, dot
from .._regions.rows import Rows
from .._verdicts import require

Basis = tuple[int, ...]
_WAITING_BITS = 2**32  # of tableaus kept for their neighbours; past it, those are built afresh


class Tableau(NamedTuple):
    """`vertex` is Δ·(x, y, 1), Δ > 0. Along edges[i] row i grows at `rate` > 0, and the others stay."""

    vertex: list[int]
    edges: dict[int, list[int]]
    rate: int
    bits: int

    def pivot(self, leaving: int, entering: int, row: list[int]) -> Tableau:
        """Exchange two rows. All entries are multiples of minors of the rows, so the divisions are exact (Bareiss)."""
        _limits.dividing(len(row) ** 2, self.bits, 2 * self.bits + 3 * bits(row))
        edge, old = self.edges[leaving], self.rate
        new = dot(row, edge)
        if new < 0:
            edge, new = [-entry for entry in edge], -new

        def exchanged(column: list[int]) -> list[int]:
            rate = dot(row, column)
            return [(new * a - rate * b) // old for a, b in zip(column, edge)]

        edges = {index: exchanged(column) for index, column in self.edges.items() if index != leaving}
        edges[entering] = edge
        vertex = exchanged(self.vertex)
        return Tableau(vertex, edges, new, bits(chain(vertex, *edges.values())))

    def perturbed_slack(self, index: int, row: list[int]) -> int:
        """A number with the sign of the perturbed slack σ + ε^(index+1) − Σαₖεᵏ⁺¹ of another row at this vertex."""
        slack: int = dot(row, self.vertex)
        if slack:
            return slack
        _limits.multiplying(len(row) ** 2, self.bits, bits(row))
        coefficients = (-dot(row, self.edges[k]) for k in sorted(self.edges) if k < index)
        return next(filter(None, coefficients), 1)


def e1_independent(independent: bool, basis: Basis) -> None:
    require(independent, "E1", f"the rows of the basis {list(basis)} are dependent")


def _axes(problem: Rows) -> Tableau:
    """The tableau of no rows, whose edges have negative names.

    It is the identity matrix once each column of the rows is divided by its common factor, such as a unit of length.
    So the minors do not pile up powers of those factors.
    """
    _limits.dividing(problem.count * (problem.dimension + 2), problem.bits, problem.bits)
    rate, factors = common_denominator([content(column) or 1 for column in zip(*problem.rows)])
    *axes, vertex = ([factor * (i == j) for i in range(len(factors))] for j, factor in enumerate(factors))
    return Tableau(vertex, {-1 - j: axis for j, axis in enumerate(axes)}, rate, rate.bit_length())


def _afresh(basis: Basis, tableau: Tableau, rows: list[list[int]]) -> Tableau | None:
    """Exchange the axes for the rows. None if those are dependent."""
    for index in basis:
        free = next((name for name, edge in tableau.edges.items() if name < 0 and dot(rows[index], edge)), None)
        if free is None:
            return None
        tableau = tableau.pivot(free, index, rows[index])
    return tableau


def _completions(bases: Sequence[Basis], n: int) -> Callable[[Basis], set[int]]:
    """n rows ↦ each row that makes them a basis in W, and a few that do not.

    It is a hash table without its keys, which would take most of the checker's memory.
    """
    buckets: list[list[int]] = [[] for _ in range(len(bases) * (n + 1) // 2)]
    for basis in bases:
        _limits.multiplying(4 * (n + 1), 0, 0)
        for index, rest in zip(reversed(basis), combinations(basis, n)):
            buckets[hash(rest) % len(buckets)].append(index)
    _limits.multiplying((n + 5) * sum(len(bucket) ** 2 for bucket in buckets), 0, 0)
    return lambda rest: set(buckets[hash(rest) % len(buckets)])


def tableaus(bases: Sequence[Basis], problem: Rows) -> Iterator[tuple[Basis, Tableau, dict[int, list[int]]]]:
    """Each of the sorted, distinct bases once: its tableau, and for each row those that replace it in another."""
    rows, n = problem.rows, problem.dimension
    _limits.within(len(bases) * (n + 1) ** 2 <= _limits.BASIS_ENTRIES, f"{_limits.BASIS_ENTRIES:,} basis entries")
    named = list(set(chain.from_iterable(bases)))
    completions, listed, unseen, axes = _completions(bases, n), set(bases), set(bases), _axes(problem.part(named))
    for start in bases:
        if start not in unseen:
            continue
        unseen.remove(start)
        first = _afresh(start, axes, rows)
        e1_independent(first is not None, start)
        waiting: deque[tuple[Basis, Tableau, int, int]] = deque([(start, first, -1, -1)] if first else [])
        while waiting:
            basis, tableau, leaving, entering = waiting.popleft()
            if basis is not start:
                tableau = tableau.pivot(leaving, entering, rows[entering])
            room = len(waiting) * (n + 2) ** 2 * (tableau.bits + 300) < _WAITING_BITS
            replacements: dict[int, list[int]] = {index: [] for index in reversed(basis)}
            for index, rest in zip(reversed(basis), combinations(basis, n)):
                for other in completions(rest) - {index}:
                    neighbour = tuple(sorted((*rest, other)))
                    if neighbour not in listed:
                        continue
                    replacements[index].append(other)
                    if room and neighbour in unseen and dot(rows[other], tableau.edges[index]):
                        unseen.remove(neighbour)
                        waiting.append((neighbour, tableau, index, other))
            yield basis, tableau, replacements
