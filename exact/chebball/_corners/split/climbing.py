"""Far corners of Ω in floats, by climbing from vertex to vertex of a slice. Everything here is a proposal."""

from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple, TypeAlias

import numpy as np

from chebball._convex.frame import Floats, FloatsFail, squared_lengths
from chebball._corners.chain.polyhedron import FloatBall, Indices, dots, positive_root, solve_each

Facet: TypeAlias = tuple[int, ...]
"""n rows, in increasing order."""

_JIGGLE = 2.0**-32  # in radii. It splits a degenerate vertex into simple ones that floats can tell apart.
_NOISE = 2.0**-40  # by how many radii a corner may seem to miss a row
_LONGEST_STEP = 4.0  # in radii, along an edge that nothing ends
_STIFFNESS = 10  # of the rows against the objective, where they are weakest
_TINY = 1e-300
_FAR_OFF = 2.0**40  # in radii. A row that is farther is moved there.
_NEAR_THE_SPHERE = 0.97  # of the squared radius. A nearer vertex is not worth finding its corner.


class Region(NamedTuple):
    """Row i has the slack offsets[i] + normals[i]·x − kappas[i]·y. The lifted point `top` is in P, and inside."""

    offsets: Floats
    normals: Floats
    kappas: Floats
    top: Floats

    def seen_from(self, ball: FloatBall) -> "Region":
        """The same in coordinates that make the ball the unit ball, with rows whose slopes there are at most 1."""
        center, size = ball
        normals = (self.normals - 2 * np.outer(self.kappas, center)) * size**0.5
        offsets = self.offsets + self.normals @ center - self.kappas * (center @ center)
        scales = 1 / (np.sqrt(squared_lengths(normals)) + 2 * self.kappas * size)
        x = self.top[:-1]
        top = np.append((x - center) / size**0.5, (self.top[-1] - (2 * x - center) @ center) / size)
        return Region(
            np.minimum(offsets * scales, _FAR_OFF), normals * scales[:, None], self.kappas * size * scales, top
        )

    def slacks(self, points: Floats) -> Floats:
        slacks: Floats = self.offsets + points @ self.normals.T - squared_lengths(points)[..., None] * self.kappas
        return slacks

    def corner(self, facet: Facet) -> Floats:
        """Where the line on which these rows are tight enters the paraboloid from below. NaN if it does not."""
        rows = list(facet)
        base, rise = np.linalg.solve(self.normals[rows], np.column_stack([-self.offsets[rows], self.kappas[rows]])).T
        # The line is x = base + y·rise, and this is the smaller root of y = |x|².
        half = 0.5 - base @ rise
        corner: Floats = base + rise * (base @ base) / (half + np.sqrt(half * half - (base @ base) * (rise @ rise)))
        return corner

    def settled(self, facet: Facet, missed: Callable[[Facet], int | None]) -> Facet | None:
        """The dual simplex method: exchange rows until the corner misses none. It stays the farthest in its cone."""
        with suppress(np.linalg.LinAlgError, FloatsFail):
            for _ in range(len(facet) + 10):
                if (entering := missed(facet)) is None:
                    return facet
                sides = np.column_stack([-self.corner(facet), self.normals[entering]])
                multipliers, shares = np.linalg.solve(self.normals[list(facet)].T, sides).T
                ratios = np.where(shares > 2.0**-20, np.maximum(multipliers, 0) / shares, np.inf)
                if not ratios.min() < np.inf:
                    break
                facet = tuple(sorted({*facet, entering} - {facet[ratios.argmin()]}))
        return None

    def seems_missed(self, facet: Facet) -> int | None:
        slacks = self.slacks(self.corner(facet))
        if np.isnan(slacks).any():
            raise FloatsFail
        return None if slacks.min() >= -_NOISE else int(slacks.argmin())

    def pulled(self, targets: Floats) -> Floats:
        """Each target, moved towards `top` until it is in the slice at y = 1."""
        start = self.top[:-1]
        rates = (
            (targets - start) @ self.normals.T / np.maximum(self.offsets - self.kappas + self.normals @ start, _JIGGLE)
        )
        points: Floats = start + (targets - start) / np.maximum(1, -1.01 * rates.min(axis=1, keepdims=True))
        return points

    def towards(self, vertex: Floats) -> Floats:
        """Where the way from `top` to a point of the slice meets the paraboloid: outside the ball, if that is."""
        x, step = self.top[:-1], vertex - self.top[:-1]
        share = positive_root(step @ step, (1 - self.top[-1]) / 2 - x @ step, self.top[-1] - x @ x)
        point: Floats = x + np.minimum(share, 1) * step
        return point


Found: TypeAlias = list[tuple[Facet | None, Floats]]
"""Points of Ω, each with its rows if it is a corner."""


def some_points(region: Region, ball: FloatBall, targets: Floats) -> Found:
    """One point in the direction of each target, without climbing."""
    center, radius, region = ball.center, ball.radius_squared**0.5, region.seen_from(ball)
    return [(None, center + radius * region.towards(point)) for point in region.pulled((targets - center) / radius)]


