"""The claim that the checker says back, and the digits in which it does."""

import json
import pickle
import random
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, Context, Decimal
from fractions import Fraction

import mpmath
import numpy as np
import pytest

import chebball
import chebcheck
from chebcheck import _limits
from chebcheck._claims.paper.ratios import around_root
from chebcheck._numbers.intervals import Interval
from chebcheck._numbers.surds import Surd, is_nonnegative, root_sign, square_root
from chebcheck._numbers.vectors import rational_vector
from chebcheck._saying import statement as _statement
from chebcheck._saying import wording as _wording
from chebcheck._saying.statement import ends
from tests.checker.support import CERTIFICATES, load, moved


def paper(name):
    return json.loads((CERTIFICATES / f"corpus-paper/valid/{name}.json").read_bytes())


def plain(value):
    """A statement with each rational as text, and each other number to 8 digits."""
    if hasattr(value, "enclosure"):
        return round(float(value.enclosure(20)[0]), 8) if value.ratio is None else str(value.exact)
    if hasattr(value, "keys"):
        return {key: plain(entry) for key, entry in value.items() if entry is not None}
    return list(map(plain, value)) if isinstance(value, tuple) else value


def said(certificate):
    return plain(chebcheck.check(certificate).statement)


@pytest.mark.parametrize("power", [0, 19, 38, 300])
def test_the_center_of_a_tiny_ball_through_the_origin(power):
    certificate = {
        "format": 1,
        "problem": {
            "centers": [[1, "20/3"], ["-11/3", "-19/6"], [7, "-11/6"]],
            "radii_squared": ["409/9", "1517/36", "1885/36"],
        },
        "claim": "center",
        "status": "optimal",
        "lower": {"rule": "support", "points": [[0, 0], [2, 0], ["2/3", "5/3"]]},
        "upper": {"rule": "edges", "bases": [[0, 1, 2]]},
    }
    report = chebcheck.check(moved(certificate, Fraction(1, 10**power), 0))
    near = report.message.partition("near (")[2].partition(")")[0].split(", ")
    assert [Fraction(x) * 10**power for x in near] == [1, Fraction("0.566666666667")]
    assert [Fraction(x) * 10**power for x in report.as_json()["center"]] == [1, Fraction("0.56666666666666666667")]


@pytest.mark.parametrize("shift", [0, Fraction(-4), Fraction(1, 10**150) - 4, Fraction(10**150)], ids=range(4))
@pytest.mark.parametrize("digits", [5, 60])
def test_a_coordinate_is_narrow_beside_itself_and_the_radius(shift, digits):
    report, x = chebcheck.check(moved(load("loose-three-discs"), 1, shift), digits=digits), shift + 4
    low, high = report.statement["center"][0].enclosure(digits)
    assert low <= x <= high
    assert (high - low) * 10**digits <= (min(x, 2) or Fraction(1, 10**150))
    assert Fraction(report.as_json()["center"][0]) == (10**150 if x > 4 else x)


def test_decimals_agree_with_those_of_the_standard_library():
    rng = random.Random(0)
    with _limits.budget():
        for _ in range(1500):
            top = rng.choice((0, 1, 5, 25, 999, rng.getrandbits(90))) * 10 ** rng.randrange(40) + rng.randint(-1, 1)
            top, bottom = top * rng.choice((1, -1)), rng.choice((1, 3, 8, 1023)) * 10 ** rng.randrange(60)
            digits, rounding = rng.randint(1, 25), rng.choice((ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN))
            expected = Context(digits, rounding).divide(top, bottom)
            assert Decimal(_wording._decimal(top, bottom, digits, rounding)) == expected


def test_the_digits_of_a_number_with_a_huge_exponent():
    power = 10**1_000_000
    with _limits.budget(10**6):
        assert _wording._decimal(power, 3, 20, ROUND_FLOOR) == f"3.{'3' * 19}e+999999"
        assert _wording._decimal(1, 3 * power, 20, ROUND_FLOOR) == f"3.{'3' * 19}e-1000001"


@pytest.mark.parametrize(("side", "text"), [(1, "0.3"), (-1, "0.2")])
def test_a_decimal_is_the_nearest_even_close_to_a_half(side, text):
    with _limits.budget():
        assert _wording.approximately(square_root(2) * Surd({0: side}, 10**42) + Surd({0: 1}, 4), 1) == text


def test_the_root_of_an_interval_rounds_outwards():
    with _limits.budget():
        roots = [Interval(*ends, 2).root() for ends in ((-1, 0), (2, 9), (16, 17))]
    assert [(root.low, root.high, root.precision) for root in roots] == [(0, 1, 2), (2, 7, 2), (8, 9, 2)]


