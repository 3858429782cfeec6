"""The checker that is extracted from Coq gives chebcheck's verdicts, and says back the same numbers."""

import itertools
import json
from fractions import Fraction
from pathlib import Path

import pytest

import chebball
import chebcheck
from chebball._cli.commands import generate
from chebball._oracle.kinds import KINDS
from tests.checker.support import CORPUS, corpus, given_problem, load, moved, places
from tests.checker.test_mutated_certificates import SEEDS, mutants
from tests.proved.support import assert_agree, checked, compare, needs_the_program, run
from tests.support import families
from tests.support.regions import REGIONS, region

RELEASED = sorted((Path(__file__).parents[1] / "released_certificates").rglob("*.json"))
pytestmark = needs_the_program


@pytest.mark.parametrize("folder", ["valid", "invalid", "malformed", "mismatched"])
def test_the_corpus_has_the_same_verdicts_conditions_and_exit_statuses(folder):
    for path in corpus(folder):
        given = given_problem(path)
        report = chebcheck.check_file(path, given)
        status, (proved,) = run(path, *(["--problem", CORPUS / "problems" / path.name] if given else []))
        assert_agree(proved, report, path)
        assert (status, proved["condition"]) == (report.exit_status, report.condition), path


def test_the_certificates_of_the_releases(tmp_path):
    certificates = (json.loads(path.read_bytes()) for path in RELEASED)
    assert set(compare(((each, chebcheck.check(each)) for each in certificates), tmp_path)) == {"verified"}


def test_it_has_no_limit_on_the_roots_of_a_tie():
    assert run(CORPUS / "undecided" / "tie-with-seven-roots.json")[0] == 0


@pytest.mark.parametrize("formats", [(1, 2), (3,)], ids=str)
def test_mutated_certificates(formats, tmp_path):
    seeds = [seed for seed in SEEDS if seed["format"] in formats]
    verdicts = compare(mutants("proved", 2500, seeds), tmp_path)
    assert min(verdicts[verdict] for verdict in ("verified", "rejected", "malformed")) > 100


def test_values_of_the_wrong_type_and_missing_keys(tmp_path):
    names = """encloses-with-nothing-to-spare farthest-bounded-in-three-fields products-around-three-discs
        parts-with-a-chain miniball-judged-too-small extent-bounded rows-one-irrational-point rings-empty-by-void-parts
        circumcenter-with-a-witness"""
    damaged = []
    for certificate in map(load, names.split()):
        for parent, place, _ in list(places(certificate)):
            original = parent[place]
            for stranger in (None, True, 0.5, "x", "1", [], {}):
                parent[place] = stranger
                damaged.append(json.dumps(certificate))
            if isinstance(parent, dict):
                del parent[place]
                damaged.append(json.dumps(certificate))
            parent[place] = original
    assert compare(((each, chebcheck.check(each)) for each in map(json.loads, damaged)), tmp_path)["malformed"] > 1000


@pytest.mark.parametrize("kind", KINDS)
def test_fresh_certificates_of_every_kind(kind, tmp_path, capsys):
    generate.command.main(["--kind", kind, "--count", "12", "--no-check"], standalone_mode=False)
    results = []
    for line in capsys.readouterr().out.splitlines():
        problem = json.loads(line)
        balls, first = chebball.Balls(problem["centers"], radii=problem["radii"]), problem["centers"][0]
        results += [chebball.solve(balls), chebball.solve(balls, time_limit=0), chebball.farthest(balls, first)]
        results += [chebball.certify(balls, first, problem["radii"][0] * share) for share in (1, 0.5)]
        results += [chebball.miniball(problem["centers"])]
        if len(problem["centers"]) > 1:
            results += [chebball.solve(balls, wrong=1, gap="1/100")]
    assert set(compare(checked(results), tmp_path)) == {"verified"} and len(results) >= 72


def test_fresh_certificates_of_regions(tmp_path):
    results = []
    for name in sorted(REGIONS):
        balls = region(name)
        center, origin = chebball.solve(balls), REGIONS[name]["problem"]["centers"][0]
        results += [center, chebball.farthest(balls, origin), chebball.certify(balls, origin, 3)]
        results += [chebball.extent(balls), chebball.extent(balls, time_limit=0)]
        if center.center is not None:
            results += [chebball.farthest(balls, center.center)]
            results += [chebball.certify(balls, center.center, radius_squared=center.radius_squared)]
        if 1 < len(REGIONS[name]["problem"]["centers"]) <= 5:
            results += [chebball.solve(balls, wrong=1, gap="1/10")]
    assert set(compare(checked(results), tmp_path)) == {"verified"}


def test_fresh_judgments_of_balls_around_points(tmp_path):
    points = families.lattice_sphere(26)
    results = [chebball.certify_miniball(points, [0, 0, "1/7"], radius) for radius in (5, 6)]
    assert compare(checked(results), tmp_path) == {"verified": 2}


def test_long_proofs_and_their_mutants(tmp_path):
    def equal_balls(centers, radius):
        return chebball.Balls(centers, radii=[radius] * len(centers))

    cube = list(itertools.product((-1, 1), repeat=4))
    problems = [chebball.Balls(*families.ranging(8, 32, 1)), chebball.Balls(*families.doubles(7, 28, 1))]
    problems += [chebball.Balls(*families.tight(12, 13, 1)), chebball.Balls(*families.shell(2, 300, 1))]
    problems += [equal_balls(cube, 3), equal_balls(families.lattice_sphere(26), 7)]
    results = [chebball.solve(balls, certificate_format=version) for balls in problems for version in (None, 1)]
    cases = checked([*results, chebball.solve(problems[0], gap="1/10")])
    assert {certificate["upper"]["rule"] for certificate, _ in cases} >= {"chain", "edges", "multipliers"}
    verdicts = compare([*cases, *mutants("long", 60, [certificate for certificate, _ in cases])], tmp_path)
    assert verdicts["verified"] >= len(cases) and verdicts["rejected"] > 5


def test_ties_and_near_ties_at_extreme_scales(tmp_path):
    names = ("four-roots-in-the-center", "ties-with-three-roots", "near-ties-on-the-optimal-circle")
    frames = ((Fraction(1, 10**300), 0), (10**300, 0), (Fraction(1, 10**100), 10**100))
    certificates = [moved(load(name), scale, shift) for name in names for scale, shift in frames]
    assert compare(((each, chebcheck.check(each)) for each in certificates), tmp_path) == {"verified": 9}
