"""The polyhedron P in floats, many bases at a time."""

from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from chebball._convex.frame import Floats, FloatsFail, Frame, squared_lengths
from chebball._convex.lift import position
from chebball._convex.vertex import Vertex

Indices: TypeAlias = NDArray[np.intp]
Mask: TypeAlias = NDArray[np.bool_]

NOISE = 2.0**-42
"""A slack may seem negative by this much of its terms."""
_LEAST_SLACK = 2.0**-20  # of a ball's jiggle. A slack that seems less is taken for this, so that no step is 0.


class FloatBall(NamedTuple):
    center: Floats
    radius_squared: float


class Cones(NamedTuple):
    """Bases with their vertices, true and jiggled. Along directions[b, k] the slack of ball k grows at the rate 1."""

    bases: Indices
    vertices: Floats
    jiggled: Floats
    directions: Floats

    def exits(self, owner: Indices, edge: Indices) -> Floats:
        vertices, directions = self.vertices[owner], self.directions[owner, edge]
        exits: Floats = (vertices + exit_steps(vertices, directions)[:, None] * directions)[:, :-1]
        return exits


class Ends(NamedTuple):
    """How each edge ends: after a step, at the next inside vertex if it `leads` there, and otherwise at its exit."""

    entering: Indices
    steps: Floats
    leads: Mask


def dots(left: Floats, right: Floats) -> Floats:
    products: Floats = np.einsum("...i,...i->...", left, right)
    return products


def levels(vertices: Floats, center: Floats) -> Floats:
    """y − 2z·x + |z|², which on the paraboloid is the squared distance from the center z."""
    heights: Floats = vertices[..., -1] - (2 * vertices[..., :-1] - center) @ center
    return heights


def positive_root(a: Floats, b: Floats, c: Floats) -> Floats:
    """The larger t with at² = 2bt + c, without cancellation."""
    root = np.sqrt(np.maximum(b * b + a * c, 0))
    return np.where(b >= 0, (b + root) / a, c / (root - b))


def exit_steps(vertices: Floats, directions: Floats) -> Floats:
    x, dx = vertices[..., :-1], directions[..., :-1]
    gaps = vertices[..., -1] - squared_lengths(x)
    return positive_root(squared_lengths(dx), directions[..., -1] / 2 - dots(x, dx), gaps)


def solve_each(matrices: Floats, right_sides: Floats) -> Floats:
    """Singular matrices get a solution of no meaning, and do not spoil the others."""
    try:
        return np.linalg.solve(matrices, right_sides).astype(float, copy=False)
    except np.linalg.LinAlgError:
        is_singular = np.linalg.slogdet(matrices).sign == 0
        return solve_each(np.where(is_singular[:, None, None], np.eye(matrices.shape[-1]), matrices), right_sides)


def facets(bases: Indices, edge: Indices) -> Indices:
    """Each basis without the ball at one place."""
    places = np.arange(bases.shape[1] - 1)
    return np.take_along_axis(bases, places + (places >= edge[:, None]), axis=1)


