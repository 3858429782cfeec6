"""Files as people save them give the balls of the clean file."""

import codecs
import csv
import io
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import chebball
from chebball._reading.formats import source
from tests.support import commands

BALLS = chebball.Balls([(0, "0.5"), ("8.125", -1), (4, 7)], radii=[6, "6.5", 7])
LABELS = ("Café", "desk", "hall")
TABLE = "anchor,x,y,r\nCafé,0,0.5,6\ndesk,8.125,-1,6.5\nhall,4,7,7\n"
HEADER, *ROWS = TABLE.splitlines()
BODY = "".join(row + "\n" for row in ROWS)
GERMAN = TABLE.replace(",", ";").replace(".", ",")
JSON = (
    '{\n"centers": [[0, 0.5], [8.125, -1], [4, 7]],\n"radii": [6, "6.5", 7],\n"labels": ["Café", "desk", "hall"]\n}\n'
)


def quoted(text, separator):
    return "".join(separator.join(f'"{cell}"' for cell in line.split(separator)) + "\n" for line in text.splitlines())


ANY_TEXT = {
    "clean": lambda text: text,
    "utf-8 mark": lambda text: codecs.BOM_UTF8 + text.encode(),
    "two marks": lambda text: 2 * codecs.BOM_UTF8 + text.encode(),
    **{
        f"{name} mark": lambda text, name=name: f"\ufeff{text}".encode(name)
        for name in ("utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be")
    },
    **{name: lambda text, name=name: text.encode(name) for name in ("utf-16-le", "utf-16-be", "utf-32-le", "cp1252")},
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "cr": lambda text: text.replace("\n", "\r"),
    "cr cr lf": lambda text: text.replace("\n", "\r\r\n"),
    "mixed line ends": lambda text: text.replace("\n", "\r\n", 1).replace("5\n", "5\r"),
    "no last line end": lambda text: text.rstrip(),
    "ctrl-z": lambda text: text + "\x1a",
    "blank lines": lambda text: "\n \n" + text.replace("\n", "\n\t\n\n"),
    "unicode minus": lambda text: text.replace("-", "\N{MINUS SIGN}"),
    "padding": lambda text: text.replace(",", " ,  ").replace("\n", " \n "),
    "no-break padding": lambda text: text.replace(",", ",\N{NO-BREAK SPACE}"),
    "hash comments": lambda text: '# from "the survey, 2 days\n' + text.replace("\n", "\n  # checked\n"),
    "slash comments": lambda text: "// x y r\n" + text.replace("\n", "\n// checked\n"),
}

