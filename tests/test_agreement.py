"""`check` compares every attribute of every kind of result with the certificate."""

import copy
from dataclasses import dataclass, fields, is_dataclass, replace
from fractions import Fraction

import pytest

import chebball
from chebball import UQ, Balls, CheckError, Real
from chebball._globe.balls import GlobeBalls
from chebball._numbers.arithmetic.rationals import to_rational
from chebball._numbers.real import real
from chebball._outcome import Outcome
from chebball._questions.results import Certified, exact_support
from tests.support import commands
from tests.support.families import ranging
from tests.support.regions import region

LOOSE = Balls([(0, 0), (8, 0), (4, 7)], [6, 6, 6])
LENS = Balls([(-3, 0), (3, 0)], radii_squared=[25, 26])
EMPTY, POINT = Balls([(0, 0), (5, 0)], [1, 1]), Balls([(0, 1), (2, 1)], [1, 1])
SPACE = Balls(*ranging(3, 8, 1))
REULEAUX = Balls([(0, 0), (1, 0), ("1/2", "sqrt(3)/2")], 1)
LINE = UQ(["1/6"], [["-1/2"], ["1/2"]], [-4, 0])
SHAPES = {"loose": LOOSE, "lens": LENS, "empty": EMPTY, "point": POINT}
QUESTIONS = {
    "solve": chebball.solve,
    "farthest": lambda balls: chebball.farthest(balls, (4, 2)),
    "too small": lambda balls: chebball.certify(balls, (4, 2), 2, optimal_within=1),
    "too large": lambda balls: chebball.certify(balls, (4, 2), 20, tolerance="0.1", optimal_within=0),
    "sqp": lambda balls: chebball.relax(balls, products=True),
    "relax": lambda balls: chebball.relax(balls, (4, 2), products=True),
    "ellipsoid": lambda balls: chebball.ellipsoid(balls, 1),
    "claimed point": lambda balls: chebball.certify_farthest(balls, (4, 2), (1, 1)),
    "claimed weights": lambda balls: chebball.certify_weights(balls, [1] * len(balls)),
}
CASES = {
    "rings": lambda: chebball.solve(region("two mirror pieces")),
    "rings, empty": lambda: chebball.farthest(region("a square that a hole covers"), (0, 0)),
    "extent": lambda: chebball.extent(region("two mirror pieces")),
    "extent, bounded": lambda: chebball.extent(region("a hole that leaves its four corners"), time_limit=0),
    "extent, one point": lambda: chebball.extent(region("and a floor: one irrational point")),
    "extent, empty": lambda: chebball.extent(region("half-spaces in conflict")),
    **{
        f"{question}, {shape}": lambda ask=ask, balls=balls: ask(balls)
        for question, ask in QUESTIONS.items()
        for shape, balls in SHAPES.items()
    },
    "solve, space": lambda: chebball.solve(SPACE),
    "solve, bounded": lambda: chebball.solve(SPACE, time_limit=0),
    "farthest, bounded": lambda: chebball.farthest(SPACE, (0, 0, 0), time_limit=0),
    "certify, open": lambda: chebball.certify(LOOSE, (4, "2.34"), "2.2", optimal_within=1, time_limit=0),
    "certify, within the tolerance": lambda: chebball.certify(LOOSE, (4, "2.34"), "2.13", tolerance="0.1"),
    "sqp, simple gamma": lambda: chebball.relax(Balls([(0, 0), (1, 0), (0, 1)], [5, 5, 6])),
    "relax, case a": lambda: chebball.relax(Balls([(0, 0), (6, 0), (3, 4)], [5, 5, 8]), (3, 1)),
    "relax, case b": lambda: chebball.relax(Balls([(0, 0), (8, 0), (4, 7)], [6, 6, 20]), (4, 1)),
    "uq": LINE.solve,
    "uq, relaxed": LINE.relax,
    "partition": lambda: chebball.partition([1, 2, 3]),
    "no partition": lambda: chebball.partition([1, 2, 4]),
    "partition, open": lambda: chebball.partition([1, 2, 4], time_limit=0),
    "wrong": lambda: chebball.solve(Balls([(0, 0), (8, 0), (4, 7), (30, 30)], [6, 6, 6, 1]), wrong=1, gap="0.01"),
    "too many wrong": lambda: chebball.solve(Balls([[0], [5], [10]], [1, 1, 1]), wrong=1),
    "globe": lambda: chebball.solve(GlobeBalls([(48, 11), ("48.01", 11), (48, "11.01")], [900, 900, 900])),
    "algebraic": lambda: chebball.solve(REULEAUX),
    "algebraic, tight": lambda: chebball.solve(Balls([("sqrt(2)", 0), (0, 1)], [2, 2])),
    "algebraic, farthest": lambda: chebball.farthest(LOOSE, ("sqrt(2)", 0)),
    "algebraic, a tie": lambda: chebball.certify(REULEAUX, ("1/2", "sqrt(3)/6"), "sqrt(3)/3", optimal_within=0),
    "algebraic, too small": lambda: chebball.certify(REULEAUX, ("1/2", "sqrt(2)/6"), "sqrt(3)/3"),
    "miniball": lambda: chebball.miniball([(1, 2), (2, 3), (3, 1), (4, 4)]),
    "own ball": lambda: chebball.certify(LOOSE, (own := chebball.solve(LOOSE)).center, own.radius, optimal_within=0),
    "own center, cut short": lambda: chebball.farthest(LOOSE, chebball.solve(LOOSE).center, time_limit=0),
    "verdict about points": lambda: chebball.certify_miniball([(0, 0), (8, 0), (4, 7)], (3, 2), 5, optimal_within=0),
}
# These tell how the run went, or are documented as not checked.
FREE = {
    *("method", "limit", "iterations", "iteration_bound", "note"),
    *("sdp_matrix", "sdp_squares", "dsdp_matrix", "dsdp_squares"),
}


