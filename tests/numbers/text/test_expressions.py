import pickle

import mpmath
import pytest
import sympy
from flint import fmpq
from hypothesis import given
from hypothesis import strategies as st

from chebball import Balls, InputError
from chebball._numbers.arithmetic.algebraic import exact_sqrt
from chebball._numbers.arithmetic.extensions import in_one_field
from chebball._numbers.real import real
from chebball._numbers.text.inputs import parse_number, to_number

X = sympy.Symbol("x")


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("-2^2", -4),
        ("2^3^2", 512),
        ("2**-1 + 0.1", fmpq(3, 5)),
        ("2^1/3", fmpq(2, 3)),
        ("8 - 2^2 - 1", 3),
        ("(8/27)^(\N{MINUS SIGN}2/3)", fmpq(9, 4)),
        ("sqrt(3 + 2*sqrt(2)) - sqrt(2)", 1),
        ("(20 + 14*sqrt(2))^(1/3) + (20 - 14*sqrt(2))^(1/3)", 4),
        ("cos(pi/7) - cos(2*pi/7) + cos(3*pi/7)", fmpq(1, 2)),
        ("sin(pi/17)^2 + cos(pi/17)^2", 1),
        ("tan(pi/9) * tan(2*pi/9) * tan(4*pi/9) / sqrt(3)", 1),
        ("cos(0) + sin(pi - pi/2) + cos(1e30*pi)", 3),
    ],
)
def test_what_only_looks_irrational_is_rational(text, value):
    assert type(parse_number(text)) is fmpq and parse_number(text) == value


@pytest.mark.parametrize("text", ["2022-08-15", "10-5", "1/2/2022", "(3)", "2*3", "exp(1)", "door", "1+pilot"])
def test_text_without_a_function_or_a_power_is_no_number(text):
    with pytest.raises(InputError, match=r"is not a number$"):
        parse_number(text)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("pi", "pi may stand only"),
        ("1/pi", "pi may stand only"),
        ("cos(pi*pi)", "pi may stand only"),
        ("cos(pi*sqrt(2))", "pi may stand only"),
        ("cos(1)", "rational multiple of pi"),
        ("sqrt(-1)", "root of a negative"),
        ("(-8)^(1/3)", "root of a negative"),
        ("1/(sqrt(8) - 2*sqrt(2))", "divides by zero"),
        ("tan(pi/2)", "divides by zero"),
        ("0^-1", "divides by zero"),
        ("9^9^9^9", "65,536 bits"),
        ("(1 + sqrt(2))^60000", "65,536 bits"),
        ("sqrt(1e990*cos(pi/7)) - 5^(1/3)", "65,536 bits"),
        ("2^sqrt(2)", "must be rational"),
        ("2^0.123", "order above 32"),
        ("cos(pi/10^9)", "degree above 32"),
        ("cos(pi/67)", "degree above 32"),
        ("2^(1/31) + 3^(1/29)", "degree above 32"),
        ("+".join(f"sqrt({prime})" for prime in (2, 3, 5, 7, 11, 13)), "degree above 32"),
        ("sqrt(" * 51 + "1" + ")" * 51, "nested more than 50"),
        ("-" * 1000 + "2^2", "nested more than 50"),
        ("sqrt(" * 10**5, "2,000 characters"),
        ("sqrt(2", "expected '\\)', but it ends"),
        ("2 sqrt(2)", "expected an operator, not 'sqrt'"),
        ("sqrt(__import__('os'))", "not '__import__'"),
    ],
    ids=lambda text: text[:30],
)
def test_a_refusal_names_the_cell_and_the_cause(text, cause):
    with pytest.raises(InputError, match=rf"^centers\[1\]: .*{cause}") as error:
        Balls([[0], [text]], 1)
    assert len(str(error.value)) < 200


leaves = st.sampled_from(["2", "3", "0.7", "sqrt(2)", "sqrt(6)", "5**(1/3)", "cos(2*pi/5)", "sin(pi/3)", "tan(pi/8)"])
expressions = st.recursive(
    leaves,
    lambda inner: (
        st.builds("({} {} {})".format, inner, st.sampled_from("+-*"), inner)
        | st.builds("sqrt(1 + ({})**2)".format, inner)
        | st.builds("1/(9.1 + {})".format, inner)
    ),
    max_leaves=4,
).map("({})**1".format)


@given(expressions)
def test_an_expression_its_sympy_twin_and_its_closed_form_are_one_number(text):
    try:
        number = real(parse_number(text))
    except InputError as error:
        assert "degree above" in str(error)
        return
    twin = sympy.sympify(text, rational=True)
    with mpmath.workdps(50):
        assert abs(mpmath.mpf(number) - sympy.N(twin, 50)) < 1e-40
    assert number == real(to_number(twin)) == pickle.loads(pickle.dumps(number))
    assert number.closed_form() is None or real(parse_number(f"({number.closed_form()})^1")) == number


@pytest.mark.parametrize(
    "number",
    [
        sympy.CRootOf(X**5 - X - 1, 0),
        sympy.CRootOf(3 * X**3 - 7 * X + 1, 1) + sympy.sqrt(2),
        sympy.GoldenRatio * sympy.cot(sympy.pi / 7),
        sympy.sec(sympy.pi / 7),
        sympy.AlgebraicNumber(sympy.sqrt(2) + sympy.sqrt(3), [1, 2]),
    ],
    ids=str,
)
def test_real_algebraic_sympy_numbers_are_taken(number):
    ((taken,),) = Balls([[number]], 1).centers
    assert abs(sympy.N(taken, 40) - sympy.N(number, 40)) < 1e-35


@pytest.mark.parametrize("number", [sympy.I, sympy.E, X + 1, sympy.oo, sympy.CRootOf(X**3 - X - 1, 2), X > 0], ids=str)
def test_other_sympy_objects_are_refused(number):
    with pytest.raises(InputError, match=r"centers\[0\]"):
        Balls([[number]], 1)


def test_the_field_is_the_least_that_holds_the_numbers():
    texts = "(sqrt(2) + sqrt(3))^2", "sqrt(6) + cos(pi/7) - cos(pi/7)", "1/2"
    field, (square, root, _) = in_one_field(map(parse_number, texts))
    assert field.degree == 2 and square == 5 + 2 * root
    with pytest.raises(InputError, match=r"cannot be taken together.*degree above 32"):
        Balls([[f"sqrt({prime})" for prime in (2, 3, 5, 7, 11, 13)]], 1)


@given(st.lists(st.integers(-9, 9), min_size=4, max_size=4).filter(any))
def test_a_square_in_a_field_is_recognised(coefficients):
    element = parse_number("sqrt(2) + sqrt(3)").field.element(coefficients)
    assert exact_sqrt(element**2) == abs(element) and exact_sqrt(6 * element**2) > 0
    assert exact_sqrt(5 * element**2) is None and exact_sqrt(-(element**2)) is None


def test_roots_of_one_polynomial_that_nearly_coincide_are_told_apart():
    above, below = (real(parse_number(f"sqrt(3 {sign} sqrt(2)/10^200)")) for sign in "+-")
    assert above.minimal_polynomial() == below.minimal_polynomial() and above > below
    assert above**2 + below**2 == 6 and f"{(above - below) * 10**200:.20f}" == "0.81649658092772603273"
