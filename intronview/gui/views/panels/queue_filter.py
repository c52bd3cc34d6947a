"""The controls that narrow the review queue."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from itertools import chain

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QCheckBox, QComboBox, QWidget

from intronview.core.curation.findings import KINDS, TIERS
from intronview.core.curation.queue import Entry, QueueFilter
from intronview.gui.state.cursor import Cursor
from intronview.gui.state.document import Document
from intronview.gui.state.review_queue import ReviewQueue
from intronview.gui.toolkit.widgets import choice, column, row, tooltip

_VALUES: dict[str, Callable[[Entry], Iterable[str]]] = {
    "kind": lambda entry: entry.kinds,
    "species": lambda entry: [entry.species],
    "branch": lambda entry: entry.branches,
    "tier": lambda entry: [entry.suspect.fix.tier] if entry.suspect.fix else [],
}


class FilterControls(QWidget):
    def __init__(self, document: Document, cursor: Cursor, queue: ReviewQueue, button: QWidget):
        """The button takes the free end of the second line."""
        super().__init__()
        self._document, self._cursor, self._queue = document, cursor, queue
        self.kind = _box("Only suspects of this kind.")
        self.species = _box("Only suspects in this species.")
        self.branch = _box("Only those that would change the gains or losses of this branch.")
        self.tier = _box("Only the fixes that are so sure.")
        self.kept = QCheckBox("Kept sites")
        self.kept.setToolTip(tooltip("Only suspects that touch a site of the intron table."))
        self.only_open = QCheckBox("This family")
        boxes = row(self.kind, self.species, self.branch, spacing=3)
        ticks = row(self.kept, self.only_open, None, button, spacing=3)
        self.setLayout(column(boxes, self.tier, ticks, margin=3, spacing=2))
        for box in (self.kind, self.species, self.branch, self.tier):
            box.currentIndexChanged.connect(self._apply)
        for tick in (self.kept, self.only_open):
            tick.toggled.connect(self._apply)
        queue.changed.connect(self._show)
        self._show()

    def _apply(self) -> None:
        family = self._cursor.family
        self._queue.set_filter(
            QueueFilter(
                **{field: getattr(self, field).currentData() for field in _VALUES},
                family=family.name if family and self.only_open.isChecked() else "",
                kept_only=self.kept.isChecked(),
            )
        )

    def _show(self) -> None:
        queue, only = self._queue, self._queue.filter
        for tick, checked in ((self.kept, only.kept_only), (self.only_open, bool(only.family))):
            with QSignalBlocker(tick):
                tick.setChecked(checked)
        branches = queue.ranked_by.tree.names[1:] if queue.ranked_by else ()
        self._fill("kind", KINDS)
        species = self._document.project.species if queue.found and not queue.stale else ()
        self._fill("species", dict(zip(species, species, strict=True)))
        self._fill("branch", {name: name for name in branches})
        self._fill("tier", {tier: tier.capitalize() for tier in TIERS})
        self.branch.setEnabled(bool(branches))
        self.tier.setVisible(self.tier.count() > 1)

    def _fill(self, field: str, titles: Mapping[str, str]) -> None:
        """With the choices that would leave something, and how much."""
        queue, box = self._queue, getattr(self, field)
        chosen = getattr(queue.filter, field)
        if queue.stale and queue.found and box.currentData() == chosen:
            return
        others = replace(queue.filter, **{field: ""})  # type: ignore[arg-type]
        counts = Counter(chain.from_iterable(map(_VALUES[field], others.select(queue.found))))
        with QSignalBlocker(box):
            box.clear()
            box.addItem(f"Any {field}", "")
            for value, title in {**({chosen: chosen} if chosen else {}), **titles}.items():
                if counts[value] or value == chosen:
                    box.addItem(f"{title} ({counts[value]:,})", value)
            box.setCurrentIndex(box.findData(chosen))
        box.view().setMinimumWidth(box.view().sizeHintForColumn(0) + 30)


def _box(tip: str) -> QComboBox:
    """It gives way in a narrow panel. Its list does not."""
    box = choice({}, tip)
    box.setAccessibleName(tip)
    box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    box.setMinimumContentsLength(2)
    return box