def test_leading_bits_never_decide_wrongly_and_mostly_decide(monkeypatch):
    rng, cases = random.Random(0), []
    for _ in range(400):
        step, radicand = (rng.getrandbits(rng.choice((1, 3, 64, 129, 500))) for _ in range(2))
        floor = int(mpmath.libmp.isqrt(step * step * radicand))
        cases += [(sign * (floor + k), -sign * step, radicand) for k in (-1, 0, 1) for sign in (1, -1)]
    with _limits.budget():
        assert [is_nonnegative(*case) for case in cases] == [root_sign(*case) >= 0 for case in cases]
        monkeypatch.setattr("chebcheck._numbers.surds.root_sign", None)
        assert is_nonnegative(2**1000 + 2**950, -(2**500), 2**1000)


def test_the_points_of_directions():
    certificate = chebball.solve(chebball.Balls([[0, 0, 1], [1, 2, 1]], radii=[2, 2])).certificate
    certificate["lower"] = {"rule": "directions", "directions": [["2/3", "-1/3", 0], [-4, 2, 0]], "weights": [6, 1]}
    statement = chebcheck.check(certificate).statement
    with mpmath.workdps(80):
        step = mpmath.sqrt(mpmath.mpf(11) / 20)
        for sign, point in zip((1, -1), statement["support"], strict=True):
            for number, x in zip(point, (0.5 + 2 * sign * step, 1 - sign * step, 1), strict=True):
                low, high = (mpmath.mpf(end.numerator) / end.denominator for end in number.enclosure(50))
                assert low <= x <= high < low + abs(x) * 1e-50


def test_tight_is_said_only_where_it_is_proved():
    assert [said(load(name)).get("tight") for name in ("tight-lens", "loose-three-discs")] == [True, False]
    certificate = load("loose-three-discs")  # a fourth disc holds the intersection, but cuts the vertex off
    certificate["problem"]["centers"].append([4, "7/3"])
    for size, tight in ((5, None), ("25481/1764", False)):
        certificate["problem"]["radii_squared"][3:] = [size]
        assert chebcheck.check(certificate).statement["tight"] is tight


def test_case_b_is_of_every_optimum_only_if_the_sdp_is_below_the_lp():
    face = paper("relaxations-case-a-on-a-long-face")
    outside = face | {"case": "b", "lp": face["lp"] | {"point": [0, 5], "gap": -9}}
    assert "with an optimum in case (b)" in chebcheck.check(outside).message
    assert [said(certificate)["every_optimum"] for certificate in (outside, paper("relaxations-case-b"))] == [
        False,
        True,
    ]


def test_an_irrational_gamma_has_all_its_digits():
    statement = chebcheck.check(paper("sqp-irrational-gamma")).statement
    with mpmath.workdps(500):

        def ends(number):
            return [mpmath.mpf(end.numerator) / end.denominator for end in number.enclosure(digits)]

        digits = 400
        gamma = mpmath.sqrt(ends(statement["gamma_squared"])[0])
        ratio = ((1 - gamma) / (mpmath.sqrt(2) + gamma)) ** 2
        values = gamma, ratio, ratio * ends(statement["sqp"])[0]
        for digits in range(5, 80, 7):
            for number, value in zip((statement["gamma"], statement["ratio"], statement["bounds"][0]), values):
                low, high = ends(number)
                assert low < value < high < low + value / 10**digits


def test_a_statement_is_worked_out_once_and_only_for_what_is_verified():
    statement = chebcheck.check(load("tight-lens")).statement
    assert statement["center"] is statement["center"]
    assert statement["radius_squared"][0] is statement["radius_squared"][1]
    assert len(statement) == len(list(statement)) == 8
    assert not chebcheck.check(load("E3-no-vertex-above", "invalid")).statement


@pytest.mark.parametrize("path", sorted(CERTIFICATES.glob("corpus-paper/valid/*.json")), ids=lambda path: path.stem)
def test_the_json_of_a_report_encloses_what_it_says_back(path):
    report = chebcheck.check_file(path)
    shown = report.as_json()
    for key in shown.keys() & report.statement.keys():
        if hasattr(number := report.statement[key], "enclosure"):
            low, high = number.enclosure(40)
            lower, upper = Fraction(shown[key]["lower"]), Fraction(shown[key]["upper"])
            assert lower <= high and low <= upper and upper - lower <= abs(upper) / 10**18
    assert json.loads(json.dumps(shown))["verdict"] == "verified"


