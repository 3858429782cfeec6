"""Run a solver on one problem, and say what is wrong with its answer."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import TypeAlias

import numpy as np

from chebball._balls import Balls, exact
from chebball._errors import InputError
from chebball._numbers.arithmetic.rationals import to_items, to_rational
from chebball._numbers.real import Real, sqrt
from chebball._oracle.judging import Judge, Judgement
from chebball._questions.claims import Claim
from chebball._reporting.text import Fields, aligned
from chebball._reporting.verdicts import evidence_fields

_Numbers: TypeAlias = "Fraction | Real | tuple[_Numbers, ...]"
_OR_NONE = ", or None for an empty intersection"


def _in_doubles(balls: Balls) -> Balls:
    try:
        radii = [float(sqrt(size)) if size else 0.0 for size in exact(balls).radii_squared]
        return Balls([list(map(float, center)) for center in balls.centers], radii)
    except OverflowError:
        raise InputError("the problem has numbers that are too large for a double; pass exact=True") from None


def _literal(numbers: _Numbers) -> str:
    """Python that `Balls` reads as exactly these numbers. A double is written as floats are."""
    if isinstance(numbers, tuple):
        return f"[{', '.join(map(_literal, numbers))}]"
    if isinstance(numbers, Real):
        raise InputError("an exact solver is given Fractions, but these balls have irrational numbers")
    if numbers.denominator == 1 and abs(numbers) < 2**53:
        return str(numbers)
    if abs(numbers) < 2**1023 and float(numbers) == numbers:
        return repr(float(numbers))
    return repr(str(to_rational(numbers)))


@dataclass(frozen=True)
class _Given:
    """The arguments that a solver gets, and Python that makes the problem again."""

    arguments: tuple[_Numbers, ...]
    text: str

    @classmethod
    def of(cls, balls: Balls, is_points: bool) -> "_Given":
        centers, radii = balls.centers, balls.radii
        if is_points:
            return cls((centers,), _literal(centers))
        if radii is None:
            raise InputError("an exact solver is given radii, but these balls have only squared radii")
        return cls((centers, radii), f"chebball.Balls({_literal(centers)}, radii={_literal(radii)})")

    def call(self, solver: Callable[..., object], exact: bool) -> object:
        return solver(*(numbers if exact else np.array(numbers, float) for numbers in self.arguments))

    def __str__(self) -> str:
        return self.text


def _shown(value: object) -> str:
    """With all the digits that NumPy would leave out."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    return f"[{', '.join(map(_shown, value))}]" if isinstance(value, list | tuple) else repr(value)


def _judged(judge: Judge, balls: Balls, is_points: bool, answer: object) -> tuple[Judgement, str]:
    """The judgement, and the claim as text."""
    if answer is None:
        return judge.judge(balls, None, is_points), "None, for an empty intersection"
    shown = _shown(answer)
    try:
        parts = to_items(answer, "the answer")
        if len(parts) != 2 or parts[1] is None:
            raise InputError(f"the answer must be (center, radius){'' if is_points else _OR_NONE}")
        shown = f"center {_shown(parts[0])}, radius {_shown(parts[1])}"
        claim = Claim.read(balls.dimension, *parts)
    except InputError as error:
        return Judgement("malformed", str(error)), shown
    return judge.judge(balls, claim, is_points), shown


def find_fault(solver: Callable[..., object], balls: Balls, is_points: bool, judge: Judge, exact: bool) -> str | None:
    """The message for a failed assertion, or None if the solver passes."""
    if not exact:
        balls = _in_doubles(balls)
    given = _Given.of(balls, is_points)
    try:
        answer = given.call(solver, exact)
    except Exception as error:
        error.add_note(f"The solver raised this on {given}")
        raise
    judgement, claim = _judged(judge, balls, is_points, answer)
    if judgement.reason is None:
        return None
    fields: Fields = [("points" if is_points else "problem", str(given)), ("claim", claim)]
    if judgement.verdict is not None:
        fields += evidence_fields(judgement.verdict)
    elif judgement.witness is not None:
        fields.append(("witness", f"{', '.join(judgement.witness)} is in every ball"))
    return f"{judgement.reason}: {judgement.message}\n{aligned(fields)}"
