"""Burer's lifted relaxation in floats, by Clarabel. It proposes the multipliers of the product rule.

A linear function of w = (1, x, y) is a row of its coefficients. The relaxation puts a positive semidefinite matrix W in
the place of wwᵀ, and asks that each product of two slacks, or of a slack and a cofactor, be nonnegative there. Few of
those constraints matter, so each round adds the ones that the last round violates most.
"""

import time
from collections.abc import Generator, Iterator
from dataclasses import dataclass, replace
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from chebball._budget import Budget, Stopped
from chebball._convex.frame import Floats

Indices: TypeAlias = NDArray[np.intp]

_TOLERANCE = 1e-8
_VIOLATION = 1e-7
_MARGIN = 2.0**-30  # left in every cone, for the rounding that follows
_IN_USE = 1e-6
_MOST_ROUNDS = 12


@dataclass(frozen=True)
class Multipliers:
    """They claim that level − objective − Σμsᵢsⱼ − Σsᵢ·cofactorᵢ − t(y − |x|²) is positive definite."""

    objective: Floats
    level: float
    t: float
    balls: Indices
    cofactors: Floats
    pairs: Indices
    weights: Floats

    def matrix(self, slacks: Floats) -> Floats:
        first, second = slacks[self.pairs[:, 0]], slacks[self.pairs[:, 1]]
        form = -(first.T * self.weights) @ second - slacks[self.balls].T @ self.cofactors
        form[0] -= self.objective
        form[0, 0] += self.level
        form[0, -1] -= self.t
        form[1:-1, 1:-1] += self.t * np.eye(len(form) - 2)
        symmetric: Floats = (form + form.T) / 2
        return symmetric


def _sizes(dimension: int) -> tuple[int, int, int]:
    """The entries of W, and how many balls and pairs a round may add."""
    order = dimension + 2
    entries = order * (order + 1) // 2
    return entries, max(64, 5 * order), max(300, 2 * entries)


