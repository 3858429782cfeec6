"""Spreadsheets, JSON records, DataFrames and tables of points."""

import datetime
import io
import json
import zipfile

import numpy as np
import openpyxl
import pytest

import chebball
from chebball._reading import limits
from chebball._reading.formats import source
from tests.support import commands

BALLS = chebball.Balls([(0, "0.1"), ("8.125", -1)], [6, "6.5"])
ROWS = [["anchor", "x", "y", "r"], ["a, b", 0, 0.1, 6], ["café", 8.125, -1, 6.5]]
RECORDS = [dict(zip(ROWS[0], row)) for row in ROWS[1:]]
LABELS = ("a, b", "café")


def workbook(**sheets):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(saved)
    return saved.getvalue()


def archive(members, start=None):
    """A zip file, or the one given with some of its members changed."""
    saved = io.BytesIO()
    with zipfile.ZipFile(saved, "w", zipfile.ZIP_DEFLATED) as new:
        old = zipfile.ZipFile(io.BytesIO(start)) if start else None
        for name in {*members, *(old.namelist() if old else ())}:
            contents = old.read(name) if old and name in old.namelist() else b""
            new.writestr(name, members.get(name, bytes)(contents))
    return saved.getvalue()


def test_the_first_sheet_with_a_table_is_read(read, refusal):
    other = [["x", "r"], [1, 2]]
    book = workbook(
        Notes=[["Ranges in the hall"]], Empty=[], Data=[["Title"], [], *([None, *row] for row in ROWS)], B=other
    )
    balls = read(book)
    assert (balls, balls.labels) == (BALLS, LABELS)
    assert read(book, decimal="comma") == BALLS
    assert read(book, sheet="b").centers == ((1,),)
    assert "the sheets are 'Notes', 'Empty'" in refusal(book, sheet="C")
    assert "could be the radius" in refusal(workbook(A=[["x", "r", "range"], [0, 1, 2]], B=other))
    assert "sheet 'A', line 4: column 'r'" in refusal(workbook(A=[*other, [], [1, "#DIV/0!"]]))
    assert "no sheet" in refusal("x,r\n0,1\n", sheet="A")


def test_a_log_and_its_anchors_in_one_workbook(tmp_path):
    times = [datetime.datetime(2024, 1, 2, 3, 4, 5, 1000 * milliseconds) for milliseconds in (0, 100, 700)]
    log = [["time", "anchor", "range"], *zip(times, [1, 2, 3], [5, 5, 1])]
    path = tmp_path / "site.xlsx"
    path.write_bytes(workbook(Anchors=[["id", "x", "y"], [1, -3, 0], [2, 3, 0], [3, 0, 0]], Log=log))
    done = commands.chebball("solve", path, "--anchors", path, "--time", "time", "--window", 0.5, "--jobs", 1, "--json")
    expected = [("2024-01-02 03:04:05", "4"), ("2024-01-02 03:04:05.700", "1")]
    assert [(row["group"], row["radius"]) for row in done.json_lines] == expected


def test_a_sheet_that_misstates_its_size_loses_no_row(read):
    change = {"xl/worksheets/sheet1.xml": lambda text: text.replace(b'ref="A1:D3"', b'ref="A1:D2"')}
    assert read(archive(change, workbook(A=ROWS))) == BALLS


def test_limits_on_spreadsheets(refusal, monkeypatch):
    book, sheet = workbook(A=ROWS), "xl/worksheets/sheet1.xml"
    with monkeypatch.context() as patch:
        patch.delattr(openpyxl, "load_workbook")  # the directory of the archive is enough
        assert "unpacks to 20 MiB" in refusal(archive({sheet: lambda text: text + b" " * 20 * 2**20}, book))
    monkeypatch.setattr(limits, "MAX_SHEET_ROWS", 1000)
    assert "1,000 rows" in refusal(archive({sheet: lambda text: text.replace(b'r="3"', b'r="99999999999"')}, book))
    monkeypatch.setattr(limits, "MAX_SHEET_CELLS", 20_000)
    assert "20,000 cells" in refusal(archive({sheet: lambda text: text.replace(b'r="D2"', b'r="XFD2"')}, book))
    assert "damaged" in refusal(archive({sheet: lambda text: text[:-40]}, book))
    assert "damaged" in refusal(book[:-40])


def saved_by(save):
    file = io.BytesIO()
    save(file, np.eye(3))
    return file.getvalue()


