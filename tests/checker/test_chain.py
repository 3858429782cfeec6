"""The chain rule is checked in a frame of its own, and with a shortcut. Both must agree with the format's own words."""

import random
from collections import Counter
from fractions import Fraction
from itertools import combinations

import pytest
import sympy

import chebcheck
from chebcheck import _limits
from chebcheck._numbers.intervals import Imprecise, Interval
from chebcheck._numbers.packed import FRACTION_BITS, PackedForms
from chebcheck._numbers.vectors import rational_vector
from chebcheck._reading.nodes import Node
from chebcheck._regions.problem import Problem
from chebcheck._regions.targets import StatedBall
from chebcheck._rules import chain as _chain
from chebcheck._rules import chain_sieve
from chebcheck._rules.chain_frame import Frame
from chebcheck._verdicts import Refusal
from tests.checker.support import corpus, load, switch_off

CONDITIONS = [f"K{k}" for k in range(1, 9)]
CHAINS = [path.stem for path in corpus("valid") if path.stem.startswith("chain-")]


def dot(u, v):
    return sum(a * b for a, b in zip(u, v))


def distance_squared(u, v):
    return sum((a - b) ** 2 for a, b in zip(u, v))


class Case:
    """A chain that means nothing, in Fractions. Each condition is a method, as the format words it."""

    def __init__(self, rng):
        n, size = rng.randint(1, 3), rng.choice((2, 2, 1000, 2**60))
        scale, shift = rng.choice((1, 1, Fraction(1, 3), Fraction(7, 2**70))), rng.choice((0, 0, 10**20))
        self.rng, self.n, self.hair = rng, n, scale**2 * Fraction(1, rng.choice((1, 100, 2000, 10**30)))

        def integers():
            return [rng.randint(-size, size) for _ in range(n)]

        def point():
            return [x * scale + shift for x in integers()]

        self.centers, self.z, self.apex = [point() for _ in range(n + 2)], point(), point()
        self.radii = [Fraction(rng.randint(0, size) * scale) ** 2 for _ in self.centers]
        self.unit, self.rho = Fraction(scale) / rng.choice((1, 1, 3)), Fraction(n * 4 * (size * scale) ** 2)
        self.x = point()
        self.y = dot(self.x, self.x) + rng.randint(-2, 4) * self.rho
        self.bases = [rng.sample(range(n + 2), n + 1) for _ in range(rng.randint(1, 3))]
        self.walls, self.entries = [integers(), integers()], [integers() for _ in range(rng.randint(1, 2))]
        self.behind = [rng.randrange(2) for _ in self.bases[1:]]
        choices = [None, *range(len(self.entries)), *[0] * rng.choice((0, 9))]
        self.marks = [rng.choices(choices, k=n + 1) for _ in self.bases]

    def level(self, w):
        return self.y - 2 * dot(w, self.x) + dot(w, w)

    def witnesses(self):
        return [[c + self.unit * w for c, w in zip(self.apex, entry)] for entry in self.entries]

    def facets(self):
        return [(frozenset(b) - {i}, mark) for b, marks in zip(self.bases, self.marks) for i, mark in zip(b, marks)]

    def slacks(self):
        return [self.radii[i] - self.level(self.centers[i]) for basis in self.bases for i in basis]

    def K1(self):
        return min(self.slacks()) >= 0

    def K2(self):
        return self.level(self.z) > self.rho

    def K3(self):
        corners = sympy.Matrix([[*self.centers[i], 1] for i in self.bases[0]]).T
        return corners.det() != 0 and min(corners.LUsolve(sympy.Matrix([*self.apex, 1]))) > 0

    def K4(self):
        pairs = [(self.walls[wall], self.centers[i]) for b, wall in zip(self.bases[1:], self.behind) for i in b]
        return all(dot(d, a) > dot(d, self.apex) for d, a in pairs)

    def K5(self):
        counts = Counter(facet for facet, mark in self.facets() if mark is None)
        return all(counts[frozenset(balls)] % 2 == 0 for balls in combinations(range(self.n + 2), self.n))

    def K6(self):
        pairs = [(self.witnesses()[mark], i) for facet, mark in self.facets() if mark is not None for i in facet]
        return all(distance_squared(e, self.centers[i]) >= self.radii[i] for e, i in pairs)

    def K7(self):
        return all(distance_squared(e, self.z) <= self.rho for e in self.witnesses())

    def K8(self):
        return all(distance_squared(e, self.apex) < self.level(self.apex) for e in self.witnesses())

    def bring_close(self, condition):
        """Move one number, so that the condition holds or fails by a hair, or by nothing."""
        rng, witnesses = self.rng, self.witnesses()
        hair = self.hair * rng.choice((-1, 0, 1))
        if condition == "K1":
            self.y += min(self.slacks()) + hair
        elif condition == "K2":
            self.rho = self.level(self.z) + hair
        elif condition == "K3":
            weights = [rng.choice((-1, 0, 1, 2, 3, 4, 5)) for _ in range(self.n)] + [4]
            axes = zip(*(self.centers[i] for i in self.bases[0]))
            self.apex = [Fraction(dot(weights, axis), sum(weights)) for axis in axes]
        elif condition == "K4" and self.behind and any(d := self.walls[self.behind[-1]]):
            room = min(dot(d, self.centers[i]) for i in self.bases[-1]) - dot(d, self.apex) + hair
            self.apex = [c + Fraction(room * entry, dot(d, d)) for c, entry in zip(self.apex, d)]
        elif condition == "K5":
            self.bases.append(self.bases[0][::-1]), self.marks.append(self.marks[0][::-1]), self.behind.append(0)
        elif condition == "K6":
            self.radii = [min(distance_squared(e, a) for e in witnesses) for a in self.centers]
            self.radii[0] = max(0, self.radii[0] + hair)
        elif condition == "K7":
            self.rho = max(distance_squared(e, self.z) for e in witnesses) + hair
        elif condition == "K8":
            self.y += max(distance_squared(e, self.apex) for e in witnesses) - self.level(self.apex) + hair

    def written(self, entry):
        """In one of the ways that the format has for one vector."""
        halves, with_a_root = [f"{2 * w}/2" for w in entry], {"base": [0] * self.n, "step": entry, "radicand": 1}
        return self.rng.choice((entry, entry, entry, tuple(entry), halves, with_a_root))

    def certificate(self):
        upper = {"rule": "chain", "apex": self.apex, "sentinel": [*self.x, self.y], "unit": self.unit}
        upper |= {
            "bases": [tuple(self.bases[0]), *self.bases[1:]],
            "walls": self.walls,
            "behind": self.behind,
            "marks": self.marks,
        }
        upper["witnesses"] = list(map(self.written, self.entries))
        head = {"format": 2, "problem": {"centers": self.centers, "radii_squared": self.radii}, "claim": "center"}
        return head | {"status": "bounded", "center": self.z, "radius_squared": self.rho, "lower": None, "upper": upper}