def test_a_report_survives_pickling_and_changes_to_the_certificate():
    certificate = load("empty")
    report, conflict = chebcheck.check(certificate), list(certificate["weights"]["balls"])
    certificate["weights"]["balls"].clear()
    assert report.as_json()["conflict"] == conflict
    report = chebcheck.check(load("tight-lens"))
    assert report.statement["support"][0][1].exact is None
    copy = pickle.loads(pickle.dumps(report))
    assert copy.as_json()["center"] == ["0", "0"]
    assert (copy.as_json(), dict(copy.statement), copy._values) == (report.as_json(), {}, {})


def test_a_problem_that_is_the_certificates_own_is_read_once(monkeypatch):
    problem = load("tight-lens")["problem"]
    for radii in ([25.0, 25], np.array([25, 25])):
        assert chebcheck.check(load("tight-lens"), problem | {"radii_squared": radii}).condition == "S3"
    assert chebcheck.check(load("tight-lens"), problem | {"centers": [[-3, False], [3, 0]]}).condition == "S3"
    assert repr(chebcheck.check(load("tight-lens"), [])) == "malformed (S3): the given problem is not an object"
    monkeypatch.setattr("chebcheck._check.read_given", None)
    mixed = load("tight-lens") | {"problem": problem | {"radii_squared": ["25", 25]}}
    assert "about the given problem" in chebcheck.check(mixed, dict(mixed["problem"])).message


def test_the_number_of_wrong_balls_is_part_of_the_question():
    path = CERTIFICATES / "corpus/valid/tight-lens.json"
    assert chebcheck.check_file(path, wrong=0) and chebcheck.check(load("parts-around-one-point"), wrong=1)
    for report in (chebcheck.check_file(path, wrong=1), chebcheck.check(load(path.stem), wrong=1)):
        assert repr(report) == (
            "rejected (P1): the certificate allows 0 of the balls to be wrong, but the question allows 1"
        )


def test_what_is_said_back_needs_no_work_to_be_left(monkeypatch):
    statement = chebcheck.check(load("loose-three-discs")).statement
    directions = chebcheck.check(paper("relaxations-case-c")).statement
    monkeypatch.setattr(_limits, "WORK", 0)
    assert plain(statement) and plain(directions)


def test_the_json_of_a_verified_report_needs_no_budget(monkeypatch):
    report = chebcheck.check(load("tight-lens"))
    monkeypatch.setattr(_limits, "WORK", 0)
    assert report.as_json()["radius_squared"]["exact"]


def test_the_center_of_the_products_and_a_ratio_that_does_not_apply_are_said():
    certificate = paper("sqp-with-products")
    assert said(certificate)["products_center"] == list(map(str, certificate["products"]["center"]))
    assert chebcheck.check(paper("relaxations-case-b")).as_json()["ratio"] is None


def test_a_number_between_bounds_asks_for_a_digit_more_of_both(monkeypatch):
    asked = []
    monkeypatch.setattr(_statement, "ends", lambda number, digits: asked.append(digits) or (1, 1, 1))
    ends(_statement.squeezed(lambda digits: asked.append(digits) or (1, 1)), 7)
    assert asked == [8, 8, 8]


@pytest.mark.parametrize("digits", range(1, 40))
def test_the_bounds_on_gamma_are_close(digits):
    with _limits.budget():
        low, high = around_root(square_root(2) * Surd({0: 1}, 4), digits)
        assert (low - (high - low) * 10 ** (digits + 3)).sign() >= 0


def test_an_integer_is_said_as_such_while_a_double_holds_it():
    with _limits.budget():
        assert _wording.fractions(rational_vector([10**15 - 1, 10**15], 1)) == [10**15 - 1, str(10**15)]


STATEMENTS = CERTIFICATES.parent / "tests/checker/statements.json"
NAMES = {
    load: "tight-lens loose-three-discs empty bounded-with-a-spread bounded-by-edges farthest-by-edges "
    "does-not-enclose farthest-of-one-point encloses-the-empty-set field-three-circles-through-one-point "
    "extent-bounded extent-of-one-point extent-of-nothing rows-one-irrational-point rows-half-space-touches-a-ball "
    "rings-with-a-wrong-hole circumcenter-with-a-witness miniball-judged-too-small",
    paper: "sqp-three-equal-discs sqp-nested-segments sqp-empty sqp-point partition-yes relaxations-case-c "
    "relaxations-case-b relaxations-point relaxations-empty relaxations-unbounded-lp",
}


def statements():
    return {name: said(read(name)) for read, names in NAMES.items() for name in names.split()}


def test_the_statement_of_each_kind_of_claim():
    """After a deliberate change, `python -m tests.checker.test_statement` rewrites the file."""
    assert statements() == json.loads(STATEMENTS.read_bytes())


if __name__ == "__main__":
    lines = [f" {json.dumps(name)}: {json.dumps(statement)}" for name, statement in statements().items()]
    STATEMENTS.write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")