@pytest.mark.parametrize(
    ("contents", "expected"),
    [
        (saved_by(np.save), "(.npy)"),
        (saved_by(np.savez), "(.npz)"),
        (b"MATLAB 5.0 MAT-file, Platform: posix\0\1IM", "(.mat)"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1\0\0", "(.xls)"),
        (archive({"log.csv": lambda _: b"x,r\n0,1\n"}), "a zip archive; unpack it"),
        (archive({}), "a zip archive; unpack it"),
        (archive({"content.xml": bytes}), "(.ods)"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_other_files_are_named_for_what_they_are(refusal, contents, expected):
    message = refusal(contents)
    assert expected in message and "encoding" not in message


JSON_TEXTS = {
    "a list": json.dumps(RECORDS),
    "an indented list": json.dumps(RECORDS, indent=2),
    "lines": "".join(json.dumps(record) + "\n" for record in RECORDS),
    "comments": "// {\n[ # }\n" + ", // ]\n".join(map(json.dumps, RECORDS)) + "]",
    "keys in any order": json.dumps([RECORDS[0], {key.upper(): RECORDS[1][key] for key in reversed(ROWS[0])}]),
    "a list under a key": json.dumps({"balls": RECORDS}),
    "centers": json.dumps([{"name": name, "center": [x, y], "radius": r} for name, x, y, r in ROWS[1:]]),
    "objects": json.dumps([{"anchor": {"id": name, "x": x, "y": y}, "dist": r} for name, x, y, r in ROWS[1:]]),
}


@pytest.mark.parametrize("chunk", [16, 2**18])
@pytest.mark.parametrize("form", JSON_TEXTS)
def test_json_records(read, monkeypatch, form, chunk):
    monkeypatch.setattr(source, "_CHUNK", chunk)
    balls = read(JSON_TEXTS[form])
    assert (balls, balls.labels) == (BALLS, LABELS)


def test_a_json_problem_may_start_with_long_labels(read, monkeypatch):
    monkeypatch.setattr(source, "_CHUNK", 16)
    assert read(json.dumps({"labels": ["a" * 99], "centers": [[1]], "radii": [2]})).radii == (2,)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ('{"x": 0, "r": 1}\n\n{"x": 1}\n', "line 3: column 'r': it is empty"),
        ('{"x": 0, "r": 1}\n{"x": 1, "r"', "line 2: not valid JSON: the file ends inside a record"),
        ('[{"x": 0, "r": 1},\n', "the file ends inside the list"),
        ('[{"x": 0, "r": 1},\n 5]', "line 2: not valid JSON: '5]' is not a record"),
        ('[{"x": 0,\n "r": 1 2}]', "line 2: not valid JSON at"),
        ('[{"x": 0, "X": 1, "r": 1}]', "appears twice"),
        ('[{"a": 0}]', "no column is a coordinate"),
        (json.dumps([{str(key): 1} for key in range(limits.MAX_KEYS + 1)]), "different keys"),
    ],
    ids=lambda text: text[:20],
)
def test_bad_json_records(refusal, text, expected):
    assert expected in refusal(text)


def test_a_log_of_records_with_the_ranges_of_a_fix_inside(tmp_path):
    (anchors := tmp_path / "anchors.json").write_text('[{"id": "#a", "x": -3, "y": 0}, {"id": "b", "x": 3, "y": 0}]')
    for ranges in ({"#a": 5, "b": 5}, [{"anchor": "#a", "range": 5}, {"anchor": "b", "range": 5}]):
        log = json.dumps({"t": 7, "ranges": ranges})
        done = commands.chebball("solve", "-", "--anchors", anchors, "--by", "t", "--json", stdin=log)
        assert (done.json["group"], done.json["radius"]) == ("7", "4")


def test_a_data_frame_is_read_as_its_table():
    pandas = pytest.importorskip("pandas")
    frame = pandas.DataFrame(RECORDS)
    for same in (frame, frame.set_index("anchor"), frame.astype({"y": "float32"})):
        balls = chebball.read(same)
        assert (balls, balls.labels) == (BALLS, LABELS)
    assert chebball.read(frame[["x", "y", "r"]][::-1]).labels is None
    assert chebball.read(frame[["anchor", "r"]], anchors=frame[["anchor", "x", "y"]]) == BALLS
    assert chebball.read(pandas.DataFrame([row[1:] for row in ROWS[1:]]), columns="x,y,r") == BALLS
    with pytest.raises(chebball.InputError, match="the DataFrame, line 3: column 'r': it is empty"):
        chebball.read(frame.assign(r=[1, None]))
    with pytest.raises(chebball.InputError, match="not as ndarray"):
        chebball.read(frame.to_numpy())


@pytest.mark.parametrize(
    "text",
    [
        "name,x,y\na,-3,0\nb,3,0\n",
        "x\n-3\n3\n",
        '{"points": [[-3], [3]]}',
        "[[-3, 1], [3, 1]]",
        '[{"x": -3}, {"x": 3}]',
    ],
)
def test_points_are_read_by_miniball_and_by_verify(tmp_path, text):
    proof = tmp_path / "proof.json"
    assert commands.chebball("miniball", "-", "--json", "--certificate", proof, stdin=text).json["radius"] == "3"
    assert commands.chebball("verify", "-", proof, stdin=text).status == 0
    assert commands.chebball("verify", "-", proof, stdin=text.replace("-3", "-4")).status == 1


def test_balls_are_not_taken_for_points():
    assert "points have no radius" in commands.chebball("miniball", "-", stdin="x,y,r\n0,0,1\n").err
    assert commands.chebball("miniball", "-", "--center-columns", "x,y", stdin="x,y,r\n0,0,1\n").status == 0


def test_a_formula_with_no_saved_value_is_not_a_missing_range(refusal):
    assert "a formula with no saved value" in refusal(workbook(a=[["x", "r"], [0, 5], [1, "=2+3"]]), missing="nan")


def test_a_frame_keeps_every_digit_of_its_numbers():
    pandas, sympy = map(pytest.importorskip, ("pandas", "sympy"))
    third, root = sympy.Float(1, 40) / 3, chebball.Balls([["sqrt(2)"]], 1).centers[0][0]
    frame = pandas.DataFrame({"x": [third, root, 0.1], "r": [1, 2, 3]})
    assert chebball.read(frame) == chebball.Balls([[third], [root], ["0.1"]], [1, 2, 3])
    assert frame["x"][0] is third
    with pytest.raises(chebball.InputError, match=r"give such numbers to chebball\.Balls"):
        chebball.read(pandas.DataFrame({"x": [sympy.CRootOf("x**3 - x - 1", 0)], "r": [1]}))
