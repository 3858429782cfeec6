"""Common names, units of length, degrees and expressions, and the tables that once were misread in silence."""

import warnings
from fractions import Fraction

import pytest

import chebball
from chebball._balls import labels_as_read
from chebball._reading.columns.labels import short_label
from tests.support import commands

BALLS = chebball.Balls([(0, 0), (8, 0)], [6, "6.5"])


def solve(text, *options):
    return commands.chebball("solve", "-", *options, stdin=text)


@pytest.mark.parametrize(
    "header",
    [
        "x,y,dist",
        "anchor_x,anchor_y,Measured Range",
        "AnchorX,AnchorY,rangeRaw",
        "x_beacon,y_beacon,distances",
        "ap.pos.x,ap.pos.y,r",
        "centre_x,centre_y,radius",
        "posX,posY,range",
        "#x y range",
    ],
)
def test_common_names(read, header):
    assert read(f"{header}\n0,0,6\n8,0,6.5\n") == BALLS


@pytest.mark.parametrize("others", ["lat,lon", "height,alt", "dist,distanceMm", "center_x,center_y", "tag_x,tag_y"])
def test_a_new_name_takes_no_role_from_a_released_one(read, others):
    balls = read(f"x,y,r,{others}\n0,0,6,1,2\n8,0,6.5,3,4\n")
    assert (balls, balls.labels) == (BALLS, ("1 2", "3 4"))


@pytest.mark.parametrize("names", ["anchor_x,anchor_y", "AnchorX,AnchorY", "x_anchor,y_anchor"])
def test_beside_the_anchors_x_and_y_are_the_target(read, names):
    table = f"x,y,{names},range\n3,1,0,0,6\n3,1,8,0,6.5\n"
    assert read(table) == BALLS
    assert "--center-columns" in solve(table).out
    with pytest.warns(UserWarning, match="one center"):
        assert read(table, center_columns="x,y").centers == ((3, 1), (3, 1))


@pytest.mark.parametrize("names", ["beacon x,beacon y", "ap_x,ap_y", "station_x,station_y"])
def test_beside_other_names_x_and_y_stay_the_center_with_a_note(read, names):
    table = f"x,y,{names},range\n0,0,1,1,6\n8,0,2,2,6.5\n"
    assert f"{names.split(',')[0]!r} is not used" in solve(table).out
    assert read(table) == BALLS


def test_balls_around_one_point_are_remarked_on_whatever_the_names():
    assert "all the balls have one center" in solve("x,y,ax,ay,range\n3,1,0,0,6\n3,1,8,0,6.5\n").out


@pytest.mark.parametrize(
    ("table", "options"),
    [
        ("x_m,y_m,distanceMm\n0,0,6000\n8,0,6500", {"radius_column": "distanceMm"}),
        ("x_m,y_m,distanceMm\n0,0,6000\n8,0,6500", {}),
        ("xM,yM,DISTANCEMM\n0,0,6000\n8,0,6500", {}),
        ("x/m,y/m,range_mm_raw\n0,0,6000\n8,0,6500", {}),
        ("x (m),y (m),tof-cm\n0,0,600\n8,0,650", {"radius_column": "tof-cm"}),
        ("x,y,range_cm\n0,0,600\n8,0,650", {"unit": "metres"}),
        ("x,y,r\n0,0,600\n8,0,650", {"unit": "m", "range_unit": "cm"}),
        ("x,y,r\nm,m,km\n0,0,0.006\n8,0,0.0065", {}),
        ("x (m),y (m),r,unit\n0,0,600,cm\n8,0,6500,mm", {}),
        ("x (m),y (m),r2 (cm²)\n0,0,360000\n8,0,422500", {}),
        ("x (ft),y (ft),r (in)\n0,0,72\n8,0,78", {}),
        ("x (ft),y (ft),r (m)\n0,0,1.8288\n8,0,1.9812", {}),
        ("x (m),y (m),r (mm)\n0,0,5500\n8,0,6000", {"margin": "0.5"}),
        ('{"centers": [[0, 0], [8, 0]], "radii": [600, 650]}', {"unit": "m", "range_unit": "cm"}),
    ],
)
def test_ranges_are_converted_exactly_to_the_unit_of_the_coordinates(read, table, options):
    assert read(table, **options) == BALLS


def test_the_first_coordinate_gives_the_unit(read):
    assert read("x_m,y_cm,r_m\n1,250,3\n").centers == ((1, Fraction(5, 2)),)


def test_an_assumed_unit_is_said_and_an_unlikely_one_doubted(read):
    table = "x,y,Distance (mm)\n0,0,6000\n10,0,6500\n"
    assumed, doubt = solve(table, "--json").json["input"]["notes"]
    assert "coordinates state no unit, and are taken to be in mm" in assumed
    assert "their units may differ; give --unit" in doubt
    assert assumed in solve(table).out and doubt in solve(table).out
    with pytest.warns(UserWarning, match="units may differ"):
        read(table)
    assert "ranges state no unit" in solve("x_m,y_m,r\n0,0,6\n8,0,6\n").out
    assert "converted from mm" in solve(table, "--unit", "m").out
    with warnings.catch_warnings(action="error"):
        read("x,y,range (m)\n0,0,6\n8,0,6\n")


