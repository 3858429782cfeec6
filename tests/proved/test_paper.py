"""The proved checker on the paper's claims: chebcheck's verdicts, and the same values."""

import json
import random
from fractions import Fraction

import pytest

import chebball
import chebcheck
from chebball._cli.commands import generate
from chebball._oracle.kinds import KINDS
from tests.checker.support import CERTIFICATES
from tests.checker.test_mutated_certificates import change_a_number, change_an_index, change_the_problem
from tests.paper.test_corpus import load, variants
from tests.proved.support import assert_agree, checked, compare, needs_the_program, run
from tests.support import families

FILES = sorted((CERTIFICATES / "corpus-paper").rglob("*.json"))
pytestmark = needs_the_program


def with_reports(certificates):
    return ((each, chebcheck.check(each)) for each in certificates)


def test_the_corpus_has_the_same_verdicts_and_conditions():
    for path, proved in zip(FILES, run(*FILES)[1], strict=True):
        report = chebcheck.check_file(path)
        assert_agree(proved, report, path)
        assert proved["condition"] == report.condition, path


def test_mutated_certificates(tmp_path):
    rng = random.Random(0)
    seeds = [path.read_bytes() for path in FILES if path.parent.name != "malformed"]
    certificates = [json.loads(rng.choice(seeds)) for _ in range(2000)]
    for certificate in certificates:
        rng.choice((change_a_number, change_a_number, change_an_index, change_the_problem))(certificate, rng)
    verdicts = compare(with_reports(certificates), tmp_path)
    assert min(verdicts[verdict] for verdict in ("verified", "rejected", "malformed")) > 100


def test_values_of_the_wrong_type_and_missing_keys(tmp_path):
    names = "sqp-with-products sqp-empty relaxations-with-products relaxations-point partition-yes partition-no"
    damaged = [variant for name in names.split() for variant in variants(load(name))]
    assert compare(with_reports(damaged), tmp_path)["malformed"] > 1000


@pytest.mark.parametrize("kind", KINDS)
def test_fresh_certificates_of_every_kind(kind, tmp_path, capsys):
    generate.command.main(["--kind", kind, "--count", "4", "--no-check"], standalone_mode=False)
    results = []
    for problem in map(json.loads, capsys.readouterr().out.splitlines()):
        balls, centers = chebball.Balls(problem["centers"], radii=problem["radii"]), problem["centers"]
        middle = [sum(map(Fraction, column)) / len(centers) for column in zip(*centers, strict=True)]
        results += [chebball.relax(balls), chebball.relax(balls, centers[0]), chebball.relax(balls, middle)]
    assert compare(checked(results), tmp_path) == {"verified": 12}


def test_fresh_partitions_products_and_full_doubles(tmp_path):
    results = [chebball.partition(integers) for integers in ([5], [3, 1, 1, 2, 2, 1], [1, 2, 4, 8], [0, -7, 7, 10**30])]
    balls = chebball.Balls(*families.doubles(4, 12, 1))
    results += [chebball.relax(balls, products=True), chebball.relax(balls, [0] * 4, products=True)]
    assert compare(checked(results), tmp_path) == {"verified": 6}


def test_gamma_has_its_digits_beside_one(tmp_path):
    """Three discs that barely meet have an irrational gamma, and a ratio that only its last digits give."""
    radii_squared = [radius**2 + Fraction(1, 10**80) for radius in (5, 13, 17)]
    result = chebball.relax(chebball.Balls([[3, 4], [-12, 5], [8, -15]], radii_squared=radii_squared))
    assert isinstance(result.certificate["gamma"]["squared"], dict)
    assert compare(checked([result]), tmp_path) == {"verified": 1}
