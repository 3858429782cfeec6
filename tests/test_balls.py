import pickle
from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy as np
import pandas
import pytest
import sympy

import chebball
from chebball import Balls, InputError


@pytest.mark.parametrize(
    ("given", "meant"),
    [
        (7, 7),
        (Fraction(-8, 7), Fraction(-8, 7)),
        (Decimal("0.1"), Fraction(1, 10)),
        (Decimal("1E+3"), 1000),
        ("0.1", Fraction(1, 10)),
        (0.1, Fraction(3602879701896397, 2**55)),
        (np.float32(0.1), Fraction(13421773, 2**27)),
        (np.int64(2**62 + 1), 2**62 + 1),
        (sympy.Rational(1, 3), Fraction(1, 3)),
        (sympy.Float(-0.1), Fraction(-0.1)),
        (sympy.Float(2**100 + 1, 40), 2**100 + 1),
        (mpmath.mpf(0.1), Fraction(0.1)),
        (mpmath.mpf(0), 0),
        pytest.param(10**5000, 10**5000, id="5,000 digits"),
    ],
)
def test_each_kind_of_number_is_taken_exactly(given, meant):
    assert Balls([[given]], [1]).centers == ((meant,),)


def test_arrays_give_the_same_balls_as_lists():
    listed = Balls([[0, 1], [2, 3]], ["1/2", 4])
    assert Balls(np.array([[0, 1], [2, 3]]), np.array([0.5, 4])) == listed
    assert hash(Balls(np.array([[0.0, 1], [2, 3]]), radii_squared=[0.25, 16])) == hash(listed)


def test_a_sympy_matrix_gives_its_rows():
    assert Balls(sympy.Matrix([[1, 2], [3, 4]]), [1, 2]) == Balls([[1, 2], [3, 4]], [1, 2])


def test_the_numbers_of_a_result_are_taken():
    lens = Balls([(-3, 0), (3, 0)], [5, 5])
    assert chebball.farthest(lens, chebball.solve(lens).center).distance == 4
    root_of_two = Balls([[0]], radii_squared=[2])
    assert Balls([[0]], [chebball.solve(root_of_two).radius]) == root_of_two


@pytest.mark.parametrize("radius", [2, "2", np.array(2), np.float32(2), sympy.sqrt(4), "sqrt(4)"], ids=repr)
def test_one_radius_stands_for_all(radius):
    assert Balls([[0], [1]], radius) == Balls([[0], [1]], [2, 2]) == Balls([[0], [1]], radii_squared=4)


def test_a_data_frame_gives_its_rows_and_each_column_keeps_its_type():
    frame = pandas.DataFrame({"x": [2**60 + 1, 0], "y": [0.5, 1.0], "r": [1, 2]}, index=[7, 3])
    assert Balls(frame[["x", "y"]], frame["r"]) == Balls([[2**60 + 1, "1/2"], [0, 1]], [1, 2])


def test_a_radius_is_judged_after_its_margin():
    assert Balls([[0]], [-1], margin="1.5").radii == (Fraction(1, 2),)
    with pytest.raises(InputError, match="even with the margin"):
        Balls([[0]], [-2], margin="1.5")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"centers": [], "radii": []}, "no balls"),
        ({"centers": [[]], "radii": [1]}, "dimension"),
        ({"centers": [[0]]}, "either radii or radii_squared"),
        ({"centers": [[0]], "radii": [1], "radii_squared": [1]}, "either radii or radii_squared"),
        ({"centers": [[0], [0, 1]], "radii": [1, 1]}, r"centers\[1\] has 2 coordinates"),
        ({"centers": [[0], [1]], "radii": [1]}, "2 centers but 1 radii"),
        ({"centers": [[0]], "radii": [-1]}, r"radii\[0\] is negative"),
        ({"centers": [[0]], "radii_squared": [-1]}, r"radii_squared\[0\] is negative"),
        ({"centers": [[0]], "radii_squared": [1], "margin": 1}, "irrational"),
        ({"centers": [[float("nan")]], "radii": [1]}, r"centers\[0\]: nan is not a finite number"),
        ({"centers": [[0]], "radii": [Decimal("Infinity")]}, "not a number"),
        ({"centers": [[True]], "radii": [1]}, "not a number"),
        ({"centers": [[1j]], "radii": [1]}, "not a number"),
        ({"centers": [[sympy.pi]], "radii": [1]}, "pi may stand only"),
        ({"centers": [[mpmath.pi]], "radii": [1]}, "not a number"),
        ({"centers": [[mpmath.mpf("inf")]], "radii": [1]}, "not a finite number"),
        ({"centers": [[mpmath.mpf("1e1000000000")]], "radii": [1]}, "exponent beyond"),
        ({"centers": ["12"], "radii": [1]}, "must be a sequence"),
        ({"centers": [{1, 2}], "radii": [1]}, "must be a sequence"),
        ({"centers": [1, 2], "radii": [1, 1]}, "must be a sequence"),
        ({"centers": [[0]], "radii": {1}}, "must be a sequence"),
        ({"centers": [[0]], "radii": [1], "labels": ["a", "b"]}, "2 labels"),
    ],
)
def test_bad_input_names_its_cause(arguments, cause):
    with pytest.raises(InputError, match=cause):
        Balls(**arguments)


def test_balls_survive_pickling_and_repr():
    balls = Balls([[1, "5/2"]], ["1/3"], labels=["door"])
    assert pickle.loads(pickle.dumps(balls)).labels == ("door",)
    assert eval(repr(balls)) == balls


def test_changing_the_input_later_changes_nothing():
    centers = [[0, 0]]
    balls = Balls(centers, [1])
    centers[0][0] = 5
    chebball.solve(balls).certificate["problem"]["centers"][0][1] = 5
    assert balls.centers == ((0, 0),)
