"""Check a chebball certificate, with exact arithmetic and the standard library alone.

FORMAT.md numbers the conditions. Each has one function here, whose name starts with that number.
"""

from ._check import check, check_file
from ._report import Report

__all__ = ["Report", "check", "check_file"]
