"""Working through the queue, and marking families."""

from functools import partial
from typing import Protocol

from intronview.core.data import edits
from intronview.gui.commands import rows
from intronview.gui.commands.action import Action, has_family
from intronview.gui.state.previews import Previews
from intronview.gui.state.requests import Pane, ViewRequests
from intronview.gui.state.review_queue import ReviewQueue


class Context(rows.Context, Protocol):
    previews: Previews
    review_queue: ReviewQueue
    requests: ViewRequests


def _step(direction: int, context: Context) -> None:
    context.requests.show.emit(Pane.REVIEW)
    context.requests.focus.emit(Pane.ALIGNMENT)
    context.review_queue.step(direction)


def _has_suspect(context: Context) -> bool:
    return context.review_queue.current is not None


def _has_fix(context: Context) -> bool:
    suspect, previews = context.review_queue.current, context.previews
    if suspect is None or previews.pending:
        return False
    return previews.proposal.changes_something if previews.proposal else suspect.fix is not None


def _accept(context: Context) -> None:
    """A fix that was dropped is shown again first: nothing is applied unseen."""
    assert context.review_queue.current is not None
    if context.previews.proposal is None:
        context.review_queue.visit(context.review_queue.current)
        return
    context.previews.apply()
    context.review_queue.step(1)


def _dismiss(context: Context) -> None:
    suspect, family = context.review_queue.current, context.cursor.open_family
    assert suspect is not None
    dismissed = edits.dismiss_suspect(family, suspect.key, suspect.row, suspect.reason)
    context.document.apply_to_family(dismissed)
    context.review_queue.step(1)


def _exclude(context: Context) -> None:
    rows.toggle_rows(context)
    context.review_queue.step(1)


def _restore(context: Context) -> None:
    context.document.apply_to_family(edits.restore_suspects(context.cursor.open_family))


def _toggle_reviewed(context: Context) -> None:
    family = context.cursor.open_family
    context.document.apply_to_family(edits.mark_reviewed(family, not family.reviewed))


def _edit_note(context: Context) -> None:
    def write(note: str) -> None:
        context.document.apply_to_family(edits.set_note(context.cursor.open_family, note))

    context.prompts.text("A note on this family:", context.cursor.open_family.note, write)


ACTIONS: list[Action[Context]] = [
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
        lambda context: has_family(context) and bool(context.cursor.open_family.dismissed),
    ),
    Action(
        "reviewed",
        "Family is &reviewed",
        _toggle_reviewed,
        has_family,
        "Ctrl+M",
        checked=lambda context: has_family(context) and context.cursor.open_family.reviewed,
    ),
    Action("note", "No&te on the family…", _edit_note, has_family, "Ctrl+Shift+M"),
]
