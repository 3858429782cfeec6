import json
import re

import pytest
from jsonschema import Draft202012Validator

import chebcheck
from tests.checker.support import CERTIFICATES, corpus

SCHEMA = json.loads((CERTIFICATES / "certificate.schema.json").read_text(encoding="utf-8"))
VALIDATOR = Draft202012Validator(SCHEMA)
# A schema sees neither the text, nor the value of a fraction, nor how lengths and indices relate to the problem.
# Python's `$` also matches before a last newline.
BEYOND_A_SCHEMA = re.compile(
    r"S1-|S7-(?!no-)|S6-(mixed|a-radius)|S8-(index-past|weight-of)|S4-trailing-newline|S3-wrong-as-many"
    r"|S3-field-with-a-(fraction|last-zero)|S6-field"
    r"|S6-(inner-radius-above|an-inner|zero-normal|normal-of|a-bound)|S3-zero-direction|S7-an-end|S8-.*-(names?|pair)-a-"
    r"|S9-.*-circumcenter"
)


def test_the_schema_is_one():
    Draft202012Validator.check_schema(SCHEMA)


@pytest.mark.parametrize("folder", ["valid", "invalid", "undecided"])
def test_well_formed_files_fit(folder):
    assert corpus(folder)
    assert [path.stem for path in corpus(folder) if not VALIDATOR.is_valid(json.loads(path.read_bytes()))] == []


def test_malformed_files_do_not_fit():
    paths = [path for path in corpus("malformed") if not BEYOND_A_SCHEMA.match(path.stem)]
    assert len(paths) > 50
    assert [path.stem for path in paths if VALIDATOR.is_valid(json.loads(path.read_bytes()))] == []


@pytest.mark.parametrize("page", ["FORMAT.md", "FORMAT-3.md", "FORMAT-3-split.md"])
def test_the_example_in_the_specification_is_verified(page):
    [example] = re.findall(r"```json\n(.*?)```", (CERTIFICATES / page).read_text(encoding="utf-8"), re.DOTALL)
    assert VALIDATOR.is_valid(json.loads(example))
    assert chebcheck.check(json.loads(example))
