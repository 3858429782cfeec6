"""The relaxations of §3 and §4. They solve only convex programs, and never walk the corners."""

import math
from collections.abc import Iterable
from typing import overload

from flint import fmpq

from chebball._balls import Balls, exact, require_only_balls, require_rational
from chebball._budget import LIMITS, Budget, Stopped
from chebball._convex.lift import Lift
from chebball._convex.relaxations import Level, Optimum, Ray, solve_lp, solve_socp
from chebball._convex.sqp import solve_sqp
from chebball._errors import InputError, UndecidedError
from chebball._numbers.arithmetic.linear import distance_squared
from chebball._numbers.arithmetic.rationals import Vector, to_json, to_vector
from chebball._paper.conditions import Surrounded, second_condition
from chebball._paper.gamma import find_gamma
from chebball._paper.relaxation_result import RelaxationResult, case_of
from chebball._paper.rounding import deep_point, round_lp
from chebball._paper.sqp_bounds import SqpResult, bound_by_products, relax_center, status_of
from chebball._questions.methods import require_balls
from chebball._questions.results import make_certificate


@overload
def relax(balls: Balls, *, products: bool = ..., time_limit: object = ..., memory_limit: object = ...) -> SqpResult: ...


@overload
def relax(
    balls: Balls,
    point: Iterable[object],
    *,
    about: Iterable[object] | None = ...,
    products: bool = ...,
    time_limit: object = ...,
    memory_limit: object = ...,
) -> RelaxationResult: ...


def relax(
    balls: Balls,
    point: Iterable[object] | None = None,
    *,
    about: Iterable[object] | None = None,
    products: bool = False,
    time_limit: object = None,
    memory_limit: object = None,
) -> SqpResult | RelaxationResult:
    """(SQP) for the smallest ball, or (LP), (SOCP) and (SDP) for the farthest point from `point`, with a certificate.

    `about` is the interior point that the rounding takes as its origin. By default it is near the point of γ, which
    gives the best ratio. `products` adds the bound of the product rule, which is most often far tighter, and takes
    seconds in 20 dimensions. It needs format 2 of the certificate.

    The limits are those of `solve`, but only the system limits the memory by default. A relaxation that a limit ends
    has no answer, and raises UndecidedError.
    """
    dimension = require_balls(balls).dimension
    if point is None and about is not None:
        raise InputError("`about` is for rounding the farthest point, and needs a point to measure from")
    origin = None if point is None else to_vector(point, "the point", dimension)
    interior = None if about is None else to_vector(about, "about", dimension)
    return find_relaxation(
        balls, origin, interior, Budget(time_limit, math.inf if memory_limit is None else memory_limit), products
    )


def find_relaxation(
    balls: Balls, origin: Vector | None, about: Vector | None, budget: Budget, products: bool
) -> SqpResult | RelaxationResult:
    require_only_balls(require_rational(balls, "relax"), "relax")
    try:
        if origin is None:
            return relax_center(balls, budget, products)
        return relax_farthest(balls, origin, about, budget, products)
    except Stopped as stop:
        raise UndecidedError(f"{LIMITS[stop.limit]} before the relaxation was solved") from None


def _require_interior(balls: Balls, about: Vector) -> None:
    for center, size in zip(exact(balls).centers, exact(balls).radii_squared):
        if distance_squared(center, about) >= size:
            raise InputError("the point to round about must lie strictly inside every ball, so that gamma is below 1")


def _primal_json(optimum: Optimum) -> dict[str, object]:
    return {"point": optimum.point.to_json(), "gap": to_json(optimum.gap)}


def _lp_json(lp: Optimum | Ray) -> dict[str, object]:
    if isinstance(lp, Ray):
        return {"ray": list(map(to_json, (*lp.dx, lp.dy)))}
    return {**_primal_json(lp), "weights": {"balls": list(lp.support), "values": lp.multipliers.to_json()}}


def _conditions_json(lp: Optimum | Ray, witness: Vector | Surrounded) -> dict[str, object]:
    written = witness.to_json() if isinstance(witness, Surrounded) else list(map(to_json, witness))
    return {"i": isinstance(lp, Ray), "ii": not isinstance(witness, Surrounded), "witness": written}


def relax_farthest(
    balls: Balls, origin: Vector, about: Vector | None, budget: Budget, products: bool = False
) -> RelaxationResult:
    if about is not None:
        _require_interior(balls, about)
    centers, sizes = exact(balls).centers, exact(balls).radii_squared
    lift = Lift.of(exact(balls).coordinates, sizes)
    sqp, lp = solve_sqp(lift, budget), solve_lp(lift, origin, budget)
    witness = second_condition(centers, origin, lp, budget)
    body: dict[str, object] = {"from": list(map(to_json, origin)), "status": status_of(sqp), "lp": _lp_json(lp)}
    body |= {"case": case_of(lp), "conditions": _conditions_json(lp, witness)}
    socp = rounded = None
    if sqp.value <= 0:
        body["weights"] = sqp.rule.fields()
    else:
        socp = lp if isinstance(lp, Optimum) and lp.gap >= 0 else solve_socp(lift, Level.from_point(origin), budget)
        if case_of(lp) == "c":
            about = about or deep_point(balls, find_gamma(balls, sqp, budget))
            rounded = round_lp(balls, lift, origin, socp, about, budget)
        body["socp"] = {**_primal_json(socp), "upper": socp.rule.to_json()}
        body["rounding"] = rounded and rounded.to_json()
    if bound := bound_by_products(lift, sqp, budget, origin) if products else None:
        body["products"] = {"distance_squared": to_json(bound.radius_squared), "upper": bound.rule.to_json()}
    certificate = make_certificate(balls, "relaxations", body, bound.rule.format if bound else 1)
    return RelaxationResult(
        balls, certificate, origin, sqp, lp, socp, witness, rounded, fmpq(0), bound.radius_squared if bound else None
    )
