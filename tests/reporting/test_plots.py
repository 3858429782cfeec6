import math
import sys

import numpy as np
import pytest

from chebball import Balls, InputError, certify, farthest, relax, solve
from chebball._reporting.plots import plot
from tests.support.commands import chebball

pytest.importorskip("matplotlib")

CENTERS = [(0, 0), (8, 0), (4, 7)]


def drawn(axes, label):
    return [artist for artist in (*axes.lines, *axes.patches) if artist.get_label() == label]


def test_the_plane_shows_the_answer_up_close():
    result = solve(Balls(CENTERS, [6, 6, 6], labels=["door", "desk", "hall"]))
    (axes,) = plot(result).axes
    center, radius = np.array(result.center, dtype=float), float(result.radius)
    assert np.linalg.norm(drawn(axes, "enclosing ball")[0].get_xydata() - center, axis=1) == pytest.approx(radius)
    assert drawn(axes, "support")[0].get_xydata() == pytest.approx(np.array(result.support, dtype=float))
    region = drawn(axes, "intersection")[0].get_xy()
    assert np.linalg.norm(region[:, None] - np.array(CENTERS), axis=2).max(axis=1) == pytest.approx(6)
    circles = [line.get_xydata() for line in drawn(axes, "given balls")]
    assert all(any(np.allclose(np.linalg.norm(points - c, axis=1), 6) for points in circles) for c in CENTERS)
    assert 2 * radius < np.ptp(axes.get_xlim()) < 4 * radius
    assert {text.get_text() for text in axes.texts} == {"door", "desk", "hall"}


def test_space_shows_three_projections_even_of_a_thin_lens():
    figure = plot(solve(Balls([(0, 0, 0), ("9.9999", 0, 0)], [5, 5])))
    assert [axes.get_xlabel() + axes.get_ylabel() for axes in figure.axes] == ["xy", "xz", "yz"]
    rim = drawn(figure.axes[2], "intersection")[0].get_xy()
    assert np.linalg.norm(rim, axis=1) == pytest.approx(math.sqrt(25 - 4.99995**2), rel=0.01)


@pytest.mark.parametrize(
    ("shift", "scale", "label"), [(10**30, 1, "x − 1"), (0, 10**400, "in units of 1e400")], ids=["far", "huge"]
)
def test_numbers_beyond_a_double_keep_their_shape(shift, scale, label):
    balls = Balls([(x * scale + shift, y * scale) for x, y in CENTERS], [6 * scale] * 3)
    (axes,) = plot(solve(balls)).axes
    assert label in axes.get_xlabel()
    assert np.ptp(drawn(axes, "intersection")[0].get_xy()[:, 1]) == pytest.approx(math.sqrt(20) - 1, rel=1e-3)


@pytest.mark.parametrize("dimension", [1, 2, 3])
@pytest.mark.parametrize(
    ("radii", "label"), [([1, 1], "in conflict"), ([2, 2], "center"), ([0, 9], "center"), ([3, 3], "intersection")]
)
def test_every_status_has_a_picture(dimension, radii, label):
    figure = plot(solve(Balls([[0] * dimension, [4] + [0] * (dimension - 1)], radii)))
    assert drawn(figure.axes[0], label)


@pytest.mark.parametrize("origin", [(9, 3), (10**6, 3)])
def test_the_farthest_point_is_on_the_circle_about_the_origin(origin):
    result = farthest(Balls(CENTERS, [6, 6, 6]), origin)
    (axes,) = plot(result).axes
    assert drawn(axes, "farthest point")[0].get_xydata()[0] == pytest.approx(np.array(result.point, dtype=float))
    circle = drawn(axes, "enclosing ball")[0].get_xydata()
    assert np.linalg.norm(circle - origin, axis=1) == pytest.approx(float(result.distance), abs=1e-6)
    assert np.ptp(axes.get_xlim()) < 25


def test_a_refuted_claim_is_drawn_with_its_witness():
    result = certify(Balls(CENTERS, [6, 6, 6]), (4, 2), 2)
    (axes,) = plot(result).axes
    assert drawn(axes, "witness")[0].get_xydata()[0] == pytest.approx(np.array(result.witness, dtype=float))
    assert np.linalg.norm(drawn(axes, "claimed ball")[0].get_xydata() - (4, 2), axis=1) == pytest.approx(2)


@pytest.mark.parametrize(("dimension", "radius"), [(1, 3), (2, 1), (2, 2), (3, 3)])
def test_the_commands_draw_a_farthest_point_and_a_verdict(tmp_path, dimension, radius):
    zeros = ",0" * (dimension - 1)
    table = f"{','.join('xyz'[:dimension])},r\n0{zeros},{radius}\n4{zeros},{radius}\n"
    for question in (
        ["farthest", "-", "--from", f"2{zeros}"],
        ["certify", "-", "--center", f"3{zeros}", "--radius", 0],
    ):
        done = chebball(*question, "--plot", picture := tmp_path / f"{question[0]}.svg", stdin=table)
        assert done.status in (0, 1) and picture.read_bytes().startswith(b"<?xml")


@pytest.mark.parametrize(
    ("name", "start", "options"),
    [("a.png", b"\x89PNG", []), ("a.PDF", b"%PDF", []), ("a.svg", b"<?xml", ["--by", "fix"])],
)
def test_the_formats_and_labels_that_look_like_markup(tmp_path, name, start, options):
    table = "fix,anchor,x ($\\oops$),y,r\n1,$\\frac{$,0,0,6\n1,\x1b表<b>,8,0,6\n"
    done = chebball("solve", "-", "--plot", tmp_path / name, *options, stdin=table)
    assert done.status == 0
    assert (tmp_path / name).read_bytes().startswith(start)


def test_a_notebook_can_show_the_figure():
    assert plot(solve(Balls([[0]], [1])))._repr_png_().startswith(b"\x89PNG")


def test_what_cannot_be_drawn_is_refused(tmp_path, monkeypatch):
    with pytest.raises(InputError, match="result of solve"):
        plot(relax(Balls([[0]], [1])))
    done = chebball("solve", "-", "--plot", tmp_path / "a.png", stdin="x1,x2,x3,x4,r\n0,0,0,0,1\n")
    assert (done.status, done.out) == (2, "")
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    assert "pip install matplotlib" in chebball("solve", "-", "--plot", tmp_path / "a.png", stdin="x,r\n0,1\n").err
