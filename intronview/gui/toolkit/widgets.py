"""Small widgets that several panels use."""

from collections.abc import Iterable, Mapping
from html import escape

from PySide6.QtCore import QEvent, QSignalBlocker, QSize, Qt, Signal
from PySide6.QtGui import QAction, QKeyEvent, QKeySequence, QPainter, QPaintEvent, QPalette
from PySide6.QtWidgets import (
    QBoxLayout,
    QComboBox,
    QGridLayout,
    QHBoxLayout,
    QLabel,
    QLayout,
    QPushButton,
    QScrollArea,
    QSizePolicy,
    QSlider,
    QSpinBox,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

MUTED = QPalette.ColorRole.PlaceholderText
WARNING = QPalette.ColorRole.LinkVisited

Item = QWidget | QLayout | None
"""None is a stretch."""


def label(text: str = "", wrap: bool = False, muted: bool = False, bold: bool = False) -> QLabel:
    """Shows text as it is: a name such as `<b>` is no markup."""
    widget = QLabel(text, wordWrap=wrap, textFormat=Qt.TextFormat.PlainText)
    if muted:
        widget.setForegroundRole(MUTED)
    if bold:
        font = widget.font()
        font.setBold(True)
        widget.setFont(font)
    return widget


def tooltip(text: str) -> str:
    """Plain text as a tooltip, which then wraps and holds no markup."""
    return f"<p>{escape(text).replace(chr(10), '<br>')}</p>" if text else ""


def row(*items: Item, margin: int = 0, spacing: int = 6) -> QBoxLayout:
    return _filled(QHBoxLayout(), items, margin, spacing)


def column(*items: Item, margin: int = 0, spacing: int = 6) -> QBoxLayout:
    return _filled(QVBoxLayout(), items, margin, spacing)


def _filled(layout: QBoxLayout, items: Iterable[Item], margin: int, spacing: int) -> QBoxLayout:
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(spacing)
    for item in items:
        if item is None:
            layout.addStretch(1)
        elif isinstance(item, QWidget):
            layout.addWidget(item)
        else:
            layout.addLayout(item)
    return layout


def container(layout: QLayout) -> QWidget:
    widget = QWidget()
    widget.setLayout(layout)
    return widget


def scroll_area(layout: QLayout) -> QScrollArea:
    """Up and down, where the screen is too low for it."""
    area = QScrollArea(widgetResizable=True)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    area.setFrameShape(QScrollArea.Shape.NoFrame)
    area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    area.setWidget(content := container(layout))
    area.setMinimumWidth(content.minimumSizeHint().width() + 14)
    return area


def button_for(action: QAction, text: str = "") -> QPushButton:
    button = QPushButton(text or action.iconText())
    button.setFocusPolicy(Qt.FocusPolicy.TabFocus)  # A click leaves the keys where they were.
    button.clicked.connect(action.trigger)
    button.setToolTip(action.toolTip())
    button.setEnabled(action.isEnabled())
    button.setMinimumWidth(button.fontMetrics().horizontalAdvance(button.text()) + 14)
    action.enabledChanged.connect(button.setEnabled)
    return button


def tool_button(text: str, tip: str = "") -> QToolButton:
    """With a tip, the text is taken for a symbol, and the button is flat."""
    button = QToolButton(autoRaise=bool(tip))
    button.setText(text)
    button.setToolTip(tip)
    button.setAccessibleName(tip or text)
    return button


def choice(options: Mapping[str, str], tip: str = "") -> QComboBox:
    """Shows the values of the mapping; `currentData` gives the key."""
    box = QComboBox()
    box.setToolTip(tooltip(tip))
    for key, title in options.items():
        box.addItem(title, key)
    return box


class _NumberBox(QSpinBox):
    """Undoing its own typing would only look like undoing the edit, so it leaves that key alone."""

    def event(self, event: QEvent) -> bool:
        asks = event.type() == QEvent.Type.ShortcutOverride
        keys = QKeySequence.StandardKey.Undo, QKeySequence.StandardKey.Redo
        if asks and isinstance(event, QKeyEvent) and any(map(event.matches, keys)):
            return False
        return super().event(event)


def whole_number(most: int, value: int = 0, least: int = 0, tip: str = "") -> QSpinBox:
    box = _NumberBox(minimum=least, maximum=most)
    box.setAccelerated(True)
    box.setToolTip(tooltip(tip))
    box.setValue(value)
    return box


def set_quietly(widget: QSpinBox | QSlider, value: int) -> None:
    if widget.value() != value:
        with QSignalBlocker(widget):
            widget.setValue(value)


class ElidedLabel(QLabel):
    """One line that gives way when room is short. Its tooltip has the whole text."""

    def __init__(self) -> None:
        super().__init__(textFormat=Qt.TextFormat.PlainText)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)

    def show_text(self, text: str) -> None:
        self.setText(text)
        self.setToolTip(tooltip(text))

    def minimumSizeHint(self) -> QSize:
        return QSize(20, super().minimumSizeHint().height())

    def paintEvent(self, event: QPaintEvent) -> None:
        area = self.contentsRect()
        text = self.fontMetrics().elidedText(self.text(), Qt.TextElideMode.ElideRight, area.width())
        with QPainter(self) as painter:
            painter.drawText(area, self.alignment() | Qt.TextFlag.TextSingleLine, text)


class NumberSlider(QWidget):
    """A slider over the usual values, and a box that takes any up to `most`."""

    changed = Signal(int)

    def __init__(self, title: str, slider_most: int, most: int, tip: str):
        super().__init__(toolTip=tooltip(tip))
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setMaximum(slider_most)
        self.slider.setAccessibleName(title)
        self.slider.setSingleStep(max(slider_most // 200, 1))
        self.slider.setPageStep(slider_most // 20)
        self.box = whole_number(most)
        self.box.setSingleStep(self.slider.singleStep())
        self.box.setAccessibleName(title)
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(1)
        grid.setColumnStretch(0, 1)
        grid.addWidget(label(title), 0, 0)
        grid.addWidget(self.box, 0, 1)
        grid.addWidget(self.slider, 1, 0, 1, 2)
        self.slider.valueChanged.connect(self._moved)
        self.box.valueChanged.connect(self._moved)

    def show_value(self, value: int) -> None:
        set_quietly(self.slider, value)
        set_quietly(self.box, value)

    def _moved(self, value: int) -> None:
        self.show_value(value)
        self.changed.emit(value)
