"""A MkDocs hook. The site mirrors the repository, so that the same relative links work in both."""

import subprocess
from pathlib import Path

from mkdocs.structure.files import File, Files

import chebball
import chebball.testing
import chebcheck

ROOT = Path(__file__).parents[1]


def docstrings():
    """The source of a page that mkdocstrings fills in."""
    modules = chebball, chebball.testing, chebcheck
    names = (f"{module.__name__}.{name}" for module in modules for name in module.__all__)
    return "# Docstrings\n\n" + "".join(f"::: {name}\n\n" for name in names)


def on_files(files, config):
    of_the_theme = [file for file in files if file.src_dir != config.docs_dir]
    tracked = subprocess.run(["git", "ls-files"], cwd=ROOT, capture_output=True, text=True, check=True).stdout
    paths = [path for path in tracked.splitlines() if not (path.startswith("tests/") and path.endswith(".md"))]
    pages = [File(path, str(ROOT), config.site_dir, False) for path in paths]
    return Files([*of_the_theme, *pages, File.generated(config, "docs/docstrings.md", content=docstrings())])
