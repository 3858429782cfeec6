"""The checker that is extracted from Coq, against chebcheck. CHEBCHECK_PROVED names the built program."""

import itertools
import json
import os
import subprocess
from collections import Counter
from fractions import Fraction

import pytest

import chebball
import chebcheck
from chebball._cli.commands import generate
from chebball._oracle.kinds import KINDS
from tests.checker.support import CERTIFICATES, CORPUS, corpus, given_problem, load, moved, places
from tests.checker.test_mutated_certificates import SEEDS, mutants
from tests.support import families

PROGRAM = os.environ.get("CHEBCHECK_PROVED")
PAPER = CERTIFICATES / "corpus-paper" / "valid"
pytestmark = pytest.mark.skipif(not PROGRAM, reason="CHEBCHECK_PROVED is not set")


def run(*arguments, data=None):
    """The exit status, and a report for each certificate."""
    done = subprocess.run([PROGRAM, "--json", *arguments], input=data, capture_output=True, timeout=600, check=False)
    return done.returncode, list(map(json.loads, done.stdout.splitlines()))


def is_covered(certificate):
    algebraic = "field" in certificate and certificate.get("format") == 2
    return not algebraic and certificate.get("claim") not in ("sqp", "relaxations", "partition")


def assert_agree(proved, report, context):
    expected = report.as_json()
    assert proved["verdict"] == expected["verdict"], (proved, report, context)
    if not report:
        return
    for key in ("claim", "status", "encloses", "wrong", "wrong_balls"):
        assert proved[key] == expected[key], (key, context)
    for key in ("radius_squared", "distance_squared"):
        assert (proved[key] is None) == (expected[key] is None), (key, context)
        if expected[key] is not None:
            assert proved[key]["exact"] == expected[key]["exact"], (key, context)
            for end in ("lower", "upper"):
                mine, theirs = Fraction(proved[key][end]), Fraction(expected[key][end])
                assert abs(mine - theirs) * 10**19 <= theirs, (key, context)


def compare(cases, folder):
    """Each case is a certificate with chebcheck's report. Returns how often each verdict came."""
    cases = list(cases)
    for number, (certificate, _) in enumerate(cases):
        (folder / f"{number:06}.json").write_text(json.dumps(certificate))
    for proved, (certificate, report) in zip(run(folder)[1], cases, strict=True):
        assert_agree(proved, report, json.dumps(certificate)[:3000])
    return Counter(report.verdict for _, report in cases)


def checked(results):
    return [(result.certificate, chebcheck.check(result.certificate)) for result in results]


@pytest.mark.parametrize("folder", ["valid", "invalid", "malformed", "mismatched"])
def test_the_corpus_has_the_same_verdicts_conditions_and_exit_statuses(folder):
    for path in corpus(folder):
        given = given_problem(path)
        report = chebcheck.check_file(path, given)
        if report.condition != "S1" and not is_covered(json.loads(path.read_bytes())):
            status, (proved,) = run(path)
            assert (status, proved["verdict"]) == (3, "undecided") and "not covered" in proved["message"]
            continue
        status, (proved,) = run(path, *(["--problem", CORPUS / "problems" / path.name] if given else []))
        assert_agree(proved, report, path)
        # Bytes that are not UTF-8 can only be in a string, which is then refused for what it says.
        condition = "S3" if path.stem == "S1-not-utf-8" else report.condition
        assert (status, proved["condition"]) == (report.exit_status, condition), path


def test_it_has_no_limit_on_the_roots_of_a_tie():
    assert run(CORPUS / "undecided" / "tie-with-seven-roots.json")[0] == 0


def test_the_claims_of_the_paper_are_undecided():
    status, reports = run(*(path for path in PAPER.iterdir() if not is_covered(json.loads(path.read_bytes()))))
    assert status == 3 and {report["message"] for report in reports} == {"the paper's claims are not covered"}


def test_mutated_certificates(tmp_path):
    cases = (case for case in mutants("proved", 3000, list(filter(is_covered, SEEDS))) if is_covered(case[0]))
    verdicts = compare(cases, tmp_path)
    assert min(verdicts[verdict] for verdict in ("verified", "rejected", "malformed")) > 100


def test_values_of_the_wrong_type_and_missing_keys(tmp_path):
    names = "encloses-with-nothing-to-spare farthest-bounded-in-three-fields products-around-three-discs"
    damaged = []
    for certificate in map(load, [*names.split(), "parts-with-a-chain", "miniball-of-a-square"]):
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


def test_long_lists_do_not_overflow_the_stack():
    count = 300_000
    discs = {"centers": [[-3, 0], [3, 0]] * (count // 2), "radii_squared": [4] * count}
    weights = {"balls": list(range(count)), "values": [f"1/{count}"] * count}
    empty = {"format": 1, "problem": discs, "claim": "center", "status": "empty", "weights": weights}
    tight = load("tight-lens") | {"problem": discs | {"radii_squared": [25] * count}}
    tight["upper"] |= weights
    edges = load("loose-three-discs")
    edges["upper"]["bases"] *= count
    for certificate in (empty, tight, edges):
        assert run("-", data=json.dumps(certificate).encode())[0] == 0


def test_every_cut_of_a_file_is_malformed(tmp_path):
    data = (CORPUS / "valid" / "chain-of-two-bases.json").read_bytes().rstrip()
    for length in range(len(data)):
        (tmp_path / f"{length}.json").write_bytes(data[:length])
    status, reports = run(tmp_path)
    assert status == 2 and [report["condition"] for report in reports] == ["S1"] * len(data)


@pytest.mark.parametrize(
    ("problem", "status"),
    [
        ('{"centers": [[-3.0, 0], ["+0.3e1", "0/7"]], "radii": [5, "500e-2"], "name": "lens"}', 0),
        ('{"centers": [[-3, 0], [3, 0]], "radii": [5, 5.000000000000000000001]}', 1),
        ('{"centers": [[-3, 0], [3, 0]], "radii": [5, -5]}', 2),
        ('{"centers": [[-3, 0], [3, 0]], "radii": [5, 5], "radii_squared": [25, 25]}', 2),
        ('{"centers": [[-3, 0], [3, "zero"]], "radii": [5, 5]}', 2),
    ],
)
def test_a_given_problem_means_exactly_what_is_written(problem, status, tmp_path):
    (tmp_path / "problem.json").write_text(problem)
    assert run(CORPUS / "valid" / "tight-lens.json", "--problem", tmp_path / "problem.json")[0] == status


def test_the_exit_status_is_the_least_that_applies(tmp_path):
    valid, invalid, paper = corpus("valid")[0], corpus("invalid")[0], PAPER
    assert [run(*paths)[0] for paths in ((paper, invalid, valid), (valid, tmp_path, paper), (paper, valid))] == [
        1,
        2,
        3,
    ]
    assert [run(*arguments)[0] for arguments in ((), (tmp_path / "absent.json",), (valid, "--unknown"))] == [2, 2, 2]