def attributes(result):
    names = {*dir(type(result)), *(field.name for field in fields(result))} - {"balls", "certificate"}
    return sorted(name for name in names if name[0] != "_" and not callable(getattr(type(result), name, None)))


def with_attribute(result, name, value):
    forged = copy.copy(result)
    object.__setattr__(forged, "__class__", type("Forged", (type(result),), {name: property(lambda _: value)}))
    return forged


def nudged(number, digits):
    middle = number.enclosure(digits + 20)[0]
    return real(to_rational(middle * (1 + Fraction(1, 10**digits)) or Fraction(1, 10**digits)))


def changes(value, digits=20):
    """Values that differ from this one in one place, and in a number only by its last digit."""
    if value is None:
        yield from (True, False, real(1), (0,))
        return
    yield None
    if isinstance(value, Certified):
        for name in sorted(set(attributes(value)) - FREE):
            yield from (with_attribute(value, name, other) for other in changes(getattr(value, name), digits))
    elif is_dataclass(value):
        yield from (type(value)(**other) for other in changes(vars(value), digits) if other)
    elif isinstance(value, dict):
        yield from (value | {key: other} for key in value for other in changes(value[key], digits))
    elif isinstance(value, tuple):
        yield (*value, 0)
        for place, entry in enumerate(value):
            others = (other for other in changes(entry, digits) if other is not None)
            yield from ((*value[:place], other, *value[place + 1 :]) for other in others)
    elif isinstance(value, bool):
        yield not value
    elif isinstance(value, str):
        yield "optimal" if value == "bounded" else "bounded"
    else:
        yield nudged(value, digits) if isinstance(value, Real) else value + 1


@pytest.fixture
def remembering_checker(monkeypatch):
    """The forgeries share one certificate, which need not be checked again for each."""
    import chebcheck

    honest, reports = chebcheck.check, []

    def check(*arguments, **options):
        if not reports:
            reports.append(honest(*arguments, **options))
        return reports[0]

    monkeypatch.setattr(chebcheck, "check", check)


@pytest.mark.parametrize("case", CASES)
def test_a_change_to_any_attribute_fails_the_check(case, remembering_checker):
    result = CASES[case]()
    assert result.check()
    forgeries = list(filter(lambda forged: forged is not None, changes(result)))
    assert len(forgeries) > 10
    for forged in forgeries:
        (name,) = (name for name in vars(type(forged)) if name[0] != "_")
        try:
            forged.check()
        except (CheckError, TypeError, AttributeError, chebball.InputError) as error:
            # An attribute of the wrong type may already break another one that is made from it.
            assert isinstance(error, CheckError) or type(getattr(forged, name)) is not type(getattr(result, name))
        else:
            pytest.fail(f"{name} = {getattr(forged, name)!r} passes")


@pytest.mark.parametrize("balls", [LOOSE, LENS], ids=["points", "directions"])
def test_a_support_that_was_never_looked_at_is_compared_too(balls):
    result = chebball.solve(balls)
    first, *others = exact_support(result)
    for changed in (first.conjugate(), first._replace(radicand=first.radicand + 1), first._replace(base=first.step)):
        with pytest.raises(CheckError, match="support"):
            replace(result, _support=[changed, *others]).check()


