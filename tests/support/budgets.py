"""Limits that do not depend on the clock."""

from chebball._budget import Budget, Stopped


class Countdown(Budget):
    """Runs out at its k-th check, even in the convex programs."""

    def __init__(self, checks, error=None):
        super().__init__()
        self.left, self.error = checks, error

    def check(self, *, grace=False):
        self.left -= 1
        if self.left < 0:
            raise self.error or Stopped("time")
