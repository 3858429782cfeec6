"""A malformed value of format 2 or 3 is named by its place in the certificate."""

import pytest

import chebcheck
from tests.checker.support import load


def objects(value, where):
    if isinstance(value, dict):
        yield value, where
        for key, child in value.items():
            yield from objects(child, f"{where}.{key}") if key != "problem" else ()
    elif isinstance(value, list):
        for k, child in enumerate(value):
            yield from objects(child, f"{where}[{k}]")


@pytest.mark.parametrize(
    "name",
    [
        "chain-of-two-bases",
        "products-around-three-discs",
        "parts-with-a-chain",
        "parts-with-a-wrong-ball",
        "miniball-of-a-square",
        "miniball-judged-too-small",
        "extent-bounded",
        "rings-empty-by-void-parts",
        "rows-one-irrational-point",
        "circumcenter-of-the-support",
    ],
)
def test_a_wrong_type_or_an_unknown_key(name):
    certificate = load(name)
    for value, where in list(objects(certificate, "certificate")):
        for key in value.keys() - {"format", "problem"}:
            value[key], original = 0.5, value[key]
            assert chebcheck.check(certificate).message.startswith(f"{where}.{key} is not")
            value[key] = original
        value["stray"] = 0
        assert chebcheck.check(certificate).message == f"{where} has the unknown key 'stray'"
        del value["stray"]
