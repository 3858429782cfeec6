"""What all pictures share: their formats, their panels and their colours. Matplotlib is imported only to draw."""

import io
import warnings
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from chebball._errors import InputError
from chebball._reporting.files import write_whole
from chebball._reporting.text import printable

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_FORMATS = (".png", ".svg", ".pdf")
_NEEDS_MATPLOTLIB = "pictures need Matplotlib, which the extra `plot` holds: pip install matplotlib"

GREY, BLUE, PALE_BLUE, ORANGE = "#777777", "#0072b2", "#b9dcf0", "#d55e00"


class Panel(NamedTuple):
    """`shown` holds the coordinates that run across and up. On the line there is only the first."""

    axes: "Axes"
    shown: list[int]


def require_picture(path: Path) -> None:
    if path.suffix.lower() not in _FORMATS:
        raise InputError(f"{path}: the name of a picture must end in .png, .svg or .pdf")
    if find_spec("matplotlib") is None:
        raise InputError(_NEEDS_MATPLOTLIB)


def require_drawable(dimension: int) -> None:
    if dimension > 3:
        raise InputError(f"a picture can show up to 3 dimensions, not {dimension:,}")


def as_text(label: str) -> str:
    """A label that Matplotlib draws as it is written, and not as mathematics."""
    return printable(label if len(label) <= 40 else label[:37] + "...").replace("$", r"\$")


def blank_figure(title: str, size: tuple[float, float]) -> "Figure":
    if find_spec("matplotlib") is None:
        raise ImportError(_NEEDS_MATPLOTLIB)
    from chebball._reporting.notebook import NotebookFigure

    figure = NotebookFigure(figsize=size, layout="constrained")
    figure.suptitle(title)
    return figure


def new_figure(title: str, axis_names: list[str]) -> tuple["Figure", list[Panel]]:
    """One panel for the line or the plane, and three projections for space."""
    require_drawable(len(axis_names))
    views, size = {1: ([[0]], (7, 4)), 2: ([[0, 1]], (6.4, 6.6)), 3: ([[0, 1], [0, 2], [1, 2]], (13, 5.2))}[
        len(axis_names)
    ]
    figure = blank_figure(title, size)
    panels = []
    for place, shown in enumerate(views, 1):
        axes = figure.add_subplot(1, len(views), place)
        axes.set_xlabel(axis_names[shown[0]])
        if len(shown) == 2:
            axes.set_ylabel(axis_names[shown[1]])
            axes.set_aspect("equal")
        panels.append(Panel(axes, shown))
    return figure, panels


def add_legend(figure: "Figure") -> None:
    entries = {label: handle for axes in figure.axes for handle, label in zip(*axes.get_legend_handles_labels())}
    if entries:
        columns = 5 if len(entries) <= 5 else 3
        figure.legend(
            entries.values(), entries, loc="outside lower center", ncols=columns, frameon=False, columnspacing=1
        )


def save_picture(figure: "Figure", path: Path) -> None:
    picture = io.BytesIO()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        figure.savefig(picture, format=path.suffix.lower()[1:], dpi=130)
    write_whole(path, picture.getvalue())
