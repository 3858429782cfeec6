"""Making algebraic numbers, and finding one field for several of them.

Here a number is an `fmpq` if it is rational, and otherwise an `Algebraic` of whichever field it arose in.
"""

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from itertools import accumulate, chain, count, islice
from math import lcm
from operator import mul
from typing import NamedTuple, NoReturn

from flint import arb, fmpq, fmpq_poly, fmpz, fmpz_poly, nmod_poly

from chebball._errors import UndecidedError
from chebball._numbers.arithmetic.algebraic import (
    Algebraic,
    Name,
    Number,
    NumberField,
    Scalar,
    enclose,
    exact_sqrt,
    primes,
)
from chebball._numbers.arithmetic.intervals import interval_sign
from chebball._numbers.arithmetic.linear import pull_integer_squares
from chebball._numbers.arithmetic.polynomials import Enclose, from_power_sums, isolate, power_sums, vanishing_factor
from chebball._numbers.text.closed_forms import LONGEST, combination, literal, sum_text, text_of

MAX_DEGREE = 32
_MOST_BITS = 1 << 19


def refuse_degree() -> NoReturn:
    raise UndecidedError(f"this needs a number field of a degree above {MAX_DEGREE}")


def lowered(value: Scalar) -> Number:
    """The value, as an `fmpq` if it is rational."""
    if not isinstance(value, Algebraic):
        return fmpq(value)
    rational = value.rational()
    return value if rational is None else rational


def _field(monic: fmpz_poly, alpha: Enclose, names: Sequence[Name] = ()) -> NumberField:
    if monic.degree() > MAX_DEGREE:
        refuse_degree()
    return NumberField(monic.coeffs(), isolate(monic, alpha), names)


def root_of(polynomial: fmpz_poly, root: Enclose, text: str | None) -> Number:
    """A real root of an integer polynomial, in the field that it generates. Closed forms call it `text`."""
    *lower, leading = vanishing_factor(polynomial, root).coeffs()
    if len(lower) == 1:
        return fmpq(-lower[0], leading)
    if len(lower) == 2:
        constant, linear = lower
        outer, inner = pull_integer_squares(linear * linear - 4 * leading * constant)
        field = _field(fmpz_poly([-inner, 0, 1]), lambda: arb(inner).sqrt(), [Name(f"sqrt({literal(inner)})", (0, 1))])
        return (interval_sign(lambda: 2 * leading * root() + linear) * outer * field.alpha - linear) / (2 * leading)
    # α = leading · root is an algebraic integer.
    monic = fmpz_poly([*(value * leading ** (len(lower) - 1 - power) for power, value in enumerate(lower)), 1])
    names = [Name(text, (0, fmpq(1, leading)))] if text and len(text) <= LONGEST else []
    return _field(monic, lambda: leading * root(), names).alpha / leading


def nth_root(value: Number, order: int) -> Number:
    """Of a number that is not negative."""
    if order == 1 or not value:
        return value
    if order == 2 and isinstance(value, Algebraic) and (root := exact_sqrt(value)) is not None:
        return lowered(root)
    whole = value.p * value.q ** (order - 1)  # an algebraic integer, whose root is q times the one that is wanted
    minimal = whole.minimal_polynomial() if isinstance(whole, Algebraic) else fmpz_poly([-whole, 1])
    if minimal.degree() * order > 8 * MAX_DEGREE:
        refuse_degree()
    text = text_of(whole)
    if text is not None:
        text = f"sqrt({text})" if order == 2 else f"{text if text.isdigit() else f'({text})'}**(1/{order})"
    return root_of(minimal.inflate(order), lambda: enclose(whole).root(order), text) / value.q