def far_points(
    region: Region, ball: FloatBall, targets: Floats, random: np.random.Generator, nearness: float = _NEAR_THE_SPHERE
) -> Found:
    """Climb away from the ball's center, from near each target. The nearer the ball is to the answer, the better."""
    center, radius, region = ball.center, ball.radius_squared**0.5, region.seen_from(ball)
    found = Found()
    for facet, vertex in _climb(region, (targets - center) / radius, random).items():
        if vertex @ vertex > nearness:
            settled = region.settled(facet, region.seems_missed)
            point = region.towards(vertex) if settled is None else region.corner(settled)
            if region.slacks(point).min() < -16 * _JIGGLE:  # a climb may lose its way in a long, thin slice
                point = region.towards(region.pulled(vertex[None])[0])
            found.append((settled, center + radius * point))
    return found


def _climb(region: Region, targets: Floats, random: np.random.Generator) -> dict[Facet, Floats]:
    """From near each target to a vertex of the slice at y = 1 that is farther from 0 than its neighbours."""
    heights = region.offsets - region.kappas + _JIGGLE * random.uniform(1, 2, len(region.offsets))
    targets = _glided(heights, region.normals, targets)
    points, normals = region.pulled(targets), region.normals
    nudges = targets - points + 2.0**-10 * random.normal(size=points.shape)  # a symmetric face has no way out
    points, facets = _ascend(heights, normals, *_to_vertices(heights, normals, points, nudges))
    return {tuple(sorted(facet)): point for facet, point in zip(facets.tolist(), points) if np.isfinite(point).all()}


def _glided(heights: Floats, normals: Floats, targets: Floats) -> Floats:
    """Drift outwards by ADMM for the largest |x|² in the slice. A step costs an n-th of a pivot, and saves many."""
    n, gram = normals.shape[1], normals.T @ normals
    curvature = np.linalg.eigvalsh(gram)[0] / _STIFFNESS
    if not curvature > 0:
        return targets
    to_points = np.linalg.solve(gram - curvature * np.eye(n), normals.T).T
    heights, points = np.minimum(heights, _LONGEST_STEP), targets
    state = heights + points @ normals.T  # its positive part is the slacks, and its negative part the multipliers
    for _ in range(n * n // 25):
        points = (abs(state) - heights) @ to_points
        state = np.minimum(state, 0) + heights + points @ normals.T
    return points if np.isfinite(points).all() else targets


def _ratio_test(rates: Floats, slacks: Floats) -> tuple[Indices, Floats]:
    """The row that ends each move, and the length of the move. This overwrites the rates."""
    rates *= 1 / np.maximum(slacks, _JIGGLE * 2.0**-20)
    entering = rates.argmin(axis=-1)
    return entering, -1 / np.minimum(np.take_along_axis(rates, entering[..., None], axis=-1)[..., 0], -_TINY)


def _slacks(heights: Floats, normals: Floats, points: Floats, tight: Indices) -> Floats:
    """Infinite for the rows that are tight already."""
    slacks: Floats = heights + points @ normals.T
    np.put_along_axis(slacks, tight, np.inf, axis=1)
    return slacks


def _to_vertices(heights: Floats, normals: Floats, points: Floats, nudges: Floats) -> tuple[Floats, Indices]:
    """Move outwards, within the planes that have been met, until they are n."""
    count, n = points.shape
    facets, met = np.zeros((count, n), dtype=np.intp), np.zeros((count, n, n))  # `met` has orthonormal rows

    def across(vectors: Floats, known: Floats) -> Floats:
        rest = vectors - ((known @ vectors[:, :, None]).transpose(0, 2, 1) @ known)[:, 0]
        unit: Floats = rest / np.sqrt(squared_lengths(rest))[:, None]
        return unit

    for k in range(n):
        moves = across(points + nudges, met[:, :k])
        facets[:, k], steps = _ratio_test(moves @ normals.T, _slacks(heights, normals, points, facets[:, :k]))
        points = points + np.minimum(steps, _LONGEST_STEP)[:, None] * moves
        met[:, k] = across(normals[facets[:, k]], met[:, :k])
    return points, facets


def _ascend(heights: Floats, normals: Floats, points: Floats, facets: Indices) -> tuple[Floats, Indices]:
    """Go to the farthest neighbour while that gains. Along edges[b, k] only the slack of facets[b, k] grows."""
    n = points.shape[1]
    edges = solve_each(normals[facets].transpose(0, 2, 1), np.eye(n)[None])
    going = np.arange(len(points))
    for _ in range(10 * n):
        rates = (edges.reshape(-1, n) @ normals.T).reshape(len(going), n, -1)
        entering, steps = _ratio_test(rates, _slacks(heights, normals, points[going], facets[going])[:, None])
        lengths = squared_lengths(edges)
        gains = steps * (2 * dots(edges, points[going, None]) + steps * lengths)
        gains[~(steps * np.sqrt(lengths) < _LONGEST_STEP)] = 0
        gaining = np.flatnonzero(gains.max(axis=1) > 0)
        if not len(gaining):
            break
        going, edge, edges = going[gaining], gains[gaining].argmax(axis=1), edges[gaining]
        each = np.arange(len(going))
        facets[going, edge] = entering[gaining, edge]
        points[going] += steps[gaining, edge][:, None] * edges[each, edge]
        shares = dots(edges, normals[facets[going, edge]][:, None])
        pivots = edges[each, edge] / shares[each, edge][:, None]
        edges -= shares[:, :, None] * pivots[:, None]
        edges[each, edge] = pivots
    return points, facets
