"""What was released stays: a name, argument or flag may be added to `released.json`, but never removed or reordered."""

import dataclasses
import inspect
import json
import subprocess
import sys
from pathlib import Path

import chebball
import chebball.testing
import chebcheck
from chebball._cli.dispatch import _group

RELEASED = json.loads(Path(__file__).with_name("released.json").read_text())
CONSTRUCTED = chebball.Balls, chebball.UQ


def members(value):
    """The arguments of a function in their order, or the public attributes of a class."""
    if not inspect.isclass(value):
        return list(inspect.signature(value).parameters) if callable(value) else []
    fields = [field.name for field in dataclasses.fields(value)] if dataclasses.is_dataclass(value) else []
    return sorted(name for name in {*dir(value), *fields} - {*dir(Exception)} if not name.startswith("_"))


def surface():
    modules = chebball, chebball.testing, chebcheck
    found = {
        f"{module.__name__}.{name}": members(getattr(module, name)) for module in modules for name in module.__all__
    }
    found |= {f"chebball.{kind.__name__}()": list(inspect.signature(kind).parameters) for kind in CONSTRUCTED}
    for name in _group.list_commands(None):
        options = _group.get_command(None, name).params
        found[f"chebball {name}"] = sorted(flag for option in options for flag in option.opts if flag.startswith("-"))
    return found


def test_the_surface_is_the_recorded_one():
    assert surface() == RELEASED


def test_importing_the_package_and_solving_loads_no_heavy_library():
    script = (
        "import sys, chebball; chebball.solve(chebball.Balls([(0, 0), (8, 0), (4, 7)], [6, 6, 6])).check();"
        "print(*{'numpy', 'scipy', 'sympy', 'mpmath', 'rich', 'matplotlib', 'dask', 'hypothesis'} & set(sys.modules))"
    )
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout == "\n"