@pytest.mark.parametrize("condition", CONDITIONS)
def test_each_condition_alone_is_as_the_format_words_it(condition, monkeypatch):
    rng, seen = random.Random(condition), Counter()
    for other in set(CONDITIONS) - {condition}:
        switch_off(monkeypatch, other)
    for _ in range(80 if condition == "K3" else 250):
        monkeypatch.setattr(chain_sieve, "FEW_BALLS", rng.choice((0, 256, 256)))
        case = Case(rng)
        if rng.random() < 0.8:
            case.bring_close(condition)
        holds, report = getattr(case, condition)(), chebcheck.check(case.certificate())
        assert (report.verdict, report.condition) == (("verified", None) if holds else ("rejected", condition))
        seen[bool(holds)] += 1
    assert min(seen[True], seen[False]) > 15


@pytest.mark.parametrize("name", CHAINS)
def test_sets_of_balls_do_as_well_as_masks(name, monkeypatch):
    monkeypatch.setattr(chain_sieve, "FEW_BALLS", 0)
    assert chebcheck.check(load(name))


@pytest.mark.parametrize(("step", "condition"), [("-1/1000", "K6"), (0, None), ("1/1000", "K7")])
def test_the_root_of_a_witness_counts(step, condition):
    certificate = load("chain-with-nothing-to-spare")
    certificate["upper"]["witnesses"][1] = {"base": [1], "step": [step], "radicand": 2}
    assert chebcheck.check(certificate).condition == condition


@pytest.mark.parametrize("scale", [1, Fraction(2**52 + 1, 2**60), 10**40])
def test_witnesses_and_walls_with_room_need_no_exact_test(scale, monkeypatch):
    certificate = load("chain-of-two-bases")
    problem, upper = certificate["problem"], certificate["upper"]
    problem["centers"] = [[x * scale for x in center] for center in problem["centers"]]
    problem["radii_squared"] = [radius * scale**2 for radius in problem["radii_squared"]]
    certificate["radius_squared"] = Fraction(3, 2) * scale**2
    upper |= {"apex": [0, Fraction(1, 16) * scale], "sentinel": [0, 0, 3 * scale**2], "unit": Fraction(1, 48) * scale}
    for name in ("k4_behind_wall", "k6_outside_balls", "k7_in_the_ball", "k8_near_the_apex"):
        monkeypatch.setattr(_chain, name, None)
    assert chebcheck.check(certificate)


def test_packed_forms_give_exactly_the_sign_of_their_bound():
    rng = random.Random(0)
    for _ in range(3000):
        n, slope, constant, size = rng.randint(1, 3), *(2 ** rng.choice((0, 1, rng.randrange(40))) for _ in range(3))

        def extreme(limit):
            return rng.choice((limit - 1, 1 - limit, rng.randint(-limit, limit)))

        squares = rng.choices((-1, 0, 1), k=3)
        slopes = rng.choices((1, slope), k=n)
        rows = [[*map(extreme, slopes), a << FRACTION_BITS, extreme(constant)] for a in squares]
        point = [extreme(size) for _ in range(n)]
        bounds = [dot(row, (*point, dot(point, point), 1)) - 2 * (sum(map(abs, point)) + 1) for row in rows]
        with _limits.budget():
            assert PackedForms(rows).positive(point) == sum(1 << k for k, bound in enumerate(bounds) if bound >= 0)


