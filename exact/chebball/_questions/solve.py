"""`solve`: the smallest ball around the region, where some ranges may be wrong."""

import numbers
from dataclasses import replace

from flint import fmpq

from chebball._balls import Balls
from chebball._budget import Budget
from chebball._corners.goal import EXACT, Goal
from chebball._errors import InputError
from chebball._numbers.arithmetic.rounding import check_digits
from chebball._outcome import Outcome
from chebball._questions.center import find_center
from chebball._questions.changes import change_of
from chebball._questions.methods import choose_method, require_balls
from chebball._questions.results import CenterResult
from chebball._workers.crew import Crew

DEFAULT_GAP = fmpq(1, 10**9)


def solve(
    balls: Balls,
    *,
    method: str = "auto",
    time_limit: object = None,
    memory_limit: object = None,
    digits: int = 20,
    gap: object = None,
    certificate_format: int | None = None,
    wrong: int = 0,
    jobs: int = 1,
) -> CenterResult:
    """The smallest ball that contains the intersection of the balls, exactly, with a certificate.

    `method` is auto, planar, enumerate or walk. All give the same answer.

    The problem is NP-hard, so a run may end early with the status `bounded`: a ball that contains the intersection, and
    the best bounds on the optimum that it has proved. That happens

    - after `time_limit` seconds;
    - once the process has grown by `memory_limit`, in bytes or as a size such as "1G". The default is 4 GiB. A run also
      ends before it meets a limit that `ulimit` or a container has set;
    - once the radius is proved to be at most 1 + `gap` times the least, unless the exact answer comes first;
    - at a tie with too many square roots to decide. The bounds then agree to `digits` digits.

    `certificate_format=1` gives a certificate that the first release's checker verifies, however long that takes. The
    checker runs only when the result's `check` is called. Bad input raises InputError.

    With `jobs=N`, a long search uses N processes. They import the main module, so a script needs the usual guard
    `if __name__ == "__main__":`.

    With `wrong=K`, the ball contains each point that lies in all but at most K of the balls. It is then `bounded`,
    within a `gap` of 10⁻⁹ by default, and `empty` means that more than K are wrong. If `read` found latitudes and
    longitudes, the result has `latitude`, `longitude`, `height` and a `radius` in metres.
    """
    balls, budget = require_balls(balls, changed=True), Budget(time_limit, memory_limit, crew=Crew.read(jobs))
    goal = Goal.read(gap, certificate_format)
    return find_position(balls, method, budget, check_digits(digits), goal, read_wrong(wrong, goal)).result


def read_wrong(wrong: object, goal: Goal = EXACT) -> int:
    """K, if it is a count and the goal allows it."""
    if wrong is None:
        return 0
    if isinstance(wrong, bool) or not isinstance(wrong, numbers.Integral) or int(wrong) < 0:
        raise InputError(f"the number of wrong ranges must be a whole number, 0 or more, not {wrong!a}")
    if wrong and goal.gap == 0:
        raise InputError("with wrong ranges the gap may not be 0, since the optimum need not have a closed form")
    if wrong and goal.certificate_format == 1:
        raise InputError("format 1 of the certificate cannot allow wrong ranges; they need format 2")
    return int(wrong)


def posed(balls: Balls, wrong: int) -> Balls:
    """The balls that the certificate states."""
    if wrong >= len(balls):
        raise InputError(
            f"too few ranges: with {wrong:,} allowed to be wrong, it takes at least {wrong + 1:,} to bound the target, "
            f"not {len(balls):,}"
        )
    return change_of(balls).there(balls, wrong)


def find_position(
    balls: Balls, method: str, budget: Budget, digits: int, goal: Goal = EXACT, wrong: int = 0
) -> Outcome[CenterResult]:
    balls = posed(balls, wrong)
    if not wrong:
        return find_center(balls, method, budget, digits, goal).then(change_of(balls).back)
    from chebball._questions.robust import find_robust_center

    if choose_method(balls, method) != "walk":
        raise InputError(f"the method {method} cannot allow wrong ranges; use auto")
    goal = replace(goal, gap=goal.gap or DEFAULT_GAP)
    return find_robust_center(balls, wrong, goal, budget).then(change_of(balls).back)
