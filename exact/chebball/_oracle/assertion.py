"""Run a solver on one problem, and say what is wrong with its answer."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any

import numpy as np
from flint import fmpq

from chebball._balls import Balls, exact
from chebball._errors import InputError
from chebball._numbers.arithmetic.rationals import to_fraction, to_items, to_rational
from chebball._numbers.real import Real, sqrt
from chebball._oracle.judging import Judge, Judgement
from chebball._questions.claims import Claim
from chebball._reporting.text import Fields, aligned
from chebball._reporting.verdicts import evidence_fields


def _in_doubles(balls: Balls) -> Balls:
    try:
        radii = [float(sqrt(size)) if size else 0.0 for size in exact(balls).radii_squared]
        return Balls([list(map(float, center)) for center in balls.centers], radii)
    except OverflowError:
        raise InputError("the problem has numbers that are too large for a double; pass exact=True") from None


def _literal(value: Fraction | Real) -> str:
    """Python that `Balls` reads as exactly this number. A double is written as floats are."""
    number = to_fraction(to_rational(value))
    if number.denominator == 1 and abs(number) < 2**53:
        return str(number)
    if abs(number) < 2**1023 and float(number) == number:
        return repr(float(number))
    return repr(str(fmpq(number.numerator, number.denominator)))


def _problem_text(balls: Balls, radii: tuple[Fraction | Real, ...]) -> str:
    centers = ", ".join(f"[{', '.join(map(_literal, center))}]" for center in balls.centers)
    return f"chebball.Balls([{centers}], radii=[{', '.join(map(_literal, radii))}])"


def _shown(value: object) -> str:
    """With all the digits that NumPy would leave out."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    return f"[{', '.join(map(_shown, value))}]" if isinstance(value, list | tuple) else repr(value)


def _judged(judge: Judge, balls: Balls, answer: object) -> tuple[Judgement, str]:
    """The judgement, and the claim as text."""
    if answer is None:
        return judge.judge(balls, None), "None, for an empty intersection"
    shown = _shown(answer)
    try:
        parts = to_items(answer, "the answer")
        if len(parts) != 2 or parts[1] is None:
            raise InputError("the answer must be (center, radius), or None for an empty intersection")
        shown = f"center {_shown(parts[0])}, radius {_shown(parts[1])}"
        claim = Claim.read(balls.dimension, *parts)
    except InputError as error:
        return Judgement("malformed", str(error)), shown
    return judge.judge(balls, claim), shown


def find_fault(solver: Callable[[Any, Any], object], balls: Balls, judge: Judge, exact: bool) -> str | None:
    """The message for a failed assertion, or None if the solver passes."""
    if not exact:
        balls = _in_doubles(balls)
    if (radii := balls.radii) is None:
        raise InputError("an exact solver is given radii, but these balls have only squared radii")
    if not all(isinstance(number, Fraction) for row in (*balls.centers, radii) for number in row):
        raise InputError("an exact solver is given Fractions, but these balls have irrational numbers")
    try:
        answer = (
            solver(balls.centers, radii) if exact else solver(np.array(balls.centers, float), np.array(radii, float))
        )
    except Exception as error:
        error.add_note(f"The solver raised this on {_problem_text(balls, radii)}")
        raise
    judgement, claim = _judged(judge, balls, answer)
    if judgement.reason is None:
        return None
    fields: Fields = [("problem", _problem_text(balls, radii)), ("claim", claim)]
    if judgement.verdict is not None:
        fields += evidence_fields(judgement.verdict)
    elif judgement.witness is not None:
        fields.append(("witness", f"{', '.join(judgement.witness)} is in every ball"))
    return f"{judgement.reason}: {judgement.message}\n{aligned(fields)}"
