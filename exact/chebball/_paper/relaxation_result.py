"""What the relaxations of the farthest point answer with."""

from dataclasses import dataclass
from functools import cached_property, partial
from typing import Literal

from flint import arb, fmpq

from chebball._convex.relaxations import Optimum, Ray
from chebball._convex.sqp import Sqp
from chebball._numbers.arithmetic.algebraic import Number
from chebball._numbers.arithmetic.linear import distance_squared, dot
from chebball._numbers.arithmetic.rationals import Vector, to_rational
from chebball._numbers.arithmetic.surd import Operand
from chebball._numbers.geometry.point import Point
from chebball._numbers.real import Real, real
from chebball._paper import matrices
from chebball._paper.conditions import Surrounded
from chebball._paper.ratio import approximation_ratio, hsia_rank, ratio_interval
from chebball._paper.rounding import Rounded
from chebball._paper.sqp_bounds import padded, status_of
from chebball._questions.agreement import (
    Statement,
    Uncovered,
    exceeds,
    for_each_ball,
    formula,
    less,
)
from chebball._questions.results import Certified, require_claim, to_reals


def case_of(lp: Optimum | Ray) -> Literal["a", "b", "c"] | None:
    if isinstance(lp, Ray):
        return None
    return "c" if lp.gap > 0 else "b" if lp.gap < 0 else "a"


def _reals(vector: Vector) -> tuple[Real, ...]:
    return tuple(map(real, vector))


def _with_height(point: Point, gap: Number) -> tuple[Real, ...]:
    return *to_reals(point), real(point.distance_squared((fmpq(0),) * len(point.base)) + gap)


@dataclass(frozen=True)
class Rounding:
    """What the rounded point achieves, with f₀ taken about the interior point `about`."""

    about: tuple[Real, ...]
    """The origin of the rounding."""
    gamma: Real
    """The largest |about − aᵢ|/rᵢ."""
    achieved: Real
    """f₀ of the rounded point over the value of the LP. It is at least `ratio`."""
    ratio: Real
    """What the paper promises: ((1 − γ)/(√2 + γ))²."""
    tseng_ratio: Real
    """Tseng's earlier promise, with the number of balls in place of 2."""
    hsia_ratio: Real
    """That of Hsia et al., with a bound on the rank of the matrix in place of 2."""


