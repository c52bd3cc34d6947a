"""A user who presses anything, without waiting for the window."""

from collections import Counter

from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QComboBox, QFileDialog, QInputDialog

from intronview.core.formats import fasta
from intronview.gui.app.actions import ACTIONS
from tests.support.driver import LEFT, NO_KEYS

# These leave the window or the data, write files, or restyle every window of the process.
LEFT_OUT = {"quit", "example", "export", "picture", "open report", "desktop"}
LEFT_OUT |= {"theme system", "theme light", "theme dark"}
Key, SHIFT = Qt.Key, Qt.KeyboardModifier.ShiftModifier
ARROWS = [Key.Key_Left, Key.Key_Right, Key.Key_Up, Key.Key_Down, Key.Key_End, Key.Key_PageDown]
NAMES = ["", "Hsap", "simulated02", "a b", "<b>&", "é/1", "new", "other"]


class RandomUser:
    def __init__(self, ui, rng):
        self.ui, self.rng, self.window, self.workspace = ui, rng, ui.window, ui.workspace
        self.done = Counter()

    def act(self):
        weights = {
            self.choose_action: 50,
            self.use_mouse: 20,
            self.press_arrow: 5,
            self.move_slider: 4,
            self.click_table: 6,
            self.use_control: 5,
            self.search: 2,
            self.fill_clipboard: 1,
            self.cancel_job: 1,
            self.ui.settle: 2,
        }
        if self.ui.dialog():
            self.answer(self.ui.dialog())
        else:
            self.rng.choices(list(weights), weights.values())[0]()
        QApplication.processEvents()

    def somewhere(self, widget):
        return QPoint(*(self.rng.randint(-9, size + 9) for size in widget.size().toTuple()))

    def answer(self, dialog):
        if isinstance(dialog, QInputDialog) and dialog.inputMode() == dialog.InputMode.TextInput:
            dialog.setTextValue(self.rng.choice(NAMES))
        elif hasattr(dialog, "preview"):
            dialog.action.setCurrentIndex(self.rng.randrange(dialog.action.count()))
            self.ui.settle()
        may_accept = not isinstance(dialog, QFileDialog) and not hasattr(dialog, "replicates")
        is_ready = may_accept and getattr(dialog, "ok", dialog).isEnabled()
        dialog.accept() if is_ready else dialog.reject()

    def choose_action(self):
        """Those that are seldom possible get their turn when they are."""
        actions = self.window.menus.actions
        keys = [key for key in ACTIONS if key not in LEFT_OUT and actions[key].isEnabled()]
        (key,) = self.rng.choices(keys, [(1 + self.done[key]) ** -2 for key in keys])
        self.done[key] += 1
        actions[key].trigger()

    def use_mouse(self):
        window, rng, parts = self.window, self.rng, self.window.alignment
        widgets = [parts.names, parts.ruler, parts.overview, parts.gene_tree, parts.consensus]
        widgets += [window.structures.canvas.viewport(), window.gene.map, window.gene.dna]
        widget = rng.choice([parts.canvas] * 4 + [each for each in widgets if each.isVisible()])
        start = widget.rect().center() if rng.random() < 0.3 else self.somewhere(widget)
        QTest.mousePress(widget, LEFT, rng.choice([NO_KEYS] * 4 + [SHIFT]), start)
        for _ in range(rng.randint(0, 2)):
            QTest.mouseMove(widget, self.somewhere(widget))
        QTest.mouseRelease(widget, LEFT, NO_KEYS, start)

    def press_arrow(self):
        QTest.keyClick(self.ui.canvas, self.rng.choice(ARROWS), self.rng.choice([NO_KEYS, SHIFT]))

    def move_slider(self):
        realign, blocks = self.window.realign, self.window.blocks
        slider = self.rng.choice([realign.match, realign.mismatch, blocks.alpha, blocks.flank])
        for _ in range(3):
            slider.slider.setValue(self.rng.randint(0, slider.slider.maximum()))

    def click_table(self):
        window, history = self.window, self.window.history
        history.tabs.setCurrentIndex(max(self.rng.randrange(-2, history.tabs.count()), 0))
        tables = [window.families.table, window.review.table, window.edits, history.sites.table]
        tables += [history.extra_tabs["Nodes"].table, history.figures["tree"].canvas]
        widget = self.rng.choice(tables).viewport()
        QTest.mouseClick(widget, LEFT, NO_KEYS, self.somewhere(widget))

    def use_control(self):
        window = self.window
        panels = window.notices, window.review.filter, window.blocks, window.structures
        controls = [
            control
            for panel in (*panels, window.alignment, window.history)
            for kind in (QAbstractButton, QComboBox)
            for control in panel.findChildren(kind)
            if control.isVisibleTo(panel) and control.isEnabled()
        ]
        control = self.rng.choice(controls)
        if isinstance(control, QComboBox) and control.count():
            control.setCurrentIndex(self.rng.randrange(control.count()))
            control.activated.emit(control.currentIndex())
        elif isinstance(control, QAbstractButton) and not control.text().startswith("Export"):
            control.click()

    def search(self):
        bar = self.window.find_bar
        bar.query.setText(self.rng.choice(["KV", "w", "Hsap", "02", "nowhere"]))
        bar.everywhere.setChecked(self.rng.random() < 0.5)
        bar.find_match(backwards=self.rng.random() < 0.3)

    def fill_clipboard(self):
        family = self.rng.choice(self.ui.project.families)
        records = fasta.write(family).decode().split(">")[1:]
        texts = [">" + self.rng.choice(records), family.rows[0].residues.decode(), "no protein"]
        QApplication.clipboard().setText(self.rng.choice(texts))

    def cancel_job(self):
        with_a_button = list(self.workspace.jobs.titled())
        self.workspace.jobs.cancel(*self.rng.sample(with_a_button, bool(with_a_button)))
