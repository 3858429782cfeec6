"""Deliver one answer: save its certificate, print it, and choose the exit status."""

import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from chebball._cli import exits
from chebball._cli.terminal import say
from chebball._questions.results import Certified
from chebball._reading.problem import Problem
from chebball._reporting.checking import Check, uncovered_keys
from chebball._reporting.conflicts import with_caveat
from chebball._reporting.files import certificate_text, write_whole
from chebball._reporting.origin import origin_json, problem_fields
from chebball._reporting.text import Fields, aligned

# What a report for people prints, of all that a certificate may leave uncovered.
_PRINTED = {
    "least_margin": "the least margin",
    "minimal_polynomial": "the minimal polynomial",
    "iterations": "the iterations",
    "sdp_matrix": "the matrices",
    "dsdp_matrix": "the matrices",
    "latitude": "the conversion from and to degrees",
}


@dataclass(frozen=True)
class Output:
    as_json: bool
    digits: int
    certificate: Path | None
    no_check: bool

    def deliver(
        self, result: Certified, check: Check, record: dict[str, Any], fields: Fields, problem: Problem | None = None
    ) -> int:
        """Print `record` or `fields`, with the check and the input. The status is LIMIT unless the goal is proved."""
        keys = uncovered_keys(result, check, record)
        record = {**record, "check": check.verdict, "uncovered": keys}
        printed = [_PRINTED[key] for key in keys or () if key in _PRINTED]
        fields = [*fields, ("check", str(check)), ("not covered", ", ".join(dict.fromkeys(printed)) or None)]
        if problem is not None:
            problem = with_caveat(problem, record)
            record["input"] = origin_json(problem.origin)
            fields += problem_fields(problem)
        try:
            if self.certificate is not None:
                write_whole(self.certificate, certificate_text(result.certificate))
                fields.append(("certificate", str(self.certificate)))
        finally:  # a full disk must not cost the answer too
            say(json.dumps(record) if self.as_json else aligned(fields))
        is_unfinished = record.get("status") == "bounded" and record.get("limit") != "gap"
        return exits.LIMIT if is_unfinished or check.verdict == "undecided" else exits.PROVED
