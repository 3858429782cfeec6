"""Check a chebball certificate, with exact arithmetic and the standard library alone.

FORMAT.md numbers the conditions. Each has one function here, whose name starts with that number.
"""

TYPE_CHECKING = False  # the command must be running before anything that takes memory is loaded, even `typing`
if TYPE_CHECKING:
    from ._check import check, check_file
    from ._saying.report import Report

__all__ = ["Report", "check", "check_file"]


def __getattr__(name: str) -> object:
    if name not in __all__:
        raise AttributeError(f"module 'chebcheck' has no attribute {name!r}")
    from . import _check

    globals()[name] = getattr(_check, name)
    return globals()[name]


def __dir__() -> list[str]:
    return [*globals(), *__all__]
