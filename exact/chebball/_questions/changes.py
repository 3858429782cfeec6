"""A change of problem is one pair: the way there, to balls, and the way back, to what the user asked."""

from collections.abc import Sequence

from flint import fmpq

from chebball._balls import Balls
from chebball._numbers.real import Real
from chebball._questions.results import CenterResult


class Change:
    """This one changes nothing. Certificates are about the balls `there`, and never cover the way `back`."""

    refusal: str | None = None
    """Why a question that does not go there and back cannot take the balls."""
    axis_names: tuple[str, ...] | None = None
    """The names of the balls' coordinates, where those are not the user's."""
    conflict_caveat: str | None = None
    """What else may cause a conflict than a range that is too short."""
    source: object = None
    """What the balls do not tell about the user's problem, as plain text and lists."""

    def there(self, balls: Balls, wrong: int) -> Balls:
        """The balls that a certificate states, if so many ranges may be wrong."""
        return balls

    def back(self, result: CenterResult) -> CenterResult:
        return result

    def position(self, center: Sequence[Real] | None, radius: fmpq | None) -> dict[str, fmpq | None]:
        """The decimals that take the place of a ball in reports, by their names. None stands for no ball."""
        return {}

    def keeps_margins(self) -> bool:
        """Whether a margin with which the balls meet says something about the user's ranges."""
        return True


class Converted(Balls):
    """Balls that stand for another problem."""

    change: Change


_NO_CHANGE = Change()


def change_of(balls: Balls) -> Change:
    return balls.change if isinstance(balls, Converted) else _NO_CHANGE
