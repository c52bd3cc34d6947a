"""An action, declared once, and the conditions under which actions are enabled."""

from collections.abc import Callable
from typing import NamedTuple

from intronview.gui.state.workspace import Workspace

Condition = Callable[[Workspace], bool]


def always(workspace: Workspace) -> bool:
    return True


class Action(NamedTuple):
    key: str
    text: str
    run: Callable[[Workspace], object]
    enabled: Condition = always
    shortcut: str = ""
    """Alternatives are set off by a semicolon and a space."""
    icon: str = ""
    tip: str = ""
    checked: Condition | None = None
    local: bool = False
    """Its key works only where the window says, and a refusal needs no dialog."""


def alignment_action(
    key: str, text: str, run: Callable[[Workspace], object], enabled: Condition, shortcut: str
) -> Action:
    return Action(key, text, run, enabled, shortcut, local=True)


def has_data(workspace: Workspace) -> bool:
    return bool(workspace.project.families or workspace.project.table)


def has_family(workspace: Workspace) -> bool:
    return workspace.cursor.family is not None


def has_alignment(workspace: Workspace) -> bool:
    return has_family(workspace) and workspace.family.aligned


def has_rows(workspace: Workspace) -> bool:
    return workspace.cursor.row is not None


def has_cells(workspace: Workspace) -> bool:
    """A preview has columns of its own, and hides the selection."""
    scene = workspace.stage.scene
    plain = scene is not None and scene.proposal is None
    return plain and has_alignment(workspace) and bool(workspace.cursor.selection.columns)


def has_intron(workspace: Workspace) -> bool:
    return workspace.cursor.site is not None


def has_tree(workspace: Workspace) -> bool:
    return workspace.project.tree is not None


def has_history(workspace: Workspace) -> bool:
    return workspace.analysis.current_history is not None
