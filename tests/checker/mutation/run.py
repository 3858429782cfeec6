"""Mutate the checker, and compare the mutants that no test kills with survivors.txt.

    python -m tests.checker.mutation.run FILE [--since REVISION] [--only MODULE...]

FILE, outside the repository, records the mutants that were killed. With the same one again, a run skips those,
and tries each unlisted survivor on all the tests that reach it, where the first run allows them a few seconds.

The tests run once, to learn which of them reach which line. Each mutant then gets a fork of that process, and only the
tests that reach its line: the quickest first, with a head start for those that have killed mutants of the same file.
So a mutant only ever meets fewer tests than the whole suite, which cannot raise the score.
"""

import argparse
import gc
import json
import math
import os
import re
import resource
import signal
import sys
import time
from collections import Counter, defaultdict
from pathlib import Path

import psutil
import pytest
from _pytest.runner import runtestprotocol

from tests.checker.mutation.mutants import PACKAGE, ROOT, apply, changed_lines, live_functions, mutants_of

TESTS = ["tests/checker", "tests/paper/test_corpus.py"]
# These are slow, or test something other than the running code.
LEFT_OUT = re.compile(
    r"test_schema|test_mutated|six-roots|brute_force|algebra_at_any_scale.[12]|a_copy_of|the_source_has|violates_only"
    r"|the_manual|counts_work|lack_of_memory|full_disk|paper/test_corpus.py::test_(verdict|a_damaged)"
)
SECONDS = 2.5  # of tests for one mutant, as they took with coverage
SURVIVED, KILLED, ENDLESS = 0, 1, 2


class Trials:
    """A plugin that takes the place of pytest's loop over the tests."""

    def __init__(self, mutants, record, harmless):
        self.mutants, self.record, self.harmless = mutants, record, harmless
        self.outcomes = json.loads(record.read_text()) if record.exists() else {}
        self.seconds, self.counts, self.unexplained, self.in_a_fork = {}, Counter(), [], False

    def pytest_runtest_makereport(self, call):
        if self.in_a_fork and call.excinfo and not call.excinfo.errisinstance(pytest.skip.Exception):
            os._exit(KILLED)

    def _reaching(self, items):
        """For each file and line, the places of the tests that reach it."""
        import coverage

        tracer = coverage.Coverage(data_file=None, include=f"{PACKAGE}/*")
        tracer.start()
        for k, item in enumerate(items):
            tracer.switch_context(str(k))
            start = time.process_time()
            if any(report.failed for report in runtestprotocol(item, False, (items[k + 1 :] or [None])[0])):
                pytest.exit(f"{item.nodeid} fails without a mutant", 2)
            self.seconds[k] = time.process_time() - start
        tracer.stop()
        return {path: tracer.get_data().contexts_by_lineno(path) for path in {mutant.path for mutant in self.mutants}}

    def _try(self, mutant, function, items, chosen):
        """The outcome, and the place of the last test that ran."""
        reading, writing = os.pipe()
        if (child := os.fork()) == 0:
            self.in_a_fork = True
            try:
                resource.setrlimit(resource.RLIMIT_AS, (psutil.Process().memory_info().vms + 2**29,) * 2)
                signal.signal(signal.SIGPROF, signal.SIG_DFL)
                apply(mutant, function)
                sys.modules["chebcheck._numbers.surds"]._products.cache_clear()
                for k, following in zip(chosen, [*chosen[1:], None]):
                    os.write(writing, b"%d " % k)
                    signal.setitimer(signal.ITIMER_PROF, 0.5 + 3 * self.seconds[k])
                    runtestprotocol(items[k], False, None if following is None else items[following])
            finally:
                os._exit(SURVIVED)  # so a fault of this tool cannot count as a kill
        os.close(writing)
        with open(reading) as pipe:
            ran = pipe.read().split()
        status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
        return ENDLESS if status == -signal.SIGPROF else KILLED if status else SURVIVED, int(ran[-1]) if ran else None

    def _chosen(self, tests, kills, seconds):
        chosen, spent = [], 0
        for k in sorted(tests, key=lambda k: self.seconds[k] / (1 + 5 * kills[k])):
            if spent < seconds:
                chosen.append(k)
                spent += self.seconds[k]
        return chosen

    def pytest_runtestloop(self, session):
        items = [item for item in session.items if not LEFT_OUT.search(item.nodeid)]
        reaching, functions, kills = self._reaching(items), live_functions(), defaultdict(Counter)
        gc.freeze()  # or a collection in a fork would touch, and so copy, all of this process
        for mutant in self.mutants:
            key = f"{mutant.name}\n{mutant.source}"
            outcome = self.outcomes.get(key)
            if outcome is None or (outcome == SURVIVED and mutant.name not in self.harmless):
                lines, seconds = reaching[mutant.path], SECONDS if outcome is None else math.inf
                tests = lines.get(mutant.line) or [k for line in mutant.lines for k in lines.get(line, ())]
                chosen = self._chosen({int(k) for k in tests if k}, kills[mutant.path], seconds)
                outcome, last = self._try(mutant, functions[mutant.path, mutant.function], items, chosen)
                kills[mutant.path][last] += outcome == KILLED
                self.outcomes[key] = outcome
            survivor = "harmless" if mutant.name in self.harmless else "unexplained"
            self.counts[{KILLED: "killed", ENDLESS: "endless", SURVIVED: survivor}[outcome]] += 1
            if outcome == SURVIVED and survivor == "unexplained":
                self.unexplained.append(mutant.name)
        return True


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("record", type=Path, metavar="FILE")
    parser.add_argument("--since", metavar="REVISION", help="only the lines that have changed since then")
    parser.add_argument("--only", nargs="+", metavar="MODULE", help="such as _rules.edges")
    arguments = parser.parse_args()
    paths = sorted(PACKAGE.rglob("*.py"))
    if arguments.only:
        paths = [PACKAGE / f"{module.replace('.', '/')}.py" for module in arguments.only]
    lines = changed_lines(arguments.since) if arguments.since else dict.fromkeys(paths)
    mutants = [mutant for path in paths if path in lines for mutant in mutants_of(path, lines[path])]
    listed = Path(__file__).with_name("survivors.txt").read_text().splitlines()
    trials = Trials(mutants, arguments.record, set(listed))
    options = ["-q", "-p", "no:cacheprovider", "-o", "tmp_path_retention_policy=none"]
    try:
        status = pytest.main([*options, *(str(ROOT / tests) for tests in TESTS)], [trials])
    finally:
        arguments.record.write_text(json.dumps(trials.outcomes))
    print(*trials.unexplained, sep="\n")
    print(f"{len(mutants)} mutants:", ", ".join(f"{count} {kind}" for kind, count in trials.counts.most_common()))
    stale = []
    if not (arguments.since or arguments.only):
        stale = sorted({line for line in listed if line.startswith("_")} - {mutant.name for mutant in mutants})
        print(*(f"listed, but no mutant: {line}" for line in stale), sep="\n")
    return int(bool(status or stale or trials.counts["unexplained"]))


if __name__ == "__main__":
    sys.exit(main())
