"""The claim `relaxations`: R1 to R7."""

from collections.abc import Callable
from typing import Any, cast

from ..._numbers.surds import Surd
from ..._numbers.vectors import Vector, dot
from ..._reading.nodes import Node, s9_stated
from ..._regions.problem import Problem
from ..._regions.targets import StatedBall
from ..._rules.multipliers import Multipliers
from ..._rules.weights import Weights
from ..._saying.statement import Range
from ..._saying.wording import between, exactly, in_words, place
from ..._verdicts import Finding, require
from .conditions import Conditions
from .products import OptionalProducts
from .rounding import Rounding
from .slacks import f1_feasible


def r1_dual_feasible(center: Vector, origin: Vector) -> None:
    require(center.equals(origin), "R1", "the weights of the LP do not have the center `from`")


def r2_no_duality_gap(primal: Surd, dual: Surd) -> None:
    require((primal - dual).sign() == 0, "R2", "the LP's point and its weights have different values")


def r3_ray_stays_feasible(problem: Problem, ray: Vector) -> None:
    ball = problem.first_negative(ray.base)
    require(ball is None, "R3", f"the ray leaves the constraint of ball {ball}")


def r4_ray_rises(ray: Vector, origin: Vector) -> None:
    *dx, dy = ray.entries()
    require((dy - dot(dx, origin.entries()) * 2).sign() > 0, "R4", "the objective does not grow along the ray")


def r5_case_as_stated(case: object, gap: Surd | None) -> None:
    found = None if gap is None else {0: "a", -1: "b", 1: "c"}[gap.sign()]
    require(case == found, "R5", "the stated case is not that of the LP's point")


def r6_in_the_cone(gap: Surd) -> None:
    require(gap.sign() >= 0, "R6", "the SOCP's point has y < |x|^2")


def r7_exact_outside_case_c(case: object, gap: Surd) -> None:
    require(case == "c" or gap.sign() <= 0, "R7", "outside case (c), the SOCP's point has y > |x|^2")


def _lifted(point: Vector, gap: Surd) -> Callable[[], list[Surd]]:
    return lambda: [*point.entries(), point.inner(point) + gap]


class Lp:
    def __init__(self, node: Node, problem: Problem) -> None:
        self.problem, self.where, self.ray = problem, node.where, None
        self.gap: Surd | None = None
        if "ray" in node:
            node.keys(("ray",))
            self.ray = node["ray"].rationals(problem.dimension + 1)
            return
        node.keys(("point", "gap", "weights"))
        self.point = node["point"].rationals(problem.dimension)
        self.gap = node["gap"].rational()
        self.weights = Weights(node["weights"], problem)

    def prove(self, origin: Vector) -> Surd | None:
        """LP(z), or None if it is unbounded."""
        if self.ray is not None:
            r3_ray_stays_feasible(self.problem, self.ray)
            r4_ray_rises(self.ray, origin)
        if self.gap is None:
            return None
        f1_feasible(self.problem, self.point, self.gap, self.where)
        center, value = self.weights.prove()
        r1_dual_feasible(center, origin)
        r2_no_duality_gap(self.point.distance_squared(origin) + self.gap, value)
        return value

    def said_back(self) -> dict[str, object]:
        if self.gap is None:
            return {"ray": self.ray}
        return {"lp_point": _lifted(self.point, self.gap), "lp_weights": self.weights.said_back()}


class Socp:
    def __init__(self, node: Node, problem: Problem) -> None:
        node.keys(("point", "gap", "upper"))
        self.problem, self.where = problem, node.where
        self.point = node["point"].vector(problem.dimension)
        self.gap = node["gap"].rational()
        node["upper"].choice("rule", ("multipliers",))
        self.upper = Multipliers(node["upper"], problem)

    def prove(self, origin: Vector) -> Surd:
        """SOCP(z) = SDP(z). R6 makes the matrix of (SDP) positive semidefinite, and M2 to M4 that of (D-SDP)."""
        f1_feasible(self.problem, self.point, self.gap, self.where)
        r6_in_the_cone(self.gap)
        value = self.point.distance_squared(origin) + self.gap
        self.upper.prove(StatedBall(origin, value))
        return value

    def said_back(self) -> dict[str, object]:
        multipliers = {"balls": self.upper.balls, "values": self.upper.values}
        return {"socp_point": _lifted(self.point, self.gap), "multipliers": multipliers}


class Relaxations:
    def __init__(self, node: Node, problem: Problem) -> None:
        self.status = node.choice("status", ("empty", "point", "optimal"))
        own, optional = (("socp", "rounding"), ("products",)) if self.status == "optimal" else (("weights",), ())
        node.keys(("status", "from", "lp", "case", "conditions", *own), optional)
        node["case"].expect(node["case"].value in ("a", "b", "c", None), "a, b, c or null")
        self.origin, self.case = node["from"].rationals(problem.dimension), node["case"].value
        self.lp = Lp(node["lp"], problem)
        self.conditions = Conditions(node["conditions"], problem)
        rounding = node["rounding"]
        s9_stated(rounding.is_null != (self.case == "c"), "a rounding goes with case (c), only")
        self.rounding = None if rounding.is_null else Rounding(rounding, problem)
        self.products = OptionalProducts(node, problem, self.origin)
        if self.status == "optimal":
            self.socp = Socp(node["socp"], problem)
        else:
            self.weights = Weights(node["weights"], problem)

    def _prove_sdp(self) -> dict[str, object]:
        if self.status == "empty":
            self.weights.prove_empty()
            return {"sdp": None, "conflict": self.weights.balls}
        if self.status == "point":
            point = self.weights.prove_point()
            return {"sdp": point.distance_squared(self.origin), "point": point, "socp_point": _lifted(point, Surd({}))}
        r7_exact_outside_case_c(self.case, self.socp.gap)
        return {"sdp": self.socp.prove(self.origin)} | self.socp.said_back()

    def prove(self, digits: int) -> Finding:
        lp = self.lp.prove(self.origin)
        r5_case_as_stated(self.case, self.lp.gap)
        values = self.lp.said_back() | self.conditions.prove(self.origin, unbounded=lp is None) | self._prove_sdp()
        values |= {"status": self.status, "from": self.origin, "lp": lp, "case": self.case, "ratio": None}
        sdp = cast("Surd | None", values["sdp"])
        values["distance_squared"] = None if sdp is None else Range(sdp, sdp)
        if self.rounding is not None and lp is not None:
            reached, rounding = self.rounding.prove(self.origin, lp)
            values |= rounding | {"distance_squared": Range(reached, lp)}
        # An optimum of the LP with y ≥ |x|² would be feasible for the SOCP.
        values["every_optimum"] = lp is not None and (sdp is None or (lp - sdp).sign() > 0)
        return self.products.added_to(Finding(_words(values, digits), values), digits)


def _words(values: dict[str, Any], digits: int) -> str:
    lp, sdp, reach = values["lp"], values["sdp"], values["distance_squared"]
    case = f"{'every' if values['every_optimum'] else 'an'} optimum in case ({values['case']})"
    words = [
        f"From {place(values['from'])}, the LP is",
        "unbounded," if lp is None else f"{exactly(lp, digits)}, with {case},",
        "and the SDP is " + ("infeasible." if sdp is None else f"{exactly(sdp, digits)}."),
        *(f"Condition ({name}) {'holds' if holds else 'fails'}." for name, holds in values["conditions"].items()),
    ]
    if reach is None:
        return " ".join([*words, "The intersection is empty."])
    return " ".join([*words, f"The largest squared distance is {in_words(between(reach.lower, reach.upper, digits))}."])
