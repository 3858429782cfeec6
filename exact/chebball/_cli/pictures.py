"""The option --plot, for one problem."""

from pathlib import Path

import click

from chebball._cli.parameters import OUTPUT_FILE
from chebball._questions.results import Certified
from chebball._reading.problem import Problem
from chebball._reporting.origin import axis_names
from chebball._reporting.pictures import require_drawable, require_picture, save_picture


def _checked_name(ctx: click.Context, param: click.Parameter, path: Path | None) -> Path | None:
    if path is not None:
        require_picture(path)
    return path


plot_option = click.option(
    "--plot", type=OUTPUT_FILE, callback=_checked_name, metavar="OUT", help="Draw a picture, as .png, .svg or .pdf."
)


def require_room_to_draw(path: Path | None, problem: Problem) -> None:
    """Fail before the search, and not after it."""
    if path is not None:
        require_drawable(problem.balls.dimension)


def draw(path: Path | None, result: Certified, problem: Problem) -> None:
    if path is not None:
        from chebball._reporting.plots import draw_result

        save_picture(draw_result(result, axis_names(problem)), path)
