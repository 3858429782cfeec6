"""Does a claimed ball contain some points, and how near is it to the smallest one?"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from chebball._balls import Balls, exact
from chebball._budget import Budget
from chebball._numbers.arithmetic.doubles import Doubles
from chebball._numbers.arithmetic.linear import distance_squared
from chebball._numbers.arithmetic.rationals import Rationals, to_fraction, to_json, to_vector
from chebball._numbers.real import Real, real, sqrt
from chebball._outcome import Outcome
from chebball._questions.agreement import Inner, Statement, Uncovered, distance, exceeds, root
from chebball._questions.claims import Claim, Standard
from chebball._questions.miniball import MiniballResult, find_miniball, read_points
from chebball._questions.results import require_claim
from chebball._questions.verdict import Verdict


@dataclass(frozen=True, eq=False, repr=False)
class CertifyMiniballResult(Verdict):
    """The verdict on a claimed ball around points. It is true when the ball is `accepted`.

    `balls` holds the points, each with the radius 0. The `witness` is the farthest of them, if that is outside.
    """

    farthest: int
    """The place, from 0, of a point that is farthest from the claimed center."""
    needed_radius: Real
    """Its distance, which is the least radius with which the claimed center encloses."""
    optimum: MiniballResult
    """The smallest ball, as `miniball` gives it."""

    @property
    def optimal_radius(self) -> Real:
        """The radius of the smallest ball."""
        return self.optimum.radius

    @property
    def center_distance(self) -> Real:
        """From the claimed center to the true one."""
        return sqrt(
            distance_squared(to_vector(self.center, "the center"), to_vector(self.optimum.center, "the center"))
        )

    @property
    def empty(self) -> bool:
        """False, since there is always a point."""
        return False

    @property
    def limit(self) -> None:
        """None, since a limit leaves no verdict."""
        return None

    def _implied(self, statement: Statement) -> dict[str, object]:
        require_claim(statement, "miniball")
        judged, reach, least = (
            statement["judged"],
            statement["judged"]["distance_squared"][1],
            statement["radius_squared"][1],
        )
        encloses, farthest = judged["encloses"], to_vector(exact(self.balls).coordinates[judged["farthest"]], "a point")
        wanted = self._standard.shrunk(self._claim)
        within_tolerance = exceeds(reach, self._standard.widened(self._claim)) <= 0
        return self._implied_by(within_tolerance, None if wanted is None else exceeds(least, wanted) >= 0) | {
            "center": judged["center"],
            "radius_squared": judged["radius_squared"],
            "encloses": encloses,
            "witness": None if encloses else farthest,
            "farthest": judged["farthest"],
            "needed_radius": root(reach),
            "optimum": Inner("miniball", statement),
            "optimal_radius": root(least),
            "center_distance": distance(judged["center"], statement["center"]),
            "empty": False,
            "limit": Uncovered(None),
        }

    def _summary(self) -> dict[str, object]:
        radii = {"needed_radius": self.needed_radius, "optimal_radius": self.optimal_radius}
        return {"accepted": self.accepted, "encloses": self.encloses, "witness": self.witness, **radii}


def certify_miniball(
    points: Iterable[Iterable[object]],
    center: Iterable[object],
    radius: object = None,
    *,
    radius_squared: object = None,
    tolerance: object = 0,
    optimal_within: object = None,
    time_limit: object = None,
    memory_limit: object = None,
) -> CertifyMiniballResult:
    """Decide exactly whether a ball contains the points, with a certificate either way.

    The points and the limits are those of `miniball`, and the other arguments those of `certify`. The center and the
    squared radius must be rational.
    """
    budget, standard = Budget(time_limit, memory_limit), Standard.read(tolerance, optimal_within)
    balls = read_points(points, "certify_miniball", "certify")
    claim = Claim.read(balls.dimension, center, radius, radius_squared)
    return find_miniball_verdict(balls, claim, standard, budget).result


def _farthest(points: Balls, center: Rationals) -> tuple[int, Rationals]:
    """The first of the points that are farthest from the center, and its place."""
    rows = exact(points).coordinates
    places: Sequence[int] = range(len(rows))
    if isinstance(rows, Doubles):
        from chebball._convex.point_ball import may_be_farthest

        places = may_be_farthest(rows, center)
    candidates = ((place, to_vector(rows[place], "a point")) for place in places)
    return max(candidates, key=lambda candidate: distance_squared(candidate[1], center))


def find_miniball_verdict(
    points: Balls, claim: Claim, standard: Standard, budget: Budget
) -> Outcome[CertifyMiniballResult]:
    center, size = claim.in_rationals()
    optimum = find_miniball(points, budget).result
    place, point = _farthest(points, center)
    reach, least = distance_squared(point, center), standard.shrunk(claim)
    encloses = reach <= size
    judged = {"center": list(map(to_json, center)), "radius_squared": to_json(size), "farthest": place}
    result = CertifyMiniballResult(
        points,
        optimum.certificate | {"format": 3, "judged": judged | {"encloses": encloses}},
        encloses=encloses,
        within_tolerance=real(reach) <= standard.widened(claim),
        near_optimal=None if least is None else optimum.radius_squared >= least,
        witness=None if encloses else tuple(map(to_fraction, point)),
        _claim=claim,
        _standard=standard,
        farthest=place,
        needed_radius=sqrt(reach),
        optimum=optimum,
    )
    return Outcome(result)