TABLES = {
    "semicolons": TABLE.replace(",", ";"),
    "decimal commas": GERMAN,
    "decimal commas and tabs": GERMAN.replace(";", "\t"),
    "decimal commas and spaces": GERMAN.replace(";", " "),
    "decimal commas in quotes": quoted(GERMAN, ";").replace(";", ","),
    "sep line": "sep=;\n" + GERMAN,
    "sep line in quotes": '"SEP=,"\n' + TABLE,
    "sep line with a tab": "sep=\t\n" + TABLE.replace(",", "\t"),
    "sep line with another mark": "sep=:\n" + TABLE.replace(",", ":"),
    "tabs": TABLE.replace(",", "\t"),
    "tabs that align": "anchor\tx\t\ty\tr\nCafé\t0\t\t0.5\t6\ndesk\t8.125\t-1\t6.5\nhall\t\t\t4\t7\t7\n",
    "spaces": TABLE.replace(",", "   "),
    "spaces and quotes": quoted(TABLE, ",").replace(",", "  "),
    "bars": TABLE.replace(",", "|"),
    "markdown": "".join(f"| {line.replace(',', ' | ')} |\n" for line in [HEADER, "---,--:,---,---", *ROWS]),
    "quotes": quoted(TABLE, ","),
    "padded quotes": quoted(TABLE, ",").replace(",", " , "),
    "unnamed index": f",{HEADER}\n" + "".join(f"{index},{row}\n" for index, row in enumerate(ROWS)),
    "index saved twice": f"Unnamed: 0,{HEADER}\n" + "".join(f"{index},{row}\n" for index, row in enumerate(ROWS)),
    "index named #": f"#,{HEADER}\n" + "".join(f"{index},{row}\n" for index, row in enumerate(ROWS)),
    "unnamed labels": ",x,y,r\n" + BODY,
    "letter case": "Anchor,X,Y,RADIUS\n" + BODY,
    "numbered": "anchor,x1,X_2,distance\n" + BODY,
    "column order": "r,y,anchor,x\n6,0.5,Café,0\n6.5,-1,desk,8.125\n7,7,hall,4\n",
    "one unit": "anchor,x,y,range (m)\n" + BODY,
    "units": "anchor,x [m],y/m,Range(metres)\n" + BODY,
    "units after an underscore": "anchor,x_mm,y_mm,range in mm\n" + BODY,
    "units and spaces": "anchor x (m) y (m) range (m)\n" + BODY.replace(",", " "),
    "row of units": f"{HEADER}\n,m,m,(m)\n{BODY}",
    "column of units": f"{HEADER},unit\n" + BODY.replace("\n", ",m\n"),
    "squared": "anchor,x (m),y (m),r² (m²)\nCafé,0,0.5,36\ndesk,8.125,-1,42.25\nhall,4,7,49\n",
    "title": "Survey of 12 May, 2024\n\n" + TABLE,
    "title with cells": "Survey;;;\nRooms;2;3;\n;;;\n" + GERMAN,
    "title that names columns": "Table of x and y with range\n" + TABLE,
    "title with a lone quote": '"Survey, 5 rooms\n' + TABLE,
    "title in braces": "{draft}\n" + TABLE,
    "header as a comment": "# " + TABLE.replace(",", " "),
    "comment that names columns": f"{HEADER}\n# x y r in metres\n{BODY}",
    "row commented out": TABLE + "# roof,1,1,1\n",
    "rows of separators": TABLE.replace("\n", "\n,,,\n"),
    "trailing separators": TABLE.replace("\n", ",\n"),
    "trailing separators in rows": f"{HEADER}\n" + BODY.replace("\n", ",,\n"),
    "trailing separator in the header": f"{HEADER},\n{BODY}",
    "header repeated": f"{HEADER}\n{ROWS[0]}\n\ufeff{HEADER}\n{ROWS[1]}\n{ROWS[2]}\n",
    "forms of numbers": "anchor,x,y,r\nCafé,-0,.5,6.\ndesk,65/8,-1e0,+6.5\nhall,04,700E-2,7.000\n",
}

JSON_PROBLEMS = {
    "one line": JSON.replace("\n", ""),
    "letter case": JSON.replace("centers", "Centers").replace("radii", " RADII "),
    "padded strings": JSON.replace('"6.5"', '" 6.5 "'),
    "minus in a string": JSON.replace("-1", '"\N{MINUS SIGN}1"'),
    "decimal commas": JSON.replace("0.5", '"0,5"').replace("8.125", '"8,125"').replace("6.5", "6,5"),
    "other keys": JSON.replace("{", '{"name": "room #2 // [[", "notes": {"a": [1]},'),
    "squared": JSON.replace('"radii": [6, "6.5", 7]', '"radii_squared": [36, "169/4", 4.9e1]'),
}


@pytest.mark.parametrize("text", [TABLE, JSON], ids=["table", "json"])
@pytest.mark.parametrize("spelling", ANY_TEXT)
def test_a_spelling_of_any_text(read, text, spelling):
    balls = read(ANY_TEXT[spelling](text))
    assert (balls, balls.labels) == (BALLS, LABELS)


@pytest.mark.parametrize("spelling", TABLES)
def test_a_spelling_of_a_table(read, spelling):
    balls = read(TABLES[spelling])
    assert (balls, balls.labels) == (BALLS, LABELS)


@pytest.mark.parametrize("spelling", JSON_PROBLEMS)
def test_a_spelling_of_json(read, spelling):
    balls = read(JSON_PROBLEMS[spelling])
    assert (balls, balls.labels) == (BALLS, LABELS)


@pytest.mark.parametrize("spelling", ANY_TEXT)
def test_a_spelling_of_a_log_on_standard_input(spelling):
    log = f"fix,{HEADER}\n" + "".join(f"{fix},{row}\n" for fix in "12" for row in ROWS)
    clean, done = (
        commands.chebball("solve", "-", "--by", "fix", "--jobs", 1, "--no-check", stdin=contents)
        for contents in (log, ANY_TEXT[spelling](log))
    )
    assert (done.status, done.out) == (0, clean.out)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_characters_and_line_ends_may_straddle_chunks(read, monkeypatch, encoding):
    monkeypatch.setattr(source, "_CHUNK", 3)
    balls = read(TABLE.replace("\n", "\r\n").encode(encoding))
    assert (balls, balls.labels) == (BALLS, LABELS)


