"""Choosing a method, and refusing one that does not apply."""

from chebball._balls import Balls, exact, require_only_balls
from chebball._corners.enumeration import refuse_if_hopeless
from chebball._corners.goal import Goal
from chebball._errors import InputError
from chebball._questions.changes import change_of

METHODS = ("auto", "planar", "enumerate", "walk")


def require_balls(balls: object, *, changed: bool = False) -> Balls:
    """Balls that stand for another problem pass only if `changed` says that the question goes there and back."""
    if not isinstance(balls, Balls):
        raise InputError(f"expected chebball.Balls, not {type(balls).__name__}")
    refusal = change_of(balls).refusal
    if refusal and not changed:
        raise InputError(refusal)
    return balls


def refuse_format(balls: Balls, goal: Goal) -> None:
    if goal.certificate_format == 1 and exact(balls).field is not None:
        raise InputError("format 1 of the certificate cannot state irrational numbers; they need format 2")
    if goal.certificate_format in (1, 2) and not exact(balls).has_only_balls:
        raise InputError("only format 3 of the certificate can state inner radii and half-spaces")


def choose_method(balls: Balls, method: str) -> str:
    """The walk is the fastest at every size, since the others need it too, for their certificate."""
    if method not in METHODS:
        raise InputError(f"the method must be one of {', '.join(METHODS)}, not {method!a}")
    if method in ("planar", "enumerate"):
        require_only_balls(balls, f"the method {method}")
    if method == "planar" and balls.dimension != 2:
        raise InputError(f"the method planar needs 2 dimensions, but these balls have {balls.dimension}")
    if method == "enumerate":
        refuse_if_hopeless(len(balls), balls.dimension)
    return "walk" if method == "auto" else method