class Polyhedron:
    """The slack of ball i is offsets[i] + normals[i]·(x, y), and the frame's origin is inside Ω.

    Each ball is widened by a random share of `jiggle`. That splits every vertex that is degenerate, or nearly so, into
    simple ones which floats can tell apart. `start` is one of those, near an inside vertex of P.
    """

    def __init__(self, frame: Frame, inside: Vertex, jiggle: float) -> None:
        self.frame = frame
        self._blur = 16 * jiggle  # an exit of the jiggled polyhedron may miss a ball by so much of its terms
        # A ball around such exits may be that much too large, so only a corner with more room is surely within it.
        self.safe_room = 4 * self._blur
        self.centers, self.offsets, self.normals = frame.centers, frame.offsets, frame.normals
        self.count, self.dimension = self.centers.shape
        self.random = np.random.default_rng(0)
        self.hashes: Indices = np.frombuffer(bytearray(self.random.bytes(8 * self.count)), dtype=np.intp)
        lengths = 2 * np.sqrt(squared_lengths(self.centers))
        self.sizes = self.offsets + lengths * np.fmin.reduce(self.offsets / (lengths + np.sqrt(self.offsets)))
        self._nudges = jiggle * self.sizes
        self.jiggled = self.offsets + self._nudges * self.random.uniform(1, 2, self.count)
        self._columns = np.ascontiguousarray(self.normals.T)
        self.start = self._basis_near(frame.rounded(position(inside.point)))

    def _basis_near(self, x: Floats) -> Indices:
        """Move from the top of P over x until n + 1 balls are tight, each time to the end that is farther inside.

        The exact basis will not do: where rounded input is nearly degenerate, floats may find it singular.
        """
        heights = self.jiggled + x @ self._columns[:-1]
        basis = [int(heights.argmin())]
        point = np.append(x, heights[basis[0]])
        for _ in range(self.dimension):
            tight, heading = np.linalg.qr(self.normals[basis].T)[0], self.random.normal(size=self.dimension + 1)
            heading -= tight @ (heading @ tight)
            slacks = np.maximum(self.jiggled + point @ self._columns, self._nudges * _LEAST_SLACK)
            slacks[basis] = np.inf
            rates = heading @ self._columns / slacks
            balls = np.array([rates.argmin(), rates.argmax()])
            ends = point - heading / rates[balls, None]
            better = int(np.nanargmax(ends[:, -1] - squared_lengths(ends[:, :-1])))
            point = ends[better]
            basis.append(int(balls[better]))
        if not point[-1] > point[:-1] @ point[:-1]:
            raise FloatsFail
        return np.array(basis)

    def slacks(self, points: Floats) -> Floats:
        """Of every ball at each point x, with y = |x|²."""
        slacks: Floats = self.offsets + points @ self._columns[:-1] - squared_lengths(points)[..., None]
        return slacks

    def seem_inside(self, points: Floats) -> Mask:
        lengths = np.sqrt(squared_lengths(points))[:, None]
        terms = self.offsets + lengths * (2 * np.sqrt(squared_lengths(self.centers)) + lengths)
        inside: Mask = (self.slacks(points) >= -self._blur * terms).all(axis=1)
        return inside

    def unpaired(self, bases: Indices) -> tuple[Mask, Indices]:
        """Which facets no second basis seems to share, and the pairs of the others, as places in `bases.ravel()`."""
        hashes = self.hashes[bases]
        keys = np.subtract(hashes.sum(axis=1, keepdims=True), hashes, out=hashes).ravel()
        order = keys.argsort()
        keys.sort()
        first = np.flatnonzero(keys[1:] == keys[:-1])
        first = first[np.diff(first, prepend=-2) > 1]
        pairs, unpaired = np.stack([order[first], order[first + 1]]), np.ones(len(keys), dtype=bool)
        unpaired[pairs] = False
        return unpaired.reshape(bases.shape), pairs

    def cones(self, bases: Indices) -> Cones:
        size = self.dimension + 1
        right_sides = np.empty((len(bases), size, size + 2))
        right_sides[:, :, :size] = np.eye(size)
        right_sides[:, :, size], right_sides[:, :, size + 1] = -self.offsets[bases], -self.jiggled[bases]
        solved = np.ascontiguousarray(solve_each(self.normals[bases], right_sides).transpose(0, 2, 1))
        return Cones(bases, solved[:, size], solved[:, size + 1], solved[:, :size])

    def _ratio_test(self, cones: Cones) -> tuple[Indices, Floats]:
        """The ball whose slack falls fastest, relative to its size, ends the edge."""
        slacks = cones.jiggled @ self._columns + self.jiggled
        np.put_along_axis(slacks, cones.bases, np.inf, axis=1)
        if not (slacks >= -self._nudges).all():  # a search that has left P could visit every set of balls
            raise FloatsFail
        rates = cones.directions @ self._columns
        rates *= 1 / np.maximum(slacks, self._nudges * _LEAST_SLACK)[:, None, :]
        entering = rates.argmin(axis=2)
        fastest = np.take_along_axis(rates, entering[:, :, None], axis=2)[:, :, 0]
        return entering, np.where(fastest < 0, -1 / fastest, np.inf)

    def ends(self, cones: Cones, wanted: Mask | None = None) -> Ends:
        """What is said of an edge that is not `wanted` may be wrong."""
        entering, steps = self._ratio_test(cones)
        to_exits = exit_steps(cones.jiggled[:, None], cones.directions)
        return Ends(entering, np.fmin(steps, to_exits), steps < to_exits)

    def _entering(self, cones: Cones, edge: int) -> int | None:
        """The ball that ends an edge of one basis, unless it is a ray."""
        entering, steps = self._ratio_test(cones)
        return int(entering[0, edge]) if steps[0, edge] < np.inf else None

    def highest(self, center: Floats, basis: Indices) -> Cones | None:
        """The optimum of LP(center), by the simplex method. None unless it is an inside vertex."""
        basis = basis.copy()
        for _ in range(100 * len(basis)):
            cones = self.cones(basis[None])
            dx = cones.directions[0, :, :-1]
            slopes = (cones.directions[0, :, -1] - 2 * dx @ center) / np.sqrt(squared_lengths(dx))
            if slopes[edge := slopes.argmax()] <= 0:
                return cones if cones.jiggled[0, -1] > squared_lengths(cones.jiggled[0, :-1]) else None
            entering = self._entering(cones, int(edge))
            if entering is None:
                return None
            basis[edge] = entering
        return None
