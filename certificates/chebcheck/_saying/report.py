"""The outcome of a check, and the claim said back. Nothing here bears on a verdict."""

from collections.abc import Iterator, Mapping
from fractions import Fraction
from functools import cached_property
from typing import Any

from .. import _limits
from .._numbers.surds import Surd
from .._numbers.vectors import Vector
from .._verdicts import EXIT_STATUSES, Finding, Limit
from .statement import Implicit, Range, ends, ratio_of
from .wording import between, between_sides, decimals, fractions

_KEYS = (
    "status radius_squared distance_squared encloses center from point judged witness conflict wrong wrong_balls field"
)
_KEYS_OF_SOME_CLAIMS = (
    "sqp lp sdp case conditions gamma ratio simple_gamma bounds partition signs products "
    "extents holes halfspaces conflict_halfspaces"
)
_UNLIMITED = 10**9  # seconds: the verdict stands, and what is said back has no way to be undecided


class Number:
    """A proved number. `ratio` is a numerator and a denominator, not reduced, or None if it may be irrational."""

    def __init__(self, number: Surd | Implicit) -> None:
        self._number, self.ratio = number, ratio_of(number)

    @property
    def exact(self) -> Fraction | None:
        return None if self.ratio is None else Fraction(*self.ratio)

    def enclosure(self, digits: int) -> tuple[Fraction, Fraction]:
        with _limits.budget(_UNLIMITED):
            low, high, denominator = ends(self._number, digits)
        return Fraction(low, denominator), Fraction(high, denominator)


class Statement(Mapping[str, Any]):
    """What a claim proved. Each value is worked out when it is first asked for."""

    def __init__(self, values: Mapping[str, object]) -> None:
        self._values, self._said = values, dict[str, object]()

    def __getitem__(self, key: str) -> Any:
        if key not in self._said:
            with _limits.budget(_UNLIMITED):
                self._said[key] = _said(self._values[key])
        return self._said[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)


def _said(value: object) -> object:
    if callable(value):
        return _said(value())
    if isinstance(value, (Surd, Implicit)):
        return Number(value)
    if isinstance(value, Range) and value.lower is value.upper:
        return (Number(value.upper),) * 2
    if isinstance(value, (list, tuple)):
        return tuple(map(_said, value.entries() if isinstance(value, Vector) else value))
    return Statement(value) if isinstance(value, dict) else value


def _json(key: str, value: Any, digits: int) -> object:
    if value is None:
        return None
    if key in ("center", "from", "point", "witness", "direction", "least_point", "greatest_point"):
        return decimals(value, digits)
    if key == "judged":
        [radius_squared] = decimals([value["radius_squared"]], digits)
        farthest = {"farthest": value["farthest"]} if "farthest" in value else {}
        return {"center": decimals(value["center"], digits), "radius_squared": radius_squared} | farthest
    if key == "extents":
        return [{name: _json(name, entry, digits) for name, entry in extent.items()} for extent in value]
    if key in ("least", "greatest"):
        return between_sides(value, digits)
    if key == "field":
        return {name: fractions(vector) for name, vector in value.items()}
    if isinstance(value, (Surd, Implicit)):
        value = Range(value, value)
    if isinstance(value, Range):
        return between(*value, digits)
    return list(value) if isinstance(value, (list, tuple)) else value


class Report:
    """The outcome of a check. It is true only when the verdict is `verified`.

    With the verdict `undecided`, `limit` says which kind was reached: "time", "work", "memory" or "size".
    """

    def __init__(
        self,
        verdict: str,
        claim: str | None,
        condition: str | None,
        finding: Finding,
        digits: int = 20,
        limit: Limit | None = None,
    ) -> None:
        self.verdict, self.claim, self.condition, self.limit = verdict, claim, condition, limit
        self.message, self._values = finding
        self.exit_status, self._digits = EXIT_STATUSES[verdict], digits

    @cached_property
    def statement(self) -> Mapping[str, Any]:
        """The whole claim, with exact numbers. It is empty unless the verdict is `verified`."""
        return Statement(self._values)

    @cached_property
    def _rendered(self) -> dict[str, object]:
        keys = [*_KEYS.split(), *(key for key in _KEYS_OF_SOME_CLAIMS.split() if key in self._values)]
        with _limits.budget(_UNLIMITED):
            return {key: _json(key, self._values.get(key), self._digits) for key in keys}

    def as_json(self) -> dict[str, object]:
        head = {"verdict": self.verdict, "claim": self.claim, "condition": self.condition, "message": self.message}
        return head | self._rendered

    def __getstate__(self) -> dict[str, object]:
        """A pickled report keeps its JSON, but not its statement."""
        return vars(self) | {"_rendered": self._rendered, "_values": {}, "statement": {}}

    def __bool__(self) -> bool:
        return self.verdict == "verified"

    def __repr__(self) -> str:
        return f"{self.verdict}{f' ({self.condition})' if self.condition else ''}: {self.message}"
