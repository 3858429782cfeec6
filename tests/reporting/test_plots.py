import math
import sys

import numpy as np
import pytest

from chebball import Balls, InputError, certify, certify_miniball, extent, farthest, miniball, relax, solve
from chebball._reporting.plots import plot
from tests.support.commands import chebball
from tests.support.regions import REGIONS, region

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


def shaded(axes):
    """The area and the middle of each piece that is shaded, the largest first. A hole has a negative area."""
    pieces = []
    for corners in axes.collections[0].get_paths()[0].to_polygons():
        (x, y), (next_x, next_y) = corners.T, np.roll(corners, -1, axis=0).T
        pieces.append(((x * next_y - y * next_x).sum() / 2, tuple((corners.min(axis=0) + corners.max(axis=0)) / 2)))
    return sorted(pieces, reverse=True)


@pytest.mark.parametrize("shift", [0, 10**30])
def test_a_region_is_shaded_without_its_holes_and_what_halfspaces_cut_off(shift):
    balls = Balls([(shift, 0), (shift + 1, -2)], [5, 20], inner_radii=[0, 1], halfspaces=([(0, 1)], [0]))
    for result in solve(balls), extent(balls), farthest(balls, (shift, 1)), certify(balls, (shift, 0), 1):
        (axes,) = plot(result).axes
        assert [area for area, _ in shaded(axes)] == pytest.approx([25 * math.pi / 2, -math.pi], rel=0.03)
        assert drawn(axes, "holes") and drawn(axes, "half-spaces")


def test_every_piece_is_shaded_even_if_it_is_a_point():
    (axes,) = plot(solve(Balls([(0, 0), (6, 0)], 5, inner_radii=5))).axes
    assert sorted(middle for _, middle in shaded(axes)) == [pytest.approx((3, y), abs=0.05) for y in (-4, 4)]


def test_the_projections_of_an_arc_in_space_show_the_arc():
    circle = Balls([(0, 0, 0), (8, 0, 0)], 5, inner_radii=5, box=[(None, None), (None, None), (0, None)])
    corners = plot(solve(circle)).axes[2].collections[0].get_paths()[0].vertices
    assert np.linalg.norm(corners, axis=1) == pytest.approx(3, abs=0.05) and corners[:, 1].min() > -0.05
    assert np.ptp(corners[:, 0]) == pytest.approx(6, abs=0.1)


@pytest.mark.parametrize(
    "name", [name for name, case in REGIONS.items() if len(case["problem"]["centers"][0]) <= 2][::5]
)
def test_regions_of_every_kind_have_a_picture(name):
    result = solve(region(name))
    axes = plot(result).axes[0]
    assert bool(axes.collections or drawn(axes, "intersection")) == (result.status == "optimal")


@pytest.mark.parametrize("dimension", [1, 2, 3])
def test_points_are_drawn_with_their_ball_or_a_claimed_one(dimension):
    points = np.random.default_rng(0).normal(size=(150, dimension))
    for result, label in (miniball(points), "support"), (certify_miniball(points, [0] * dimension, 1), "witness"):
        axes = plot(result).axes[0]
        assert drawn(axes, "points")[0].get_xdata() == pytest.approx(points[:, 0]) and drawn(axes, label)
        assert axes.get_xlim()[0] < points[:, 0].min() and points[:, 0].max() < axes.get_xlim()[1]
    assert drawn(plot(miniball(points[:1])).axes[0], "points")


def test_the_command_draws_an_extent(tmp_path):
    done = chebball("extent", "-", "--plot", tmp_path / "box.svg", stdin="x,y,r\n0,0,6\n8,0,6\n")
    assert done.status == 0 and "extreme points" in (tmp_path / "box.svg").read_text()
