"""The optional key `products` of format 2."""

from typing import Any

from .._problem import Problem
from .._vectors import Vector
from .._verdicts import Finding
from .._wording import between, in_words


class OptionalProducts:
    def __init__(self, claim: dict[str, Any], where: str, problem: Problem, origin: Vector | None = None) -> None:
        self.bound, self.what = None, "squared radius" if origin is None else "squared distance"
        if "products" in claim:
            from .._products import ProductBound

            self.bound = ProductBound(claim["products"], f"{where}.products", problem, origin)

    def added_to(self, finding: Finding, digits: int) -> Finding:
        if self.bound is None:
            return finding
        bound = self.bound.prove()
        words = f"The products give a bound on that {self.what} of {in_words(between(bound, bound, digits))}."
        values = {"products": bound, "products_center": self.bound.ball.center}
        return Finding(f"{finding.words} {words}", finding.values | values)
