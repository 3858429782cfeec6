"""When a search may stop, and which proofs it may give."""

from dataclasses import dataclass

from flint import fmpq

from chebball._errors import InputError
from chebball._numbers.arithmetic.algebraic import Number
from chebball._numbers.arithmetic.rationals import to_rational
from chebball._rules.base import Rule

FORMATS = (1, 2, 3)


@dataclass(frozen=True)
class Goal:
    """By default the exact answer, with any proof."""

    gap: fmpq | None = None
    """Stop once the radius or the distance is proved to be within 1 + gap of the optimum. 0 and None never stop."""
    certificate_format: int | None = None
    """The highest version of the certificate format that may be written."""
    enough: Number | None = None
    """For the farthest point: stop once its squared distance is proved to be at most this."""
    only_decides: bool = False
    """Stop too at the first point that is farther than `enough`, and look at nothing that is nearer."""
    may_use_floats: bool = True

    def allows(self, rule: type[Rule]) -> bool:
        return self.certificate_format is None or rule.format <= self.certificate_format

    @classmethod
    def read(cls, gap: object = None, certificate_format: object = None) -> "Goal":
        try:
            rational = None if gap is None else to_rational(gap)
        except InputError as error:
            raise InputError(f"the gap: {error}") from None
        if rational is not None and rational < 0:
            raise InputError("the gap is negative")
        if certificate_format is None:
            return cls(rational)
        if isinstance(certificate_format, bool) or certificate_format not in FORMATS:
            raise InputError(f"the certificate format must be 1, 2 or 3, not {certificate_format!a}")
        return cls(rational, FORMATS[FORMATS.index(certificate_format)])


EXACT = Goal()
