"""The rows of format 3 and its edge rule in Fractions, as the format words them. It shares nothing with the checker."""

from decimal import localcontext
from fractions import Fraction
from itertools import combinations

from flint import fmpq, fmpq_mat

from tests.checker.brute_force import CLOSE, NONE, PRECISION, decimal


def dot(u, v):
    return sum(a * b for a, b in zip(u, v))


def ball(center, radius_squared):
    """A slack is the list of its coefficients for (x, y, 1)."""
    center = list(map(Fraction, center))
    return [*(2 * a for a in center), -1, Fraction(radius_squared) - dot(center, center)]


def halfspace(normal, bound):
    return [*(-Fraction(g) for g in normal), 0, Fraction(bound)]


def slacks(problem):
    inner = zip(problem["centers"], problem.get("inner_radii_squared", ()))
    holes = [[-entry for entry in ball(center, size)] for center, size in inner if Fraction(size)]
    halfspaces = problem.get("halfspaces", NONE)
    balls = map(ball, problem["centers"], problem["radii_squared"])
    return [*balls, *holes, *map(halfspace, halfspaces["A"], halfspaces["b"])]


class Basis:
    def __init__(self, rows, indices):
        self.rows, self.indices = rows, indices
        inverse = fmpq_mat([[fmpq(*Fraction(x).as_integer_ratio()) for x in rows[i][:-1]] for i in indices]).inv()
        columns = [[Fraction(int(x.p), int(x.q)) for x in column] for column in inverse.transpose().tolist()]
        self.edges = dict(zip(indices, columns))
        self.vertex = [*(-dot(axis, [rows[i][-1] for i in indices]) for axis in zip(*columns)), 1]
        self.depth = self.vertex[-2] - dot(self.vertex[:-2], self.vertex)

    def has_room(self, i):
        """Whether the perturbed slack of another row is positive at the perturbed vertex."""
        terms = {k: -dot(self.rows[i], edge) for k, edge in self.edges.items()} | {i: 1}
        return next(filter(None, [dot(self.rows[i], self.vertex), *(terms[k] for k in sorted(terms))])) > 0

    def exits_in(self, i, target):
        *direction, rise = edge = self.edges[i]
        a, b = dot(direction, direction), 2 * dot(direction, self.vertex) - rise
        if a == 0 and rise > 0:
            return False
        with localcontext(prec=PRECISION):
            step = (
                (decimal(b * b + 4 * a * self.depth).sqrt() - decimal(b)) / decimal(2 * a)
                if a
                else decimal(self.depth / b)
            )
            return decimal(dot(target, self.vertex)) + step * decimal(dot(target, edge)) > -CLOSE * CLOSE


def all_bases(rows):
    for indices in combinations(range(len(rows)), len(rows[0]) - 1):
        try:
            yield Basis(rows, indices)
        except ZeroDivisionError:
            continue


def bases_beyond(rows, target):
    """The vertices of the perturbed polyhedron that are inside, and that the target does not hold."""
    return [
        basis
        for basis in all_bases(rows)
        if basis.depth > 0 and dot(target, basis.vertex) < 0
        if all(basis.has_room(i) for i in range(len(rows)) if i not in basis.indices)
    ]


def edge_rule_holds(bases, target):
    def leads(basis, i):
        return any(set(basis.indices) - set(other.indices) == {i} and other.has_room(i) for other in bases)

    return (
        all(basis.depth > 0 for basis in bases)
        and any(dot(target, basis.vertex) < 0 for basis in bases)
        and all(leads(basis, i) or basis.exits_in(i, target) for basis in bases for i in basis.indices)
    )


def edges(bases):
    return {"rule": "edges", "bases": [list(basis.indices) for basis in bases]}
