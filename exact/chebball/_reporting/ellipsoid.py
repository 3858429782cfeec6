"""The answer of `ellipsoid`."""

from typing import Any

from flint import fmpq

from chebball._numbers.arithmetic.linear import log2
from chebball._numbers.real import lazy
from chebball._paper.ellipsoid import EllipsoidResult
from chebball._reporting.answers import center_fields, center_json
from chebball._reporting.text import Fields


def _digits_for(result: EllipsoidResult, epsilon: fmpq) -> int:
    """So many that rounding the bounds outwards, and the radius up, keeps them within ε."""
    if result.status != "bounded" or result.limit is not None or result.bounds is None:
        return 1
    lower, upper = (lazy(bound).expand().rational_part for bound in result.bounds)
    return (log2(upper / (epsilon - (upper - lower))) + 1) * 31 // 100 + 3


def ellipsoid_json(result: EllipsoidResult, epsilon: fmpq, digits: int) -> dict[str, Any]:
    record = center_json(result, max(digits, _digits_for(result, epsilon)))
    del record["tight"], record["method"]
    return record | {"iterations": result.iterations, "iteration_bound": result.iteration_bound}


def ellipsoid_fields(record: dict[str, Any]) -> Fields:
    status, *others = center_fields(record | {"minimal_polynomial": None})
    if record["status"] == "bounded" and record["limit"] is None:
        status = ("status", "bounded: the bounds are within epsilon")
    steps = f"{record['iterations']:,} of at most {record['iteration_bound']:,}"
    return [status, *others, ("iterations", steps if record["status"] == "bounded" else None)]
