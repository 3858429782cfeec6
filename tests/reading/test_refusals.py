"""Bad and ambiguous files are refused with the line and the cause."""

import gzip
import tracemalloc

import pytest

import chebball
from chebball._reading import limits
from chebball._reading.columns import tables
from chebball._reading.formats import json_problems

TABLES = {
    "empty file": ("", "no balls"),
    "only comments": ("# nothing\n", "no balls"),
    "only a header": ("x,y,r\n", "no balls"),
    "no header": ("0,0,6\n8,0,6\n", "line 1: no header"),
    "no header, a label like a column": ("x,0,0,6\nb,8,0,6\n", "line 1: no header"),
    "no radius": ("title\nx,y,size\n0,0,6\n", "line 2: no column is the radius"),
    "no coordinates": ("east,north,r\n0,0,6\n", "line 1: no column is a coordinate"),
    "z without y": ("x,z,r\n0,0,6\n", "coordinate y is missing"),
    "gap in the numbering": ("x1,x3,r\n0,0,6\n", "coordinate x2 is missing"),
    "numbered from zero": ("x0,x1,r\n0,0,6\n", "x0"),
    "x1 with y1": ("x1,y1,r\n0,0,6\n", "y1 could be a coordinate"),
    "two kinds of coordinates": ("x,x1,r\n0,0,6\n", "both 'x' and 'x1'"),
    "a coordinate twice": ("x,y,X,r\n0,0,0,6\n", "columns 1 and 3"),
    "two radii": ("x,r,range\n0,6,7\n", "line 1: both 'r' (column 2) and 'range' (column 3)"),
    "radius and square": ("x,r,r2\n0,6,36\n", "could be the radius"),
    "a radius in square metres": ("x,r (m²)\n0,36\n", "line 1: 'r (m²)' may be a radius or its square"),
    "a radius with a squared suffix": ("x,distance_m2\n0,36\n", "may be a radius or its square"),
    "a radius called squared": ("x,range (squared)\n0,36\n", "may be a radius or its square"),
    "r1 and r2": ("x,r1,r2\n0,6,7\n", "could be the radius"),
    "mixed units": ("x (px),y (px),range (mm)\n0,0,6\n", "'mm' cannot be converted to 'px'"),
    "mixed units in a row": ("x,y,r\nm,m,nm\n0,0,6\n", "the units are mixed"),
    "mixed units in a column": ("x,r,unit\n0,6,m\n1,6,ft\n", "line 3: the units are mixed"),
    "no length in a cell": ("x,r\n0,6 kg\n", "line 2: column 'r': '6 kg' is not a number"),
    "latitude alone": ("Latitude,range\n48.1,6\n", "longitude is missing"),
    "latitude in radians": ("lat (rad),lon (rad),range\n0.8,0.2,6\n", "must be in degrees"),
    "somebody's latitude": ("gps_lat,gps_lon,z,range\n48.1,11.5,3,6\n", "or to the target"),
    "degrees": ("x (deg),y (deg),r\n48.1,11.5,6\n", "an angle, and not a length"),
    "short row": ("x,y,r\n0,0,6\n8,6\n", "line 3: the row has 2 cells, but the header has 3"),
    "long row": ("x,y,r\n0,0,6\n8,0,6,5\n", "line 3: the row has 4 cells"),
    "a cell too many before an empty label": ("x,r,note\n0,6,a\n8,6,5,\n", "line 3: the row has 4 cells"),
    "header one short": ("x y r\n0 0 0 6\n1 8 0 6\n", "line 2: the row has 4 cells"),
    "empty cell": ("x,y,r\n0,,6\n", "line 2: column 'y': it is empty"),
    "empty cell between tabs": ("x\ty\tr\tid\n0\t\t6\t1\n", "line 2: column 'y': it is empty"),
    "negative radius": ("x,r\n0,6\n\n1,-0.5\n", "line 4: column 'r': '-0.5' is negative"),
    "nan": ("x,r\nNaN,6\n", "line 2: column 'x': 'NaN' is not a number"),
    "infinity": ("x,r\n0,inf\n", "not a number"),
    "underscore": ("x,r\n1_0,6\n", "not a number"),
    "mixed fraction": ("x,r\n1 2/3,6\n", "not a number"),
    "division by zero": ("x,r\n1/0,6\n", "divides by zero"),
    "spreadsheet error first in its row": ("x,y,r\n0,0,6\n#N/A,0,6\n", "line 3: column 'x': '#N/A' is not a number"),
    "spreadsheet errors all along a row": ("x,y,r\n0,0,6\n#REF!,#REF!,#REF!\n", "line 3: column 'x'"),
    "label or comment": ("name,x,r\na,0,6\n#2,1,6\n", "line 3: '#2' may start a comment or be a label"),
    "1,234": ("x;r\n1,234;6\n", "line 2: column 'x': '1,234' is ambiguous"),
    "1,234 in quotes": ('x,r\n"1,234",6\n', "'1,234' is ambiguous"),
    "1,234 among points": ("x\tr\n1,234\t6.5\n", "'1,234' is ambiguous"),
    "1.234 with semicolons": ("x;r\n1.234;6\n", "'1.234' is ambiguous"),
    "1.234 among commas": ("x;r\n1.234;6,5\n", "'1.234' is ambiguous"),
    "both decimal marks": ("x;r\n0.5;6\n0,5;6\n", "line 3: column 'x': '0,5' needs a decimal comma"),
    "odd grouping": ("x;r\n1,23,4;6\n", "not a number"),
    "lost quote": ('name,x,r\n"a,0,6\n"b",1,6\n', "line 2: a quoted cell does not end"),
    "ball above the header": ("0,0,6\nx,y,r\n8,0,6\n", "line 1: this looks like a ball"),
    "row of totals": ("name,x,r\na,1,6\nb,2,6\nTotal,3,12\n", "line 4: this row is the sum"),
    "another header midway": ("x,y,r\n0,0,6\ny,x,r\n1,2,6\n", "line 3"),
    "zero byte": ("x,r\n0,6\n\0\0\0", "line 3: a zero byte"),
    "undefined in cp1252": (b"x,r,name\n0,6,\x81\n", "line 2: the text is not utf-8 or cp1252"),
    "utf-16 cut off": ("x,r\n0,6\n".encode("utf-16")[:-1], "the text is not utf-16"),
    "compressed": (gzip.compress(b"x,r\n0,6\n", mtime=0), "compressed"),
    "spreadsheet": (b"PK\x03\x04", "save the table as CSV"),
}

