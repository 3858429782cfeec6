"""What every verdict on a claimed ball says, whether the ball is to hold an intersection or some points."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction

from chebball._numbers.arithmetic.rationals import to_fraction
from chebball._numbers.real import Real
from chebball._questions.claims import Claim, Standard
from chebball._questions.results import Certified


def all_hold(parts: Iterable[object]) -> bool | None:
    """None stands for a part that is undecided."""
    known = list(parts)
    return False if False in known else None if None in known else True


@dataclass(frozen=True, eq=False, repr=False)
class Verdict(Certified):
    """It is true when the ball is `accepted`."""

    encloses: bool | None
    """Whether the ball, exactly as given, contains all that it should."""
    within_tolerance: bool | None
    """Whether it does with 1 + `tolerance` times its radius."""
    near_optimal: bool | None
    """Whether the radius is at most 1 + `optimal_within` times the optimum. None if that was not asked."""
    witness: tuple[Fraction | Real, ...] | None
    """A point that the ball should contain, and does not. If even the widened ball fails, it is outside that too."""
    _claim: Claim
    _standard: Standard

    @property
    def center(self) -> tuple[Real, ...]:
        """The center of the claimed ball, exactly as it was read."""
        return self._claim.coordinates

    @property
    def radius_squared(self) -> Real:
        """The squared radius of the claimed ball."""
        return self._claim.radius_squared

    @property
    def tolerance(self) -> Fraction:
        """The `tolerance` that was asked for."""
        return to_fraction(self._standard.tolerance)

    @property
    def optimal_within(self) -> Fraction | None:
        """The `optimal_within` that was asked for."""
        return None if self._standard.optimal_within is None else to_fraction(self._standard.optimal_within)

    @property
    def accepted(self) -> bool | None:
        """Whether the ball is `within_tolerance` and, if that was asked, `near_optimal`."""
        return all_hold([self.within_tolerance, self.optimal_within is None or self.near_optimal])

    def _implied_by(self, within_tolerance: bool | None, near_optimal: bool | None) -> dict[str, object]:
        standard = self._standard
        return {
            "tolerance": standard.tolerance,
            "optimal_within": standard.optimal_within,
            "within_tolerance": within_tolerance,
            "near_optimal": near_optimal,
            "accepted": all_hold([within_tolerance, standard.optimal_within is None or near_optimal]),
        }

    def __bool__(self) -> bool:
        return self.accepted is True
