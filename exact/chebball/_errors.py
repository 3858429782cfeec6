"""The exceptions that users may catch."""


class InputError(ValueError):
    """The input is not a problem, or the question does not apply to it."""


class UndecidedError(ArithmeticError):
    """There is no answer within the limits.

    A tie or a closed form would need too many independent square roots, or a limit on time or memory has ended a
    question that has no bounds to give.
    """


class CheckError(RuntimeError):
    """The checker did not verify a certificate, or the result is not what the certificate proves.

    `verdict` is `rejected`, `malformed`, or `undecided` if the checker reached a limit.
    """

    def __init__(self, message: str, verdict: str = "rejected") -> None:
        super().__init__(message)
        self.verdict = verdict


class CheckOutOfMemory(CheckError):
    """The checker left a certificate undecided for lack of memory."""
