"""Fuzz the checker's parser: any bytes get a verdict and a printable message, never an exception.

python -m tests.fuzz.fuzz_certificates FOLDER -max_total_time=120
"""

import copy
import io
import json
import random
import sys
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["chebcheck"]):
    import chebcheck
    from chebcheck import _limits, _verdicts
    from chebcheck._regions.given import read_problem_file
    from tests.checker.support import CERTIFICATES, places

SEEDS = [*CERTIFICATES.glob("corpus*/*/"), CERTIFICATES / "problem-files", CERTIFICATES.parent / "tests/samples"]
STRANGERS = (0, 1, -1, 2, 3, "1/2", "-1/3", "0/1", 10**30, None, True, False, [], [0], [1, 1], {}, "optimal", "bounded")


def one_input(data):
    sys.stdin = io.TextIOWrapper(io.BytesIO(data))
    report = chebcheck.check_file("-")
    assert report.message.isascii() and report.message.isprintable()
    assert bool(report) == (report.exit_status == 0)
    json.dumps(report.as_json())
    sys.stdin = io.TextIOWrapper(io.BytesIO(data))
    try:
        read_problem_file("-")
    except _verdicts.Refusal as refusal:
        assert str(refusal).isprintable()


def mutate(data, size, seed):
    """Half of the time change one value and keep the JSON whole, so that the fuzzer gets past the syntax."""
    rng = random.Random(seed)
    try:
        document = json.loads(data)
        parent, place, _ = rng.choice(spots := list(places(document)))
    except (ValueError, IndexError, RecursionError):
        return atheris.Mutate(data, size)
    if rng.random() < 0.5:
        return atheris.Mutate(data, size)
    other, key, _ = rng.choice(spots)
    parent[place] = rng.choice((copy.deepcopy(other[key]), rng.choice(STRANGERS), rng.randint(-9, 9)))
    return json.dumps(document).encode()[:size]


if __name__ == "__main__":
    _limits.WORK = 10**9
    Path(sys.argv[1]).mkdir(exist_ok=True)
    options = [f"-artifact_prefix={sys.argv[1]}/", "-timeout=20", "-max_len=2000"]
    atheris.Setup([sys.argv[0], *options, *sys.argv[1:], *map(str, SEEDS)], one_input, custom_mutator=mutate)
    atheris.Fuzz()
