"""The size and the type of a picture, which are remembered from one to the next."""

from PySide6.QtCore import QObject, QSettings, QSignalBlocker, Signal
from PySide6.QtGui import QFontDatabase
from PySide6.QtWidgets import QCheckBox, QDoubleSpinBox, QFormLayout, QWidget

from intronview.core.figures.fonts import FONTS
from intronview.core.figures.page import (
    FONT_SIZES,
    ONE_COLUMN,
    RESOLUTIONS,
    TWO_COLUMNS,
    WIDTHS,
    PageSetup,
)
from intronview.gui.toolkit.render import PRINT_DPI
from intronview.gui.toolkit.widgets import choice, row, whole_number

_PRESETS = {"One column": ONE_COLUMN, "Two columns": TWO_COLUMNS}
_OWN = "Other"


class PageForm(QObject):
    changed = Signal()

    def __init__(self, parent: QWidget, form: QFormLayout, preferences: QSettings):
        super().__init__(parent)
        self._preferences, usual = preferences, PageSetup()
        self.preset = choice({title: title for title in (*_PRESETS, _OWN)})
        self.width = _measure(" mm", WIDTHS, 5, self._remembered("width", usual.width))
        self.font_size = _measure(" pt", FONT_SIZES, 0.5, self._remembered("size", usual.font_size))
        installed = [name for name in QFontDatabase.families() if "'" not in name]
        self.font = choice({name: name for name in (*FONTS, *installed)})
        self.font.setSizeAdjustPolicy(
            self.font.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.font.setCurrentIndex(max(self.font.findData(preferences.value("picture/font")), 0))
        self.italic = QCheckBox("Species in &italics")
        self.italic.setChecked(bool(self._remembered("italic", 0)))
        least, most = RESOLUTIONS
        self.dpi = whole_number(most, int(self._remembered("dpi", PRINT_DPI)), least, "Of a PNG.")
        self.dpi.setSuffix(" dpi")
        self.dpi.setSingleStep(150)
        form.addRow("Width", row(self.preset, self.width))
        form.addRow("Font", row(self.font, self.font_size))
        form.addRow("", self.italic)
        self._show_preset()
        self.preset.currentTextChanged.connect(self._choose_preset)
        self.width.valueChanged.connect(self._show_preset)
        for box in (self.width, self.font_size, self.dpi):
            box.valueChanged.connect(self.changed)
        self.font.currentIndexChanged.connect(self.changed)
        self.italic.toggled.connect(self.changed)

    @property
    def setup(self) -> PageSetup:
        sizes = self.width.value(), self.font_size.value()
        return PageSetup(*sizes, self.font.currentData(), self.italic.isChecked())

    def remember(self) -> None:
        setup = self.setup
        for key, value in (
            ("width", setup.width),
            ("size", setup.font_size),
            ("font", setup.font),
            ("italic", int(setup.italic_species)),
            ("dpi", self.dpi.value()),
        ):
            self._preferences.setValue(f"picture/{key}", value)

    def _remembered(self, key: str, usual: float) -> float:
        try:
            return float(str(self._preferences.value(f"picture/{key}", usual)))
        except ValueError:
            return usual

    def _choose_preset(self, title: str) -> None:
        self.width.setValue(_PRESETS.get(title, self.width.value()))

    def _show_preset(self) -> None:
        titles = {width: title for title, width in _PRESETS.items()}
        with QSignalBlocker(self.preset):
            self.preset.setCurrentText(titles.get(self.width.value(), _OWN))


def _measure(unit: str, limits: tuple[int, int], step: float, value: float) -> QDoubleSpinBox:
    box = QDoubleSpinBox(suffix=unit, decimals=1, minimum=limits[0], maximum=limits[1])
    box.setSingleStep(step)
    box.setValue(value)
    return box
