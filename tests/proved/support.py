"""Running the checker that is extracted from Coq, and comparing it with chebcheck. CHEBCHECK_PROVED names it."""

import json
import os
import subprocess
from collections import Counter
from fractions import Fraction

import pytest

import chebcheck

PROGRAM = os.environ.get("CHEBCHECK_PROVED")
needs_the_program = pytest.mark.skipif(not PROGRAM, reason="CHEBCHECK_PROVED is not set")
# What is known only through intervals, and cannot be told from 0, gets bounds within this distance of 0.
NEARLY_ZERO = Fraction(1, 10**100)


def run(*arguments, data=None):
    """The exit status, and a report for each certificate."""
    done = subprocess.run([PROGRAM, "--json", *arguments], input=data, capture_output=True, timeout=600, check=False)
    return done.returncode, list(map(json.loads, done.stdout.splitlines()))


def is_close(mine, theirs):
    """chebcheck's decimals have 20 digits or more."""
    mine, theirs = Fraction(mine), Fraction(theirs)
    return abs(mine - theirs) <= (abs(theirs) / 10**19 if theirs else NEARLY_ZERO)


def assert_same_range(mine, theirs, context):
    assert (mine is None) == (theirs is None), context
    if theirs is not None:
        assert is_close(mine["lower"], theirs["lower"]) and is_close(mine["upper"], theirs["upper"]), context
        # In a field, the proved checker finds more closed forms.
        assert theirs["exact"] in (mine["exact"], None) or (theirs["exact"], mine["exact"]) == ("0", None), context


def assert_same_end(mine, theirs, outer, inner, context):
    """`outer` names the side of chebcheck's range that no point passes."""
    assert is_close(mine["limit"][outer], theirs[outer]), context
    assert (mine["reached"] is None) == (theirs[inner] is None), context
    assert mine["reached"] is None or is_close(mine["reached"][inner], theirs[inner]), context


def assert_agree(proved, report, context):
    expected = report.as_json()
    assert proved["verdict"] == expected["verdict"], (proved, report, context)
    if not report:
        return
    for key in ("claim", "status", "encloses", "wrong", "wrong_balls"):
        assert proved[key] == expected[key], (key, context)
    for key in ("case", "conditions", "partition"):
        assert proved.get(key) == expected.get(key), (key, context)
    for key in ("radius_squared", "distance_squared", "sqp", "lp", "sdp", "gamma", "simple_gamma", "ratio", "bounds"):
        assert_same_range(proved.get(key), expected.get(key), (key, context))
    # Of a ball with a negative squared radius, chebcheck says back no center.
    for key, size in (("center", "radius_squared"), ("point", "distance_squared")):
        if expected[size] is not None or (key, expected["claim"]) == ("center", "sqp"):
            for bounds, coordinate in zip(proved[key] or [], expected[key] or [], strict=True):
                assert is_close(bounds["lower"], coordinate) and is_close(bounds["upper"], coordinate), (key, context)
    for mine, theirs in zip(proved["extents"] or [], expected.get("extents") or [], strict=True):
        assert_same_end(mine["least"], theirs["least"], "lower", "upper", context)
        assert_same_end(mine["greatest"], theirs["greatest"], "upper", "lower", context)


def compare(cases, folder):
    """Each case is a certificate with chebcheck's report. Returns how often each verdict came."""
    cases = list(cases)
    for number, (certificate, _) in enumerate(cases):
        (folder / f"{number:06}.json").write_text(json.dumps(certificate))
    for proved, (certificate, report) in zip(run(folder)[1], cases, strict=True):
        assert_agree(proved, report, json.dumps(certificate)[:3000])
    return Counter(report.verdict for _, report in cases)


def checked(results):
    return [(result.certificate, chebcheck.check(result.certificate)) for result in results]
