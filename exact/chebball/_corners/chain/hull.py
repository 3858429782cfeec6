"""Many balls in few dimensions. A ratio test for each edge would be quadratic, so Qhull lists all the bases."""

import io
import subprocess
import sys
from contextlib import suppress

import numpy as np

from chebball._budget import Budget
from chebball._convex.frame import Floats, FloatsFail, squared_lengths
from chebball._corners.chain.climbing import FarCorners
from chebball._corners.chain.growth import Draft, find_root
from chebball._corners.chain.polyhedron import Cones, Indices, Polyhedron, facets, levels
from chebball._corners.chain.witnesses import Slice, walls
from chebball._memory import scipy_fits

_MOST_DIMENSIONS = 4
_LEAST_BALLS = 400
_BRIEF_WORK = 10**7
"""Qhull cannot be interrupted. When p · 8ⁿ is larger than this, it runs in a process of its own."""
_CHUNK = 1 << 15
_ROOM_TO_ROUND = 2.0**-44
_BELOW = 2.0**-30


def suits_qhull(count: int, dimension: int, budget: Budget) -> bool:
    if dimension > _MOST_DIMENSIONS or count < _LEAST_BALLS:
        return False
    return scipy_fits() and budget.bytes_left >= 40 * count << 2 * dimension


def is_brief(count: int, dimension: int) -> bool:
    return count << 3 * dimension <= _BRIEF_WORK


def _lower_facets(points: Floats) -> Indices:
    from scipy.spatial import ConvexHull, QhullError

    try:
        hull = ConvexHull(points, qhull_options="Qt Q12")
    except (QhullError, ValueError):
        raise FloatsFail from None
    return np.array(hull.simplices[hull.equations[:, -2] < -(2.0**-40)], dtype=np.intp)


def _serve() -> None:
    np.save(answer := io.BytesIO(), _lower_facets(np.load(io.BytesIO(sys.stdin.buffer.read()))))
    sys.stdout.buffer.write(answer.getvalue())


def _lower_facets_elsewhere(points: Floats, budget: Budget) -> Indices:
    import tempfile

    program = f"import sys; sys.path[:] = sys.argv[1:]; from {__name__} import _serve; _serve()"
    try:
        with tempfile.TemporaryFile() as question, tempfile.TemporaryFile() as answer:
            np.save(question, points)
            question.seek(0)
            command = [sys.executable, "-I", "-c", program, *map(str, sys.path)]
            with subprocess.Popen(command, stdin=question, stdout=answer, stderr=subprocess.DEVNULL) as process:
                try:
                    while process.poll() is None:
                        budget.check()
                        with suppress(subprocess.TimeoutExpired):
                            process.wait(0.05)
                finally:
                    process.kill()
            answer.seek(0)
            return np.array(np.load(answer), dtype=np.intp)
    except (OSError, EOFError, ValueError):
        raise FloatsFail from None


def _inside_bases(polyhedron: Polyhedron, budget: Budget) -> Indices:
    """The vertices of P are the lower facets of the hull of the points (aᵢ, cᵢ)."""
    # Balls that are far from Ω would set the scale of the heights, and hide the differences that matter.
    near = np.flatnonzero(polyhedron.offsets < 1e6 * np.median(polyhedron.offsets))
    points = np.column_stack([polyhedron.centers, polyhedron.jiggled])[near]
    # Taking away an affine function of the centers changes no facet, and brings out heights that are nearly equal.
    affine = np.column_stack([points[:, :-1], np.ones(len(points))])
    points[:, -1] -= affine @ np.linalg.lstsq(affine, points[:, -1])[0]
    points /= abs(points).max(axis=0)
    here = is_brief(len(points), polyhedron.dimension)
    bases = near[_lower_facets(points) if here else _lower_facets_elsewhere(points, budget)]
    inside = np.zeros(len(bases), dtype=bool)
    for start in range(0, len(bases), _CHUNK):
        budget.check()
        vertices = polyhedron.cones(bases[start : start + _CHUNK]).jiggled
        inside[start : start + _CHUNK] = vertices[:, -1] > squared_lengths(vertices[:, :-1])
    budget.progress.steps += int(inside.sum())
    return bases[inside]


def hull_draft(polyhedron: Polyhedron, corners: FarCorners, budget: Budget) -> Draft:
    """The inside vertices that are above the ball. Each edge that leaves them gets a witness near its exit."""
    bases = _inside_bases(polyhedron, budget)
    if not len(bases):
        raise FloatsFail
    size = bases.shape[1]
    budget.reserve(len(bases) * size * (32 * size + 200))
    cones = polyhedron.cones(bases)
    owner, edge = np.nonzero(polyhedron.unpaired(bases)[0])
    finite = np.isfinite(exits := cones.exits(owner, edge)).all(axis=1)
    corners.add(exits[finite], facets(bases[owner], edge)[finite])
    # The level falls along an edge to a vertex that is not above the ball, so its line exits within the ball.
    above = levels(cones.jiggled, corners.ball.center) > corners.ball.radius_squared * (1 - _BELOW)
    if not above.any():
        raise FloatsFail
    cones = Cones._make(part[above] for part in cones)
    owner, edge = np.nonzero(polyhedron.unpaired(bases := cones.bases)[0])
    exits, balls = cones.exits(owner, edge), facets(bases[owner], edge)
    least_coordinates = (cones.directions @ np.append(2 * corners.ball.center, -1)).min(axis=1)
    root = find_root(polyhedron, corners.ball, bases[np.nan_to_num(least_coordinates, nan=-np.inf).argmax()])
    if root is None:
        raise FloatsFail
    budget.check()
    witnesses, room = Slice(polyhedron, corners.ball).witnesses(balls, exits, cones.directions[owner, edge], root.apex)
    marks, closed = np.full(bases.shape, -1), room > _ROOM_TO_ROUND
    marks[owner[closed], edge[closed]] = np.arange(closed.sum())
    is_root = polyhedron.hashes[bases].sum(axis=1) == polyhedron.hashes[root.basis].sum()
    order = np.argsort(~is_root, kind="stable")
    normals = walls(polyhedron, cones, root.apex)[order[1:]]
    keys = np.nan_to_num(normals).astype(np.intp) @ polyhedron.hashes[: size - 1]
    _, first, behind = np.unique(keys, return_index=True, return_inverse=True)
    return Draft(root, corners.ball, bases[order], normals[first], behind, witnesses[closed], marks[order])
