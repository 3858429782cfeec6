"""Certificates over a field, and the arithmetic under them, against FLINT."""

import json
import operator
import random
from fractions import Fraction

import flint
import pytest

import chebcheck
from chebcheck import __main__ as command
from chebcheck import _limits
from chebcheck._numbers import polynomials as _polynomials
from chebcheck._numbers.field import Field
from chebcheck._numbers.integers import bracket, content
from chebcheck._numbers.intervals import Interval
from chebcheck._numbers.surds import Surd, square_root
from chebcheck._numbers.vectors import rational_vector
from chebcheck._reading.nodes import Node, read_field
from chebcheck._saying.statement import ends
from chebcheck._saying.wording import closed_form
from tests.checker.fields import FIELDS, Similarity, X, field_json
from tests.checker.support import CORPUS, corpus, load

TRIANGLE = CORPUS / "valid/field-reuleaux-triangle.json"


@pytest.fixture(autouse=True)
def budget_and_precision():
    with _limits.budget(), flint.ctx.workprec(3000):
        yield


def root(name):
    low, high = (flint.fmpq(end) for end in FIELDS[name][2])
    return next(x.real for x, _ in FIELDS[name][0].complex_roots() if x.imag == 0 and low < x.real < high)


def at(coefficients, x):
    return sum((c * x**k for k, c in enumerate(coefficients)), flint.arb(0))


def field_of(polynomial, interval):
    return read_field(Node({"field": {"polynomial": [int(c) for c in polynomial.coeffs()], "interval": interval}}, ""))


def random_number(rng, field, alpha):
    """A number of the field, and its value."""
    coefficients = [rng.randint(-9, 9) for _ in range(rng.randint(1, field.degree))]
    top, bottom = field.at_alpha(rational_vector(coefficients, 1))
    assert bottom > 0
    return top, at(coefficients, alpha) * bottom


@pytest.mark.parametrize("name", FIELDS)
def test_a_similarity_into_a_field_changes_no_verdict(name):
    paths = [path for path in corpus("valid") + corpus("invalid") if "six-roots" not in path.stem]
    certificates = [json.loads(path.read_bytes()) for path in paths]
    rational = [certificate for certificate in certificates if certificate["format"] == 1]
    assert len(rational) > 80
    scale = (root(name) + 3) ** 2
    for certificate in rational[list(FIELDS).index(name) % 2 :: 2]:
        before, after = chebcheck.check(certificate), chebcheck.check(Similarity(name).certificate(certificate))
        assert (after.verdict, after.condition) == (before.verdict, before.condition)
        for key in ("radius_squared", "distance_squared"):
            if bounds := before.as_json()[key]:
                moved = after.as_json()[key]
                assert not flint.arb(moved["lower"]) > flint.arb(bounds["upper"]) * scale
                assert not flint.arb(moved["upper"]) < flint.arb(bounds["lower"]) * scale