def test_packed_forms_leave_very_long_numbers_to_the_exact_tests():
    with _limits.budget():
        assert [PackedForms([[0, 1 << FRACTION_BITS, 0]]).positive([2**bits]) for bits in (400, 600)] == [1, 0]


def test_the_root_is_tested_on_any_integers():
    rng, seen = random.Random(0), Counter()
    for _ in range(300):
        n = rng.randint(1, 3)
        directions = [[rng.randint(-1, 2) for _ in range(n)] for _ in range(n)]
        directions.append([rng.randint(-1, 1) - sum(axis) for axis in zip(*directions)])
        first = sympy.Matrix(directions[:-1]).T
        expected = "the root's centers are affinely dependent, or the apex is not inside their hull"
        if first.det() != 0:
            inside = max(first.LUsolve(sympy.Matrix(directions[-1]))) < 0
            expected = None if inside else "the apex is not inside the hull of the root's centers"
        try:
            with _limits.budget():
                found = _chain.k3_root_surrounds_apex(directions)
        except Refusal as refusal:
            found = str(refusal)
        assert found == expected
        seen[found] += 1
    assert len(seen) == 3


def test_any_positive_product_is_behind_the_wall():
    with _limits.budget():
        rows = Problem(Node({"centers": [["1/2"]], "radii_squared": [1]}, ""))
        frame = Frame(rows, [0], rational_vector([0], 1), Fraction(1), [0, 0, 1])
        frame.forms[0] = [1, -1, 0]
        _chain.k4_behind_wall(frame, [0], [1], 0)
        with pytest.raises(Refusal, match="ball 0 is not behind wall 7"):
            _chain.k4_behind_wall(frame, [0], [0], 7)


@pytest.mark.parametrize("path", [p for f in ("valid", "invalid") for p in corpus(f) if b'"chain"' in p.read_bytes()])
def test_the_conditions_say_the_same_without_the_sieve(path, monkeypatch):
    report = chebcheck.check_file(path)
    monkeypatch.setattr(PackedForms, "positive", lambda forms, point: 0)
    assert chebcheck.check_file(path).as_json() == report.as_json()


@pytest.mark.parametrize("blur", [0, 3 << 117, None], ids=["sharp", "too wide", "imprecise"])
def test_the_packed_rows_are_just_below_the_forms(blur, monkeypatch):
    def shape(ball, precision):
        """The first intervals are widened by 1.5 units of the rows, or fail."""
        found = sharp(ball, precision)
        if precision != 128:
            return found
        if blur is None:
            raise Imprecise
        first = found.gauge[0]
        return found._replace(gauge=[Interval(first.low, first.high + blur // 3, precision), *found.gauge[1:]])

    sharp, tables = StatedBall.shape, []
    monkeypatch.setattr(StatedBall, "shape", shape)
    monkeypatch.setattr(chain_sieve, "PackedForms", lambda rows: tables.append(rows) or PackedForms(rows))
    certificate = load("chain-of-two-bases") | {"center": ["-1/700", "1/90"]}
    certificate["upper"] |= {
        "unit": "1/3",
        "witnesses": [[f"{w}/16" for w in e] for e in certificate["upper"]["witnesses"]],
    }
    assert chebcheck.check(certificate)
    apex, centers = [0, Fraction(1, 16)], certificate["problem"]["centers"]

    def power(center, radius_squared, sign):
        """sign·(|e − center|² − radius_squared)/u²."""
        offset = [3 * (c - a) for c, a in zip(apex, center)]
        return [sign * entry for entry in (2 * offset[0], 2 * offset[1], 1, dot(offset, offset) - 9 * radius_squared)]

    z, level = list(map(Fraction, certificate["center"])), 3 + dot(apex, apex)
    walls = [[*power(a, 4, -1)[:2], 0, 0] for a in centers]
    witnesses = [power(z, Fraction(3, 2), -1), power(apex, level, -1), *(power(a, 4, 1) for a in centers)]
    for forms, rows in zip((walls, witnesses), tables, strict=True):
        for form, row in zip(forms, rows, strict=True):
            errors = [entry * 2**FRACTION_BITS - rounded for entry, rounded in zip(form, row, strict=True)]
            assert errors[-2] == 0 and 0 <= min(errors) <= max(errors) < 2


def test_the_sentinel_shows_that_the_problem_is_loose():
    assert chebcheck.check(load("chain-of-the-root-alone")).statement["tight"] is False


def long_chain(copies):
    certificate = load("chain-of-two-bases")
    upper = certificate["upper"]
    for key in ("bases", "behind", "marks"):
        upper[key] += upper[key][-1:] * 2 * copies
    return certificate


def test_a_long_chain_is_not_taken_for_an_expensive_one(monkeypatch):
    monkeypatch.setattr(_limits, "WORK", 3 * 10**6)
    assert chebcheck.check(long_chain(5000))


def test_a_time_limit_ends_a_long_chain():
    assert chebcheck.check(long_chain(200_000), time_limit=Fraction(1, 100)).verdict == "undecided"
