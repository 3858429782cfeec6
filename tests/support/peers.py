"""What people use today, in floats, each written as its best user would. None of them uses chebball.

Every peer takes arrays `centers` (p × n) and `radii_squared` (p), first moves and scales them to about the unit ball,
and runs on one core. One that finds the intersection empty returns None.
"""

import math
import time
from typing import NamedTuple

import numpy as np


class GaveUp(RuntimeError):
    """The solver ran out of time, or stopped on numerical trouble."""


class Ball(NamedTuple):
    center: np.ndarray
    radius_squared: float


class Weighted(NamedTuple):
    center: np.ndarray
    value: float
    weights: np.ndarray


class Farthest(NamedTuple):
    point: np.ndarray
    distance_squared: float


class Normalised(NamedTuple):
    """The balls seen from `origin`, in a `unit` that is a power of two, so that scaling loses nothing."""

    centers: np.ndarray
    sizes: np.ndarray
    origin: np.ndarray
    unit: float

    @classmethod
    def of(cls, centers, radii_squared):
        """The smallest ball holds the intersection, so it sets the place and the scale."""
        centers, sizes = np.asarray(centers, dtype=float), np.asarray(radii_squared, dtype=float)
        smallest = sizes.argmin()
        unit = 2.0 ** (np.frexp(sizes[smallest] or sizes.max() or 1.0)[1] // 2)
        return cls((centers - centers[smallest]) / unit, sizes / unit**2, centers[smallest], unit)

    @property
    def offsets(self):
        """Ball i is |x|² − 2aᵢ·x ≤ offsets[i]."""
        return self.sizes - np.einsum("ij,ij->i", self.centers, self.centers)

    def inward(self, point):
        return (np.asarray(point, dtype=float) - self.origin) / self.unit

    def outward(self, point, square):
        return self.origin + point * self.unit, float(square * self.unit**2)


def _clarabel(hessian, costs, rows, limits, cones):
    """Minimise ½x·hessian·x + costs·x where limits − rows·x lies in the cones."""
    import clarabel
    from scipy import sparse

    settings = clarabel.DefaultSettings()
    settings.verbose = False
    settings.max_threads = 1
    upper = sparse.csc_matrix(np.triu(hessian))
    return clarabel.DefaultSolver(upper, costs, sparse.csc_matrix(rows), limits, cones, settings).solve()


def clarabel_sqp(centers, radii_squared):
    """(SQP): minimise Σλᵢ(rᵢ² − |aᵢ|²) + |Σλᵢaᵢ|² over the simplex. A negative value says that there is no point."""
    import clarabel

    balls = Normalised.of(centers, radii_squared)
    count = len(balls.sizes)
    # In the weights alone, the program has p variables whatever the dimension.
    solution = _clarabel(
        2 * balls.centers @ balls.centers.T,
        balls.offsets,
        np.vstack([np.ones(count), -np.eye(count)]),
        np.r_[1.0, np.zeros(count)],
        [clarabel.ZeroConeT(1), clarabel.NonnegativeConeT(count)],
    )
    # Any weights of the simplex give an enclosing ball, so take the ball of these rather than the solver's objective.
    weights = np.maximum(solution.x, 0)
    weights /= weights.sum()
    center = weights @ balls.centers
    value = weights @ (balls.sizes - ((balls.centers - center) ** 2).sum(axis=1))
    return Weighted(*balls.outward(center, value), weights)


def clarabel_socp(centers, radii_squared, point):
    """SOCP(z): the largest y − 2z·x + |z|² with y − 2aᵢ·x ≤ rᵢ² − |aᵢ|² and y ≥ |x|²."""
    import clarabel

    balls = Normalised.of(centers, radii_squared)
    z = balls.inward(point)
    count, dimension = balls.centers.shape
    # y ≥ |x|² says that (y + 1, y − 1, 2x) lies in the second-order cone.
    cone = np.zeros((dimension + 2, dimension + 1))
    cone[:2, -1] = -1
    cone[2:, :-1] = -2 * np.eye(dimension)
    solution = _clarabel(
        np.zeros((dimension + 1, dimension + 1)),
        np.r_[2 * z, -1.0],
        np.vstack([np.c_[-2 * balls.centers, np.ones(count)], cone]),
        np.r_[balls.offsets, 1.0, -1.0, np.zeros(dimension)],
        [clarabel.NonnegativeConeT(count), clarabel.SecondOrderConeT(dimension + 2)],
    )
    if "PrimalInfeasible" in str(solution.status):
        return None
    return float((z @ z - solution.obj_val) * balls.unit**2)


def smallest_ball(points):
    """The smallest ball around rows of floats, by an active-set method. Its radius reaches the farthest row."""
    origin = points.mean(axis=0)
    points = points - origin
    lengths = np.einsum("ij,ij->i", points, points)
    support, weights, center, best = [int(lengths.argmax())], np.ones(1), points[lengths.argmax()], -1.0
    while True:
        distances = lengths - 2 * points @ center + center @ center
        far, size = int(distances.argmax()), weights @ distances[support]
        if distances[far] <= size * (1 + 1e-14) or size <= best or far in support:
            return Ball(origin + center, float(((points - center) ** 2).sum(axis=1).max()))
        best = size
        support, weights = _with_point(points, [*support, far], np.r_[weights, 0.0])
        center = weights @ points[support]


def _with_point(points, support, weights):
    """Move the weights towards those of the circumcenter, and drop each point whose weight reaches zero."""
    while True:
        sides = points[support[1:]] - points[support[0]]
        left, singular, _ = np.linalg.svd(sides) if len(sides) else (np.zeros((0, 0)), np.zeros(0), None)
        if len(singular) < len(sides) or (singular < 1e-13 * singular[:1]).any():
            step = np.r_[-left[:, -1].sum(), left[:, -1]]  # an affine dependence, which keeps the center
            step *= np.sign(step[-1]) or 1
        else:
            target = left @ (left.T @ (sides * sides).sum(axis=1) / (2 * singular**2))
            target = np.r_[1 - target.sum(), target]
            if target.min() >= 0:
                return support, target
            step = target - weights
        falling = np.flatnonzero(step < 0)
        leaving = falling[(weights[falling] / -step[falling]).argmin()]
        weights = np.delete(weights - step * weights[leaving] / step[leaving], leaving)
        support = [*support[:leaving], *support[leaving + 1 :]]


def _scip_model(balls, gap, deadline):
    """The lifted model. Its one nonconvex constraint is y = |x|², and each ball is linear."""
    from pyscipopt import Model, quicksum

    radii = np.sqrt(balls.sizes)[:, None]
    lows, highs = (balls.centers - radii).max(axis=0), (balls.centers + radii).min(axis=0)
    model = Model()
    model.hideOutput()
    model.setParam("limits/gap", gap)
    if deadline < math.inf:
        model.setParam("timing/clocktype", 1)  # processor time, so that a busy machine gives the same answers
        model.setParam("limits/time", max(0.0, deadline - time.process_time()))
    x = [model.addVar(lb=low, ub=high) for low, high in zip(lows, highs)]
    y = model.addVar(lb=0)
    model.addCons(quicksum(entry * entry for entry in x) == y)
    for center, offset in zip(balls.centers, balls.offsets):
        model.addCons(y - quicksum(2 * a * entry for a, entry in zip(center, x)) <= offset)
    return model, x, y


def _scip_farthest(balls, z, gap, deadline):
    """SCIP's point and its upper bound on the squared distance."""
    from pyscipopt import quicksum

    model, x, y = _scip_model(balls, gap, deadline)
    model.setObjective(y - quicksum(2 * a * entry for a, entry in zip(z, x)) + z @ z, "maximize")
    try:
        model.optimize()
    except Exception as error:  # PySCIPOpt raises nothing more specific
        raise GaveUp(str(error)) from error
    if model.getStatus() == "timelimit":
        raise GaveUp("SCIP reached its time limit")
    if not model.getNSols():
        return None
    return np.array([model.getVal(entry) for entry in x]), model.getDualbound()


def _on_the_intersection(centers, radii_squared):
    """SCIP's tolerances are absolute, so it gets the balls in the place and the scale of the ball of (SQP)."""
    balls = Normalised.of(centers, radii_squared)
    center, value, _ = clarabel_sqp(balls.centers, balls.sizes)
    unit = 2.0 ** (np.frexp(max(value, 1e-8))[1] // 2)
    origin, _ = balls.outward(center, 0)
    whole = unit * balls.unit
    return Normalised((np.asarray(centers, dtype=float) - origin) / whole, balls.sizes / unit**2, origin, whole)


def scip_farthest(centers, radii_squared, point, gap=1e-6, time_limit=math.inf):
    """The farthest point, by spatial branch and bound."""
    balls = _on_the_intersection(centers, radii_squared)
    z = balls.inward(point)
    found = _scip_farthest(balls, z, gap, time.process_time() + time_limit)
    return found and Farthest(*balls.outward(found[0], ((found[0] - z) ** 2).sum()))


def scip_center(centers, radii_squared, gap=1e-6, time_limit=math.inf, most_rounds=500):
    """Cutting planes: add the point farthest from the center of the smallest ball around the points so far.

    It ends when the bounds on the squared radius agree to `gap`, and returns the upper one. After `time_limit`
    seconds of processor time it raises GaveUp.
    """
    balls = _on_the_intersection(centers, radii_squared)
    z, deadline = np.zeros(balls.centers.shape[1]), time.process_time() + time_limit
    points, lower, best = [], 0.0, Ball(z, np.inf)
    for _ in range(most_rounds):
        if (found := _scip_farthest(balls, z, gap / 2, deadline)) is None:
            return None
        point, upper = found
        best = min(best, Ball(z, max(upper, 0.0)), key=lambda ball: ball.radius_squared)
        # SCIP's tolerance on feasibility can hold the bounds apart. Then its point is no longer a cut.
        if best.radius_squared - lower <= gap * best.radius_squared or (points and ((point - z) ** 2).sum() <= lower):
            break
        points.append(point)
        z, lower = smallest_ball(np.array(points))
    return Ball(*balls.outward(*best))


def shapely_center(centers, radii_squared, quad_segs=256):
    """Planar only: the bounding circle of the intersection of polygons, with `quad_segs` sides a quarter circle."""
    import shapely

    balls = Normalised.of(centers, radii_squared)
    discs = shapely.buffer(shapely.points(balls.centers), np.sqrt(balls.sizes), quad_segs=quad_segs)
    region = shapely.intersection_all(discs)
    if region.is_empty:
        return None
    circle = shapely.minimum_bounding_circle(region)
    center = shapely.get_coordinates(shapely.centroid(region if circle.is_empty else circle))[0]
    return Ball(*balls.outward(center, shapely.minimum_bounding_radius(region) ** 2))


def qhull_center(centers, radii_squared):
    """The smallest ball around the exits, for a loose instance. The lower facets of Qhull's hull are P's vertices."""
    from scipy.spatial import ConvexHull, QhullError

    balls = Normalised.of(centers, radii_squared)
    offsets = balls.offsets
    try:
        hull = ConvexHull(np.c_[balls.centers, offsets])
    except QhullError as error:
        raise GaveUp(str(error)) from error
    # The facet offset = y − 2a·x is the vertex (x, y).
    lower = np.flatnonzero(hull.equations[:, -2] < -1e-12)
    planes = hull.equations[lower] / -hull.equations[lower, -2:-1]
    x, y = planes[:, :-2] / -2, planes[:, -1]
    gaps = y - np.einsum("ij,ij->i", x, x)
    keep = gaps > 0
    inside, x, gaps = lower[keep], x[keep], gaps[keep]
    if not len(inside):
        return None
    is_inside = np.zeros(len(hull.simplices), dtype=bool)
    is_inside[inside] = True
    # The edge that loosens ball k of a basis crosses the ridge opposite k. Its direction is a column of an inverse.
    vertex, loosened = np.nonzero(~is_inside[hull.neighbors[inside]])
    rows = np.c_[2 * balls.centers, -np.ones(len(offsets))][hull.simplices[inside]]
    directions = np.linalg.inv(rows)[vertex, :, loosened]
    x, gaps, steps = x[vertex], gaps[vertex], directions[:, :-1]
    # Along an edge the gap is c + 2bt − at².
    a, b = np.einsum("ij,ij->i", steps, steps), directions[:, -1] / 2 - np.einsum("ij,ij->i", x, steps)
    root = np.sqrt(b * b + a * gaps)
    times = np.where(b > 0, (b + root) / a, gaps / (root + abs(b)))
    return Ball(*balls.outward(*smallest_ball(x + times[:, None] * steps)))
