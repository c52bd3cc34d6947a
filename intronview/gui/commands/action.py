"""An action, declared once, and the conditions that many actions share.

A command module names the state objects that it uses in a protocol, `Context`, and its functions
take that. The window passes its workspace, but mypy lets the module see no more than it named.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, Protocol, TypeVar

from intronview.gui.state.cursor import Cursor
from intronview.gui.state.document import Document
from intronview.gui.state.scene import SceneModel
from intronview.gui.toolkit.mnemonics import plain

ContextT = TypeVar("ContextT", contravariant=True)


def always(context: object) -> bool:
    return True


@dataclass(frozen=True)
class Action(Generic[ContextT]):
    key: str
    text: str
    run: Callable[[ContextT], object]
    enabled: Callable[[ContextT], bool] = always
    shortcut: str = ""
    """Alternatives are set off by a semicolon and a space."""
    icon: str = ""
    tip: str = ""
    checked: Callable[[ContextT], bool] | None = None
    local: bool = False
    """Its key works only where the window says, and a refusal needs no dialog."""
    short_text: str = ""
    """For buttons, where the text is too long for them."""

    @property
    def title(self) -> str:
        return plain(self.text)


def alignment_action(
    key: str,
    text: str,
    run: Callable[[ContextT], object],
    enabled: Callable[[ContextT], bool],
    shortcut: str,
) -> Action[ContextT]:
    return Action(key, text, run, enabled, shortcut, local=True)


class _WithDocument(Protocol):
    document: Document


class _WithCursor(Protocol):
    cursor: Cursor


class _WithScene(_WithCursor, Protocol):
    scene_model: SceneModel


def has_data(context: _WithDocument) -> bool:
    return context.document.has_data


def has_tree(context: _WithDocument) -> bool:
    return context.document.project.tree is not None


def has_family(context: _WithCursor) -> bool:
    return context.cursor.family is not None


def has_alignment(context: _WithCursor) -> bool:
    return has_family(context) and context.cursor.open_family.aligned


def has_rows(context: _WithCursor) -> bool:
    return context.cursor.row is not None


def has_intron(context: _WithCursor) -> bool:
    return context.cursor.site is not None


def has_cells(context: _WithScene) -> bool:
    """A preview has columns of its own, and hides the selection."""
    scene = context.scene_model.scene
    plain = scene is not None and scene.proposal is None
    return plain and has_alignment(context) and bool(context.cursor.selection.columns)
