"""A message about bad syntax says where it is, and P1 looks at values, not at how they are written."""

import json
import re

import pytest

import chebcheck
from tests.checker.support import CERTIFICATES, load, places

NAMES = [
    "corpus/valid/encloses-with-nothing-to-spare",
    "corpus/valid/encloses-the-empty-set",
    "corpus/valid/does-not-enclose",
    "corpus/valid/farthest-bounded-in-three-fields",
    "corpus/valid/stated-quadratic-radius",
    "corpus/valid/bounded-by-edges",
    "corpus-paper/valid/partition-yes",
    "corpus-paper/valid/relaxations-case-b",
    "corpus-paper/valid/relaxations-empty",
    "corpus-paper/valid/relaxations-ratio-met-by-a-hair",
    "corpus-paper/valid/relaxations-unbounded-lp",
    "corpus-paper/valid/sqp-empty",
    "corpus-paper/valid/sqp-irrational-gamma",
]


def keyed(value, path):
    """Each (object, its path), and so on inside."""
    if isinstance(value, dict):
        yield value, path
        for key, child in value.items():
            yield from keyed(child, f"{path}.{key}")
    elif isinstance(value, list):
        yield from keyed(value[0], f"{path}[0]")


def message(certificate):
    report = chebcheck.check(certificate)
    assert report.verdict == "malformed"
    return re.sub("^problem", "certificate.problem", report.message)


@pytest.mark.parametrize("name", NAMES)
def test_a_bad_value_or_key_is_located(name):
    certificate = json.loads((CERTIFICATES / f"{name}.json").read_bytes())
    for fields, path in list(keyed(certificate, "certificate")):
        for key in [key for key in fields if key != "format" and fields[key] is not None]:
            original = fields[key]
            for bad in (0.5, [0.5] * len(original) if isinstance(original, list) else []):
                fields[key] = bad
                assert message(certificate).startswith(f"{path}.{key}")
            fields[key] = original
        fields["k" * 50] = 0
        assert message(certificate) == f"{path} has the unknown key '{'k' * 40}'"
        del fields["k" * 50]


LATER = ["extent-bounded", "rows-witness-with-a-root", "rows-spread-with-two-roots", "miniball-judged-too-small"]
LATER += ["circumcenter-with-its-own-ball", "circumcenter-with-a-witness", "extent-of-one-point"]


@pytest.mark.parametrize("name", NAMES + [f"corpus/valid/{name}" for name in LATER])
def test_no_list_may_be_too_long(name):
    certificate = json.loads((CERTIFICATES / f"{name}.json").read_bytes())
    for parent, place, _ in list(places(certificate)):
        if isinstance(parent[place], list) and isinstance(parent[place][0], (int, str)):
            parent[place].append(0)
            assert chebcheck.check(certificate).condition in ("S6", "S7", "S8")
            parent[place].pop()


@pytest.mark.parametrize(
    "name", ["one-ball-with-mixed-denominators", "denominators-differ-by-ball", "loose-on-the-line"]
)
def test_the_given_problem_may_be_written_differently(name):
    problem = load(name)["problem"]
    for parent, place, _ in places(problem):
        if not isinstance(parent[place], list):
            top, _, bottom = str(parent[place]).partition("/")
            parent[place] = f"{int(top) * 7}/{int(bottom or 1) * 7}"
    assert "about the given problem" in chebcheck.check(load(name), problem).message
    assert chebcheck.check(load(name), {}).message == "the given problem lacks the key 'centers'"


def test_something_that_is_no_object():
    assert message([]) == "certificate is not an object"


@pytest.mark.parametrize("name", ["sqp-with-products", "relaxations-with-products"])
def test_a_fault_of_the_products_is_located(name):
    certificate = json.loads((CERTIFICATES / f"corpus-paper/valid/{name}.json").read_bytes())
    assert message(certificate | {"products": 0}) == "certificate.products is not an object"
