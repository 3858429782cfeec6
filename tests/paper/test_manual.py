"""docs/paper.md names only what exists, and leaves nothing out. Its examples run."""

import pkgutil
import re
import runpy
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
PAGE = (ROOT / "docs" / "paper.md").read_text("utf-8")
MAP = PAGE.partition("## Errors")[0]
STATEMENTS = {"Theorem": 12, "Lemma": 4, "Proposition": 2, "Example": 6, "Corollary": 1, "Remark": 1, "Assumption": 1}
APPLICATIONS = {
    "robust_estimation": "worst-case error: 0.0708, against 0.3623 for the mean",
    "positioning": "diameter: 28.43 m, against 57.85 m from (SQP)",
    "geometric_descent": "memory 6: after 25 steps",
    "strongly_convex_set": "15 balls: center (-0.1373, 0.4757), radius 1.0345",
}


def names_in(*paths):
    return {name for path in paths for name in re.findall(r"^def (test_\w+)", path.read_text("utf-8"), re.MULTILINE)}


def test_the_page_names_real_code_and_real_tests():
    code, tests = re.findall(r"`(chebball\.[\w.]+)`", PAGE), set(re.findall(r"`(test_\w+)`", PAGE))
    assert len(code) > 20 and all(map(pkgutil.resolve_name, code))
    assert names_in(Path(__file__).with_name("test_errors.py")) <= tests <= names_in(*ROOT.glob("tests/**/test_*.py"))
    assert set(re.findall(r"\(examples/(\w+)\.py\)", PAGE)) == set(APPLICATIONS)


def test_the_map_has_every_numbered_statement():
    for kind, count in STATEMENTS.items():
        assert set(map(int, re.findall(rf"{kind} (\d+)", MAP))) == set(range(1, count + 1))


@pytest.mark.parametrize("name", APPLICATIONS)
def test_each_application_runs(name, capsys):
    runpy.run_path(str(ROOT / "docs" / "examples" / f"{name}.py"))
    assert APPLICATIONS[name] in capsys.readouterr().out
