"""Fuzz the problem readers: any bytes give balls or an InputError of one printable line.

python -m tests.fuzz.fuzz_problems FOLDER -max_total_time=120
"""

import sys
import tempfile
import warnings
from pathlib import Path

import atheris
from flint import fmpq

with atheris.instrument_imports(include=["chebball"]):
    import chebball
    from chebball._reading.files import read
    from chebball._reading.logs.log import open_log
    from chebball._reading.options import Grouping, ReadOptions

ROOT = Path(__file__).parents[2]
ANCHORS = ROOT / "docs/examples/site.csv"
OPTIONS = (
    {},
    {"margin": "0.5"},
    {"decimal": ","},
    {"encoding": "utf-16"},
    {"columns": ["x", "y", "r"]},
    {"skip_lines": 1},
    {"unit": "m", "missing": "-1,nan"},
    {"anchors": ANCHORS},
    {"anchors": ANCHORS, "skip": "unknown,negative"},
    {"inner_margin": 1, "box": "x=0,"},
    {"device": "dwm1001"},
)
LOGS = (
    (Grouping("fix"), ReadOptions()),
    (Grouping(), ReadOptions(anchors=ANCHORS)),
    (Grouping(None, "time", fmpq(1)), ReadOptions(anchors=ANCHORS)),
    (Grouping("anchor", "time", fmpq(1)), ReadOptions()),
)
WORDS = ("sep=;", "r2", "x1", "x2", "range (m)", "x (cm)", "lat", "fix", "1,5", "1e9", "1/0", "#", "radii", "centers")
WORDS += ("r_min", "r_max", "inner_radii", "halfspaces", "field.", " km", "GMT+0200")
WORDS += ("lon", "time", "door", "Total", "anchor_x", "distanceMm", "sqrt(2)", "01/02/2024 9:30:00", "unit", "```")


def read_log(path):
    with open_log(path, *LOGS[path.stat().st_size % len(LOGS)]) as log:
        for group in log.groups():
            group.problem()


def one_input(data):
    PATH.write_bytes(data)
    for reader in (read, read_log, lambda path: read(path, **OPTIONS[len(data) % len(OPTIONS)])):
        try:
            reader(PATH)
        except chebball.InputError as error:
            assert str(error).isprintable(), repr(error)


if __name__ == "__main__":
    warnings.simplefilter("ignore", UserWarning)
    with tempfile.TemporaryDirectory() as scratch:
        PATH, dictionary = Path(scratch, "input"), Path(scratch, "words")
        dictionary.write_text("".join(f'"{word}"\n' for word in WORDS))
        Path(sys.argv[1]).mkdir(exist_ok=True)
        options = [f"-artifact_prefix={sys.argv[1]}/", f"-dict={dictionary}", "-timeout=20", "-max_len=400"]
        seeds = [str(ROOT / "tests/samples"), str(ROOT / "docs/examples")]
        atheris.Setup([sys.argv[0], *options, *sys.argv[1:], *seeds], one_input)
        atheris.Fuzz()
