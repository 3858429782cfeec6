"""The claim `relaxations`: R1 to R7."""

from collections.abc import Callable
from typing import Any

from .. import _limits
from .._balls import StatedBall
from .._problem import Problem
from .._statement import Range
from .._surds import Surd
from .._syntax import read_list, read_rational, read_vector, s3_choice, s3_keys, s3_type, s9_stated
from .._upper import Written, read_upper
from .._vectors import Vector, dot
from .._verdicts import Finding, require
from .._weights import Weights
from .._wording import between, in_words, place
from .conditions import Conditions
from .products import OptionalProducts
from .rounding import Rounding
from .slacks import f1_feasible


def r1_dual_feasible(center: Vector, origin: Vector) -> None:
    require(center.equals(origin), "R1", "the weights of the LP do not have the center `from`")


def r2_no_duality_gap(primal: Surd, dual: Surd) -> None:
    require((primal - dual).sign() == 0, "R2", "the LP's point and its weights have different values")


def r3_ray_stays_feasible(problem: Problem, ray: Vector) -> None:
    _limits.multiplying(problem.count * len(ray.base), problem.bits, ray.size())
    for ball, row in enumerate(problem.rows):
        require(dot(row, ray.base) >= 0, "R3", f"the ray leaves the constraint of ball {ball}")


def r4_ray_rises(ray: Vector, origin: Vector) -> None:
    *dx, dy = ray.entries()
    require((dy - dot(dx, origin.entries()) * 2).sign() > 0, "R4", "the objective does not grow along the ray")


def r5_case_as_stated(case: str | None, gap: Surd | None) -> None:
    found = None if gap is None else {0: "a", -1: "b", 1: "c"}[gap.sign()]
    require(case == found, "R5", "the stated case is not that of the LP's point")


def r6_in_the_cone(gap: Surd) -> None:
    require(gap.sign() >= 0, "R6", "the SOCP's point has y < |x|^2")


def r7_exact_outside_case_c(case: str | None, gap: Surd) -> None:
    require(case == "c" or gap.sign() <= 0, "R7", "outside case (c), the SOCP's point has y > |x|^2")


def _lifted(point: Vector, gap: Surd) -> Callable[[], list[Surd]]:
    return lambda: [*point.entries(), point.inner(point) + gap]


class Lp:
    def __init__(self, value: Any, where: str, problem: Problem) -> None:
        self.problem, self.where, self.ray = problem, where, None
        self.gap: Surd | None = None
        if isinstance(value, dict) and "ray" in value:
            s3_keys(value, where, ("ray",))
            self.ray = read_list(value["ray"], f"{where}.ray", problem.dimension + 1)
            return
        s3_keys(value, where, ("point", "gap", "weights"))
        self.point = read_list(value["point"], f"{where}.point", problem.dimension)
        self.gap = read_rational(value["gap"], f"{where}.gap")
        self.weights = Weights(value["weights"], f"{where}.weights", problem)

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

    def said_back(self) -> dict[str, Any]:
        if self.gap is None:
            return {"ray": self.ray}
        return {"lp_point": _lifted(self.point, self.gap), "lp_weights": self.weights.said_back()}


class Socp:
    def __init__(self, value: Any, where: str, problem: Problem) -> None:
        s3_keys(value, where, ("point", "gap", "upper"))
        self.problem, self.where = problem, where
        self.point = read_vector(value["point"], f"{where}.point", problem.dimension)
        self.gap = read_rational(value["gap"], f"{where}.gap")
        self.upper: Any = read_upper(value["upper"], f"{where}.upper", problem, Written.WITH_A_ROOT, ["multipliers"])

    def prove(self, origin: Vector) -> Surd:
        """SOCP(z) = SDP(z). R6 makes the matrix of (SDP) positive semidefinite, and M2 to M4 that of (D-SDP)."""
        f1_feasible(self.problem, self.point, self.gap, self.where)
        r6_in_the_cone(self.gap)
        value = self.point.distance_squared(origin) + self.gap
        self.upper.prove(StatedBall(origin, value))
        return value

    def said_back(self) -> dict[str, Any]:
        multipliers = {"balls": self.upper.balls, "values": self.upper.values}
        return {"socp_point": _lifted(self.point, self.gap), "multipliers": multipliers}


class Relaxations:
    def __init__(self, value: Any, where: str, problem: Problem) -> None:
        self.status = s3_choice(value, where, "status", ("empty", "point", "optimal"))
        own, optional = (("socp", "rounding"), ("products",)) if self.status == "optimal" else (("weights",), ())
        s3_keys(value, where, ("status", "from", "lp", "case", "conditions", *own), optional)
        s3_type(value["case"] in ("a", "b", "c", None), f"{where}.case", "a, b, c or null")
        self.origin, self.case = read_list(value["from"], f"{where}.from", problem.dimension), value["case"]
        self.lp = Lp(value["lp"], f"{where}.lp", problem)
        self.conditions = Conditions(value["conditions"], f"{where}.conditions", problem)
        rounding = value.get("rounding")
        s9_stated((rounding is not None) == (self.case == "c"), "a rounding goes with case (c), only")
        self.rounding = None if rounding is None else Rounding(rounding, f"{where}.rounding", problem)
        self.products = OptionalProducts(value, where, problem, self.origin)
        if self.status == "optimal":
            self.socp = Socp(value["socp"], f"{where}.socp", problem)
        else:
            self.weights = Weights(value["weights"], f"{where}.weights", problem)

    def _prove_sdp(self) -> dict[str, Any]:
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
        sdp = values["sdp"]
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
        "unbounded," if lp is None else f"{in_words(between(lp, lp, digits))}, with {case},",
        "and the SDP is " + ("infeasible." if sdp is None else f"{in_words(between(sdp, sdp, digits))}."),
        *(f"Condition ({name}) {'holds' if holds else 'fails'}." for name, holds in values["conditions"].items()),
    ]
    if reach is None:
        return " ".join([*words, "The intersection is empty."])
    return " ".join([*words, f"The largest squared distance is {in_words(between(reach.lower, reach.upper, digits))}."])
