"""What a search can find out about Ω. A question turns one of these into a result and a certificate."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeAlias

from chebball._budget import Limit
from chebball._convex.lift import Lifted
from chebball._numbers.arithmetic.surd import Surd
from chebball._numbers.geometry.halfspace import HalfSpace
from chebball._numbers.geometry.point import Point
from chebball._numbers.geometry.spheres import Circumball, RationalBall
from chebball._rules.base import LowerRule, UpperRule
from chebball._rules.edges import Edges
from chebball._rules.lower import Spread
from chebball._rules.parts import Parts
from chebball._rules.weights import Weights

Target: TypeAlias = Circumball | RationalBall | HalfSpace


@dataclass(frozen=True, eq=False, repr=False)
class Proof:
    """Why a target holds Ω. The rule also proves each larger target about the same center that is below all `peaks`."""

    rule: UpperRule
    peaks: Sequence[Lifted] = ()
    check_seconds: float = 0
    """About how long the checker takes."""

    def extends_to(self, larger: Target) -> bool:
        return all(map(larger.is_below, self.peaks))


@dataclass(frozen=True, eq=False, repr=False)
class Upper:
    """A target that holds Ω, and so bounds the least size from above."""

    target: RationalBall | HalfSpace
    proof: Proof

    @property
    def size(self) -> Surd:
        return self.target.size


@dataclass(frozen=True, eq=False, repr=False)
class Lower:
    """Points of Ω that fit in no target below this size. With a free center, that takes their `spread`."""

    size: Surd
    points: Sequence[Point]
    spread: Spread | None = None

    @classmethod
    def of(cls, spread: Spread) -> "Lower":
        return cls(spread.value, spread.points, spread)


@dataclass(frozen=True, eq=False, repr=False)
class Empty:
    """Edges are for B(0, −1)."""

    rule: Weights | Edges | Parts


@dataclass(frozen=True, eq=False, repr=False)
class OnePoint:
    """Edges are for B(point, 0)."""

    point: Point
    rule: Weights | Edges


@dataclass(frozen=True, eq=False, repr=False)
class Optimal:
    """The smallest target, and the points of Ω that hold it in place."""

    target: Target
    points: Sequence[Point]
    proof: Proof
    tight: LowerRule | None = None
    """For the ball of (SQP), the rule by which the points surround its center."""


@dataclass(frozen=True, eq=False, repr=False)
class Bounded:
    """A limit ended the search. Without a `lower` bound, no point of Ω is known."""

    upper: Upper
    lower: Lower | None
    limit: Limit | None


Finding: TypeAlias = Empty | OnePoint | Optimal | Bounded
