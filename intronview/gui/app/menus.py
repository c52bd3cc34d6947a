"""The declared actions as Qt's: in menus and the toolbar, and enabled when they can run."""

from functools import partial

from PySide6.QtCore import QEvent, QObject, QSize, Qt
from PySide6.QtGui import QAction, QIcon, QKeySequence, QPixmap
from PySide6.QtWidgets import QMainWindow, QMenu, QMenuBar, QToolBar, QToolButton, QWidget

from intronview.core.base.errors import InputError
from intronview.core.base.phrases import listed
from intronview.gui.app.actions import ACTIONS
from intronview.gui.app.menu_layout import (
    ICON_ONLY,
    MENUS,
    RECENT,
    SUBMENUS,
    TOOLBAR,
    Groups,
    keys_in,
)
from intronview.gui.app.workspace import Workspace
from intronview.gui.commands.action import Action
from intronview.gui.commands.opening import open_paths
from intronview.gui.state.recent import recent
from intronview.gui.toolkit.mnemonics import plain, with_unique_mnemonics
from intronview.gui.toolkit.widgets import tooltip

_ICON_SIZE = QSize(18, 18)


class _Menu(QMenu):
    """The alignment keeps the focus while a menu is open, and would take its letters and Enter."""

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ShortcutOverride:
            event.accept()
            return True
        return super().event(event)


def _add_menu(parent: QMenu | QMenuBar, title: str) -> QMenu:
    parent.addMenu(menu := _Menu(title, parent))
    return menu


class Menus(QObject):
    def __init__(self, window: QMainWindow, workspace: Workspace):
        super().__init__(window)
        self._workspace = workspace
        self._enabled: dict[str, bool] = {}
        self.actions = {key: self._create(action) for key, action in ACTIONS.items()}
        for title, layout in MENUS.items():
            self._fill_main(_add_menu(window.menuBar(), title), layout)
        toolbar = QToolBar("Toolbar", movable=False, iconSize=_ICON_SIZE)
        toolbar.setObjectName("Toolbar")
        toolbar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        toolbar.toggleViewAction().setVisible(False)
        self._fill(toolbar, TOOLBAR)
        for button in toolbar.findChildren(QToolButton):
            if any(button.defaultAction() is self.actions[key] for key in ICON_ONLY):
                button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonIconOnly)
        window.addToolBar(toolbar)

        for signal in (
            workspace.document.status_changed,
            workspace.cursor.family_changed,
            workspace.cursor.selection_changed,
            workspace.cursor.hidden_changed,
            workspace.previews.changed,
            workspace.review_queue.moved,
            workspace.history_focus.changed,
            workspace.structure_focus.toggled,
            workspace.jobs.changed,
        ):
            signal.connect(self.refresh)
        self.refresh()

    def give_local_keys_to(self, widget: QWidget) -> None:
        widget.addActions([self.actions[key] for key, action in ACTIONS.items() if action.local])

    def add_context_menu(self, widget: QWidget, layout: Groups) -> None:
        menu = _Menu(widget)
        self._fill(menu, layout)
        widget.customContextMenuRequested.connect(
            lambda point: menu.popup(widget.mapToGlobal(point))
        )

    def by_menu(self) -> dict[str, list[QAction]]:
        return {
            plain(title): [self.actions[key] for key in keys_in(layout)]
            for title, layout in MENUS.items()
        }

    def add_icons(self) -> None:
        for key, action in ACTIONS.items():
            if action.icon:
                self.actions[key].setIcon(self._workspace.theme.icon(action.icon))

    def refresh(self) -> None:
        for key, action in ACTIONS.items():
            if self._enabled.get(key) != (enabled := action.enabled(self._workspace)):
                self._enabled[key] = enabled
                self.actions[key].setEnabled(enabled)
            if action.checked:
                self.actions[key].setChecked(action.checked(self._workspace))
        stack = self._workspace.document.stack
        for key, step in (("undo", stack.next_undo), ("redo", stack.next_redo)):
            self.actions[key].setToolTip(
                tooltip(f"{key.capitalize()}: {step.title if step else 'nothing'}")
            )

    def _create(self, action: Action[Workspace]) -> QAction:
        created = QAction(action.text, self, checkable=action.checked is not None)
        created.setIconText(action.short_text or action.title)
        created.setIconVisibleInMenu(False)
        created.setShortcuts([QKeySequence(keys) for keys in action.shortcut.split("; ") if keys])
        keys = created.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
        tip = action.tip or action.title
        created.setToolTip(tooltip(f"{tip} ({keys})" if keys else tip))
        if action.local:
            created.setShortcutContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
        if action.icon:
            # Icons come after the first paint. Until then, this keeps their place.
            blank = QPixmap(_ICON_SIZE)
            blank.fill(Qt.GlobalColor.transparent)
            created.setIcon(QIcon(blank))
        created.triggered.connect(lambda: self._run(action))
        return created

    def _run(self, action: Action[Workspace]) -> None:
        try:
            action.run(self._workspace)
        except InputError as error:
            if action.local:
                self._workspace.messages.show_status(f"Not done: {error}")
            else:
                self._workspace.prompts.error(error)
        self.refresh()

    def _fill_main(self, menu: QMenu, layout: Groups) -> None:
        """An action has one place in the menu bar, and its letter is chosen for that."""
        self._fill(menu, layout)
        items = [item for item in menu.actions() if not item.isSeparator()]
        for item, text in zip(items, with_unique_mnemonics([i.text() for i in items]), strict=True):
            item.setText(text)

    def _fill(self, menu: QMenu | QToolBar, layout: Groups) -> None:
        for index, keys in enumerate(layout):
            if index:
                menu.addSeparator()
            for key in keys:
                if key in SUBMENUS and isinstance(menu, QMenu):
                    self._fill_main(_add_menu(menu, key), SUBMENUS[key])
                elif key == RECENT and isinstance(menu, QMenu):
                    submenu = _add_menu(menu, key)
                    submenu.aboutToShow.connect(partial(self._list_recent, submenu))
                else:
                    menu.addAction(self.actions[key])

    def _list_recent(self, menu: QMenu) -> None:
        menu.clear()
        for paths in recent(self._workspace.preferences):
            title = f"{listed([path.name for path in paths], 2)}  ({paths[0].parent})"
            menu.addAction(title.replace("&", "&&"), partial(open_paths, self._workspace, paths))
        if menu.isEmpty():
            menu.addAction("Nothing yet").setEnabled(False)
