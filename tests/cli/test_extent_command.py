"""`chebball extent` on one problem."""

from tests.support.commands import chebball

LENS = "x,y,r\n-3,0,5\n3,0,5\n"


def test_the_box_is_named_by_the_columns(tmp_path):
    done = chebball("extent", "-", "--certificate", tmp_path / "proof.json", stdin=LENS)
    lines = [" ".join(line.split()) for line in done.out.splitlines()]
    assert done.status == 0 and lines[1:6] == [
        "least x -2",
        "greatest x 2",
        "least y -4",
        "greatest y 4",
        "check verified by chebcheck",
    ]
    assert chebball("verify", "-", tmp_path / "proof.json", stdin=LENS).status == 0


def test_directions_in_json():
    done = chebball("extent", "-", "--direction", "1,0", "--direction", "2,1", "--json", "--digits", 4, stdin=LENS)
    assert [extent["direction"] for extent in done.json["extents"]] == [["1", "0"], ["2", "1"]]
    assert done.json["extents"][1]["least"] == {"lower": "-5.181", "upper": "-5.18", "exact": "6 - 5*sqrt(5)"}


def test_an_empty_region_has_a_conflict_and_no_extents():
    done = chebball("extent", "-", "--json", stdin=LENS.replace(",5", ",2"))
    assert (done.status, *map(done.json.get, ("extents", "conflict", "least_margin"))) == (0, None, [1, 2], "1")


def test_a_zero_direction_is_refused_by_its_place():
    done = chebball("extent", "-", "--direction", "1,0", "--direction", "0,0", stdin=LENS)
    assert done.status == 2 and "--direction number 2 is zero" in done.err
