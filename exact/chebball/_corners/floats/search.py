"""Two ways to list the inside vertices in floats. Neither is trusted."""

from concurrent.futures import Future, wait
from threading import Thread
from typing import NamedTuple

import numpy as np

from chebball._budget import Budget
from chebball._convex.frame import Floats, Frame
from chebball._convex.vertex import Basis
from chebball._corners.floats.enclosure import approximate_inverse
from chebball._corners.floats.survey import Indices, ball_hashes, exit_steps
from chebball._corners.found import FoundPoints

_ENTRIES_PER_BATCH = 1 << 17


class Walked(NamedTuple):
    """The bases that a walk met, their vertices, and the exits of their edges. The numbers are rough."""

    bases: Indices
    vertices: Floats
    exits: Floats


def _cones(normals: Floats, offsets: Floats, level: float, bases: Indices) -> tuple[Floats, Floats, Floats]:
    """The vertices, their gaps y − |x|², and for each a matrix whose rows are the directions of its edges."""
    inverse = approximate_inverse(normals[bases])
    vertices = -(inverse @ offsets[bases][:, :, None])[:, :, 0]
    gaps = vertices[:, -1] + level - (vertices[:, :-1] ** 2).sum(axis=1)
    return vertices, gaps, np.ascontiguousarray(inverse.transpose(0, 2, 1))


def float_walk(frame: Frame, start: Basis, origin: Floats | None, seen: FoundPoints, budget: Budget) -> Walked:
    """The walk, on many bases at a time. With an `origin`, it skips vertices below the farthest exit so far."""
    normals, count, size = frame.normals, len(frame.offsets), len(start)
    columns = np.ascontiguousarray(normals.T)
    hashes = ball_hashes(count)
    # Uneven nudges split degenerate vertices, so that rounding does not send the walk through all their bases.
    sizes = frame.offsets + (np.median(frame.offsets) or frame.level)
    nudges = sizes * 2.0 ** (-36 - 6 * np.arange(count) / count) * (1 + hashes / 2.0**68)
    offsets = frame.offsets + nudges
    batch_size = max(1, _ENTRIES_PER_BATCH // (count * size))
    waiting, found = [np.array([start])], []
    known = {int(hashes[list(start)].sum())}
    farthest = 0.0
    while waiting:
        budget.check()
        bases = waiting.pop()
        while waiting and len(bases) < batch_size:
            bases = np.concatenate([waiting.pop(), bases])
        if len(bases) > batch_size:
            waiting.append(bases[:-batch_size])
            bases = bases[-batch_size:]
        vertices, gaps, directions = _cones(normals, offsets, frame.level, bases)
        if origin is not None:
            above = gaps + ((vertices[:, :-1] - origin) ** 2).sum(axis=1) > farthest * (1 - 2.0**-30)
            bases, vertices, gaps, directions = bases[above], vertices[above], gaps[above], directions[above]
        budget.vertices += len(bases)

        # The ratio test: the ball whose slack falls fastest, relative to its size, ends the edge.
        nearness = 1 / np.maximum(vertices @ columns + offsets, nudges * 2.0**-8)
        np.put_along_axis(nearness, bases, 0.0, axis=1)
        rates = (directions.reshape(-1, size) @ columns).reshape(len(bases), size, count)
        rates *= nearness[:, None, :]
        entering = rates.argmin(axis=2)
        fastest = np.take_along_axis(rates, entering[:, :, None], axis=2)[:, :, 0]
        x, dx = vertices[:, None, :-1], directions[:, :, :-1]
        steps = exit_steps(x, gaps[:, None], dx, directions[:, :, -1])
        leads = fastest * steps < -1

        owner, place = np.nonzero(~leads)
        exits = vertices[owner, :-1] + steps[owner, place][:, None] * dx[owner, place]
        seen.add_offsets(exits)
        found.append((bases, vertices, exits))
        if origin is not None:
            farthest = float(np.fmax.reduce(((exits - origin) ** 2).sum(axis=1), initial=farthest))

        member_hashes = hashes[bases]
        keys = (member_hashes.sum(axis=1, keepdims=True) - member_hashes + hashes[entering])[leads]
        places = dict(zip(keys.tolist(), np.flatnonzero(leads).tolist()))
        new_keys = [key for key in places if key not in known]
        if new_keys:
            known.update(new_keys)
            owner, place = np.divmod(np.array([places[key] for key in new_keys]), size)
            following = bases[owner]
            following[np.arange(len(owner)), place] = entering[owner, place]
            following.sort(axis=1)
            # The order does not change what is found, but heading outward gives a run that is cut short better bounds.
            reached = vertices[owner, :-1] - dx[owner, place] / fastest[owner, place][:, None]
            away_from = seen.middle if origin is None else origin
            waiting.append(following[((reached - away_from) ** 2).sum(axis=1).argsort()])
    budget.reserve(sum(array.nbytes for batch in found for array in batch))
    return Walked(*map(np.concatenate, zip(*found)))


def _lower_facets(points: Floats) -> Indices:
    from scipy.spatial import ConvexHull, QhullError

    try:
        hull = ConvexHull(points, qhull_options="Qt Q12")
    except (QhullError, ValueError):
        return np.empty((0, points.shape[1]), dtype=np.intp)
    return np.sort(hull.simplices[hull.equations[:, -2] < 0], axis=1).astype(np.intp)


def hull_vertices(frame: Frame, budget: Budget) -> Indices:
    """The vertices of P are the lower facets of the hull of the points (aᵢ, cᵢ). This keeps the inside ones."""
    # Balls that are far from Ω would set the scale of the heights, and hide the differences that matter.
    near = np.flatnonzero(frame.offsets < 1e6 * (np.median(frame.offsets) + frame.level))
    points = np.column_stack([frame.centers, frame.offsets])[near]
    points /= abs(points).max(axis=0)
    # Qhull cannot be interrupted, so it runs in a thread that a limit can leave behind.
    facets: Future[Indices] = Future()

    def run() -> None:
        try:
            facets.set_result(_lower_facets(points))
        except BaseException as error:  # raised again in the waiting thread
            facets.set_exception(error)

    Thread(target=run, daemon=True).start()
    while not wait([facets], timeout=0.1).done:
        budget.check()
    bases = near[facets.result()]
    budget.vertices += len(bases)
    budget.reserve(3 * bases.nbytes * bases.shape[1])  # the matrices of the cones
    if not len(bases):
        return bases
    bases = bases[np.unique(ball_hashes(len(frame.offsets))[bases].sum(axis=1), return_index=True)[1]]
    inside: Indices = bases[_cones(frame.normals, frame.offsets, frame.level, bases)[1] > 0]
    return inside
