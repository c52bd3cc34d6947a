"""What commands ask of the widgets, which they do not know."""

from enum import StrEnum

from PySide6.QtCore import QObject, Signal


class Part(StrEnum):
    """Of the window, by its title."""

    ALIGNMENT = "Alignment"
    FAMILIES = "Families"
    REVIEW = "Review"
    EDITS = "Edits"
    SCORES = "Scores"
    HISTORY = "History"


class Requests(QObject):
    show = Signal(Part)
    focus = Signal(Part)
    """Show it, and give it the keys."""
    enlarge = Signal(Part)
    """Give it the whole window, or else bring the other parts back."""
    open_search = Signal()
    next_match = Signal(int)
    """This and the next carry a direction, 1 or -1."""
    next_family = Signal(int)
    usual_layout = Signal()
    help = Signal()
