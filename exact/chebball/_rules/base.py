"""What all rules share."""

from typing import ClassVar


class Rule:
    name: ClassVar[str]
    format: ClassVar[int] = 1
    """The first version of the certificate format that has the rule."""

    @property
    def lowest_format(self) -> int:
        """That of this proof, with the rules that it holds."""
        return self.format

    def fields(self) -> dict[str, object]:
        raise NotImplementedError

    def to_json(self) -> dict[str, object]:
        return {"rule": self.name, **self.fields()}


class UpperRule(Rule):
    """Proves Ω ⊂ B(z, ρ), for the ball of a claim."""


class LowerRule(Rule):
    """Proves a lower bound on the least squared radius."""