JSON_PROBLEMS = {
    "cut off": ('{"centers": [[0]],\n"radii": [1', "line 2: not valid JSON"),
    "two problems": ('{"centers": [[0]], "radii": [1]}\n{}', "line 2: not valid JSON at character 1: more follows"),
    "an array": ("[[0, 0, 6]]", 'an object with "centers"'),
    "no radii": ('{"centers": [[0]]}', 'either "radii" or "radii_squared"'),
    "both radii": ('{"centers": [[0]], "radii": [1], "radii_squared": [1]}', "not both"),
    "a key twice": ('{"centers": [[0]], "radii": [1], "Radii": [2]}', "appears twice"),
    "no balls": ('{"centers": [], "radii": []}', "no balls"),
    "no coordinates": ('{"centers": [[]], "radii": [1]}', "ball 1 has 0 coordinates"),
    "flat centers": ('{"centers": [10, 11], "radii": [1, 1]}', "the center of ball 1 must be an array"),
    "mixed dimensions": ('{"centers": [[0, 0], [1]], "radii": [1, 1]}', "ball 2 has 1 coordinates"),
    "too few radii": ('{"centers": [[0], [1]], "radii": [1]}', '"radii" has 1 entries'),
    "negative": ('{"centers": [[0], [1]], "radii": [1, -1]}', "ball 2, in \"radii\": '-1' is negative"),
    "nan": ('{"centers": [[NaN]], "radii": [1]}', "'NaN' is not a number"),
    "null": ('{"centers": [[null]], "radii": [1]}', "null is not a number"),
    "boolean": ('{"centers": [[0]], "radii": [true]}', "true is not a number"),
    "empty string": ('{"centers": [[""]], "radii": [1]}', "it is empty"),
    "1,234": ('{"centers": [["1,234"]], "radii": [1]}', "is ambiguous"),
    "a bare number among decimal commas": ('{"centers": [["0,5"]], "radii": [1.234]}', "is ambiguous"),
    "odd labels": ('{"centers": [[0]], "radii": [1], "labels": [[]]}', '"labels" must hold'),
}


@pytest.mark.parametrize("defect", TABLES)
def test_a_bad_table(refusal, defect):
    contents, expected = TABLES[defect]
    assert expected in refusal(contents)


