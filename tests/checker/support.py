"""The corpus, and a way to switch off one condition."""

import json
import pkgutil
import re
import sys
from fractions import Fraction
from importlib import import_module
from pathlib import Path

import chebcheck

for module in pkgutil.walk_packages(chebcheck.__path__, "chebcheck."):
    import_module(module.name)  # the checker loads each only when it is needed

CERTIFICATES = Path(__file__).parents[2] / "certificates"
CORPUS = CERTIFICATES / "corpus"
PAGES = "FORMAT.md", "FORMAT-2.md", "FORMAT-3.md", "FORMAT-3-split.md"


def corpus(folder):
    return sorted((CORPUS / folder).glob("*.json"))


def load(name, folder="valid"):
    return json.loads((CORPUS / folder / f"{name}.json").read_text(encoding="utf-8"))


def given_problem(path):
    return load(path.stem, "problems") if path.parent.name == "mismatched" else None


def conditions():
    pages = "".join((CERTIFICATES / page).read_text(encoding="utf-8") for page in PAGES)
    return re.findall(r"^- \*\*([A-Z]\d)\*\*", pages, re.MULTILINE)


def functions_of(condition):
    """Each (module, name) under which the checker holds a function of this condition."""
    modules = [module for name, module in sys.modules.items() if name.startswith("chebcheck.")]
    return [(module, name) for module in modules for name in vars(module) if name.startswith(f"{condition.lower()}_")]


def switch_off(monkeypatch, condition):
    for module, name in functions_of(condition):
        if name == "s1_no_repeated_key":
            monkeypatch.setattr(module, name, dict)
        elif name not in ("s1_json", "s4_rational"):  # these also return what they read
            monkeypatch.setattr(module, name, lambda *arguments: None)


def moved(certificate, scale, shift):
    """A loose certificate, with each x at scale·x + shift."""

    def image(vector, shift=shift):
        if isinstance(vector, dict):
            return vector | {"base": image(vector["base"]), "step": image(vector["step"], 0)}
        return [str(Fraction(entry) * scale + shift) for entry in vector]

    radii = [str(Fraction(radius) * scale**2) for radius in certificate["problem"]["radii_squared"]]
    return certificate | {
        "problem": {"centers": list(map(image, certificate["problem"]["centers"])), "radii_squared": radii},
        "lower": {"rule": "support", "points": list(map(image, certificate["lower"]["points"]))},
    }


def places(value, key=None):
    """Each (container, place in it, nearest key) below a value."""
    if not isinstance(value, (dict, list)):
        return
    for place, child in value.items() if isinstance(value, dict) else enumerate(value):
        name = place if isinstance(place, str) else key
        yield value, place, name
        yield from places(child, name)
