"""A verdict on a claimed ball, checked half by half, so that each half can fall back on bounds by itself."""

from collections import ChainMap
from collections.abc import Callable
from typing import TypeVar

from chebball._balls import Balls
from chebball._budget import Budget
from chebball._corners.goal import EXACT, Goal
from chebball._outcome import Outcome
from chebball._questions.agreement import compare
from chebball._questions.certify import CertifyResult, find_verdict
from chebball._questions.claims import Claim, Standard
from chebball._questions.results import Certified, inner_claim
from chebball._reporting.checking import LEAST_DIGITS, Allowance, Check

_Result = TypeVar("_Result", bound=Certified)


def checked_verdict(
    allowance: Allowance, balls: Balls, claim: Claim, standard: Standard, *, skip: bool, digits: int, goal: Goal = EXACT
) -> tuple[CertifyResult, Check]:
    """The halves of the certificate share no condition, so their statements together are that of the whole."""
    asked: list[tuple[Certified, Check]] = []

    def ask(question: Callable[[Budget], Outcome[_Result]], /) -> _Result:
        asked.append(answer := allowance.checked(question, skip=skip, digits=digits))
        return answer[0]

    def check_of(half: dict[str, object]) -> Check:
        return next(check for answer, check in asked if inner_claim(answer.certificate) == half)

    result = find_verdict(balls, claim, standard, allowance.budget, ask, digits, goal)
    containment = check_of(inner_claim(result.certificate) | {"optimum": None})
    optimum = check_of(result.certificate["optimum"])
    if containment.statement is None or optimum.statement is None:
        return result, containment if containment.statement is None else optimum
    statement = ChainMap({"optimum": optimum.statement}, containment.statement)  # type: ignore[arg-type]
    compare(result, statement, max(digits, LEAST_DIGITS))
    return result, Check("verified", statement=statement)
