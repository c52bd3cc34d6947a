"""What the history panel asks of a tab that is not one of its figures."""

from PySide6.QtWidgets import QWidget

from intronview.core.history.estimates import History


class HistoryTab(QWidget):
    lists_sites = False
    """If so, the list of a branch's sites beside it would only repeat it."""

    def show_history(self, history: History) -> None:
        """Called once for each history, and not before the tab is on top."""
        raise NotImplementedError

    def take_focus(self) -> None:
        self.setFocus()

    def follow_selection(self) -> None:
        """Called while the tab is on top, whenever the node or site in focus may have changed."""
