"""The exact smallest ball around an intersection of balls, with a certificate."""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING as _TYPE_CHECKING

if _TYPE_CHECKING:
    from chebball._balls import Balls as Balls
    from chebball._errors import CheckError as CheckError
    from chebball._errors import InputError as InputError
    from chebball._errors import UndecidedError as UndecidedError
    from chebball._numbers.real import Real as Real
    from chebball._questions.center import solve as solve
    from chebball._questions.farthest import farthest as farthest
    from chebball._questions.results import CenterResult as CenterResult
    from chebball._questions.results import FarthestResult as FarthestResult
    from chebball._reading.files import read as read

# Each name is imported on first use, so that a command starts with only what it needs.
_HOMES = {
    "Balls": "_balls",
    "CenterResult": "_questions.results",
    "CheckError": "_errors",
    "FarthestResult": "_questions.results",
    "InputError": "_errors",
    "Real": "_numbers.real",
    "UndecidedError": "_errors",
    "farthest": "_questions.farthest",
    "read": "_reading.files",
    "solve": "_questions.center",
}

__all__ = sorted(_HOMES)

if not _TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        value = globals()[name] = getattr(_import_module(f"{__name__}.{_HOMES[name]}"), name)
        return value

    def __dir__() -> list[str]:
        return __all__
