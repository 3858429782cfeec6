import pytest

from chebball._cli import logs
from chebball._reporting.track_plots import draw_track
from chebball._reporting.tracks import Stop, Track
from tests.support.commands import chebball

pytest.importorskip("matplotlib")


def drawn(axes, label):
    return [line.get_xydata().tolist() for line in axes.lines if line.get_label() == label]


def test_a_track_in_space_with_its_truth(tmp_path, monkeypatch):
    figures = []
    monkeypatch.setattr(logs, "save_picture", lambda figure, path: figures.append(figure))
    (truth := tmp_path / "truth.csv").write_text("t,x,y,z\n10,0,1,0\n12,0,3,0\n")
    log = (
        "t,rssi,anchor,x_m,y,z,r\n10,-60,door,-3,0,0,5\n10,-70,desk,3,0,0,5\n12,-61,door,-3,0,0,7\n13,0,door,-3,0,0,\n"
    )
    chebball("solve", "-", "--by", "t", "--jobs", 1, "--truth", truth, "--plot", tmp_path / "a.png", stdin=log)
    above, side, radii = figures[0].axes
    assert [(axes.get_xlabel(), axes.get_ylabel()) for axes in (above, side)] == [
        ("x (m)", "y (m)"),
        ("x (m)", "z (m)"),
    ]
    assert [(text.get_text(), *text.xy) for text in above.texts] == [("door", -3, 0), ("desk", 3, 0)]
    assert [(*circle.center, circle.radius) for circle in above.patches] == [(0, 0, 4), (-3, 0, 7)]
    assert drawn(above, "truth") == [[[0, 1], [0, 3]]]
    assert drawn(radii, "radius")[0][:2] == [[0, 4], [2, 7]] and drawn(radii, "error")[0][0] == [0, 1]
    assert drawn(radii, "no ball")[0][0][0] == 3 and radii.get_ylabel() == "radius (m)"


def test_a_few_huge_balls_and_far_anchors_do_not_set_the_scale():
    stops = [Stop(center=(x, 0), radius=1) for x in range(20)] + [Stop(center=(5e4, 0), radius=9e4)]
    figure = draw_track(Track(stops, {(0, 5): "a", (20, 5): "b", (9e4, 0): "c"}, ["x", "y"]))
    plan, radii = figure.axes
    assert -5 < plan.get_xlim()[0] < -1 and 20 < plan.get_xlim()[1] < 25
    assert radii.get_yscale() == "log" and "1 of the centers, 1 of the anchors" in figure.get_suptitle()


@pytest.mark.parametrize(("names", "panels"), [("x", 2), ("xy", 2), ("xyz", 3)])
def test_a_track_may_have_no_ball_and_several_targets(names, panels):
    assert len(draw_track(Track([Stop()], {}, list(names))).axes) == panels
    stops = [Stop(target, center=(0,) * len(names)) for target in "aba"]
    assert len(drawn(draw_track(Track(stops, {}, list(names))).axes[0], "centers of a")[0]) == 2
