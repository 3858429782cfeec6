"""Float solvers for regions with holes and half-spaces, of about the size 1. Neither uses chebball."""

import numpy as np

from tests.support.peers import smallest_ball


def _sides(halfspaces):
    return zip(*halfspaces) if halfspaces is not None else ()


def shapely_region(centers, radii, inner_radii=None, halfspaces=None, widening=0.0):
    """Polygons with 4,096 sides a circle. Each row is moved outwards by `widening`."""
    import shapely

    def disc(center, radius):
        return shapely.Point(center).buffer(radius, quad_segs=1024)

    region = shapely.intersection_all([disc(center, radius + widening) for center, radius in zip(centers, radii)])
    for center, radius in zip(centers, () if inner_radii is None else inner_radii):
        region = region.difference(disc(center, radius - widening))
    for normal, bound in _sides(halfspaces):
        length, reach = np.linalg.norm(normal), 4 * (radii[0] + np.linalg.norm(centers[0]) + abs(bound))
        outwards, foot = normal / length, normal / length * (bound / length + widening)
        along = reach * np.array([-outwards[1], outwards[0]])
        corners = [foot - along, foot + along, foot + along - reach * outwards, foot - along - reach * outwards]
        region = region.intersection(shapely.Polygon(corners))
    return region


def shapely_center(*problem, **rows):
    """The center and the radius, or None for an empty region."""
    import shapely

    region = shapely_region(*problem, **rows)
    if region.is_empty:
        return None
    center, radius_squared = smallest_ball(shapely.get_coordinates(region))
    return center, radius_squared**0.5


def scip_greatest(objective, centers, radii, inner_radii=None, halfspaces=None):
    """The greatest `objective(x, |x|²)`, by spatial branch and bound. None for an empty region."""
    from pyscipopt import Model, quicksum

    def dot(normal, x):
        return quicksum(float(a) * entry for a, entry in zip(normal, x))

    model = Model()
    model.hideOutput()
    model.setParam("limits/gap", 1e-7)
    lows, highs = (centers - radii[:, None]).max(axis=0), (centers + radii[:, None]).min(axis=0)
    x, y = [model.addVar(lb=low, ub=max(low, high)) for low, high in zip(lows, highs)], model.addVar(lb=0)
    model.addCons(quicksum(entry * entry for entry in x) == y)
    for center, outer, inner in zip(centers, radii, 0 * radii if inner_radii is None else inner_radii):
        distance_squared = y - 2 * dot(center, x) + center @ center
        model.addCons(distance_squared <= outer**2)
        model.addCons(distance_squared >= inner**2)
    for normal, bound in _sides(halfspaces):
        model.addCons(dot(normal, x) <= bound)
    model.setObjective(objective(x, y), "maximize")
    model.optimize()
    return model.getObjVal() if model.getNSols() else None
