import pytest
from flint import fmpq

from chebball import InputError
from chebball._reading.formats.degrees import looks_like_degrees, read_degrees

DECIMAL, SEXAGESIMAL = fmpq(498773, 10**4), 49 + fmpq(52, 60) + fmpq(383, 36000)
LATITUDES = {
    DECIMAL: ["49.8773", "+49.8773", "49.8773 N", "49.8773n", "N 49.8773", "49,8773° N", "49.8773°", "49°52.638'N"],
    SEXAGESIMAL: ["49°52'38.3\"N", "49° 52′ 38,3″ N", "N49º52’38.3''", "49 52 38.3 N", "49:52:38.3", "49°52'38.3N"],
    -DECIMAL: ["-49.8773", "\N{MINUS SIGN}49.8773°", "49.8773 S", "S49 52.638"],
    fmpq(-1, 2): ["-0°30'", "0°30'S"],
    fmpq(90): ["90 N"],
}


@pytest.mark.parametrize(("cell", "value"), [(cell, value) for value, cells in LATITUDES.items() for cell in cells])
def test_spellings(cell, value):
    assert looks_like_degrees(cell)
    assert read_degrees(cell, "latitude") == value


@pytest.mark.parametrize(
    ("cell", "value"), [("8.5E", fmpq(17, 2)), ("5E-1", fmpq(1, 2)), (".5", fmpq(1, 2)), ("180 W", -180), ("359", 359)]
)
def test_longitudes(cell, value):
    assert read_degrees(cell, "longitude") == value


@pytest.mark.parametrize(
    ("cell", "axis", "message"),
    [
        ("151.21", "latitude", "beyond 90 degrees; are the columns .* swapped"),
        ("90°0'0.1\"S", "latitude", "beyond 90"),
        ("8.65 E", "latitude", "which is N or S; .* swapped"),
        ("8.65 N", "longitude", "which is E or W; .* swapped"),
        ("-181", "longitude", "not from -180 to 360"),
        ("-8.65 W", "longitude", "direction twice"),
        ("N 8 S", "latitude", "direction twice"),
        ("49°60'N", "latitude", "less than 60"),
        ("49.5°30'N", "latitude", "only the last"),
        ('49°38"N', "latitude", "is not a latitude"),
        ("49.877.300", "latitude", "is not a latitude"),
        ("north", "latitude", "is not a latitude"),
        ("", "longitude", "it is empty"),
    ],
)
def test_refusals(cell, axis, message):
    with pytest.raises(InputError, match=message):
        read_degrees(cell, axis)