@pytest.mark.parametrize(
    ("table", "options", "expected"),
    [
        ("x_m,r\n0,1", {"unit": "mm"}, "'x_m' is in m, but --unit says mm"),
        ("x,r_cm\n0,1", {"range_unit": "mm"}, "--range-unit says mm"),
        ("x_m,range (ns)\n0,1", {}, "'ns' cannot be converted"),
        ("x,dist,rangeMm\n0,1,1", {}, "could be the radius"),
        ("x,dist (m²)\n0,1", {}, "radius or its square"),
        ("x,y,anchor_x,r\n0,0,1,1", {}, "could be coordinates"),
        ("lat,lon,r2\n0,0,1", {}, "not their squares"),
        ("x,r\n2022-08-15,1", {}, "not a number"),
        ("x,r\n(3),1", {}, "not a number"),
        ("x,r\nsqrt(-1),1", {}, "line 2: column 'x'"),
        ("x;r\nsqrt(1,234);1", {}, "ambiguous"),
        ("x;r\nsqrt(1.234);1", {"decimal": "comma"}, "thousands"),
    ],
)
def test_what_stays_unclear_is_refused(refusal, table, options, expected):
    assert expected in refusal(table, **options)


def test_an_unknown_unit(read):
    with pytest.raises(chebball.InputError, match="the range unit must be one of"):
        read("x,r\n0,1\n", range_unit="cubit")


@pytest.mark.parametrize(
    ("header", "options"),
    [
        ("latDeg,lonDeg,range", {"center_columns": "latDeg,lonDeg"}),
        ("LatitudeDegrees,LongitudeDegrees,range", {"center_columns": "LongitudeDegrees,LatitudeDegrees"}),
        ("gps_lat,gps_lng,range", {"center_columns": "gps_lat,gps_lng"}),
        ("Lat (°),Long (°),dist", {}),
        ("anchor_lat,anchor_lon,range_m", {}),
    ],
)
def test_degrees_are_never_lengths(read, tmp_path, header, options):
    balls = read(f"{header}\n49.1,8.1,900\n49°6'36\"N,8.1 E,900\n", **options)
    result = chebball.solve(balls)
    assert abs(float(result.latitude) - 49.105) < 1e-6 and 700 < result.radius < 715
    flags = [part for name, value in options.items() for part in ("--center-columns", value)]
    done = commands.chebball("farthest", tmp_path / "balls.txt", "--from", "0,0", *flags)
    assert done.status == 2 and "only solve and verify" in done.err


def test_heights_and_ranges_on_the_globe_become_metres(read):
    balls = read("lat,lon,alt (ft),range_km\n1,2,1000,1.5\n", margin=2)
    assert (float(balls.sites[0][2]), balls.ranges) == (304.8, (1502,))


@pytest.mark.parametrize(
    "text",
    [
        "name,x,r\nsqrt(2),sqrt(3)/2,2^(1/2)\npi,0.5*2^2,1",
        "name;x;r\nsqrt(2);sqrt(0,75);sqrt(2)\npi;2;1,0",
        '{"centers": [["cos(pi/6)"], [2]], "radii": ["sqrt(2)", 1], "labels": ["sqrt(2)", "pi"]}',
    ],
)
def test_expressions_are_numbers_but_labels_stay_labels(read, text):
    balls = read(text)
    assert (balls, balls.labels) == (chebball.Balls([["sqrt(3)/2"], [2]], radii_squared=[2, 1]), ("sqrt(2)", "pi"))


@pytest.mark.parametrize(
    "text",
    [
        "```\nx,y,r\n0,0,6\n8,0,6.5\n```\n",
        "My anchors:\n```csv\nx,y,r\n0,0,6\n8,0,6.5\n```",
        "~~~\n| x | y | r |\n|:-:|---|--:|\n| 0 | 0 | 6 |\n| 8 | 0 | 6.5 |\n~~~\n",
        '```json\n{"centers": [[0, 0], [8, 0]], "radii": [6, 6.5]}\n```\n',
        '```json\n[{"x": 0, "y": 0, "r": 6}, {"x": 8, "y": 0, "r": 6.5}]\n```\n',
        "#host x y range\n10.0.0.1 0 0 6\n10.0.0.2 8 0 6.5\n",
        "# x y r\n# dist from x\n0 0 6\n8 0 6.5\n",
        "#host x y range\na,0,0,6\nb,8,0,6.5\n",
    ],
)
def test_pasted_tables_and_headers_as_comments(read, text):
    assert read(text) == BALLS