@pytest.mark.parametrize("defect", JSON_PROBLEMS)
def test_a_bad_json_problem(refusal, defect):
    contents, expected = JSON_PROBLEMS[defect]
    assert expected in refusal(contents)


@pytest.mark.parametrize(
    ("contents", "options", "expected"),
    [
        ("x,r2\n0,1\n", {"margin": 1}, "irrational"),
        ('{"centers": [[0]], "radii_squared": [1]}', {"margin": 1}, "irrational"),
        ("x,r\n0,1\n", {"margin": -2}, "plus the margin is negative"),
        ("x,r\n0,1\n", {"radius_column": "d"}, "no column is named 'd'"),
        ("x,r\n0,1\n", {"radius_column": "x"}, "two roles"),
        ("x,r,r\n0,1,2\n", {"radius_column": "r"}, "columns 2 and 3 are both named"),
        ("lat,x,r\n0,0,1\n", {"center_columns": "x,lat"}, "an angle, and not a length"),
        ("1,2,3\n4,5,6\n", {"center_columns": "1,2", "radius_column": "3"}, "no header"),
        ("a,b\n0,1\n", {"columns": "x,r"}, "line 1: column 'x': 'a' is not a number"),
        ("0,0,1\n", {"columns": "x,r"}, "--columns names 2"),
        ("x;r\n0,5;1\n", {"decimal": "point"}, "--decimal says a point"),
        ('{"centers": [[0]], "radii": [1]}', {"radius_column": "r"}, "no columns"),
        (b"x,r,n\n0,1,\xe9\n", {"encoding": "utf-8"}, "line 2: the text is not utf-8"),
    ],
)
def test_options_that_do_not_fit_the_file(refusal, contents, options, expected):
    assert expected in refusal(contents, **options)


@pytest.mark.parametrize("options", [{"encoding": "hex"}, {"encoding": "no"}, {"decimal": ";"}, {"skip_lines": -1}])
def test_bad_options(read, options):
    with pytest.raises(chebball.InputError):
        read("x,r\n0,1\n", **options)


def test_a_file_that_cannot_be_read(tmp_path):
    for path in (tmp_path, tmp_path / "missing.csv"):
        with pytest.raises(chebball.InputError, match="cannot be read"):
            chebball.read(path)


@pytest.mark.parametrize(
    ("contents", "expected"),
    [
        ("x,r\n1e999999999,1\n", "exponent"),
        ('{"centers": [[1e999999999]], "radii": [1]}', "exponent"),
        ("x,r\n" + "1" * 100_000 + ",1\n", "digits"),
        ('{"centers": [[' + "1" * 100_000 + ']], "radii": [1]}', "digits"),
        ('{"centers": ' + "[" * 100_000, "nested more than"),
        ("x,r\n0," + "1" * (limits.MAX_LINE_LENGTH + 1), "line 2: the line has more than"),
        ("," * 300_000 + "x\n", "columns"),
        ('{"centers": [[' + "0," * 100_000 + '0]], "radii": [1]}', "the dimension must be"),
    ],
    ids=["exponent", "json exponent", "digits", "json digits", "nesting", "line", "columns", "json dimension"],
)
def test_limits(refusal, contents, expected):
    assert expected in refusal(contents)


def test_the_limit_on_balls(read, refusal, monkeypatch):
    monkeypatch.setattr(tables, "MAX_BALLS", 40)
    monkeypatch.setattr(json_problems, "MAX_BALLS", 40)
    assert len(read("x,r\n" + "0,1\n\n" * 40)) == 40
    assert "more than 40 balls" in refusal("x,r\n" + "0,1\n" * 41)
    assert "more than 40 balls" in refusal('{"centers": [' + "[0]," * 100)


def test_a_file_past_the_limit_is_refused_unread(tmp_path):
    path = tmp_path / "huge.csv"
    with open(path, "wb") as file:
        file.truncate(limits.MAX_PROBLEM_BYTES + 1)
    tracemalloc.start()
    try:
        with pytest.raises(chebball.InputError, match="larger than 1 GiB"):
            chebball.read(path)
        assert tracemalloc.get_traced_memory()[1] < 2**23
    finally:
        tracemalloc.stop()


def test_long_numbers_within_the_limit_are_exact(read):
    assert read("x,r\n" + "9" * 5000 + ",1e-10000\n").centers[0][0] == 10**5000 - 1
