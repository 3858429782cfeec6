"""A MkDocs hook. The site mirrors the repository, so that the same relative links work in both."""

import subprocess
from pathlib import Path

from mkdocs.structure.files import File, Files

ROOT = Path(__file__).parents[1]


def on_files(files, config):
    of_the_theme = [file for file in files if file.src_dir != config.docs_dir]
    tracked = subprocess.run(["git", "ls-files"], cwd=ROOT, capture_output=True, text=True, check=True).stdout
    paths = [path for path in tracked.splitlines() if not (path.startswith("tests/") and path.endswith(".md"))]
    return Files([*of_the_theme, *(File(path, str(ROOT), config.site_dir, False) for path in paths)])
