"""Writing exact numbers as expressions that SymPy reads."""

from collections.abc import Iterable, Sequence
from functools import lru_cache

from flint import fmpq, fmpq_mat, fmpz

from chebball._numbers.arithmetic.algebraic import Algebraic, Name, NumberField

LONGEST = 400
"""Characters. A longer closed form is of no use, unless its number is rational or quadratic."""


def literal(integer: fmpz) -> str:
    """Python, and so SymPy, reads no literal of over 4,300 digits. A longer integer is written in halves."""
    digits = str(integer)
    if len(digits) <= 4000:
        return digits
    half = len(digits) // 2
    return f"({literal(fmpz(digits[:-half]))}*10**{half} + {literal(fmpz(digits[-half:]))})"


def sum_text(terms: Iterable[tuple[fmpq, Sequence[str]]]) -> str:
    """A sum of rational multiples of products."""
    text = ""
    for coefficient, factors in terms:
        if coefficient:
            number = [] if abs(coefficient.p) == 1 and factors else [literal(abs(coefficient.p))]
            divisor = "" if coefficient.q == 1 else f"/{literal(coefficient.q)}"
            text += (" - " if coefficient < 0 else " + ") + "*".join([*number, *factors]) + divisor
    return ("-" if text.startswith(" - ") else "") + text[3:] or "0"


def combination(basis: Sequence[Algebraic], value: Algebraic) -> list[fmpq] | None:
    """The rational factors with which linearly independent elements add up to the value, if there are any."""
    reduced, rank = fmpq_mat([element.coefficients() for element in (*basis, value)]).transpose().rref()
    return [reduced[row, rank] for row in range(rank)] if rank == len(basis) else None


@lru_cache(maxsize=16)
def _named_basis(field: NumberField, names: tuple[Name, ...]) -> tuple[list[Algebraic], list[list[str]]]:
    """Products of powers of the named numbers. Each name's powers multiply the basis of the field before it."""
    basis, texts = [field.element([1])], [list[str]()]
    for text, coefficients in names:
        below = list(zip(basis, texts))
        number, exponent = field.element(coefficients), 1
        while combination(basis, power := number**exponent) is None:
            written = text if exponent == 1 else f"({text})**{exponent}" if "**" in text else f"{text}**{exponent}"
            basis += [element * power for element, _ in below]
            texts += [[*factors, written] for _, factors in below]
            exponent += 1
    return basis, texts


def terms_of(value: Algebraic | fmpq | fmpz) -> list[tuple[fmpq, list[str]]] | None:
    """For `sum_text`. None if the field's names do not reach the value."""
    if not isinstance(value, Algebraic):
        return [(fmpq(value), [])]
    basis, texts = _named_basis(value.field, tuple(value.field.names))
    factors = combination(basis, value)
    return None if factors is None else [term for term in zip(factors, texts) if term[0]]


def text_of(value: Algebraic | fmpq | fmpz) -> str | None:
    terms = terms_of(value)
    return None if terms is None else sum_text(terms)