@lru_cache(maxsize=64)
def _first_cosine(order: int) -> Number:
    """cos(2π/order), whose degree is φ(order)/2. And φ(n) ≥ √(n/2)."""
    if order > 8 * MAX_DEGREE**2 or fmpz(order).euler_phi() > 2 * MAX_DEGREE:
        refuse_degree()
    angle = fmpq(2, order)
    twice = root_of(fmpz_poly.cos_minpoly(order), lambda: 2 * arb.cos_pi_fmpq(angle), None)
    if isinstance(twice, Algebraic) and not twice.field.names:
        twice.field.names = [Name(f"cos({sum_text([(angle, ['pi'])])})", (0, fmpq(1, 2)))]
    return twice / 2


def cos_pi(multiple: fmpq) -> Number:
    """cos(multiple · π), as a Chebyshev polynomial in the cosine of the least angle of its order."""
    turns = multiple / 2
    first = _first_cosine(int(turns.q))
    chebyshev = fmpz_poly.chebyshev_t(int(turns.p % turns.q))
    return lowered(first.substituted_in(chebyshev.coeffs()) if isinstance(first, Algebraic) else chebyshev(first))


class _Join(NamedTuple):
    """The least field that holds two others, and their generators in it."""

    field: NumberField
    first: Algebraic
    second: Algebraic


def _binomial_sums(left: Sequence[fmpz], right: Sequence[fmpz]) -> list[fmpz]:
    """Σ C(m, i) · left[i] · right[m − i] for each m: a product of exponential generating functions."""
    factorials = list(accumulate(range(1, len(left)), mul, initial=fmpz(1)))
    first, second = (fmpq_poly(list(map(fmpq, sums, factorials))) for sums in (left, right))
    product = first.mul_low(second, len(factorials))
    return [(product[m] * factorial).p for m, factorial in enumerate(factorials)]


def _primitive_element(first: NumberField, second: NumberField) -> _Join:
    """The field of γ = α + kβ, for the first k at which all the sums αᵢ + kβⱼ of conjugates differ.

    They are the roots of a polynomial R. Then β = S(γ)/R′(γ), where S(t)/R(t) = Σβⱼ/(t − αᵢ − kβⱼ).
    A quadratic second field must not lie in the first.
    """
    size = first.degree * second.degree
    alphas, betas = power_sums(first.polynomial, size + 1), power_sums(second.polynomial, size + 2)
    for k in count(1):
        whole = from_power_sums(_binomial_sums(alphas, [k**m * value for m, value in enumerate(betas)])).numer()
        if whole.gcd(whole.derivative()).degree() == 0:
            break

    def gamma() -> arb:
        return first.enclose_alpha() + k * second.enclose_alpha()

    field = _field(whole if second.degree == 2 else vanishing_factor(whole, gamma), gamma)
    weighted = _binomial_sums(alphas[:size], [k**m * value for m, value in enumerate(betas[1:])])
    numerator = (whole * fmpz_poly(weighted[::-1])).right_shift(size)
    beta = field.element(numerator.coeffs()) / field.element(whole.derivative().coeffs())
    return _Join(field, field.alpha - k * beta, beta)


