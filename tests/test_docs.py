"""Runs the manual: each page's `python` and `console` blocks, in order, in a folder of their own.

In a console block, the lines after a `$ command` are its output, where `...` matches anything. A command may fail only
if `$ echo $?` follows it.
"""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import chebball
import chebball.testing
import chebcheck

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
BLOCK = re.compile(r"^```(python|console)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
LINK = re.compile(r"\]\((?!https?:)([^)#\s]*)(?:#([^)]*))?\)")


def steps(block):
    """Each command with the output that the page shows, and the exit status."""
    parts = re.findall(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", block, re.MULTILINE)
    for (command, output), (following, status) in zip(parts, [*parts[1:], ("", "")]):
        if command != "echo $?":
            yield command, output, int(status) if following == "echo $?" else 0


def run_console(block):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    for command, output, status in steps(block):
        done = subprocess.run(
            ["bash", "-o", "pipefail", "-c", command],
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            env={**os.environ, "PATH": path, "PYTHONPATH": str(ROOT)},
        )
        pattern = ".*".join(map(re.escape, output.strip().split("...")))
        assert re.fullmatch(pattern, done.stdout.strip(), re.DOTALL), f"$ {command}\n{done.stdout}"
        assert done.returncode == status, f"$ {command}\n{done.stdout}"


@pytest.mark.parametrize("page", [page for page in PAGES if BLOCK.search(page.read_text())], ids=lambda page: page.name)
def test_the_page_does_what_it_shows(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "docs/examples", tmp_path / "docs/examples")
    shutil.copytree(ROOT / "certificates", tmp_path / "certificates")
    monkeypatch.chdir(tmp_path)
    names = {"__name__": "__page__"}
    for number, (language, block) in enumerate(BLOCK.findall(page.read_text())):
        if language == "python":
            # Hypothesis reads the source of a test, so each block gets a file.
            (source := tmp_path / f"block_{number}.py").write_text(block)
            exec(compile(block, source, "exec"), names)
        elif "$CHEBBALL_DATA" not in block or os.environ.get("CHEBBALL_DATA"):
            run_console(block)


def test_a_wrong_transcript_fails():
    for block in ("$ echo 1\n2\n", "$ false\n", "$ true\n$ echo $?\n1\n"):
        with pytest.raises(AssertionError):
            run_console(block)


def anchors(page):
    headings = re.findall(r"^#+ (.*)$", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize(
    "page", [*PAGES, *ROOT.glob("proofs/*.md"), *ROOT.glob("certificates/*.md")], ids=lambda p: str(p.relative_to(ROOT))
)
def test_links_lead_somewhere(page):
    for path, anchor in LINK.findall(re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text(), flags=re.DOTALL)):
        target = page.parent / path if path else page
        assert target.exists() and (not anchor or anchor in anchors(target)), f"{path}#{anchor}"


def test_the_readme_lists_every_page():
    assert all(f"(docs/{page.name})" in PAGES[0].read_text() for page in PAGES[1:])


def test_the_reference_lists_every_public_name():
    names = (ROOT / "docs/reference.md").read_text().partition("## Python names")[2]
    listed = set(re.findall(r"`([\w.]+)[`(]", names))
    for prefix, module in (("", chebball), ("testing.", chebball.testing), ("chebcheck.", chebcheck)):
        assert {prefix + name for name in module.__all__} <= listed


def test_the_manual_names_every_option():
    manual = "".join(page.read_text() for page in PAGES)
    released = json.loads((ROOT / "tests/released.json").read_text())
    flags = {flag for name, flags in released.items() if name.startswith("chebball ") for flag in flags}
    assert {flag for flag in flags if not re.search(rf"{flag}\b(?!-)", manual)} == set()


def test_the_notebook_is_the_tutorial():
    cells = json.loads((ROOT / "docs/tutorial.ipynb").read_text())["cells"]
    forms = {"code": "```python\n{}\n```", "markdown": "{}"}
    text = "\n\n".join(forms[cell["cell_type"]].format("".join(cell["source"])) for cell in cells)
    assert text + "\n" == (ROOT / "docs/tutorial.md").read_text()
