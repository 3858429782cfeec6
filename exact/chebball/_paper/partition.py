"""The reduction of §2.2: n integers split into two parts of equal sum exactly when the optimum of 2n + 2 balls is n.

The proof is in proofs/partition.md.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial

from flint import fmpq

from chebball._balls import Balls
from chebball._budget import Budget, Limit
from chebball._convex.lift import lifted
from chebball._convex.sqp import Sqp
from chebball._corners.findings import Bounded
from chebball._corners.goal import EXACT, Goal
from chebball._corners.objectives import FreeCenter
from chebball._errors import InputError
from chebball._numbers.arithmetic.linear import dot
from chebball._numbers.arithmetic.rationals import Rationals, to_json, to_vector
from chebball._numbers.real import Real
from chebball._numbers.text.decimals import exact_text
from chebball._outcome import Outcome
from chebball._questions.agreement import (
    Inner,
    Statement,
    Uncovered,
)
from chebball._questions.center import center_result, find_center
from chebball._questions.results import (
    CenterResult,
    Certified,
    Status,
    exact_support,
    inner_claim,
    outer_certificate,
    require_claim,
)

MAX_INTEGERS = 1000  # the balls hold 2n² numbers
# No limit ends the first step of a search, or the check of its bound. Both pass over every number several times.
_SECONDS_FOR_A_NUMBER = 1e-6
_UNNOTICED_SECONDS = 0.25


@dataclass(frozen=True, eq=False, repr=False)
class PartitionResult(Certified):
    """Whether integers split into two parts of equal sum. `balls` are those of the paper's reduction."""

    integers: tuple[int, ...]
    """The integers that were given."""
    partition: bool | None
    """Whether signs exist that make them sum to zero. None if a `limit` left that open."""
    signs: tuple[int, ...] | None
    """Such signs, each 1 or −1."""
    optimum: CenterResult
    """The smallest ball around the intersection of `balls`."""

    @property
    def status(self) -> Status:
        """That of `optimum`. Bounds may decide the question too."""
        return self.optimum.status

    @property
    def limit(self) -> Limit | None:
        """What ended the search early, if anything did."""
        return self.optimum.limit

    @property
    def radius_squared(self) -> Real | None:
        """That of `optimum`. The optimum is the number of integers if they split, and otherwise less."""
        return self.optimum.radius_squared

    def _implied(self, statement: Statement) -> dict[str, object]:
        require_claim(statement, "partition")
        optimum = statement["optimum"]
        return {
            **{name: statement.get(name) for name in ("integers", "partition", "signs")},
            "optimum": Inner("center", optimum),
            "status": optimum["status"],
            "limit": Uncovered(self.optimum.limit),
            "radius_squared": optimum["radius_squared"][1],
        }

    def _summary(self) -> dict[str, object]:
        answer = {"partition": "unknown" if self.partition is None else self.partition, "signs": self.signs}
        size = {"bounds": self.optimum.bounds} if self.limit else {"radius_squared": self.radius_squared}
        return {**answer, **size, "limit": self.limit}


def partition(
    integers: Iterable[object],
    *,
    time_limit: object = None,
    memory_limit: object = None,
    certificate_format: int | None = None,
) -> PartitionResult:
    """Decide the partition problem by finding the smallest ball of the paper's reduction, with a certificate.

    The other arguments are those of `solve`. The time is exponential in the number of integers.
    """
    values, budget = read_integers(integers), Budget(time_limit, memory_limit)
    return find_partition(values, budget, 20, Goal.read(None, certificate_format)).result


def read_integers(values: Iterable[object]) -> Rationals:
    integers = to_vector(values, "the integers")
    if not 1 <= len(integers) <= MAX_INTEGERS:
        raise InputError(f"a partition takes 1 to {MAX_INTEGERS:,} integers, not {len(integers):,}")
    for value in integers:
        if value.q != 1:
            raise InputError(
                f"{exact_text(value):.40} is not an integer, and the partition problem is about integers; "
                "multiplying all the numbers by a common denominator keeps the answer"
            )
    return integers


def partition_balls(integers: Rationals) -> Balls:
    """|x|² + xⱼ ≤ n + 1, then |x|² − xⱼ ≤ n + 1, then |x|² − a·x ≤ n and |x|² + a·x ≤ n."""
    n, zero = len(integers), fmpq(0)
    axes = [[fmpq(sign, 2) if k == j else zero for k in range(n)] for sign in (-1, 1) for j in range(n)]
    sums = [[sign * value / 2 for value in integers] for sign in (1, -1)]
    sizes = [n + fmpq(5, 4)] * len(axes) + [n + dot(integers, integers) / 4] * len(sums)
    return Balls(axes + sums, radii_squared=sizes)


def _signs(optimum: CenterResult, integers: Rationals) -> tuple[int, ...] | None:
    """If the optimum is n, each support point is a vector of signs. After a limit, one may still be near such."""
    for point in exact_support(optimum):
        signs = tuple(-1 if coordinate < 0 else 1 for coordinate in point.coordinates())
        if not dot(integers, list(map(fmpq, signs))):
            return tuple(sign * signs[0] for sign in signs)
    return None


def _without_a_search(balls: Balls) -> CenterResult:
    """The mean of the last two balls is |x|² ≤ n. That is the ball of (SQP), which a search would find first."""
    n, half = balls.dimension, fmpq(1, 2)
    sqp = Sqp((2 * n, 2 * n + 1), (half, half), lifted((fmpq(0),) * n, fmpq(n)))
    return center_result(balls, "walk", None, Bounded(FreeCenter().upper(sqp), None, "time"))


def find_partition(integers: Rationals, budget: Budget, digits: int, goal: Goal = EXACT) -> Outcome[PartitionResult]:
    balls, first_seconds = partition_balls(integers), _SECONDS_FOR_A_NUMBER * 2 * len(integers) ** 2
    if first_seconds > max(budget.seconds_left, _UNNOTICED_SECONDS):
        return Outcome(_answer(integers, _without_a_search(balls)))
    while True:
        outcome = find_center(balls, "auto", budget, digits, goal).then(partial(_answer, integers))
        if outcome.result.partition is not None or outcome.result.limit != "roots":
            return outcome
        digits *= 2


def _answer(integers: Rationals, optimum: CenterResult) -> PartitionResult:
    assert optimum.radius_squared is not None  # 0 is an interior point
    signs, n = _signs(optimum, integers), len(integers)
    answer = True if signs else False if optimum.radius_squared < n else None
    proof = inner_claim(optimum.certificate)
    if "radius_squared" not in proof:  # by symmetry the center is 0
        proof["radius_squared"] = exact_support(optimum)[0].distance_squared((fmpq(0),) * n).simplified().to_json()
    body = {"integers": list(map(to_json, integers)), "partition": answer, "signs": signs and list(signs)}
    certificate = outer_certificate(optimum.certificate, "partition", {**body, "optimum": proof})
    given = tuple(int(value.p) for value in integers)
    return PartitionResult(optimum.balls, certificate, given, answer, signs, optimum)
