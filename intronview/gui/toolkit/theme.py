"""Light and dark, and the icons."""

from functools import cache
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QColor, QGuiApplication, QIcon, QPalette
from PySide6.QtWidgets import QApplication

from intronview.core.figures.palette import DARK, LIGHT, Palette, mix

THEMES = ("system", "light", "dark")

_Role = QPalette.ColorRole


class Theme(QObject):
    changed = Signal()

    def __init__(self, parent: QObject):
        super().__init__(parent)
        self.choice = "system"
        self.palette = LIGHT
        if QApplication.style().name() != "fusion":
            QApplication.setStyle("Fusion")
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._refresh)

    def choose(self, choice: str) -> None:
        self.choice = choice if choice in THEMES else "system"
        self._refresh()

    def icon(self, name: str) -> QIcon:
        faded = self.palette.tint(self.palette.muted, 0.5)
        icon: QIcon = _icon_font().icon(
            f"mdi6.{name}", color=self.palette.ink, color_disabled=faded
        )
        return icon

    def _refresh(self) -> None:
        system_is_dark = QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
        dark = self.choice == "dark" or (self.choice == "system" and system_is_dark)
        self.palette = DARK if dark else LIGHT
        widgets = _widget_palette(self.palette)
        QApplication.setPalette(widgets)
        if dark:  # Fusion outlines a check box in a darker shade of this, which would not show.
            widgets.setColor(_Role.Window, QColor(self.palette.muted))
            for kind in ("QCheckBox", "QTableView"):
                QApplication.setPalette(widgets, kind)  # type: ignore[arg-type]
        self.changed.emit()


@cache
def _icon_font() -> Any:
    """Only the one set that we use: loading all of QtAwesome's would hold the window."""
    import qtawesome

    folder = Path(qtawesome.__file__).parent / "fonts"
    files = (
        next(folder.glob(f"materialdesignicons6*.{ending}")).name for ending in ("ttf", "json")
    )
    return qtawesome.IconicFont(("mdi6", *files))


def translucent(colour: str, opacity: float) -> QColor:
    result = QColor(colour)
    result.setAlphaF(opacity)
    return result


def _widget_palette(colours: Palette) -> QPalette:
    button = mix(colours.panel, "#ffffff", 0.08 if colours.dark else 0.5)
    palette = QPalette(QColor(button), QColor(colours.panel))
    texts = (_Role.WindowText, _Role.Text, _Role.ButtonText, _Role.ToolTipText)
    for role, colour in {
        **dict.fromkeys(texts, colours.ink),
        _Role.Base: colours.paper,
        _Role.AlternateBase: colours.panel,
        _Role.ToolTipBase: colours.paper,
        _Role.PlaceholderText: colours.muted,
        _Role.Highlight: colours.accent,
        _Role.Accent: colours.accent,
        _Role.HighlightedText: colours.paper,
        _Role.Link: colours.accent,
        _Role.LinkVisited: colours.warning,  # Labels that warn take this role.
        _Role.Mid: colours.line,
    }.items():
        palette.setColor(role, QColor(colour))
    for role in texts:
        palette.setColor(
            QPalette.ColorGroup.Disabled, role, QColor(colours.tint(colours.muted, 0.7))
        )
    return palette
