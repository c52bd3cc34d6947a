"""Getting around, and how things look."""

from functools import partial

from intronview.core.figures.residues import SCHEMES
from intronview.gui.commands.action import Action, has_data, has_family, has_tree
from intronview.gui.dialogs.texts import show_about
from intronview.gui.state.requests import Part
from intronview.gui.state.workspace import Workspace
from intronview.gui.toolkit.theme import THEMES


def _go_to_column(workspace: Workspace) -> None:
    def go(number: int) -> None:
        workspace.previews.discard()
        column = min(number, workspace.family.width) - 1
        workspace.cursor.go_to(workspace.cursor.row or 0, range(column, column + 1))
        workspace.requests.focus.emit(Part.ALIGNMENT)

    width, columns = workspace.family.width, workspace.cursor.selection.columns
    present = columns.start + 1 if columns else 1
    workspace.prompts.number(f"Go to column (1 to {width:,}):", present, range(1, width + 1), go)


def _set_scheme(scheme: str, workspace: Workspace) -> None:
    workspace.preferences.setValue("colours", scheme)
    workspace.stage.set_scheme(scheme)


def _set_theme(theme: str, workspace: Workspace) -> None:
    workspace.preferences.setValue("theme", theme)
    workspace.theme.choose(theme)


def restore_looks(workspace: Workspace) -> None:
    scheme = str(workspace.preferences.value("colours", ""))
    workspace.stage.set_scheme(scheme if scheme in SCHEMES else workspace.stage.scheme)
    workspace.theme.choose(str(workspace.preferences.value("theme", "")))


def _has_scheme(scheme: str, workspace: Workspace) -> bool:
    return workspace.stage.scheme == scheme


def _has_theme(theme: str, workspace: Workspace) -> bool:
    return workspace.theme.choice == theme


def _focus(part: Part, workspace: Workspace) -> None:
    workspace.requests.focus.emit(part)


def _has_part(part: Part, workspace: Workspace) -> bool:
    """A bare table has only its history and its edits."""
    return has_data(workspace) if part in (Part.HISTORY, Part.EDITS) else has_family(workspace)


ACTIONS = [
    Action("find", "&Find…", lambda w: w.requests.open_search.emit(), has_family, "Ctrl+F"),
    Action(
        "find next", "Find the ne&xt", lambda w: w.requests.next_match.emit(1), has_family, "F3"
    ),
    Action(
        "find previous",
        "Find the pre&vious",
        lambda w: w.requests.next_match.emit(-1),
        has_family,
        "Shift+F3",
    ),
    Action("go to", "Go to c&olumn…", _go_to_column, has_family, "Ctrl+G"),
    Action(
        "next family",
        "&Next family",
        lambda w: w.requests.next_family.emit(1),
        has_family,
        "Ctrl+PgDown",
    ),
    Action(
        "previous family",
        "&Previous family",
        lambda w: w.requests.next_family.emit(-1),
        has_family,
        "Ctrl+PgUp",
    ),
    Action(
        "zoom in",
        "Zoom &in",
        lambda w: w.viewport.zoom(1),
        has_family,
        "+; =; Ctrl++",
        "magnify-plus-outline",
    ),
    Action(
        "zoom out",
        "Zoom &out",
        lambda w: w.viewport.zoom(-1),
        has_family,
        "-; Ctrl+-",
        "magnify-minus-outline",
    ),
    Action(
        "zoom to fit",
        "Show &all columns",
        lambda w: w.viewport.zoom_to_fit(),
        has_family,
        "Ctrl+9",
        "arrow-expand-horizontal",
    ),
    Action("usual zoom", "&Usual size", lambda w: w.viewport.zoom_to_usual(), has_family, "Ctrl+0"),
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
            f"show {part}",
            f"Go to &{number} {part}",
            partial(_focus, part),
            partial(_has_part, part),
            f"Ctrl+{number}",
        )
        for number, part in enumerate(Part, 1)
    ),
    Action(
        "enlarge alignment",
        "Only the a&lignment",
        lambda w: w.requests.enlarge.emit(Part.ALIGNMENT),
        has_family,
        "F11",
        "fullscreen",
        "Give the alignment the whole window. Again to go back.",
    ),
    Action(
        "enlarge history",
        "Only the &history",
        lambda w: w.requests.enlarge.emit(Part.HISTORY),
        lambda w: has_family(w) and has_tree(w),
        "Shift+F11",
        "family-tree",
        "Give the history the whole window. Again to go back.",
    ),
    Action("reset layout", "&Reset the layout", lambda w: w.requests.usual_layout.emit()),
    Action("help", "&Guide and shortcuts", lambda w: w.requests.help.emit(), shortcut="F1"),
    Action("about", "&About intronview", lambda w: show_about(w.prompts)),
]
