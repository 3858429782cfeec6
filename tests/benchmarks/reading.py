"""Time and memory of reading each kind of log: `python -m tests.benchmarks.reading`.

A process of its own opens the log and turns every fix into balls, as `solve` does. Its CPU time is set against that of
`csv.reader` and `Fraction` on the same ranges, and its peak memory against that for a log a tenth as long.
"""

import argparse
import csv
import json
import resource
import subprocess
import sys
import tempfile
import time
from datetime import datetime, timedelta
from fractions import Fraction
from pathlib import Path

from flint import fmpq

from chebball._reading.logs.log import open_log
from chebball._reading.options import Grouping, ReadOptions

ANCHORS = "anchor,x,y\nA0,0,0\nA1,8,0\nA2,8,7\nA3,0,7\n"
HEADER = ["time", "tag", "anchor", "range"]
KINDS = {
    "one range a row": ("long.csv", Grouping("time")),
    "wide": ("wide.csv", Grouping("time")),
    "windows, two tags": ("long.csv", Grouping("tag", "time", fmpq(1))),
    "JSON records": ("long.json", Grouping("time")),
    ".xlsx": ("long.xlsx", Grouping("time")),
}


def write_logs(folder, fixes):
    import openpyxl

    times = [str(datetime(2024, 1, 1) + timedelta(seconds=fix)) for fix in range(fixes)]
    ranges = [[6 + (fix * 7 + anchor * 131) % 997 / 100 for anchor in range(4)] for fix in range(fixes)]
    rows = [[times[fix], f"T{fix % 2}", f"A{k}", round(ranges[fix][k], 2)] for fix in range(fixes) for k in range(4)]
    wide = [[times[fix], *(row[-1] for row in rows[4 * fix : 4 * fix + 4])] for fix in range(fixes)]
    (folder / "anchors.csv").write_text(ANCHORS)
    for name, table in (("long.csv", [HEADER, *rows]), ("wide.csv", [["time", "A0", "A1", "A2", "A3"], *wide])):
        with open(folder / name, "w", newline="") as file:
            csv.writer(file).writerows(table)
    (folder / "long.json").write_text(json.dumps([dict(zip(HEADER, row)) for row in rows]))
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet()
    sheet.append(HEADER)
    for row in rows:
        sheet.append([datetime.fromisoformat(row[0]), *row[1:]])
    book.save(folder / "long.xlsx")


def read(folder, kind):
    name, grouping = KINDS[kind]
    start = time.process_time()
    with open_log(folder / name, grouping, ReadOptions(anchors=folder / "anchors.csv")) as log:
        ranges = sum(len(group.problem().balls) for group in log.groups())
    return ranges, time.process_time() - start, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss


def peer_seconds(folder):
    start = time.process_time()
    with open(folder / "long.csv", newline="") as file:
        for row in csv.DictReader(file):
            Fraction(row["range"])
    return time.process_time() - start


def in_a_process(*arguments):
    """A child inherits the peak memory of its parent, so the parent does nothing that is large."""
    command = [sys.executable, "-m", "tests.benchmarks.reading", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--fixes", type=int, default=20_000, help="in the longer log, with four ranges each")
    parser.add_argument("--write", type=Path, help=argparse.SUPPRESS)
    parser.add_argument("--read", nargs=2, help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.write:
        return write_logs(options.write, options.fixes)
    if options.read:
        return print(json.dumps(read(Path(options.read[0]), options.read[1])))
    print(
        "| log | ranges | time, against `csv` and `Fraction` | memory, against a tenth of the log |\n|---|--:|--:|--:|"
    )
    with tempfile.TemporaryDirectory() as short, tempfile.TemporaryDirectory() as long:
        in_a_process("--write", short, "--fixes", options.fixes // 10)
        in_a_process("--write", long, "--fixes", options.fixes)
        peer = peer_seconds(Path(long))
        for kind in KINDS:
            (*_, least), (ranges, seconds, peak) = (
                json.loads(in_a_process("--read", at, kind)) for at in (short, long)
            )
            print(f"| {kind} | {ranges:,} | {seconds / peer:.1f} | {peak / least:.2f} |")


if __name__ == "__main__":
    main()
