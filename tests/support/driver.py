"""Uses the window as a person would: by mouse and keys."""

import time

from PySide6.QtCore import QEvent, QMimeData, QPoint, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QDialog, QFileDialog, QLineEdit

LEFT, NO_KEYS = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier


def wait_until(condition, timeout=120):
    deadline = time.monotonic() + timeout
    while True:
        QApplication.processEvents()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
        if condition():
            return
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.002)


class Driver:
    def __init__(self, window):
        self.window, self.workspace = window, window.workspace
        self.canvas = window.alignment.canvas

    @property
    def family(self):
        return self.workspace.cursor.open_family

    @property
    def project(self):
        return self.workspace.document.project

    def settle(self):
        """Until no job runs, and the fit is up to date or cannot be."""
        workspace, analysis = self.workspace, self.workspace.analysis
        wait_until(
            lambda: (
                workspace.jobs.is_idle() and not analysis.is_fitting and not analysis.totals_stale
            )
        )

    def open(self, project):
        self.workspace.document.open(project)
        self.settle()

    def drop(self, *paths):
        mime = QMimeData()
        mime.setUrls([QUrl.fromLocalFile(str(path)) for path in paths])
        details = Qt.DropAction.CopyAction, mime, LEFT, NO_KEYS
        try:
            entering = QDragEnterEvent(QPointF(400, 300), *details)
        except TypeError:  # Older Qt takes only a QPoint, which newer Qt deprecates.
            entering = QDragEnterEvent(QPoint(400, 300), *details)
        QApplication.sendEvent(self.window, entering)
        QApplication.sendEvent(self.window, QDropEvent(QPointF(400, 300), *details))
        self.settle()

    def press(self, *keys, wait=True):
        if not self.dialog():
            self.window.activateWindow()
            wait_until(self.window.isActiveWindow)
        for key in keys:
            QTest.keySequence(QApplication.focusWidget() or self.window, QKeySequence(key))
            if wait:
                self.settle()

    def trigger(self, key):
        action = self.window.menus.actions[key]
        assert action.isEnabled(), key
        action.trigger()
        self.settle()

    def point(self, row, column):
        """In the canvas. A fractional column is a place within its cell."""
        view = self.workspace.viewport
        x = (column + 0.5 * (column == int(column))) * view.column_width - view.left
        return QPoint(
            round(x / view.scale), round((view.y(row) + view.row_height / 2) / view.scale)
        )

    def click_cell(self, row, column, keys=NO_KEYS):
        self.workspace.viewport.bring_into_view(row, int(column))
        self.click(self.canvas, self.point(row, column), keys)

    def click_name(self, row, keys=NO_KEYS):
        self.workspace.viewport.bring_into_view(row, None)
        self.click(self.window.alignment.names, QPoint(20, self.point(row, 0).y()), keys)

    def click(self, widget, point=None, keys=NO_KEYS):
        QTest.mouseClick(widget, LEFT, keys, point or widget.rect().center())
        self.settle()

    def click_line(self, table, row, column=0, x=None):
        area = table.visualRect(table.model().index(row, column))
        self.click(
            table.viewport(), QPoint(area.center().x() if x is None else x, area.center().y())
        )

    def click_node(self, name, kind="tree"):
        view = self.window.history.figures[kind]
        node = self.workspace.analysis.history.tree.node(name)
        view.reveal(node)
        box = next(spot.box for spot in view.figure.spots if spot.node == node)
        self.click(
            view.canvas.viewport(),
            view.point_of(box.left + 4, (box.top + box.bottom) / 2).toPoint(),
        )

    def drag(self, widget, *points):
        QTest.mousePress(widget, LEFT, NO_KEYS, points[0])
        for point in points[1:]:
            QTest.mouseMove(widget, point)
        QTest.mouseRelease(widget, LEFT, NO_KEYS, points[-1])
        self.settle()

    def colour(self, point, widget=None):
        picture = (widget or self.canvas).grab()
        return picture.toImage().pixelColor(point * picture.devicePixelRatio()).name()

    def colours(self, widget):
        image = widget.grab().toImage()
        return {f"#{pixel & 0xFFFFFF:06x}" for pixel in set(image.constBits().cast("I"))}

    def dialog(self):
        shown = [dialog for dialog in self.window.findChildren(QDialog) if dialog.isVisible()]
        return shown[-1] if shown else None

    def answer(self, title):
        """Press a button of the dialog on top."""
        buttons = self.dialog().findChildren(QAbstractButton)
        (button,) = [b for b in buttons if b.text().replace("&", "") == title and b.isVisible()]
        assert button.isEnabled(), title
        button.click()
        self.settle()

    def type_and_accept(self, text):
        dialog = self.dialog()
        name = "fileNameEdit" if isinstance(dialog, QFileDialog) else ""
        fields = dialog.findChildren(QLineEdit, name) if name else dialog.findChildren(QLineEdit)
        next(field for field in fields if field.isVisible()).setText(str(text))
        dialog.accept()
        self.settle()

    def close(self):
        """Whatever is unsaved. It fails if a thread stays behind."""
        self.workspace.close()
        for jobs in (self.workspace.jobs, self.workspace.startup_jobs):
            assert jobs.shut_down(timeout=120)
        self.window.hide()
        self.window.deleteLater()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
