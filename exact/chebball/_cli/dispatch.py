"""Find the subcommand, and turn every way of ending into its exit status."""

import os
import sys
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module

import click

from chebball import _memory
from chebball._cli import exits
from chebball._cli.terminal import warn
from chebball._errors import CheckError, InputError, UndecidedError
from chebball._reporting.files import is_closed_pipe

# Each is `command` in the module of its name, which is imported only when it is used.
_COMMANDS = (
    "solve",
    "farthest",
    "extent",
    "certify",
    "verify",
    "relax",
    "ellipsoid",
    "partition",
    "miniball",
    "generate",
    "judge",
)


class _ClosedPipe(Exception):
    """A BrokenPipeError in disguise, since Click would turn the real one into the status of a refuted claim."""


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            return None
        command: click.Command = import_module(f"chebball._cli.commands.{cmd_name}").command
        return command

    def invoke(self, ctx: click.Context) -> object:
        try:
            status = super().invoke(ctx)
            sys.stdout.flush()
        except OSError as error:
            if is_closed_pipe(error):
                raise _ClosedPipe from None
            raise
        return status


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 120})
@click.version_option(package_name="chebball", message="chebball %(version)s")
def _group() -> None:
    """The exact smallest ball around an intersection of balls, with a certificate that is checked.

    \b
    Exit status: 0 proved, 1 refuted, 2 bad usage or input, 3 ended by a limit, 4 a bug.
    """


def _failed(status: int, message: str) -> int:
    warn(message)
    return status


def _discard_output() -> None:
    """Python flushes standard output as it exits, and would fail on it a second time."""
    with suppress(OSError, ValueError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def run(arguments: Sequence[str] | None = None) -> int:
    try:
        return _group.main(arguments, prog_name="chebball", standalone_mode=False) or exits.PROVED
    except click.exceptions.NoArgsIsHelpError as error:
        error.show()
        return exits.BAD_INPUT
    except click.ClickException as error:
        return _failed(exits.BAD_INPUT, " ".join(error.format_message().split()))
    except InputError as error:
        return _failed(exits.BAD_INPUT, str(error))
    except (click.Abort, KeyboardInterrupt):
        return _failed(exits.LIMIT, "interrupted before there was an answer")
    except UndecidedError as error:
        return _failed(exits.LIMIT, str(error))
    except _ClosedPipe:
        _discard_output()
        return exits.BROKEN_PIPE
    except CheckError as error:
        if error.verdict == "undecided":
            return _failed(exits.LIMIT, str(error))
        return _failed(exits.BUG, f"the answer failed its own check and is withheld; please report this bug: {error}")
    except Exception as error:
        return _unforeseen(error)


def _unforeseen(error: Exception) -> int:
    if _memory.is_lacking(error):
        return _failed(exits.LIMIT, exits.NO_MEMORY)
    if isinstance(error, OSError):
        if error.filename is None:
            _discard_output()
        return _failed(exits.BAD_INPUT, f"{error.filename or 'input or output failed'}: {error.strerror or error}")
    import traceback

    with suppress(OSError):
        traceback.print_exception(error)
    return _failed(exits.BUG, "this crash is a bug; please report it, with the input")