def test_a_legacy_byte_far_down_decides_the_encoding(read):
    assert read(("x,r,name\n" + f"0,1,{'a' * 1000}\n" * 600 + "0,1,é\n").encode("cp1252")).labels[-1] == "é"


@pytest.mark.parametrize("text", [TABLE, JSON], ids=["table", "json"])
@pytest.mark.parametrize(("encoding", "label"), [("cp1251", "дверь"), ("shift_jis", "表"), ("utf-16", "é")])
def test_a_named_encoding(read, text, encoding, label):
    assert read(text.replace("Café", label).encode(encoding), encoding=encoding).labels[0] == label


@pytest.mark.parametrize(
    ("contents", "options"),
    [
        (BODY, {"columns": ["anchor", "x", "y", "r"]}),
        (GERMAN.split("\n", 1)[1], {"columns": "anchor,x,y,r"}),
        ("a title\nname,0,1,2\n" + BODY, {"columns": "anchor,x,y,r", "skip_lines": 2}),
        ("Site\nanchor,East (m),North,d\n" + BODY, {"center_columns": ["east", "north"], "radius_column": "D"}),
        (f"{HEADER},range\n" + BODY.replace("\n", ",1\n"), {"radius_column": "r", "label_columns": ["anchor"]}),
        (TABLE + "#roof,1,1,1\n", {"comment": "#"}),
        (TABLE + "! roof\n", {"comment": "!"}),
        (TABLE.replace(",", "|"), {"separator": "bar"}),
    ],
)
def test_options_say_what_the_file_does_not(read, contents, options):
    balls = read(contents, **options)
    assert (balls, balls.labels) == (BALLS, LABELS)


@pytest.mark.parametrize(
    ("cells", "options", "value"),
    [
        ("1,234;0,5", {}, "1.234"),
        ("1.234;0.5", {}, "1.234"),
        ("1,234;1", {"decimal": "comma"}, "1.234"),
        ("1,234;1", {"decimal": "point"}, 1234),
        ("1.234;1", {"decimal": "comma"}, 1234),
        ("1.234,5;1", {}, "1234.5"),
        ("-1,234,567;1", {}, -1234567),
        ("1'234.5;1", {}, "1234.5"),
        ("1\N{NARROW NO-BREAK SPACE}234,5;1", {}, "1234.5"),
        ("0,123;1", {}, "0.123"),
        ("1,5e3;1", {}, 1500),
    ],
)
def test_decimal_marks_and_thousands(read, cells, options, value):
    assert read(f"x;r\n{cells}\n", **options).centers == ((Fraction(value),),)


def test_labels_that_look_like_something_else(read):
    balls = read('name,x,r\nx,0,1\nrange,1,2\n"#3",2,3\n"a, ""b""\nc",3,4\nTotal,4,5\n')
    assert balls.labels == ("x", "range", "#3", 'a, "b"\nc', "Total")
    assert read("name,x,r\n#1,0,1\n", comment="none").labels == ("#1",)
    assert read("axis,kind,x,r\nx,range,0,1\n").labels == ("x range",)
    assert read("id,x,r,room\n7,0,1,hall\n").labels == ("7 hall",)


def test_a_radius_is_judged_only_with_its_margin(read):
    assert read("x,r\n0,-1\n", margin="1.5").radii == (Fraction(1, 2),)
    assert read('{"centers": [[0]], "radii": [-1]}', margin=1).radii == (0,)


_DECIMALS = st.decimals(-2000, 2000, places=3).map(lambda value: format(value.normalize(), "f"))


@settings(derandomize=True, max_examples=150, deadline=None, database=None)
@given(
    rows=st.lists(st.tuples(st.text('ab #%/,;."|1', max_size=5), _DECIMALS, _DECIMALS), min_size=1, max_size=4),
    separator=st.sampled_from(",;\t|"),
    mark=st.sampled_from(".,"),
)
def test_a_spreadsheet_export_is_read_rightly_or_refused(tmp_path_factory, rows, separator, mark):
    text = io.StringIO()
    writer = csv.writer(text, delimiter=separator)
    writer.writerow(["name", "x", "r"])
    writer.writerows([f"a{label}", x.replace(".", mark), r.lstrip("-").replace(".", mark)] for label, x, r in rows)
    path = tmp_path_factory.getbasetemp() / "export.csv"
    path.write_text(text.getvalue())
    expected = chebball.Balls([[x] for _, x, _ in rows], [r.lstrip("-") for _, _, r in rows])
    assert chebball.read(path, decimal=mark) == expected
    try:
        assert chebball.read(path) == expected
    except chebball.InputError as error:
        assert "is ambiguous" in str(error)
