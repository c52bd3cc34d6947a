"""Writing figures from scripts. PDF and PNG need Qt, which the core does not know."""

from collections.abc import Iterable
from pathlib import Path

from intronview.core.base import checks
from intronview.core.base.atomic_write import write_file
from intronview.core.base.errors import InputError
from intronview.core.base.read_text import as_path
from intronview.core.figures.page import RESOLUTIONS
from intronview.core.figures.pages import Pages
from intronview.core.figures.shapes import PICTURE_ENDINGS
from intronview.gui import preflight


def save_figure(
    figure: Pages,
    path: str | Path,
    dpi: int | None = None,
    overwrite: bool = False,
    inputs: Iterable[str] = (),
) -> None:
    """Write what `draw_figure` gave. It starts Qt if it must, and needs no screen.

    Args:
        figure: From `intronview.core.draw_figure`.
        path: Its ending is .svg, .pdf or .png.
        dpi: Of a PNG: by default 300 for a figure with a `PageSetup`, and otherwise 192.
        overwrite: Whether to replace even a file of another kind.
        inputs: Files that are never replaced, such as `project.sources`.
    """
    checks.instance(figure, Pages, "the figure")
    path = as_path(path, "the figure's path")
    dpi = None if dpi is None else checks.whole_number(dpi, "the resolution", *RESOLUTIONS)
    if (ending := path.suffix.lower()) not in PICTURE_ENDINGS:
        raise InputError(f"{path.name} is no picture's name", "End it in .svg, .pdf or .png.")
    if ending == ".svg":
        content = figure.svg().encode()
    else:
        preflight.require_libraries("offscreen")
        from intronview.gui.toolkit import render

        render.start_without_screen()
        content = render.picture(figure, ending, dpi)
    write_file(path, content, inputs, overwrite)
