"""From a certificate to its report."""

import os
from collections.abc import Callable
from itertools import chain
from typing import Any, cast

from . import _limits
from ._limits import Seconds
from ._reading.nodes import Node, read_field, read_kind, s2_version
from ._reading.text import read_bytes, s1_json
from ._regions.problem import Problem, p1_same_allowance, p1_same_rows, read_given
from ._regions.rows import value_at
from ._saying.report import Report
from ._saying.wording import approximately, place
from ._verdicts import Claim, Finding, Refusal

# claim ↦ the lowest format that has it, its module in _claims, and its reader: (Node, Problem) ↦ Claim
CLAIMS = {
    "center": (1, "center", "read_center"),
    "farthest": (1, "farthest", "Farthest"),
    "enclosure": (1, "enclosure", "Enclosure"),
    "sqp": (1, "paper.sqp", "Sqp"),
    "relaxations": (1, "paper.relaxations", "Relaxations"),
    "partition": (1, "paper.partition", "Partition"),
    "robust_center": (2, "robust", "RobustCenter"),
    "miniball": (2, "miniball", "Miniball"),
    "extent": (3, "extent", "Extent"),
}
CLAIMS_IN_A_FIELD = {name: CLAIMS[name] for name in ("center", "farthest", "enclosure", "extent")}
CLAIMS_ABOUT_ANY_ROWS = (*CLAIMS_IN_A_FIELD, "robust_center")  # the others are about balls alone
MAX_DIGITS_SHOWN = 100_000


def check(
    certificate: object,
    problem: object = None,
    digits: int = 20,
    *,
    time_limit: Seconds | None = None,
    wrong: int | None = None,
) -> Report:
    """Check a certificate that is already parsed. A bad certificate gets a report, never an exception.

    `problem` is the one that it must be about, written as in a certificate, with the key `field` in it if it has one.
    `wrong` is how many of the balls it must allow to be wrong. `digits` is the precision of the reported numbers. A
    `time_limit` in seconds replaces the limit on work.
    """
    return _report(lambda: certificate, problem, wrong, digits, time_limit)


def check_file(
    path: str | os.PathLike[str],
    problem: object = None,
    digits: int = 20,
    *,
    time_limit: Seconds | None = None,
    wrong: int | None = None,
) -> Report:
    """As `check`, for a file. The path `-` is standard input."""
    return _report(lambda: s1_json(read_bytes(path)), problem, wrong, digits, time_limit)


def _report(
    load: Callable[[], object], given: object, wrong: int | None, digits: int, seconds: Seconds | None
) -> Report:
    """`given` is None, a Problem, or the JSON of one."""
    if not 1 <= digits <= MAX_DIGITS_SHOWN:
        raise ValueError(f"digits must be from 1 to {MAX_DIGITS_SHOWN:,}")
    name = None
    try:
        with _limits.budget(seconds):
            certificate = Node(load(), "certificate")
            s2_version(certificate["format"].value)
            certificate.version = cast(int, certificate["format"].value)
            has_field = certificate.version > 1 and "field" in certificate
            reader = read_kind(
                certificate, "claim", CLAIMS_IN_A_FIELD if has_field else CLAIMS, f"{__package__}._claims"
            )
            if has_field:
                certificate.field = read_field(certificate)
                certificate = certificate.without("field")
            name = str(certificate["claim"].value)
            return Report("verified", name, None, _prove(certificate, reader, given, wrong, digits), digits)
    except Refusal as refusal:
        return Report(refusal.verdict, name, refusal.condition, Finding(str(refusal), {}), limit=refusal.limit)
    except MemoryError:
        return Report("undecided", name, None, Finding("out of memory", {}), limit="memory")


def _prove(
    certificate: Node, reader: Callable[[Node, Problem], Claim], given: object, wrong: int | None, digits: int
) -> Finding:
    stated, field = certificate["problem"].value, certificate.field
    version = certificate.version if certificate["claim"].value in CLAIMS_ABOUT_ANY_ROWS else 1
    problem = Problem(Node(stated, "problem", version, field))
    claim = reader(certificate.without("format", "problem", "claim"), problem)
    other = given if isinstance(given, Problem) else None
    if other is None and given is not None and not _is_a_copy(given, stated):
        other = read_given(Node(given, "the given problem"))
    if wrong is not None:
        p1_same_allowance(getattr(claim, "wrong", 0), wrong)
    if other is not None:
        p1_same_rows(problem, other)
    words, values = claim.prove(digits)
    values |= {"claim": certificate["claim"].value, "field": field and field.said_back()}
    if problem.count > problem.balls:
        values |= {"holes": problem.holes, "halfspaces": problem.halfspaces}
    source = "given problem" if given is not None else "problem that the certificate states"
    if field is not None:
        source += f", with alpha near {approximately(field.alpha())}, a root of a polynomial of degree {field.degree}"
    return Finding(f"{words} This is about the {source}: {_described(problem)}.", values)


def _is_a_copy(given: Any, stated: object) -> bool:
    """Whether two rational problems are written alike. For Python, 1.0 and True are equal to 1 too."""
    try:
        if given != stated:
            return False
    except ValueError:  # from comparing an array that is no list
        return False
    halfspaces = given.get("halfspaces", {"A": (), "b": ()})
    lists = [given["radii_squared"], given.get("inner_radii_squared", ()), halfspaces["b"], *halfspaces["A"]]
    return set(map(type, chain(*lists, chain.from_iterable(given["centers"])))) <= {int, str}


def _described(problem: Problem) -> str:
    """Its size, and the first row of each kind."""
    firsts = [
        f"the first: center near {place(problem.center(0))}, squared radius {approximately(problem.radius_squared(0))}"
    ]
    if problem.holes:
        inner = value_at(problem.slack(problem.balls), problem.center(problem.holes[0])) * -1
        firsts.append(f"the first hole: in ball {problem.holes[0]}, squared radius {approximately(inner)}")
    if problem.halfspaces:
        *slopes, _, bound = problem.slack(problem.count - problem.halfspaces).entries()
        normal = place(slope * -1 for slope in slopes)
        firsts.append(f"the first half-space: the product with {normal} is at most {approximately(bound)}")
    return f"{problem.counted()} in dimension {problem.dimension} ({'; '.join(firsts)})"
