"""--gap, --certificate-format and --products, and verdicts from bounds."""

import json
import signal
from fractions import Fraction

import pytest

import chebball as library
import chebcheck
from chebball import Balls, UndecidedError
from chebball._convex.float_products import Relaxation
from chebball._corners.best import Best
from tests.support.commands import chebball
from tests.support.families import ranging
from tests.support.problem_files import write_ranging


@pytest.fixture(scope="module")
def medium(tmp_path_factory):
    """Large enough for a chain."""
    return write_ranging(tmp_path_factory.mktemp("goals") / "medium.json", 8, 32)


def ends(number):
    return Fraction(number["lower"]), Fraction(number["upper"])


def test_a_gap_that_is_reached_is_a_success(hard):
    done = chebball("farthest", hard, "--from", ",".join("0" * 24), "--gap", 1, "--json")
    assert (done.status, *map(done.json.get, ("status", "limit", "check"))) == (0, "bounded", "gap", "verified")
    lower, upper = ends(done.json["distance_squared"])
    assert lower < upper <= 4 * lower


@pytest.mark.parametrize("gap", ["-1", "wide"])
def test_a_bad_gap_is_bad_input(anchors, gap):
    done = chebball("farthest", anchors, "--from", "0,0", "--gap", gap)
    assert (done.status, done.out) == (2, "") and "gap" in done.err


@pytest.mark.parametrize("command", ["farthest", "certify", "partition"])
def test_the_format_is_that_of_the_rules_unless_the_first_is_asked_for(medium, tmp_path, command):
    origin = ",".join(str(round(x)) for x in library.relax(library.read(medium)).center)
    arguments = {
        "farthest": [medium, "--from", origin],
        "certify": [medium, "--center", origin, "--radius", 1000],
        "partition": [3, 5, 7, 11, 13, 17, 19, 23, 31],
    }[command]
    for options, version in (([], 2), (["--certificate-format", 1], 1)):
        assert chebball(command, *arguments, *options, "--certificate", proof := tmp_path / "proof.json").status == 0
        assert (json.loads(proof.read_text())["format"], '"chain"' in proof.read_text()) == (version, version == 2)


@pytest.mark.parametrize(("options", "version"), [([], 2), (["--certificate-format", 1], 1)])
def test_the_ellipsoid_method_rounds_the_ball_of_a_chain(tmp_path, options, version):
    """It starts at the center of the smallest ball, which is here put in the middle of the intersection."""
    centers, radii = ranging(8, 32, 1)
    middle = [round(x) for x in library.relax(Balls(centers, radii)).center]
    problem = json.dumps({"centers": [*centers, middle], "radii": [*radii, 400]})
    proof = tmp_path / "proof.json"
    assert chebball("ellipsoid", "-", "--epsilon", 10**6, *options, "--certificate", proof, stdin=problem).status == 0
    assert json.loads(proof.read_text())["upper"]["rule"] == ("chain" if version == 2 else "edges")


def test_certify_decides_from_the_stage_that_an_interruption_leaves(tmp_path, monkeypatch):
    balls, center, honest = Balls(*ranging(12, 48, 1)), [0] * 12, Best.offer

    def offer(best, upper):
        honest(best, upper)
        if upper.proof.rule.name != "multipliers":
            signal.raise_signal(signal.SIGINT)

    radius_squared = library.relax(balls, center).sdp.enclosure(6)[0] - 1
    assert library.certify(balls, center, radius_squared=radius_squared, time_limit=0).accepted is None
    monkeypatch.setattr(Best, "offer", offer)
    claim = "--center", ",".join("0" * 12), "--radius-squared", radius_squared
    done = chebball("certify", write_ranging(tmp_path / "large.json", 12, 48), *claim, "--json")
    assert (done.status, *map(done.json.get, ("accepted", "limit", "check"))) == (0, True, "interrupt", "verified")


@pytest.mark.parametrize(
    ("options", "looser", "command"), [([], "sqp", "solve"), (["--from", "4,2"], "sdp", "farthest")]
)
def test_products_lie_between_the_optimum_and_the_relaxation(anchors, tmp_path, options, looser, command):
    done = chebball("relax", anchors, *options, "--products", "--json", "--certificate", proof := tmp_path / "p.json")
    optimum = chebball(command, anchors, *options, "--json").json
    least = ends(optimum.get("radius_squared") or optimum["distance_squared"])[0]
    assert done.status == 0 and least <= Fraction(done.json["products"]["exact"]) < ends(done.json[looser])[0] / 2
    assert chebcheck.check_file(proof).as_json()["products"]["exact"] == done.json["products"]["exact"]
    assert "products" not in chebball("relax", anchors, *options, "--json").json


def test_products_without_time_are_left_out(hard):
    done = chebball("relax", hard, "--products", "--time-limit", 0, "--json")
    assert (done.status, done.json["products"], done.json["check"]) == (3, None, "verified")


def test_products_that_are_cut_short_say_so(tmp_path, monkeypatch):
    honest = Relaxation._solve

    def solve(relaxation, *arguments):
        relaxation._deadline = 0
        return honest(relaxation, *arguments)

    monkeypatch.setattr(Relaxation, "_solve", solve)
    done = chebball("relax", write_ranging(tmp_path / "p.json", 6, 200), "--products", "--json")
    assert (done.status, done.json["check"]) == (3, "verified")
    assert done.json["products"] and "cut the products short" in done.err


def test_a_relaxation_that_a_limit_ends_raises(monkeypatch):
    monkeypatch.setattr("chebball._budget.GRACE_SECONDS", 0)
    with pytest.raises(UndecidedError, match="the time limit"):
        library.relax(Balls(*ranging(3, 8, 1)), time_limit=0)


@pytest.mark.parametrize("command", [["relax"], ["ellipsoid", "--epsilon", 1]])
@pytest.mark.parametrize(
    ("table", "cause"), [("x,r\nsqrt(2),1\n", "rational"), ("lat,lon,r\n48,11,900\n48.01,11,900\n", "solve")]
)
def test_what_a_command_cannot_take_is_refused(command, table, cause):
    done = chebball(*command, "-", stdin=table)
    assert (done.status, done.out) == (2, "") and cause in done.err


def test_farthest_and_certify_take_expressions():
    table = "x,y,r\n0,0,1\n1,0,1\n1/2,sqrt(3)/2,1\n"
    far = chebball("farthest", "-", "--from", "1/2,sqrt(3)/6", "--json", stdin=table)
    assert (far.status, far.json["distance_squared"]["exact"]) == (0, "1/3")
    for radius, status in (("sqrt(3)/3", 0), ("sqrt(3)/3-1e-30", 1)):
        assert chebball("certify", "-", "--center", "1/2,sqrt(3)/6", "--radius", radius, stdin=table).status == status
