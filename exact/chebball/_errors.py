"""The exceptions that users may catch."""


class InputError(ValueError):
    """The input is not a problem, or the question does not apply to it."""


class UndecidedError(ArithmeticError):
    """An exact answer would need more independent square roots than the stated limit."""


class CheckError(RuntimeError):
    """The checker did not verify a certificate. `verdict` says how it ended."""

    def __init__(self, message: str, verdict: str = "rejected") -> None:
        super().__init__(message)
        self.verdict = verdict
