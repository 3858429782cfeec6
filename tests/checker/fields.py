"""Certificates of the corpus, moved into a field of algebraic numbers."""

from fractions import Fraction

from flint import fmpq, fmpq_poly

X = fmpq_poly([0, 1])
# name ↦ the minimal polynomial of α, a factor that the stated polynomial has besides, and the interval
FIELDS = {
    "root-two": (X**2 - 2, 1, [1, 2]),
    "not-monic": (-3 * X**3 + X + 7, 1, ["-1/3", 40]),
    "reducible": (2 * X**2 - 3, (X**2 - 5) * (X + 4), ["-3/2", 0]),
    "rational": (2 * X - 3, X**2 - 7, [1, 2]),
    "degree-16": (X**16 - X - 1, 1, [1, 2]),
}
POINTS = ("center", "from", "point", "witness")
SQUARES = ("radius_squared", "distance_squared")


def field_json(name):
    minimal, other, interval = FIELDS[name]
    return {"polynomial": [int(c) for c in (minimal * other).coeffs()], "interval": interval}


class Similarity:
    """x ↦ (α + 3)·x + (α², 2α², …) changes no verdict. Where it can, it adds a zero in disguise to each number."""

    def __init__(self, name):
        self.name, self.minimal, other = name, *FIELDS[name][:2]
        self.modulus, self.scale, self.count = self.minimal * other, X + 3, 0

    def number(self, value, factor=1, shift=0):
        self.count += 1
        image = fmpq(*Fraction(value).as_integer_ratio()) * factor + shift + self.minimal * (self.count % 3)
        coefficients = list(map(str, (image % self.modulus).coeffs())) or ["0"]
        return {"alpha": coefficients} if len(coefficients) > 1 else coefficients[0]

    def numbers(self, values, factor=1):
        return [self.number(value, factor) for value in values]

    def point(self, value):
        if isinstance(value, list):
            return [self.number(entry, self.scale, (j + 1) * X**2) for j, entry in enumerate(value)]
        radicand = self.number(value["radicand"], self.scale**2)
        return {"base": self.point(value["base"]), "step": self.numbers(value["step"]), "radicand": radicand}

    def scaled(self, value, factor):
        if isinstance(value, dict):
            return value | {key: self.scaled(value[key], factor) for key in ("base", "step")}
        return self.numbers(value, factor) if isinstance(value, list) else self.number(value, factor)

    def image(self, key, value):
        if value is None:
            return None
        if key in POINTS:
            return self.point(value)
        if key in ("centers", "points"):
            return list(map(self.point, value))
        if key in (*SQUARES, "radii_squared"):
            return self.scaled(value, self.scale**2)
        if key == "directions":
            return [self.numbers(direction, self.scale) for direction in value]
        if key == "values" or (key == "weights" and isinstance(value, list)):
            return self.scaled(value, 1)
        return {name: self.image(name, entry) for name, entry in value.items()} if isinstance(value, dict) else value

    def problem(self, problem):
        return {"field": field_json(self.name)} | self.image("problem", problem)

    def certificate(self, certificate):
        return {"format": 2, "field": field_json(self.name)} | self.image("", certificate) | {"format": 2}