@dataclass(frozen=True, eq=False, repr=False)
class RelaxationResult(Certified):
    """(LP), (SOCP), (SDP) and (D-SDP) for the farthest point from `origin`.

    `lp`, `sdp` and `bounds` are squared distances, or values of f₀ when they come from a `UQ`. What does not apply is
    None. The four matrices are formulas in `socp_point` and `multipliers`, and are not themselves checked.
    """

    _origin: Vector
    _sqp: Sqp
    _lp: Optimum | Ray
    _socp: Optimum | None
    _witness: Vector | Surrounded
    _rounded: Rounded | None
    _offset: fmpq
    """What is subtracted from a squared distance."""
    _products: fmpq | None = None

    def _value(self, squared_distance: Operand) -> Real:
        return real(squared_distance - self._offset)

    @property
    def status(self) -> Literal["optimal", "point", "empty"]:
        """`optimal` when the intersection has an interior, and otherwise `point` or `empty`."""
        return status_of(self._sqp)

    @property
    def conflict(self) -> tuple[int, ...] | None:
        """With the status `empty`, at most n + 1 balls that have no common point, counted from 0."""
        return self._sqp.support if self.status == "empty" else None

    @property
    def origin(self) -> tuple[Real, ...]:
        """The point that distances are measured from."""
        return _reals(self._origin)

    @property
    def lp(self) -> Real | None:
        """The value of (LP). None when it is unbounded."""
        return None if isinstance(self._lp, Ray) else self._value(self._lp.value)

    @property
    def lp_point(self) -> tuple[Real, ...] | None:
        """An optimum (x₁, …, xₙ, y). It has the largest y − |x|² of them all, but the certificate does not say so."""
        return None if isinstance(self._lp, Ray) else _with_height(self._lp.point, self._lp.gap)

    @property
    def lp_weights(self) -> tuple[Real, ...] | None:
        """A solution of the dual. It writes `origin` as a mean of centers, so condition (i) fails."""
        if isinstance(self._lp, Ray):
            return None
        return padded(self.balls, self._lp.support, self._lp.multipliers.coordinates())

    @property
    def ray(self) -> tuple[Real, ...] | None:
        """(dx₁, …, dxₙ, dy), along which the LP is unbounded. Its dx parts `origin` from the centers, so (i) holds."""
        return _reals((*self._lp.dx, self._lp.dy)) if isinstance(self._lp, Ray) else None

    @property
    def case(self) -> Literal["a", "b", "c"] | None:
        """Whether |x|² equals, exceeds or is less than y at `lp_point`. Another optimum may be in another case."""
        return case_of(self._lp)

    @property
    def conditions(self) -> dict[str, bool]:
        """Whether conditions (i) and (ii) of Theorem 5 hold."""
        return {"i": isinstance(self._lp, Ray), "ii": not isinstance(self._witness, Surrounded)}

    @property
    def direction(self) -> tuple[Real, ...] | None:
        """The witness of (ii): d ≠ 0 with (aᵢ − origin)·d ≥ 0 for every ball."""
        return None if isinstance(self._witness, Surrounded) else _reals(self._witness)

    @property
    def surrounding_weights(self) -> tuple[Real, ...] | None:
        """The witness against (ii): weights with the mean `origin`, positive on centers that lie in no hyperplane."""
        if not isinstance(self._witness, Surrounded):
            return None
        return padded(self.balls, self._witness.support, self._witness.weights)

    @property
    def _primal(self) -> tuple[Point, Number] | None:
        """The SOCP's x and its gap. Over a single point, nothing else is feasible."""
        if self._socp is not None:
            return self._socp.point, self._socp.gap
        return (Point.of(self._sqp.center), fmpq(0)) if self.status == "point" else None

    @property
    def sdp(self) -> Real | None:
        """The common value of (SOCP), (SDP) and (D-SDP). None when the intersection is empty."""
        return self._primal and self._value(self._primal[0].distance_squared(self._origin) + self._primal[1])

    @property
    def socp_point(self) -> tuple[Real, ...] | None:
        """(x₁, …, xₙ, y). Outside case (c), x is the farthest point."""
        return self._primal and _with_height(*self._primal)

    @property
    def multipliers(self) -> tuple[Real, ...] | None:
        """The λ of (D-SDP). None without an interior, where its optimum need not be attained."""
        if self._socp is None:
            return None
        return padded(self.balls, self._socp.support, self._socp.multipliers.coordinates())

    @cached_property
    def sdp_matrix(self) -> matrices.Matrix | None:
        """An optimal matrix of (SDP), of order n + 1, as rows."""
        return self._primal and matrices.primal_matrix(*self._primal)

    @cached_property
    def sdp_squares(self) -> matrices.Squares | None:
        """Pairs (c, v) with c ≥ 0 and `sdp_matrix` = Σc·vvᵀ."""
        return self._primal and matrices.primal_squares(*self._primal)

    @cached_property
    def dsdp_matrix(self) -> matrices.Matrix | None:
        """The matrix of (D-SDP) at `multipliers`."""
        return None if self._socp is None else matrices.dual_matrix(self.balls, self._origin, self._socp)

    @cached_property
    def dsdp_squares(self) -> matrices.Squares | None:
        """Pairs (c, v) with c ≥ 0 and `dsdp_matrix` = Σc·vvᵀ."""
        return None if self._socp is None else matrices.dual_squares(self._socp)

    @property
    def rounded(self) -> tuple[Real, ...] | None:
        """In case (c), a rational point of the intersection that meets the ratio."""
        return None if self._rounded is None else _reals(self._rounded.point)

    @property
    def _other_ranks(self) -> tuple[int, int]:
        """The r in the ratios of Tseng, and of Hsia et al."""
        return len(self.balls), hsia_rank(len(self.balls), self.balls.dimension)

    @cached_property
    def rounding(self) -> Rounding | None:
        """In case (c), what `rounded` achieves."""
        if (rounded := self._rounded) is None:
            return None
        ranks = 2, *self._other_ranks
        achieved, gamma = real(rounded.gain / rounded.possible), rounded.gamma
        return Rounding(_reals(rounded.about), gamma, achieved, *(approximation_ratio(gamma, rank) for rank in ranks))

    @property
    def bounds(self) -> tuple[Real, Real] | None:
        """Bounds on the true optimum. They are equal outside case (c)."""
        if (sdp := self.sdp) is None:
            return None
        return sdp if self._rounded is None else self._value(distance_squared(self._rounded.point, self._origin)), sdp

    @property
    def products(self) -> Real | None:
        """If it was asked for, the product rule's upper bound on the optimum, or `sdp` where that is no larger.

        None if a limit left no room for it, or if the conic solver failed.
        """
        return None if self._products is None or self.sdp is None else min(self._value(self._products), self.sdp)

    def _implied(self, statement: Statement) -> dict[str, object]:
        require_claim(statement, "relaxations")
        said = ("status", "conflict", "lp_point", "ray", "case", "conditions", "direction", "socp_point", "rounded")
        weights = ("lp_weights", "surrounding_weights", "multipliers")
        offset = to_rational(dot(self._origin, self._origin)) if self._offset else fmpq(0)
        products, sdp = statement.get("products"), statement.get("sdp")
        if products is not None and self._products is not None and exceeds(sdp, self._products) < 0:
            products = sdp
        implied = {
            **{name: statement.get(name) for name in said},
            **{name: for_each_ball(statement.get(name), len(self.balls)) for name in weights},
            **dict.fromkeys(("sdp_matrix", "sdp_squares", "dsdp_matrix", "dsdp_squares"), Uncovered()),
            "origin": statement["from"],
            "lp": less(statement.get("lp"), offset),
            "sdp": less(sdp, offset),
            "bounds": less(statement.get("distance_squared"), offset),
            "products": less(products, offset),
            "rounding": None,
        }
        if statement["status"] == "point":
            point = statement["point"]
            implied["socp_point"] = *point, formula(lambda *x: sum((at * at for at in x), arb(0)), *point)
        if rounding := statement.get("rounding"):
            others = zip(("tseng_ratio", "hsia_ratio"), self._other_ranks)
            implied["rounding"] = {
                **{name: rounding[name] for name in ("about", "gamma", "achieved", "ratio")},
                **{name: formula(partial(ratio_interval, rank=rank), rounding["gamma"]) for name, rank in others},
            }
        return implied

    def _summary(self) -> dict[str, object]:
        shown = {"lp": "unbounded" if self.lp is None else self.lp, "sdp": self.sdp, "case": self.case}
        bounds = {"rounded": self.rounded, "bounds": self.rounded and self.bounds, "conflict": self.conflict}
        return {"status": self.status, **shown, "conditions": self.conditions, **bounds, "products": self.products}