@pytest.mark.parametrize("name", FIELDS)
def test_arithmetic_and_order(name):
    rng, field, alpha = random.Random(0), read_field(Node({"field": field_json(name)}, "")), root(name)
    for _ in range(40):
        (a, x), (b, y) = random_number(rng, field, alpha), random_number(rng, field, alpha)
        results = [
            (a + b, x + y),
            (a - b, x - y),
            (a * b, x * y),
            (3 - a, 3 - x),
            (abs(a), abs(x)),
            (a << 300, x * 2**300),
        ]
        for number, value in [*results, *([(a * b // b, x), (a * 6 // 3, x * 2)] if b else [])]:
            low, high = bracket(number)
            assert not low > value
            assert not value > high
            assert high - low <= 2
            assert abs(value) < 2 ** number.bit_length()
        for compare in (operator.lt, operator.le, operator.gt, operator.ge, operator.eq):
            assert compare(a, b) == compare((x - y > 0) - (x - y < 0), 0)
            assert compare(a, a * 1) == compare(0, 0)


@pytest.mark.parametrize("name", ["root-two", "not-monic", "reducible", "degree-16"])
def test_a_number_near_zero_has_its_sign(name):
    field = read_field(Node({"field": field_json(name)}, ""))
    top, bottom = field.at_alpha(rational_vector([0, 1], 1))
    for places in (100, 127, 128, 1000):
        floor = int((root(name) * bottom * 2**places).floor().unique_fmpz())
        assert floor < top << places < floor + 1


def test_the_zero_test_finds_the_factor_with_the_root():
    product = (X**2 - 2) * (X**2 - 3) * (X - 5)
    for other in ([-3, 0, 1], [-5, 1]):
        field = field_of(product * -1, [1, "3/2"])  # β = −α
        assert field.inverse([-c if k % 2 else c for k, c in enumerate(other)]) is not None
        assert len(field.modulus) == 7 - len(other)
        assert not field.element([-14, 0, 7])
        assert field.modulus == [-2, 0, 1]
        assert field.element([0, 0, 1]) == 2


def test_a_divisor_of_zero_that_is_not_zero_divides():
    field = field_of((X**2 - 2) * (X + 3), [1, 2])
    divisor, alpha = field.element([3, 1]), field.element([0, 1])
    assert divisor * alpha // divisor == alpha
    assert 7 // divisor == 3 - alpha
    assert content([alpha * 6 + 9, 15]) == 3
    with pytest.raises(ArithmeticError, match=r"^a division in the field is not exact$"):
        alpha // divisor


def test_sturms_count_agrees_with_the_roots():
    rng = random.Random(0)
    for _ in range(150):
        polynomial = flint.fmpz_poly(
            [rng.choice((-3, -1, 0, 0, 1, 2)) for _ in range(rng.randint(1, 6))] + [rng.choice((-2, 1))]
        )
        ends = [flint.fmpq(rng.randint(-7, 7), 3) for _ in range(2)]
        roots = polynomial.complex_roots()
        expected = None
        if any(count > 1 for _, count in roots):
            expected = "Z1"
        elif ends[0] >= ends[1] or not all(map(polynomial, ends)):
            expected = "Z2"
        elif sum(x.imag == 0 and ends[0] < x.real < ends[1] for x, _ in roots) != 1:
            expected = "Z3"
        field = {"polynomial": list(map(int, polynomial.coeffs())), "interval": list(map(str, ends))}
        assert chebcheck.check(load("tight-lens") | {"format": 2, "field": field}).condition == expected


def test_a_double_root_is_refused_though_sturm_counts_it_once():
    field = {"polynomial": [9, 0, -6, 0, 1], "interval": [1, 2]}
    assert chebcheck.check(load(TRIANGLE.stem) | {"field": field}).condition == "Z1"


def test_each_remainder_of_euclid_is_its_cofactor_times_the_second():
    rng = random.Random(0)
    for _ in range(200):
        first, second = ([rng.randint(1, 6) for _ in range(length)] for length in (4, rng.randint(2, 3)))
        for rest, cofactor in _polynomials.euclid(first, second):
            difference = flint.fmpq_poly(cofactor) * flint.fmpq_poly(second) - flint.fmpq_poly(rest)
            assert difference % flint.fmpq_poly(first) == 0


def test_the_remainders_of_euclid_stay_short():
    rng = random.Random(0)
    first, second = ([rng.randint(1, 9) for _ in range(length)] for length in (13, 12))
    chain = _polynomials.euclid(first, second)
    assert _polynomials.euclid([-4, 0, 6], [0, 12])[-1][0][0] > 0
    for rest, cofactor in chain + _polynomials.euclid([6 * c for c in first], second):
        assert (flint.fmpq_poly(cofactor) * flint.fmpq_poly(second) - flint.fmpq_poly(rest)) % flint.fmpq_poly(
            first
        ) == 0
    assert abs(chain[-1][0][0]) <= abs(flint.fmpz_poly(first).resultant(flint.fmpz_poly(second)))


@pytest.mark.parametrize("name", FIELDS)
def test_many_digits_of_alpha_take_few_steps(name, monkeypatch):
    narrow, steps = Field._narrow, []
    monkeypatch.setattr(Field, "_narrow", lambda field, cells: steps.append(cells) or narrow(field, cells))
    near = read_field(Node({"field": field_json(name)}, "")).alpha().enclosure(2000)
    assert not near.low > root(name) * 2**2000
    assert not near.high < root(name) * 2**2000
    assert len(steps) < 40


def test_roots_that_depend_on_each_other_only_in_the_field():
    alpha = field_of(X**2 - 2, [1, 2]).element([0, 1])
    zeros = [
        square_root(2) - alpha,
        square_root(3) * alpha - square_root(6),
        square_root(alpha * 2 + 3) + square_root(5) - square_root(10) * Surd({0: alpha}, 2) - alpha - 1,
        square_root(alpha) * square_root(alpha * 2) + square_root(7) * square_root(14) - alpha * 7 - 2,
    ]
    for zero in zeros:
        for step in (-1, 0, 1):
            assert (zero + Surd({0: step}, 10**90)).sign() == step
            assert (zero + square_root(11) * Surd({0: step}, 10**90)).sign() == step
        near = zero.enclosure(5)
        assert near.low <= 0 <= near.high < near.low + 12
        assert ends(zero, 5)[:2] == (0, 0)
    assert (square_root(alpha + 1) + square_root(alpha + 1)).roots == (alpha + 1,)
    assert closed_form(square_root(alpha + 1)) is None


def test_a_fault_in_a_number_of_the_field_is_located():
    certificate = load("field-encloses-with-nothing-to-spare")
    certificate["problem"]["radii_squared"][0] = {"alpha": [1], "k": 0}
    assert "problem.radii_squared[0] has the unknown key 'k'" in chebcheck.check(certificate).message


def test_format_1_knows_no_field():
    assert "has the unknown key 'field'" in chebcheck.check(load("tight-lens") | {"field": 0}).message


def triangle(field, height):
    return {"field": field, "centers": [[0, 0], [1, 0], ["1/2", height]], "radii_squared": [1, 1, 1]}


HAIR = Fraction(1, 10**200)


@pytest.mark.parametrize(
    ("field", "height"),
    [
        ({"polynomial": [-3, 0, 1], "interval": [1, 2]}, [0, "1/2"]),
        ({"polynomial": [-3, 0, 4], "interval": [-1, 0]}, [0, -1]),
        ({"polynomial": [1, 0, -10, 0, 1], "interval": [3, 4]}, [0, "11/4", 0, "-1/4"]),
    ],
    ids=["same", "other root", "larger"],
)
def test_the_given_problem_has_a_field_of_its_own(field, height, tmp_path, capsys):
    assert chebcheck.check_file(TRIANGLE, triangle(field, {"alpha": height}))
    for hair in (HAIR, -HAIR):
        assert chebcheck.check_file(TRIANGLE, triangle(field, {"alpha": [hair, *height[1:]]})).condition == "P1"
    (tmp_path / "problem.json").write_text(json.dumps(triangle(field, {"alpha": height})))
    assert command.main([str(TRIANGLE), "--problem", str(tmp_path / "problem.json")]) == 0
    assert "about the given problem, with alpha near 1.73205080757, a root" in capsys.readouterr().out


def test_numbers_of_two_fields_that_are_nearly_as_close_as_they_can_be():
    """x² − 2y² = ±1 puts x√3 and y√6 within about 1/x of each other."""
    three, six = (field_of(X**2 - square, [1, 3]).element([0, 1]) for square in (3, 6))
    x, y = 1, 1
    for _ in range(60):
        x, y = x + 2 * y, x + y
        assert three * x != six * y


def test_a_rational_certificate_and_a_given_problem_that_only_looks_irrational():
    field = {"polynomial": [6, 0, -5, 0, 1], "interval": ["3/2", 2]}
    problem = {"field": field, "centers": [[-3, 0], [{"alpha": [0, 0, 1]}, 0]], "radii_squared": [25, 25]}
    assert chebcheck.check(load("tight-lens"), problem)
    assert chebcheck.check(load("tight-lens"), problem | {"field": field | {"interval": [1, "3/2"]}}).condition == "P1"


def test_a_given_problem_does_not_borrow_the_field():
    certificate = load(TRIANGLE.stem)
    assert chebcheck.check(certificate, certificate["problem"]).message.startswith(
        "the given problem.centers[2] is not"
    )


def test_a_fault_of_the_given_field_is_located():
    problem = load("tight-lens")["problem"] | {"field": 0}
    assert chebcheck.check(load("tight-lens"), problem).message == "the given problem.field is not an object"


def test_a_key_named_field_may_be_a_users_label(tmp_path):
    for label in ("north", {"name": "north"}):
        (tmp_path / "problem.json").write_text(json.dumps(load("tight-lens")["problem"] | {"field": label}))
        assert command.main([str(CORPUS / "valid/tight-lens.json"), "--problem", str(tmp_path / "problem.json")]) == 0


def test_the_limit_on_the_degree():
    def verdict(degree):
        field = {"polynomial": [-2, *[0] * (degree - 1), 1], "interval": [1, 3]}
        return chebcheck.check(load("tight-lens") | {"format": 2, "field": field})

    assert verdict(1)
    assert verdict(64)
    assert repr(verdict(65)) == "undecided: past the checker's limit of a field of degree 64"


def test_the_field_is_said_back():
    field = {"polynomial": ["-6/2", 0, 1], "interval": ["2/2", 10**15]}
    report = chebcheck.check(load(TRIANGLE.stem) | {"field": field})
    assert report.as_json()["field"] == {"polynomial": [-3, 0, 1], "interval": [1, str(10**15)]}
    assert [number.exact for number in report.statement["support"][2]] == [Fraction(1, 2), None]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"k": 0}, "certificate.field has the unknown key 'k'"),
        ({"polynomial": 0}, "certificate.field.polynomial is not an array"),
        ({"interval": [1, 2, 3]}, "certificate.field.interval has 3 entries, not 2"),
        ({"interval": [{"alpha": [1]}, 2]}, "certificate.field.interval is not an integer or a string"),
        ({"interval": [2, 2]}, "the first end of the field's interval is not less than the second"),
    ],
    ids=range(5),
)
def test_a_fault_of_the_field_is_located(change, message):
    certificate = load(TRIANGLE.stem)
    assert chebcheck.check(certificate | {"field": certificate["field"] | change}).message == message