def test_bounds_that_are_said_to_be_close_are_held_to_that():
    for result in (chebball.solve(SPACE, time_limit=0), chebball.farthest(SPACE, (0, 0, 0), time_limit=0)):
        assert replace(result, limit="gap", _gap=to_rational(1000)).check()
        with pytest.raises(CheckError, match="limit"):
            replace(result, limit="gap", _gap=to_rational("1e-6")).check()
    with pytest.raises(CheckError, match="epsilon"):
        replace(chebball.ellipsoid(LOOSE, 1), _epsilon=to_rational("1e-6")).check()


def test_every_kind_of_result_is_among_the_cases():
    public = {getattr(chebball, name) for name in chebball.__all__ if name.endswith("Result")}
    assert public <= {type(make()) for make in CASES.values()}


def test_the_comparison_goes_as_far_as_the_digits():
    result = chebball.solve(SPACE)
    assert result.check(digits=300)
    for name in ("center", "radius", "radius_squared"):
        *_, last = changes(getattr(result, name), 100)
        assert with_attribute(result, name, last).check()
        with pytest.raises(CheckError, match=name):
            with_attribute(result, name, last).check(digits=100)


def test_a_far_center_is_compared_to_the_digits_of_its_radius():
    result = chebball.solve(Balls([(x + 10**40, y) for x, y in LOOSE.centers[:2]] + [(10**40 + 5, 7)], [6, 6, 6]))
    assert result.check()
    with pytest.raises(CheckError, match="center"):
        with_attribute(result, "center", (nudged(result.center[0], 58), result.center[1])).check()


def test_an_attribute_that_nothing_compares_fails_the_check():
    @dataclass(frozen=True, eq=False, repr=False)
    class Extended(chebball.FarthestResult):
        confidence: int = 1

    with pytest.raises(CheckError, match="nothing compares `confidence`"):
        Extended(**vars(chebball.farthest(LOOSE, (0, 0)))).check()


def test_a_certificate_of_another_question_fails_the_check():
    results = [
        chebball.solve(LOOSE),
        chebball.relax(LOOSE),
        *(QUESTIONS["farthest"](LOOSE), chebball.farthest(LOOSE, (4, 3))),
    ]
    results += [chebball.certify(LOOSE, (4, 2), radius) for radius in (3, 4)]
    for result in results:
        for other in results:
            if other is not result:
                with pytest.raises(CheckError):
                    replace(result, certificate=other.certificate).check()


def test_a_command_withholds_an_answer_that_is_wrong_in_a_printed_digit(monkeypatch):
    found = chebball.farthest(LOOSE, (4, 2))
    forged = replace(found, bounds=(found.bounds[0], nudged(found.bounds[1], 50)))
    monkeypatch.setattr("chebball._cli.commands.farthest.find_farthest", lambda *_: Outcome(forged))
    for digits, status in ((20, 0), (50, 4)):
        done = commands.chebball(
            "farthest", "-", "--from", "4,2", "--digits", digits, stdin="x,y,r\n0,0,6\n8,0,6\n4,7,6\n"
        )
        assert (done.status, bool(done.out)) == (status, status == 0)


@pytest.mark.parametrize(("name", "value"), [("accepted", False), ("near_optimal", None), ("center_distance", real(1))])
def test_certify_compares_the_verdict_that_it_joins_from_two_halves(monkeypatch, name, value):
    monkeypatch.setattr(chebball.CertifyResult, name, property(lambda _: value, lambda *_: None), raising=False)
    claim = "--center", "4,2", "--radius", 3, "--optimal-within", 1
    done = commands.chebball("certify", "-", *claim, stdin="x,y,r\n0,0,6\n8,0,6\n4,7,6\n")
    assert (done.status, done.out) == (4, "") and "proves another answer" in done.err


def test_a_report_says_what_its_certificate_does_not_cover():
    table = "x,r\n0,1\n5,1\n"
    assert commands.chebball("solve", "-", "--json", stdin=table).json["uncovered"] == ["method", "least_margin"]
    assert "not covered   the least margin\n" in commands.chebball("solve", "-", stdin=table).out
    assert "the matrices" in commands.chebball("relax", "-", "--from", 1, "--matrices", stdin="x,r\n0,1\n").out
    assert "not covered" not in commands.chebball("solve", "-", stdin="x,r\n0,1\n").out
    assert commands.chebball("solve", "-", "--json", "--no-check", stdin=table).json["uncovered"] is None
