"""A solver's answers to a file of problems, judged and counted."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from chebball._errors import InputError
from chebball._oracle.judging import Judge, Judgement
from chebball._oracle.lines import Answer
from chebball._oracle.seeded import Case


def judge_answer(judge: Judge, case: Case, answer: Answer | None) -> Judgement:
    if answer is None:
        return Judgement("missing", "there is no answer")
    try:
        claim = answer.claim(case.balls.dimension)
    except InputError as error:
        return Judgement("malformed", f"line {answer.line}: {error}")
    return judge.judge(case.balls, claim, case.is_points)


def _counts_json(outcomes: Counter[str]) -> dict[str, int]:
    return {"cases": outcomes.total(), **{name: outcomes[name] for name in ("passed", "failed", "undecided")}}


def _failure_json(case: Case, judgement: Judgement) -> dict[str, Any]:
    verdict = judgement.verdict or {}
    return {
        "id": case.id,
        "kind": case.kind,
        "reason": judgement.reason,
        "message": judgement.message,
        "witness": judgement.witness,
        "needed_radius": verdict.get("needed_radius"),
        "optimal_radius": verdict.get("optimal_radius"),
    }


def tally_json(cases: Sequence[Case], judgements: Sequence[Judgement]) -> dict[str, Any]:
    kinds: dict[str, Counter[str]] = {}
    for case, judgement in zip(cases, judgements):
        kinds.setdefault(case.kind, Counter())[judgement.outcome] += 1
    accepted = (judgement.verdict for judgement in judgements if judgement.reason is None and judgement.verdict)
    return {
        **_counts_json(sum(kinds.values(), Counter())),
        "vacuous": sum(bool(verdict["empty"]) for verdict in accepted),
        "kinds": {kind: _counts_json(outcomes) for kind, outcomes in kinds.items()},
        "failures": [_failure_json(*pair) for pair in zip(cases, judgements) if pair[1].reason is not None],
    }
