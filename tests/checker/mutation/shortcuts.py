"""A pytest plugin that makes mutmut quick. It only ever runs fewer tests, so it cannot raise the score."""

import json
import os
import re
import signal

import pytest

from tests.checker.test_corpus import FILES, PAPER_FILES, REPORTS, check, name, pinned

LEFT_OUT = re.compile(
    r"test_schema|test_mutated|six-roots|brute_force|algebra_at_any_scale.[12]|a_copy_of|the_source_has|violates_only"
    r"|each_condition|paper/test_corpus.py::test_(verdict|a_damaged)"
)
# After the corpus, these files run for the mutants of these modules.
SCOPES = {
    "checker/test_command": r"__main__|_given|_check|_syntax|_wording|_verdicts|_limits",
    "checker/test_numbers": r"_surds|_intervals|_vectors|_syntax",
    "checker/test_limits": r"_limits|_check|_syntax|_problem|_bases|_edges",
    "checker/test_hard": r"_balls|_bases|_edges|_lower|_claims|_wording|_surds|_intervals|_vectors",
    "paper/test_corpus": r"_paper.*",
}
TIMED_OUT = 36


def pytest_cmdline_main(config):
    """Most mutants fall to the corpus, which takes less time than pytest takes to collect its tests."""
    module = os.environ.get("MUTANT_UNDER_TEST", "").partition(".")[2].partition(".x")[0]
    if not module:
        return None
    signal.signal(signal.SIGPROF, lambda *arguments: os._exit(TIMED_OUT))
    signal.setitimer(signal.ITIMER_PROF, 4)
    reports = json.loads(REPORTS.read_bytes())
    paths = [path for path in (PAPER_FILES if "_paper" in module else FILES) if not LEFT_OUT.search(path.stem)]
    try:
        if any(pinned(check(path)) != reports[name(path)] for path in paths):
            return pytest.ExitCode.TESTS_FAILED
    except Exception:
        return pytest.ExitCode.TESTS_FAILED
    signal.setitimer(signal.ITIMER_PROF, 20)
    files = tuple(f"tests/{file}" for file, scope in SCOPES.items() if re.fullmatch(scope, module))
    config.args = sorted(test for test in config.args if test.startswith(files))
    return None if config.args else pytest.ExitCode.OK


def pytest_collection_modifyitems(items):
    items[:] = [item for item in items if not LEFT_OUT.search(item.nodeid)]
