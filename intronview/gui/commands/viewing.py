"""Getting around, and how things look."""

from functools import partial
from typing import Protocol

from PySide6.QtCore import QSettings

from intronview.core.figures.residues import SCHEMES
from intronview.gui.commands.action import Action, has_data, has_family, has_tree
from intronview.gui.dialogs.texts import show_about
from intronview.gui.state.cursor import Cursor
from intronview.gui.state.document import Document
from intronview.gui.state.previews import Previews
from intronview.gui.state.requests import Pane, ViewRequests
from intronview.gui.state.scene import SceneModel
from intronview.gui.state.viewport import Viewport
from intronview.gui.toolkit.prompts import Prompts
from intronview.gui.toolkit.theme import THEMES, Theme


class Context(Protocol):
    document: Document
    cursor: Cursor
    previews: Previews
    scene_model: SceneModel
    viewport: Viewport
    requests: ViewRequests
    prompts: Prompts
    preferences: QSettings
    theme: Theme


def _go_to_column(context: Context) -> None:
    def go(number: int) -> None:
        context.previews.discard()
        column = min(number, context.cursor.open_family.width) - 1
        context.cursor.go_to(context.cursor.row or 0, range(column, column + 1))
        context.requests.focus.emit(Pane.ALIGNMENT)

    width, columns = context.cursor.open_family.width, context.cursor.selection.columns
    present = columns.start + 1 if columns else 1
    context.prompts.number(f"Go to column (1 to {width:,}):", present, range(1, width + 1), go)


def _set_scheme(scheme: str, context: Context) -> None:
    context.preferences.setValue("colours", scheme)
    context.scene_model.set_scheme(scheme)


def _set_theme(theme: str, context: Context) -> None:
    context.preferences.setValue("theme", theme)
    context.theme.choose(theme)


def _toggle_consensus(context: Context) -> None:
    shown = not context.scene_model.shows_consensus
    context.preferences.setValue("consensus", shown)
    context.scene_model.show_consensus(shown)


def restore_appearance(context: Context) -> None:
    context.scene_model.show_consensus(bool(context.preferences.value("consensus", True, bool)))
    scheme = str(context.preferences.value("colours", ""))
    context.scene_model.set_scheme(scheme if scheme in SCHEMES else context.scene_model.scheme)
    context.theme.choose(str(context.preferences.value("theme", "")))


def _has_scheme(scheme: str, context: Context) -> bool:
    return context.scene_model.scheme == scheme


def _has_theme(theme: str, context: Context) -> bool:
    return context.theme.choice == theme


def _focus(pane: Pane, context: Context) -> None:
    context.requests.focus.emit(pane)


def _has_pane(pane: Pane, context: Context) -> bool:
    """A bare table has only its history and its edits."""
    return has_data(context) if pane in (Pane.HISTORY, Pane.EDITS) else has_family(context)


ACTIONS: list[Action[Context]] = [
    Action(
        "find", "&Find…", lambda context: context.requests.open_search.emit(), has_family, "Ctrl+F"
    ),
    Action(
        "find next",
        "Find the ne&xt",
        lambda context: context.requests.next_match.emit(1),
        has_family,
        "F3",
    ),
    Action(
        "find previous",
        "Find the pre&vious",
        lambda context: context.requests.next_match.emit(-1),
        has_family,
        "Shift+F3",
    ),
    Action(
        "consensus",
        "Consens&us",
        _toggle_consensus,
        checked=lambda context: context.scene_model.shows_consensus,
    ),
    Action("go to", "Go to c&olumn…", _go_to_column, has_family, "Ctrl+G"),
    Action(
        "next family",
        "&Next family",
        lambda context: context.requests.next_family.emit(1),
        has_family,
        "Ctrl+PgDown",
    ),
    Action(
        "previous family",
        "&Previous family",
        lambda context: context.requests.next_family.emit(-1),
        has_family,
        "Ctrl+PgUp",
    ),
    Action(
        "zoom in",
        "Zoom &in",
        lambda context: context.viewport.zoom(1),
        has_family,
        "+; =; Ctrl++",
        "magnify-plus-outline",
    ),
    Action(
        "zoom out",
        "Zoom &out",
        lambda context: context.viewport.zoom(-1),
        has_family,
        "-; Ctrl+-",
        "magnify-minus-outline",
    ),
    Action(
        "zoom to fit",
        "Show &all columns",
        lambda context: context.viewport.zoom_to_fit(),
        has_family,
        "Ctrl+9",
        "arrow-expand-horizontal",
    ),
    Action(
        "usual zoom",
        "Usual si&ze",
        lambda context: context.viewport.reset_zoom(),
        has_family,
        "Ctrl+0",
    ),
    *(
        Action(
            f"colours {key}", title, partial(_set_scheme, key), checked=partial(_has_scheme, key)
        )
        for key, title in SCHEMES.items()
    ),
    *(
        Action(
            f"theme {key}",
            key.capitalize(),
            partial(_set_theme, key),
            checked=partial(_has_theme, key),
        )
        for key in THEMES
    ),
    *(
        Action(
            f"show {pane}",
            f"&{number} {pane}",
            partial(_focus, pane),
            partial(_has_pane, pane),
            f"Ctrl+{number}",
        )
        for number, pane in enumerate(Pane, 1)
    ),
    Action(
        "enlarge alignment",
        "Only the a&lignment",
        lambda context: context.requests.enlarge.emit(Pane.ALIGNMENT),
        has_family,
        "F11",
        "fullscreen",
        "Give the alignment the whole window. Again to go back.",
    ),
    Action(
        "enlarge history",
        "Only the &history",
        lambda context: context.requests.enlarge.emit(Pane.HISTORY),
        lambda context: has_family(context) and has_tree(context),
        "Shift+F11",
        "family-tree",
        "Give the history the whole window. Again to go back.",
    ),
    Action(
        "side panels",
        "Show or hide the &side panels",
        lambda context: context.requests.toggle_side.emit(),
        has_family,
        "F9",
    ),
    Action(
        "reset layout", "&Reset the layout", lambda context: context.requests.reset_layout.emit()
    ),
    Action(
        "help", "&Guide and shortcuts", lambda context: context.requests.help.emit(), shortcut="F1"
    ),
    Action("about", "&About intronview", lambda context: show_about(context.prompts)),
]