def test_missing_values_in_one_problem_need_the_option(read, refusal):
    table = "x,y,r\n0,0,6\n1,1,-1.0\n8,0,6.5\n2,2,\n"
    assert "negative" in refusal(table)
    assert read(table, missing=[-1, "nan"]) == BALLS
    assert read('{"centers": [[0, 0], [1, 1], [8, 0]], "radii": [6, 0, 6.5]}', missing=0) == BALLS
    assert "missing ranges are left out: 2" in solve(table, "--missing", "-1,").out


def test_people_see_one_short_label_and_programs_the_whole(read):
    table = "rssi,room,anchor,x,r\n-61,A,door,0,1\n-72,A,desk,9,1\n"
    assert list(map(short_label, labels_as_read(read(table)))) == ["door", "desk"]
    assert set(map(type, read(table).labels)) == {str}
    assert "door (line 2), desk (line 3) cannot" in solve(table).out
    assert solve(table, "--json").json["conflict_labels"] == ["-61 A door", "-72 A desk"]
    assert short_label("f7826da6-4fa2-4e98-8024-bc5b71e0893e") == "f7826da6-4fa2...71e0893e"


@pytest.mark.parametrize(
    ("header", "options"),
    [
        ("cm_x,cm_y,range (m)", {"center_columns": "cm_x,cm_y"}),
        ("foot_x,foot_y,range_m", {"center_columns": "foot_x,foot_y"}),
        ("x_m,y_m,circleRad", {"radius_column": "circleRad"}),
        ("latOffset,lonOffset,range", {"center_columns": "latOffset,lonOffset"}),
    ],
)
def test_an_ordinary_word_is_no_unit_and_no_angle(read, header, options):
    assert read(f"{header}\n0,0,6\n8,0,6.5\n", **options) == BALLS


@pytest.mark.parametrize(
    ("table", "options"),
    [
        ("lat,ns,lon,ew,range\n33.87,S,70.65,W,500\n", {}),
        ("lat,lon,a,b,range\n3.387E+01,7.065e+01,west,South,500\n", {}),
        ("lat,lon,lon_dir,range\n-33.87,70.65,W,500\n", {}),
        ("lat,N/S,lon,E/W,range\n-33.87,S,-70.65,W,500\n", {}),
        ("lat_S,lon_W,range\n33.87,70.65,500\n", {"center_columns": "lat_S,lon_W"}),
        ("Lat (°S),Long (deg W),range\n33.87,70.65,500\n", {}),
        ("Latitude (decimal degrees),longitude (°E),range\n-33.87,-70.65,500\n", {}),
        ("anchor,lat,lon,range\nN,-33.87,-70.65,500\n", {}),
    ],
)
def test_a_hemisphere_counts_wherever_it_is_written(read, table, options):
    assert read(table, **options).sites == read("lat,lon,r\n-33.87,-70.65,500\n").sites


def test_degrees_show_the_decimal_mark(refusal):
    assert "ambiguous" in refusal("lat\tlon\trange\n49,8773\t8,6500\t1.500\n")


@pytest.mark.parametrize(
    ("table", "options", "note"),
    [
        ("lat1,lon1,r\n49.8,8.6,500\n", ["--center-columns", "lat1,lon1"], "if they are degrees"),
        ("gpslat,gpslng,r\n49.8,8.6,500\n", ["--center-columns", "gpslat,gpslng"], "if they are degrees"),
        ("x,y,r,unit\n0,0,5000,mm\n8,0,5000,mm\n", [], "their units may differ"),
        ("x,y,r,unit\n0,0,5000,mm\n8,0,5000,mm\n", ["--unit", "m"], "each range is converted to m"),
        ("x,y,z (mm),r (m)\n0,0,0,5\n", [], "no unit is stated for 'x', 'y'"),
    ],
)
def test_what_is_assumed_about_lengths_is_said(table, options, note):
    assert note in solve(table, *options).out


@pytest.mark.parametrize(
    "table",
    [
        "x (m),Range (mm) raw\n3,5000\n",
        'x (m),"range (raw, in mm)"\n3,5000\n',
        "<X[m]>,<Est. Range(mm)>\n3,5000\n",
        "x (m),range\n-,mm\n3,5000\n",
        "x;range\n3 m;0,005km\n",
        "x (m),range (km)\n300 cm,5 m\n",
        "x (m),range,range_unit\n3,500,cm\n",
    ],
)
def test_a_unit_counts_wherever_it_is_stated(read, table):
    assert read(table) == chebball.Balls([[3]], [5])


def test_a_cell_without_a_unit_among_cells_with_one_needs_the_option(read, refusal):
    table = "x (m),range\n0,5\n1,0.006 km\n"
    assert "line 2: column 'range': some cells state a unit and some do not" in refusal(table)
    assert read(table, range_unit="m").radii == (5, 6)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("x,range\n0,5000\n8,5000\n", {}),
        ("lat,lon,range\n51.5,0,75\n51.5,-3,174\n", {}),
        ('{"centers": [[0], [8]], "radii": [5000, 5000]}', {"unit": "m"}),
    ],
)
def test_every_layout_has_the_doubt_about_units(read, text, options):
    with pytest.warns(UserWarning, match="their units may differ"):
        read(text, **options)
