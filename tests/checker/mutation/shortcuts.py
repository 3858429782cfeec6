"""A pytest plugin that makes mutmut quick. It only ever runs fewer tests, so it cannot raise the score."""

import gc
import json
import os
import re
import signal

import pytest

from tests.checker import test_corpus

LEFT_OUT = re.compile(
    r"test_schema|test_mutated|six-roots|brute_force|algebra_at_any_scale.[12]|a_copy_of|the_source_has|violates_only"
    r"|the_manual|each_condition_has|paper/test_corpus.py::test_(verdict|a_damaged)"
)
VERSION_2 = r"_chain|_packed|_tables|_products|_parts|_miniball"
# After the corpus, these files run for the mutants of these modules.
SCOPES = {
    "checker/test_wording": r"_wording",
    "checker/test_filter": r"_edges|_balls|_bases|_intervals",
    "checker/test_messages": r"_claims|_check|_syntax|_problem|_lower|_weights|_multipliers|_edges|_paper.*",
    "checker/test_command": r"__main__|_given|_check|_syntax|_wording|_verdicts|_limits|_report",
    "checker/test_numbers": r"_surds|_intervals|_vectors|_syntax",
    "checker/test_limits": r"_limits|_check|_syntax|_problem|_bases|_edges|_balls",
    "checker/test_hard": r"_balls|_bases|_edges|_lower|_claims|_wording|_surds|_intervals|_vectors",
    "checker/test_fields": r"_field|_polynomials|_integers|_surds|_intervals|_syntax|_check|_given|_problem|_wording"
    r"|_balls|_vectors|_statement",
    "checker/test_statement": r"_report|_statement|_wording|_claims|_check|_problem|_surds|_intervals|_weights"
    r"|_multipliers|_paper.*",
    "checker/test_shared_work": r"_problem|_multipliers|_vectors",
    "checker/test_places": VERSION_2,
    "checker/test_chain": r"_chain|_packed|_tables",
    "checker/test_products_and_parts": r"_products|_parts|_tables|_miniball",
    "checker/test_paper_conditions": r"_paper.*",
    "paper/test_corpus": r"_paper.*",
}
TIMED_OUT = 36


def pytest_cmdline_main(config):
    """Most mutants fall to the corpus, which takes less time than pytest takes to collect its tests."""
    module = os.environ.get("MUTANT_UNDER_TEST", "").partition(".")[2].partition(".x")[0]
    if not module:
        return None
    gc.disable()  # it would touch, and so copy, all of the parent's memory
    signal.signal(signal.SIGPROF, lambda *arguments: os._exit(TIMED_OUT))
    signal.setitimer(signal.ITIMER_PROF, 4)
    reports = json.loads(test_corpus.REPORTS.read_bytes())
    paths, test = test_corpus.FILES, test_corpus.test_verdict_and_reason
    if "_paper" in module:
        paths = [*test_corpus.PAPER_FILES, *(path for path in paths if re.search(rb'"socp"|"sqp"', path.read_bytes()))]
        test = test_corpus.test_the_report_on_a_claim_of_the_paper
    if re.fullmatch(VERSION_2, module):
        paths = [path for path in paths if re.search(rb'"format": 2|"(chain|products|parts)"', path.read_bytes())]
    try:
        for path in paths:
            if not LEFT_OUT.search(path.stem):
                test(path, reports)
    except Exception:
        return pytest.ExitCode.TESTS_FAILED
    signal.setitimer(signal.ITIMER_PROF, 20)
    files = [file for file, scope in SCOPES.items() if re.fullmatch(scope, module)]
    config.args = [test for file in files for test in sorted(config.args) if file in test]
    return None if config.args else pytest.ExitCode.OK


def pytest_collection_modifyitems(items):
    items[:] = [item for item in items if not LEFT_OUT.search(item.nodeid)]
