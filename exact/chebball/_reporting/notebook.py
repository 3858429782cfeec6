"""A figure that a notebook shows by itself."""

import io

from matplotlib.figure import Figure


class NotebookFigure(Figure):
    """A plain Figure appears only once pyplot has set up a backend, and pyplot would keep every figure alive."""

    def _repr_png_(self) -> bytes:
        picture = io.BytesIO()
        self.savefig(picture, format="png")
        return picture.getvalue()
