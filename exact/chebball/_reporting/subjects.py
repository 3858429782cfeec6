"""What the picture of each kind of answer shows, beside the balls and their intersection."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from chebball._balls import Balls, exact, labels_as_read
from chebball._errors import InputError
from chebball._globe.result import GlobeResult
from chebball._numbers.real import Real, real, sqrt
from chebball._numbers.text.decimals import rounded_down, rounded_up
from chebball._numbers.text.inputs import to_number
from chebball._questions.certify import CertifyResult
from chebball._questions.certify_miniball import CertifyMiniballResult
from chebball._questions.extent import ExtentResult
from chebball._questions.miniball import MiniballResult
from chebball._questions.results import CenterResult, FarthestResult
from chebball._reading.columns.labels import short_label
from chebball._reporting.pictures import as_text
from chebball._reporting.text import abridged, counted


@dataclass(frozen=True)
class Subject:
    """A ball, and some points. Each name is that in the legend."""

    balls: Balls
    title: str
    conflict: tuple[int, ...] | None
    center_name: str
    center: Sequence[Real] | None
    ball_name: str
    radius_squared: Real | None
    points_name: str
    points: Sequence[Sequence[Real]]
    is_answer: bool = False
    """Whether the ball is the smallest one, and so fills the picture. Another may be of any size, and anywhere."""
    wrong: int = 0
    """How many balls a point of the region may miss. If any, those of `conflict` are the provably wrong ones."""
    around: MiniballResult | None = None
    """If `balls` stand for points, the smallest ball around them."""
    conflict_halfspaces: tuple[int, ...] | None = None
    has_many_points: bool = True
    """False if the region is known to be empty, or one point."""
    ends: Sequence[tuple[Sequence[Real], Real]] = ()
    """Planes d·x = h that the region reaches."""


def ball_name(balls: Balls, ball: int) -> str:
    labels = labels_as_read(balls)
    return as_text(short_label(labels[ball])) if labels and labels[ball] else str(ball + 1)


def _no_point(balls: Balls) -> str:
    return "The balls have no common point" if exact(balls).has_only_balls else "The region is empty"


def _with_status(subject: Subject, *results: CenterResult | FarthestResult | ExtentResult) -> Subject:
    """With the conflict of whichever result has one."""
    few = next((result for result in results if result.status in ("empty", "point")), None)
    if few is None:
        return subject
    return replace(subject, conflict=few.conflict, conflict_halfspaces=few.conflict_halfspaces, has_many_points=False)


def subject_of(result: object) -> Subject:
    if isinstance(result, CenterResult):
        return _with_status(_smallest_ball(result), result)
    if isinstance(result, FarthestResult):
        return _with_status(_farthest_point(result), result)
    if isinstance(result, ExtentResult):
        return _with_status(_extent(result), result)
    if isinstance(result, CertifyResult | CertifyMiniballResult):
        return _verdict(result)
    if isinstance(result, MiniballResult):
        return _ball_around_points(result)
    takes = "solve, farthest, extent, certify, miniball or certify_miniball"
    raise InputError(f"plot takes a result of {takes}, not {type(result).__name__}")


def _smallest_ball(result: CenterResult) -> Subject:
    title = "The balls share exactly one point" if exact(result.balls).has_only_balls else "The region is one point"
    if result.status == "empty":
        title = _no_point(result.balls)
    if result.radius is not None and result.status != "point":
        kind = "An enclosing ball, not proved smallest" if result.status == "bounded" else "The smallest enclosing ball"
        title = f"{kind}: radius {rounded_up(result.radius, 5)}"
    if result.wrong:
        title = _title_with_wrong_ranges(result)
    if isinstance(result, GlobeResult) and result.position is not None:
        title += f" m\nlatitude {result.latitude}, longitude {result.longitude}"
    if result.wrong_balls:
        title += f"\nprovably wrong: {abridged((ball_name(result.balls, ball) for ball in result.wrong_balls), 5)}"
    ball = "center", result.center, "enclosing ball", result.radius_squared or None
    wrong = result.wrong_balls or None
    return Subject(result.balls, title, wrong, *ball, "support", result.support, is_answer=True, wrong=result.wrong)


def _ball_around_points(result: MiniballResult) -> Subject:
    title = f"The smallest ball around {counted(len(result.balls), 'point')}: radius {rounded_up(result.radius, 5)}"
    ball = "center", result.center, "enclosing ball", result.radius_squared or None
    rows = exact(result.balls).coordinates
    support = [list(map(real, rows[place])) for place in result.support]
    return Subject(result.balls, title, None, *ball, "support", support, is_answer=True, around=result)


def _title_with_wrong_ranges(result: CenterResult) -> str:
    if result.radius is None:
        return f"More than {counted(result.wrong, 'range')} must be wrong"
    caveat = "" if result.limit == "gap" else ", not proved smallest"
    return f"With at most {counted(result.wrong, 'wrong range')}{caveat}: radius {rounded_up(result.radius, 5)}"


def _farthest_point(result: FarthestResult) -> Subject:
    title, size, name = _no_point(result.balls), None, "farthest point"
    if result.bounds is not None:
        size = result.bounds[1]
        least, most = rounded_down(sqrt(result.bounds[0]), 5), rounded_up(sqrt(size), 5)
        title = f"The farthest point: distance {most}"
        if result.status == "bounded":
            title, name = f"The greatest distance is between {least} and {most}", "farthest so far"
    points = [] if result.point is None else [result.point]
    return Subject(result.balls, title, None, "from", result.origin, "enclosing ball", size, name, points)


def _extent(result: ExtentResult) -> Subject:
    titles = {"empty": _no_point(result.balls), "bounded": "Bounds on the extent of the region"}
    points = list(filter(None, (*(result.least_points or ()), *(result.greatest_points or ()))))
    ends = [*zip(result.directions, result.least or ()), *zip(result.directions, result.greatest or ())]
    title = titles.get(result.status, "The extent of the region")
    return Subject(result.balls, title, None, "", None, "", None, "extreme points", points, ends=ends)


def _verdict(result: CertifyResult | CertifyMiniballResult) -> Subject:
    verb = {True: "contains", False: "misses part of", None: "may or may not contain"}[result.encloses]
    title = _no_point(result.balls) if result.empty else f"The claimed ball {verb} the intersection"
    if isinstance(result, CertifyMiniballResult):
        title = f"The claimed ball {'contains the points' if result.encloses else 'misses a point'}"
    if result.encloses is False and result.within_tolerance:
        title += ", within the tolerance"
    if result.near_optimal is False:
        title += ",\nand is too large"
    witnesses = (
        [] if result.witness is None else [[x if isinstance(x, Real) else real(to_number(x)) for x in result.witness]]
    )
    ball = "center", result.center, "claimed ball", result.radius_squared
    if isinstance(result, CertifyMiniballResult):
        return Subject(result.balls, title, None, *ball, "witness", witnesses, around=result.optimum)
    return _with_status(
        Subject(result.balls, title, None, *ball, "witness", witnesses), result.farthest, result.optimum
    )
