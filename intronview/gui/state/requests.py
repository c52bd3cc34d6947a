"""What commands ask of the widgets, which they do not know."""

from enum import StrEnum

from PySide6.QtCore import QObject, Signal


class Pane(StrEnum):
    """A part of the window, by its title. The View menu numbers them in this order."""

    ALIGNMENT = "Alignment"
    FAMILIES = "Families"
    REVIEW = "Review"
    EDITS = "Edits"
    SCORES = "Scores"
    HISTORY = "History"
    GENE = "Gene"
    SITES = "Kept sites"


class ViewRequests(QObject):
    show = Signal(Pane)
    focus = Signal(Pane)
    """Show it, and give it the keys."""
    enlarge = Signal(Pane)
    """Give it the whole window, or else bring the other panes back."""
    toggle_side = Signal()
    open_search = Signal()
    next_match = Signal(int)
    """This and the next carry a direction, 1 or -1."""
    next_family = Signal(int)
    reset_layout = Signal()
    help = Signal()
    quality = Signal()