def _may_fit(first: NumberField, second: NumberField) -> bool:
    """False proves that the two generate a field beyond the limit, in far less time than finding that field takes.

    Modulo a prime at which both polynomials are squarefree, factors of the degrees f and g give lcm(f, g) as a residue
    degree. Over each factor of one, that may exceed f by no more than the whole degree may grow.
    """
    size = first.degree * second.degree
    for prime in islice(primes(), size // 2 if size > MAX_DEGREE else 0):
        factors = [nmod_poly(field.polynomial, prime).factor()[1] for field in (first, second)]
        if all(power == 1 for _, power in chain(*factors)):
            left, right = ({factor.degree() for factor, _ in side} for side in factors)
            for field, own, others in ((first, left, right), (second, right, left)):
                if any(min(lcm(f, g) for g in others) > MAX_DEGREE // field.degree * f for f in own):
                    return False
    return True


def joining_bits(first: NumberField, second: NumberField) -> int:
    """Roughly how long the coefficients are with which two different fields are written in one."""
    root_bits = max(field.polynomial.height_bits() // field.degree for field in (first, second))
    return max(first.degree, second.degree) * first.degree * second.degree * root_bits


def _known_generator(field: NumberField, subfield: NumberField) -> Algebraic | None:
    """The subfield's generator as an element, if the field was made from it."""
    if field == subfield:
        return field.alpha
    for part, generator in field.subfields:
        if (inner := _known_generator(part, subfield)) is not None:
            return generator.substituted_in(inner.coefficients())
    return None


@lru_cache(maxsize=256)
def _join(first: NumberField, second: NumberField) -> _Join:
    if (known := _known_generator(first, second)) is not None:
        return _Join(first, first.alpha, known)
    if first.degree < second.degree:
        field, beta, alpha = _join(second, first)
        return _Join(field, alpha, beta)
    if second.degree == 2:  # `root_of` made it ℚ(√d), and a square root settles all without factoring
        if (root := exact_sqrt(first.take(-second.polynomial[0]))) is not None:
            return _Join(first, first.alpha, root)
        if 2 * first.degree > MAX_DEGREE:
            refuse_degree()
    elif not _may_fit(first, second):
        refuse_degree()
    if joining_bits(first, second) > _MOST_BITS:
        raise UndecidedError("this needs a number field whose coefficients are too long")
    field, alpha, beta = _primitive_element(first, second)
    if field.degree == first.degree:
        return _Join(first, first.alpha, first.element(combination(alpha.powers(first.degree), beta) or ()))
    field.subfields = [(first, alpha), (second, beta)]
    field.names = [
        Name(text, tuple(generator.substituted_in(coefficients).coefficients()))
        for part, generator in field.subfields
        for text, coefficients in part.names
    ]
    return _Join(field, alpha, beta)


def into(field: NumberField, value: Scalar) -> Algebraic:
    """A number as an element of a field that holds the whole field of that number."""
    if not isinstance(value := lowered(value), Algebraic) or value.field is field:
        return field.take(value)
    joined = _join(field, value.field)
    if joined.field != field:
        raise ValueError("the field does not hold this number's field")
    return field.element(joined.second.substituted_in(value.polynomial.coeffs()).polynomial.coeffs())


def joined_field(fields: Iterable[NumberField]) -> NumberField:
    """The least field that holds them all. It is one of them if it can be, and then the first of that degree."""
    first, *others = sorted(dict.fromkeys(fields), key=lambda field: -field.degree)
    for other in others:
        first = _join(first, other).field
    return first


def combine(operation: Callable[[Number, Number], Number], left: Number, right: Number) -> Number:
    """Arithmetic on numbers of any two fields."""
    if isinstance(left, Algebraic) and isinstance(right, Algebraic):
        field = joined_field([left.field, right.field])
        left, right = into(field, left), into(field, right)
    return lowered(operation(left, right))


def _in_own_field(value: Algebraic) -> Algebraic:
    """The same irrational number, in the field that it generates."""
    numerator = value.polynomial.numer()
    generator = Algebraic(value.field, fmpq_poly(numerator - numerator[0]) / (numerator - numerator[0]).content())
    if (minimal := generator.minimal_polynomial()).degree() == value.field.degree:
        return value
    text = text_of(generator)
    own = root_of(minimal, generator.enclose, text and f"({text})")
    assert isinstance(own, Algebraic)
    return own * fmpq((numerator - numerator[0]).content(), value.q) + value.polynomial[0]


def in_one_field(values: Iterable[Scalar], base: NumberField | None = None) -> tuple[NumberField | None, list[Number]]:
    """The field that the numbers generate, and the numbers as its elements. If all are rational, None and rationals.

    The field holds `base`, and is that very field if it can be.
    """
    numbers = list(map(lowered, values))
    needed = dict.fromkeys([base] if base else [])
    for place, value in enumerate(numbers):
        if isinstance(value, Algebraic) and value.field not in needed:
            numbers[place] = own = _in_own_field(value)
            needed[own.field] = None
    if not needed:
        return None, numbers
    field = joined_field(needed)
    return field, [into(field, value) for value in numbers]
