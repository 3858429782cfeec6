"""Run a solver on one problem, and say what is wrong with its answer."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import TypeAlias

import numpy as np

from chebball._balls import Balls, exact
from chebball._errors import InputError
from chebball._numbers.arithmetic.rationals import Vector, to_items, to_rational
from chebball._numbers.real import Real, sqrt
from chebball._oracle.judging import Judge, Judgement
from chebball._questions.claims import Claim
from chebball._reporting.text import Fields, aligned
from chebball._reporting.verdicts import evidence_fields

_Numbers: TypeAlias = "Fraction | Real | tuple[_Numbers, ...]"
_OR_NONE = ", or None for an empty intersection"


def _in_doubles(balls: Balls) -> Balls:
    def lengths(squares: Vector) -> list[float]:
        return [float(sqrt(size)) if size else 0.0 for size in squares]

    given = exact(balls)
    try:
        centers, sides = np.array(balls.centers, float), balls.halfspaces
        return Balls(
            centers,
            lengths(given.radii_squared),
            inner_radii=lengths(given.inner_radii_squared) or None,
            halfspaces=sides and [np.array(part, float) for part in sides],
        )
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
    inner_radii: "_Numbers | None" = None
    halfspaces: tuple[_Numbers, _Numbers] | None = None

    @classmethod
    def of(cls, balls: Balls, is_points: bool) -> "_Given":
        centers, radii, inner, sides = balls.centers, balls.radii, balls.inner_radii, balls.halfspaces
        if is_points:
            return cls((centers,), _literal(centers))
        if radii is None or (inner is None and balls.inner_radii_squared):
            raise InputError("an exact solver is given radii, but these balls have only squared radii")
        text = f"{_literal(centers)}, radii={_literal(radii)}"
        if inner is not None:
            text += f", inner_radii={_literal(inner)}"
        if sides is not None:
            text += f", halfspaces=({', '.join(map(_literal, sides))})"
        return cls((centers, radii), f"chebball.Balls({text})", inner, sides)

    def call(self, solver: Callable[..., object], exact: bool) -> object:
        """A solver for balls alone never sees the keywords."""

        def passed(numbers: _Numbers) -> object:
            return numbers if exact else np.array(numbers, float)

        keywords: dict[str, object] = {}
        if self.inner_radii is not None:
            keywords["inner_radii"] = passed(self.inner_radii)
        if self.halfspaces is not None:
            keywords["halfspaces"] = tuple(map(passed, self.halfspaces))
        return solver(*map(passed, self.arguments), **keywords)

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
        where = "the region" if given.inner_radii or given.halfspaces else "every ball"
        fields.append(("witness", f"{', '.join(judgement.witness)} is in {where}"))
    return f"{judgement.reason}: {judgement.message}\n{aligned(fields)}"
