"""The exact smallest ball around an intersection of balls, with a certificate."""

from chebball._balls import Balls
from chebball._errors import CheckError, InputError, UndecidedError

__all__ = [
    "Balls",
    "CheckError",
    "InputError",
    "UndecidedError",
]
