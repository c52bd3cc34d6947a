"""Working through the queue, and marking families."""

from functools import partial
from typing import Protocol

from intronview.core.base.errors import InputError
from intronview.core.curation.fixes import mark_suspect
from intronview.core.curation.queue import QueueFilter
from intronview.core.data import edits
from intronview.gui.commands import rows
from intronview.gui.commands.action import Action, has_family
from intronview.gui.dialogs.bulk import BulkDialog
from intronview.gui.state.analysis import Analysis
from intronview.gui.state.document import Document
from intronview.gui.state.messages import Messages
from intronview.gui.state.previews import Previews
from intronview.gui.state.requests import Pane, ViewRequests
from intronview.gui.state.review_queue import ReviewQueue
from intronview.gui.toolkit.jobs import Jobs
from intronview.gui.toolkit.prompts import Prompts
from intronview.gui.toolkit.theme import Theme


class QueueContext(Protocol):
    review_queue: ReviewQueue
    requests: ViewRequests


class QualityContext(QueueContext, Protocol):
    document: Document
    jobs: Jobs
    messages: Messages
    prompts: Prompts
    theme: Theme


class Context(rows.Context, QueueContext, Protocol):
    previews: Previews
    analysis: Analysis
    jobs: Jobs


def show_cases(context: QueueContext, only: QueueFilter) -> None:
    """Narrow the queue, and go to its first entry."""
    context.review_queue.set_filter(only)
    _step(1, context)


def _step(direction: int, context: QueueContext) -> None:
    context.requests.show.emit(Pane.REVIEW)
    context.requests.focus.emit(Pane.ALIGNMENT)
    context.review_queue.step(direction)


def _has_suspect(context: Context) -> bool:
    return context.review_queue.current is not None


def _has_fix(context: Context) -> bool:
    entry, previews = context.review_queue.current, context.previews
    if entry is None or previews.pending:
        return False
    return previews.proposal.changes_something if previews.proposal else bool(entry.suspect.fix)


def _accept(context: Context) -> None:
    """A fix that was dropped is shown again first: nothing is applied unseen."""
    assert context.review_queue.current is not None
    if context.previews.proposal is None:
        context.review_queue.visit(context.review_queue.current)
        return
    context.previews.apply()
    context.review_queue.step(1)


def _dismiss(context: Context) -> None:
    assert context.review_queue.current is not None
    suspect, family = context.review_queue.current.suspect, context.cursor.open_family
    dismissed = edits.dismiss_suspect(family, suspect.key, suspect.row, suspect.reason)
    context.document.apply_to_family(dismissed)
    context.review_queue.step(1)


def _mark(context: Context) -> None:
    assert context.review_queue.current is not None
    suspect, family = context.review_queue.current.suspect, context.cursor.open_family
    if (marked := mark_suspect(family, suspect)) is family:
        raise InputError(f"{suspect.row} counts as unknown already", "Dismiss or exclude it.")
    context.document.apply_to_family(marked)
    context.review_queue.step(1)


def _has_entries(context: Context) -> bool:
    return bool(context.review_queue.entries) and not context.review_queue.stale


def act_on_all(context: Context) -> None:
    queue, base = context.review_queue, context.document.project
    history = context.analysis.current_history
    dialog = BulkDialog(
        context.prompts.parent, context.jobs, base, history, queue.entries, queue.filter
    )

    def apply() -> None:
        assert dialog.preview is not None
        if context.document.project is not base:
            raise InputError("the data changed during the preview", "Nothing was done. Try again.")
        context.document.apply(dialog.preview.outcome.project)

    context.previews.discard()
    context.prompts.show(dialog, apply)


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
        "mark suspect",
        "Mark the suspect as &unknown",
        _mark,
        _has_suspect,
        "U",
        tip="Let the intron, or all of a poor row, count as neither present nor absent, and go on.",
    ),
    Action(
        "bulk",
        "A&ll in the queue…",
        act_on_all,
        _has_entries,
        "Shift+A",
        tip="Accept, dismiss or mark as unknown all that passes the filter, after a preview.",
    ),
    Action(
        "quality",
        "&Quality of the gene models…",
        lambda context: context.requests.quality.emit(),
        has_family,
        tip="See which species' gene models are doubtful, and why.",
    ),
    Action(
        "dismiss",
        "&Dismiss the suspect",
        _dismiss,
        _has_suspect,
        "D",
        tip="Leave it as it is, never list it again, and go on.",
    ),
    Action(
        "exclude suspect",
        "E&xclude the suspect's row",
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
