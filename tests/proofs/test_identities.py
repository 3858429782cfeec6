import re
from pathlib import Path

import pytest

from proofs.formal_vectors import norm2, vectors
from proofs.identities import IDENTITIES, holds

PROOFS = Path(__file__).parents[2] / "proofs"


@pytest.mark.parametrize("name", IDENTITIES)
def test_identity(name):
    equations = list(IDENTITIES[name]())
    assert equations
    assert [number for number, sides in enumerate(equations) if not holds(*sides)] == []


def test_what_holds_only_on_a_line_is_refused():
    u, v = vectors("u v")
    assert holds(norm2(u + v), norm2(u) + 2 * (v @ u) + norm2(v))
    assert not holds((u @ v) ** 2, norm2(u) * norm2(v))
    assert not holds((u @ v) / norm2(u), norm2(v) / (u @ v))


def test_the_written_proofs_cite_exactly_these_identities():
    text = "".join(page.read_text(encoding="utf-8") for page in PROOFS.glob("*.md"))
    assert set(re.findall(r"\[(\w+)\]\(identities\.py\)", text)) == set(IDENTITIES)
