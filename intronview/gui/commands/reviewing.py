"""Working through the queue, and marking families."""

from functools import partial

from intronview.gui.commands.action import Action, has_family
from intronview.gui.commands.rows import toggle_rows
from intronview.gui.state.requests import Part
from intronview.gui.state.workspace import Workspace


def _step(direction: int, workspace: Workspace) -> None:
    workspace.requests.show.emit(Part.REVIEW)
    workspace.requests.focus.emit(Part.ALIGNMENT)
    workspace.reviewing.step(direction)


def _has_suspect(workspace: Workspace) -> bool:
    return workspace.reviewing.current is not None


def _has_fix(workspace: Workspace) -> bool:
    suspect, previews = workspace.reviewing.current, workspace.previews
    if suspect is None or previews.pending:
        return False
    return previews.proposal.changes_something if previews.proposal else suspect.fix is not None


def _accept(workspace: Workspace) -> None:
    """A fix that was dropped is shown again first: nothing is applied unseen."""
    assert workspace.reviewing.current is not None
    if workspace.previews.proposal is None:
        workspace.reviewing.visit(workspace.reviewing.current)
        return
    workspace.previews.apply()
    workspace.reviewing.step(1)


def _dismiss(workspace: Workspace) -> None:
    suspect, family = workspace.reviewing.current, workspace.family
    assert suspect is not None
    dismissed = family.with_marks(dismissed=family.dismissed | {suspect.key})
    workspace.document.apply_to_family(f"Dismiss {suspect.row}: {suspect.reason}", dismissed)
    workspace.reviewing.step(1)


def _exclude(workspace: Workspace) -> None:
    toggle_rows(workspace)
    workspace.reviewing.step(1)


def _restore(workspace: Workspace) -> None:
    family = workspace.family.with_marks(dismissed=frozenset())
    workspace.document.apply_to_family("Bring back the dismissed suspects", family)


def _toggle_reviewed(workspace: Workspace) -> None:
    family = workspace.family
    name = "Mark as not reviewed" if family.reviewed else "Mark as reviewed"
    workspace.document.apply_to_family(name, family.with_marks(reviewed=not family.reviewed))


def _edit_note(workspace: Workspace) -> None:
    def write(note: str) -> None:
        if note != workspace.family.note:
            workspace.document.apply_to_family(
                "Edit the note", workspace.family.with_marks(note=note)
            )

    workspace.prompts.text("A note on this family:", workspace.family.note, write)


ACTIONS = [
    Action(
        "next suspect",
        "&Next suspect",
        partial(_step, 1),
        has_family,
        "N",
        "flag-outline",
        "Go to the next suspect intron or row, with its fix previewed.",
    ),
    Action("previous suspect", "&Previous suspect", partial(_step, -1), has_family, "Shift+N"),
    Action("accept", "&Accept the fix", _accept, _has_fix, "A", tip="Apply the fix, and go on."),
    Action(
        "dismiss",
        "&Dismiss",
        _dismiss,
        _has_suspect,
        "D",
        tip="Leave it as it is, never list it again, and go on.",
    ),
    Action(
        "exclude suspect",
        "E&xclude the row",
        _exclude,
        _has_suspect,
        "X",
        tip="Take the row out of the analysis, and go on.",
    ),
    Action(
        "restore suspects",
        "&Bring back this family's dismissed suspects",
        _restore,
        lambda w: has_family(w) and bool(w.family.dismissed),
    ),
    Action(
        "reviewed",
        "Family is &reviewed",
        _toggle_reviewed,
        has_family,
        "Ctrl+M",
        checked=lambda w: has_family(w) and w.family.reviewed,
    ),
    Action("note", "No&te on the family…", _edit_note, has_family, "Ctrl+Shift+M"),
]
