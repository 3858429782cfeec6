"""The corpus, and a way to switch off one condition."""

import json
import re
import sys
from pathlib import Path

import chebcheck._claims  # noqa: F401  (loads every rule)

CERTIFICATES = Path(__file__).parents[2] / "certificates"
CORPUS = CERTIFICATES / "corpus"


def corpus(folder):
    return sorted((CORPUS / folder).glob("*.json"))


def load(name, folder="valid"):
    return json.loads((CORPUS / folder / f"{name}.json").read_text(encoding="utf-8"))


def given_problem(path):
    return load(path.stem, "problems") if path.parent.name == "mismatched" else None


def conditions():
    return re.findall(r"^- \*\*([A-Z]\d)\*\*", (CERTIFICATES / "FORMAT.md").read_text(encoding="utf-8"), re.MULTILINE)


def functions_of(condition):
    """Each (module, name) under which the core of the checker holds a function of this condition."""
    modules = [module for name, module in sys.modules.items() if re.fullmatch(r"chebcheck\._(?!paper)\w+", name)]
    return [(module, name) for module in modules for name in vars(module) if name.startswith(f"{condition.lower()}_")]


def switch_off(monkeypatch, condition):
    for module, name in functions_of(condition):
        if name == "s1_no_repeated_key":
            monkeypatch.setattr(module, name, dict)
        elif name not in ("s1_json", "s3_choice"):  # these also return what they read
            monkeypatch.setattr(module, name, lambda *arguments: None)
