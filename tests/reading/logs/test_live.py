"""A log in a pipe that stays open. Each test takes a fix before it writes the next line, and so would hang."""

import json
import os
import signal
import threading
import tracemalloc
from contextlib import ExitStack, contextmanager

import pytest
from flint import fmpq

from chebball._reading.files import open_log_or_problem
from chebball._reading.formats import feed
from chebball._reading.options import Grouping, ReadOptions
from tests.support.commands import start_chebball

pytestmark = pytest.mark.skipif(os.name != "posix", reason="the pipes are opened through /dev/fd")
WINDOWS = Grouping("tag", "t", fmpq(1))


@pytest.fixture(autouse=True)
def _a_hang_is_a_failure(monkeypatch):
    monkeypatch.setattr(feed, "_GATHER_SECONDS", 0.01)
    handler = signal.signal(signal.SIGALRM, lambda *_: pytest.fail("the reader waited for more than it needs"))
    signal.alarm(60)
    yield
    signal.alarm(0)
    signal.signal(signal.SIGALRM, handler)


@contextmanager
def piped(head, grouping, **options):
    reading, writing = os.pipe()
    with ExitStack() as stack:
        stack.callback(os.close, reading)
        pipe = stack.enter_context(open(writing, "wb", buffering=0))
        pipe.write(head)
        yield (
            pipe,
            stack.enter_context(open_log_or_problem([f"/dev/fd/{reading}"], ReadOptions(**options), grouping, print)),
        )


def radii(group):
    return [float(radius) for radius in group.problem().balls.radii]


@pytest.mark.parametrize(
    ("grouping", "options", "steps"),
    [
        (Grouping("f"), {}, [(b"f,x,r\n1,0,5\n1,1,6\n2,0,7\n", [5, 6]), (b"3,0,8\n# idle\n\n3,", [7])]),
        (
            Grouping("f"),
            {},
            [(b"f\tn\tx\tr\r1\ta\t0\t5\r2\t", None), (b"b\t0\t1\r", [5]), (b"2\t\xfc\t0\t6,5\r3\ta\t0\t1\r", [1, 6.5])],
        ),
        (Grouping("f"), {}, [("f,x,r\n1,0,5\n2,0,6\n".encode("utf-16"), [5]), ("3,0,1\n".encode("utf-16-le"), [6])]),
        (Grouping(), {"anchors": "site.csv"}, [(b"a,b\n5,6\n", [5, 6]), (b"7,\n", [7])]),
        (Grouping(), {"anchors": "site.csv"}, [(b'[{"a":5,"b":6},{"a"', [5, 6]), (b':7,"c":8}', [7, 8])]),
        (
            Grouping(),
            {},
            [(b'{"l":[{"x":0,"r":5},{"x":1,"r":6}]}\n' * 2, [5, 6]), (b"", [5, 6]), (b'{"l":[{"x":0,"r":7}]}\n', [7])],
        ),
        (
            Grouping(),
            {"device": "dwm1001"},
            [(b"dwm> les\r\n1A01[0.0,0.0,0.0]=5.00\r\n", [5]), (b"1A01[0.0,0.0,0.0]=6.00\r\n", [6])],
        ),
        (
            WINDOWS,
            {},
            [(b"tag,t,x,r\na,0,0,5\nb,0,0,6\nb,0.1,0,7\n", [6]), (b"b,1.1,1,8\n", [5]), (b"b,2,1,9\n", [7, 8])],
        ),
        (WINDOWS, {}, [(b"tag,t,x,r\nb,90,0,1\na,0,0,5\nb,90,0,2\n", [1]), (b"a,0,1,6\na,0,0,7\n", [5, 6])]),
    ],
    ids=["by", "late comma", "utf-16", "wide", "late key", "records", "device", "silent tag", "two clocks"],
)
def test_a_fix_comes_with_the_line_that_ends_it(tmp_path, monkeypatch, grouping, options, steps):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "site.csv").write_text("anchor,x\na,0\nb,1\nc,2\n")
    with piped(steps[0][0], grouping, **options) as (pipe, log):
        groups = log.groups()
        for number, (data, expected) in enumerate(steps):
            pipe.write(data if number else b"")
            assert expected is None or radii(next(groups)) == expected


def test_a_stray_quote_does_not_hold_up_the_pipe():
    with piped(b'f,x,r\n1,0,5\n2,"0,6\n3,0,7\n', Grouping("f")) as (_, log):
        groups = log.groups()
        assert [next(groups).name, next(groups).rows[0].defect] == ["1", "a quoted cell does not end with a quote"]


def test_memory_stays_flat_while_tags_come_and_go(monkeypatch):
    monkeypatch.setattr(feed, "_PIECE", 256)
    monkeypatch.setattr("chebball._reading.logs.fixes._MOST_WAITING", 20)
    with piped(b"tag,t,x,r\nfirst,0,0,5\n", WINDOWS) as (pipe, log):
        rest = "".join(f"tag{k},{k},0,5\n" for k in range(1, 1300)).encode()
        threading.Thread(target=pipe.write, args=(rest,), daemon=True).start()
        sizes = {}
        tracemalloc.start()
        try:
            for number, group in zip(range(1201), log.groups()):
                assert group.name.endswith(f" {number}")
                if number in (200, 1200):
                    sizes[number] = tracemalloc.get_traced_memory()[0]
        finally:
            tracemalloc.stop()
    assert sizes[1200] < sizes[200] + 100_000  # a thousand open fixes would take ten times that


def test_the_command_writes_each_row_and_ends_well_on_ctrl_c():
    with start_chebball("solve", "-", "--by", "fix", "--json", stdin=-1) as process:
        process.stdin.write("fix,x,r\n0,0,1\n")
        for fix in range(3):
            print(f"{fix + 1},0,1", file=process.stdin, flush=True)
            assert json.loads(process.stdout.readline())["group"] == str(fix)
        process.send_signal(signal.SIGINT)
        assert process.wait() == 3 and "3 groups from standard input" in process.stderr.read()
