"""The API reference is made from the docstrings, so every public name has one."""

import ast
import inspect
from itertools import pairwise

import pytest

import chebball
import chebball.testing

NAMES = {name: getattr(module, name) for module in (chebball, chebball.testing) for name in module.__all__}


def undocumented(kind):
    (definition,) = ast.parse(inspect.getsource(kind)).body
    for node, following in pairwise([*definition.body, None]):
        if isinstance(node, ast.FunctionDef) and not ast.get_docstring(node):
            yield node.name
        if isinstance(node, ast.AnnAssign) and not isinstance(following, ast.Expr):
            yield node.target.id


@pytest.mark.parametrize("name", [name for name, value in NAMES.items() if callable(value)])
def test_it_is_documented(name):
    value = NAMES[name]
    assert inspect.getdoc(value)
    own = [kind for kind in getattr(value, "__mro__", ()) if kind.__module__.startswith("chebball")]
    assert [member for kind in own for member in undocumented(kind) if not member.startswith("_")] == []