def test_a_number_and_its_conjugates_are_below_its_length():
    for polynomial, interval in ((X**2 - 1000 * X - 1, [-1, 0]), (X**3 - 127 * X**2 - 16000 * X + 1, [0, 1])):
        field = field_of(polynomial, interval)
        for coefficients in ([0, 1], [255] * field.degree):
            bound = 2 ** field.element(coefficients).bit_length()
            assert all(abs(at(coefficients, x)) < bound for x, _ in polynomial.complex_roots())


def test_alpha_is_found_where_a_secant_is_useless():
    for polynomial, interval in ((X**16 - 2, [1, 10**6]), (X**16 - 2, [-(10**6), -1])):
        near = field_of(polynomial, interval).alpha().enclosure(10)
        assert abs(abs(near.low) - 1069) <= 3


@pytest.mark.parametrize("sign", [1, -1])
def test_each_step_keeps_alpha_and_halves_its_interval(sign):
    lines = [(bottom * X - top, Fraction(top, bottom)) for top in range(-3, 4) for bottom in (1, 3)]
    for polynomial, alpha in [*lines, (X**9 - 1, 1), (X**9 + 1, -1)]:
        for interval in ([-4, 4], [-4, 5], [-9, 4]):
            field = field_of(polynomial * sign, interval)
            width = interval[1] - interval[0]
            for cells in (4, 4, 5, 16):
                field._narrow(cells)
                low, high = (Fraction(end, field._around[2]) for end in field._around[:2])
                assert low < alpha <= high <= low + width * Fraction(3, 5)
                width = high - low


