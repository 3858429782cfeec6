from pathlib import Path

import pytest

from tests.support.problem_files import write_ranging


@pytest.fixture
def anchors():
    return Path(__file__).parents[2] / "docs" / "examples" / "anchors.csv"


@pytest.fixture
def hard(tmp_path):
    """A problem that no machine finishes while a test waits."""
    return write_ranging(tmp_path / "hard.json", 24, 96)