def round_cost(count: int, dimension: int) -> tuple[float, int]:
    """Seconds and bytes. A round is some fifteen factorisations, whose dense part has a column for each entry of W."""
    entries, balls, pairs = _sizes(dimension)
    rows = 2 * entries + min(count * (count - 1) // 2, pairs * 3 // 2) + min(count, balls) * (dimension + 2) // 2
    return 0.05 + rows * entries * (1e-6 + 4e-9 * entries), 2**25 + 128 * rows * entries


class Relaxation:
    """Maximise the objective y − 2z·x. Without one, z is free: it is then the x of W, and |z|² is added.

    `sqp` holds weights under which the slacks add up to about q − y, with q near 1. No slack has an entry above 1.
    """

    def __init__(self, slacks: Floats, sqp: Floats, objective: Floats | None, budget: Budget, seconds: float) -> None:
        self._slacks, self._sqp, self._objective = slacks, sqp, objective
        self._budget, self._deadline = budget, time.monotonic() + seconds
        self._order = slacks.shape[1]
        self._support = np.flatnonzero(sqp)
        _, self._new_balls, self._new_pairs = _sizes(self._order - 2)
        self._columns, self._rows = np.tril_indices(self._order)  # Clarabel lists a triangle column by column
        self._scales = np.where(self._rows == self._columns, 1, np.sqrt(2))
        one, *x, y = np.eye(self._order)
        self._cone = np.array([(one + y) / 2, (one - y) / 2, *x])  # a cofactor is these times a point of the cone
        self._stopped = False
        self._raised: BaseException | None = None

    def rounds(self) -> Iterator[Multipliers]:
        """It ends when nothing is violated, at a limit, or when Clarabel fails."""
        balls = np.union1d(self._support, np.argsort(self._slacks[:, 0])[: self._new_balls])
        pairs = _pairs_of(balls)
        constraints: tuple[Indices, Indices] | None = balls, pairs if len(pairs) <= self._new_pairs else pairs[:0]
        for _ in range(_MOST_ROUNDS):
            started = time.monotonic()
            if constraints is None or (solved := self._solve(*constraints)) is None:
                self._budget.has_skimped |= self._stopped
                return
            moments, found = solved
            yield self._repaired(found)
            now = time.monotonic()
            constraints = self._next_constraints(moments, found)
            if self._stopped or (constraints is not None and now + (now - started) / 2 > self._deadline):
                self._budget.has_skimped = True
                return

    def _next_constraints(self, moments: Floats, found: Multipliers) -> tuple[Indices, Indices] | None:
        """The balls and pairs of the next round, unless this one left out none that is violated."""
        in_cone = self._slacks @ moments @ self._cone.T
        room = in_cone[:, 0] - np.linalg.norm(in_cone[:, 1:], axis=1)
        room[found.balls] = 0
        more_balls, balls = _most_negative(room, self._new_balls), found.balls
        if len(balls) > 2 * self._new_balls:
            in_use = [self._support, balls[found.cofactors.max(axis=1) > _IN_USE], found.pairs[found.weights > _IN_USE]]
            balls = np.concatenate(in_use, axis=None)
        balls = np.union1d(balls, more_balls)
        candidates, slacks = _pairs_of(balls), self._slacks[balls]
        values = (slacks @ moments @ slacks.T)[np.triu_indices(len(balls), 1)]
        is_new = ~np.isin(candidates @ [len(room), 1], found.pairs @ [len(room), 1])
        more_pairs = _most_negative(values[is_new], self._new_pairs)
        if not len(more_balls) and not len(more_pairs):
            return None
        # Pairs with little room come too, or they would be the ones that the next round violates.
        tightest = candidates[np.argsort(values)[: self._new_pairs + len(more_pairs) // 2]]
        return balls, np.unique(np.vstack([found.pairs[found.weights > _IN_USE], tightest]), axis=0)

    def _product(self, first: Floats, second: Floats) -> Floats:
        """For each two rows, their product as a function of the entries of W."""
        i, j = self._rows, self._columns
        return (first[:, i] * second[:, j] + first[:, j] * second[:, i]) * (self._scales / 2)

    def _solve(self, balls: Indices, pairs: Indices) -> tuple[Floats, Multipliers] | None:
        """W and the multipliers of Clarabel's last iterate."""
        import clarabel
        from scipy import sparse

        order, slacks, unit_rows = self._order, self._slacks, np.eye(self._order)
        means = self._product(unit_rows[:1], unit_rows)  # of 1, x and y
        paraboloid = self._product(unit_rows[1:-1], unit_rows[1:-1]).sum(axis=0) - means[-1]
        blocks = [
            sparse.csr_matrix([means[0], paraboloid]),
            sparse.csr_matrix(-self._product(slacks[pairs[:, 0]], slacks[pairs[:, 1]])),
            -sparse.eye(len(self._rows)),
            *(sparse.csr_matrix(-self._product(self._cone, slacks[[ball]])) for ball in balls),
        ]
        cones = [clarabel.ZeroConeT(2), clarabel.NonnegativeConeT(len(pairs)), clarabel.PSDTriangleConeT(order)]
        cones += [clarabel.SecondOrderConeT(order)] * len(balls)
        constraints = sparse.vstack(blocks, "csc")
        free = self._objective is None
        objective = unit_rows[-1] if self._objective is None else self._objective
        quadratic = sparse.diags(2 * free * (means[1:-1] ** 2).sum(axis=0), format="csc")
        right = np.eye(constraints.shape[0], 1)[:, 0]
        solution = self._run(clarabel, quadratic, -objective @ means, constraints, right, cones)
        if solution is None or not np.isfinite([*solution.x, *solution.z]).all():
            return None
        moments, dual = np.zeros((order, order)), np.array(solution.z)
        moments[self._rows, self._columns] = moments[self._columns, self._rows] = solution.x / self._scales
        if free:
            objective = np.r_[0, -2 * moments[0, 1:-1], 1]
        cofactors = dual[-len(balls) * order :].reshape(-1, order) @ self._cone
        return moments, Multipliers(objective, dual[0], dual[1], balls, cofactors, pairs, dual[2 : 2 + len(pairs)])

    def _run(self, clarabel: Any, *program: Any) -> Any:
        watch, solution = self._watch(), None
        next(watch)
        try:
            solver = clarabel.DefaultSolver(*program, _settings(clarabel))
            solver.set_termination_callback(watch.send)
            solution = solver.solve()
        except BaseException as failure:
            # Clarabel refuses data with a bare Exception. The class of a panic in Rust cannot be imported.
            if type(failure).__name__ not in ("Exception", "PanicException", "MemoryError"):
                raise
        if self._raised is not None:
            raise self._raised
        return solution

    def _watch(self) -> Generator[bool, object, None]:
        """Clarabel asks at each step whether to stop, and swallows what is raised meanwhile.

        A generator is resumed inside its `try`, where a function could meet Ctrl-C before entering one.
        """
        try:
            previous = time.monotonic()
            while 2 * (now := time.monotonic()) - previous < self._deadline:
                previous = now
                yield False
                self._budget.check()
        except Stopped:
            pass
        except (Exception, KeyboardInterrupt) as raised:
            self._raised = raised
        self._stopped = True
        while True:
            yield True

    def _repaired(self, found: Multipliers) -> Multipliers:
        """Any iterate gives a bound.

        The cofactor δ(1 + q + y) for q − y, with δ more in t, adds δ(|x|² + y²) and a constant to the form.
        """
        cofactors, kept = found.cofactors.copy(), found.weights > _MARGIN
        cofactors[:, [0, -1]] += _MARGIN * (1 + abs(cofactors).max(axis=1, keepdims=True))
        found = replace(found, pairs=found.pairs[kept], weights=found.weights[kept], level=0.0)
        q = self._sqp @ self._slacks[:, 0]
        cure = np.outer(self._sqp[found.balls], np.r_[1 + q, np.zeros(self._order - 2), 1])
        trials = (replace(found, cofactors=cofactors + d * cure, t=found.t + d) for d in 2.0 ** np.arange(-30, 8))
        return min(map(self._with_least_level, trials), key=lambda trial: trial.level)

    def _with_least_level(self, found: Multipliers) -> Multipliers:
        """By the Schur complement. The level is infinite if none makes the form definite."""
        matrix = found.matrix(self._slacks) - self._order * _MARGIN * np.eye(self._order)
        try:
            half = np.linalg.solve(np.linalg.cholesky(matrix[1:, 1:]), matrix[0, 1:])
        except np.linalg.LinAlgError:
            return replace(found, level=np.inf)
        return replace(found, level=half @ half - matrix[0, 0])


def _settings(clarabel: Any) -> Any:
    settings = clarabel.DefaultSettings()
    settings.verbose, settings.max_threads, settings.max_iter = False, 1, 60
    settings.tol_gap_abs = settings.tol_gap_rel = settings.tol_feas = _TOLERANCE
    settings.direct_solve_method = "faer"
    settings.iterative_refinement_enable = False
    return settings


def _pairs_of(balls: Indices) -> Indices:
    return balls[np.column_stack(np.triu_indices(len(balls), 1))]


def _most_negative(values: Floats, most: int) -> Indices:
    places = np.argsort(values)[:most]
    violated: Indices = places[values[places] < -_VIOLATION]
    return violated