def test_an_interval_that_touches_zero_or_is_wide_is_not_enough(monkeypatch):
    field = field_of(X**2 - 2, [1, 2])
    monkeypatch.setattr(field, "enclose", lambda _, bits: Interval(0, 5, bits) if bits < 999 else Interval(1, 5, bits))
    assert field.element([0, 1]).sign == 1
    monkeypatch.setattr(field, "enclose", lambda _, bits: Interval(-1, (1 << 128) + 1, bits))
    assert field.element([0, 1]).bracket() == (-1, 1)


def test_the_value_of_a_polynomial():
    assert _polynomials.value([1, -2, 5], 3, 7) == 49 - 2 * 21 + 5 * 9


def test_the_root_of_a_small_number_of_the_field():
    small = field_of(X**2 - 2, [1, 2]).element([99, -70])  # about 0.005
    assert (square_root(small) * -1).sign() == -1
    assert square_root(small).enclosure(1).low == 0


def test_two_fields_are_compared_to_the_places_that_the_proof_needs(monkeypatch):
    first, second = field_of(X**2 - 2, [1, 2]).element([0, 1]), field_of(X**4 - 4, [1, 2]).element([0, 1])
    shifts, brackets = [], iter([(0, 2), (2, 4), (2, 4), (0, 2)])
    monkeypatch.setattr(type(first), "__lshift__", lambda number, places: shifts.append(places) or number)
    monkeypatch.setattr(type(first), "bracket", lambda number: next(brackets))
    assert first == second and second == first
    assert shifts == [2 * 4 * (max(first.bit_length(), second.bit_length()) + 1) + 2] * 4
