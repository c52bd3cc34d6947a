"""From the Quality view to its cases, and acting on them all."""

from dataclasses import replace

import pytest

from intronview.core.curation.queue import QueueFilter
from intronview.core.data.edits import set_note
from intronview.core.data.unknown_marks import mark_unknown
from intronview.core.figures.quality import cases_at
from tests.support.driver import wait_until


@pytest.fixture
def few(example):
    return replace(example, families=example.families[:5])


def open_queue(ui, project):
    ui.open(project)
    ui.press("N")
    return ui.workspace.review_queue


def test_a_click_on_a_count_leads_to_as_many_cases_even_without_a_tree(empty, few):
    ui, queue = empty, empty.workspace.review_queue
    ui.open(replace(few, tree=None))
    ui.trigger("quality")
    tab = ui.dialog().tab
    worst = max(tab.quality.species, key=lambda species: species.lone_unsupported)
    spots = tab.view.figure.spots
    box = next(box for box, spot in spots if cases_at(tab.quality, spot) == (worst, "unsupported"))
    ui.click(tab.view.canvas.viewport(), tab.view.point_of(box.left + 9, box.top + 9).toPoint())
    assert not ui.dialog() and len(queue.entries) == worst.lone_unsupported > 1
    assert queue.current == queue.entries[0] and ui.family.name == queue.current.suspect.family
    controls = ui.window.review.filter
    assert controls.species.currentData() == worst.name and not controls.kept.isChecked()

    ui.trigger("quality")
    ui.dialog().tab.take_focus()
    ui.press("Down", "Down", "Return")
    assert not ui.dialog() and queue.filter == QueueFilter(
        few.families[0].rows[1].name, kind="unsupported"
    )


def test_all_in_the_filter_are_previewed_marked_and_undone_as_one(empty, few):
    ui, queue = empty, open_queue(empty, few)
    effects = [entry.effect for entry in queue.entries]
    assert effects == sorted(effects, reverse=True) and effects[0] > 1
    assert all(entry.kept for entry in queue.entries) and len(queue.found) > len(queue.entries)
    branch, name = ui.window.review.filter.branch, queue.entries[0].branches[0]
    branch.setCurrentIndex(branch.findData(name))
    count = len(queue.entries)
    assert branch.currentText() == f"{name} ({count})" and 0 < count < len(effects)

    ui.click(ui.window.review.all)
    dialog = ui.dialog()
    dialog.action.setCurrentIndex(dialog.action.findData("unknown"))
    ui.settle()
    promised = dialog.table.items[0]
    assert ui.project is few and promised.size > 0.5
    ui.answer("Apply")
    node = ui.workspace.analysis.history.node(promised.branch)
    assert (node.gains, node.losses) == (promised.gains_after, promised.losses_after)
    assert len(ui.project.log) == 1 and f"Mark {count} suspect" in ui.project.log[0]
    ui.press("Ctrl+Z")
    assert ui.project is few


def test_a_preview_of_data_that_have_changed_is_not_applied(empty, few):
    ui = empty
    open_queue(ui, few)
    ui.trigger("bulk")
    ui.workspace.document.apply_to_family(set_note(few.families[0], "meanwhile"))
    ui.answer("Apply")
    assert "changed" in ui.dialog().text() and len(ui.project.log) == 1


def test_an_empty_queue_says_where_the_other_suspects_are(empty, few):
    queue = open_queue(empty, few.with_settings(replace(few.settings, alpha=1_000_000)))
    wait_until(lambda: not queue.stale)
    assert not queue.entries and f"{len(queue.found)} more" in empty.window.review.table.when_empty


def test_the_quality_view_follows_edits_and_says_when_it_was_cancelled(empty, few):
    ui, document = empty, empty.workspace.document
    ui.open(replace(few, tree=None))
    ui.trigger("quality")
    tab = ui.dialog().tab
    before = tab.quality.species[0].introns
    document.apply_to_family(mark_unknown(few.families[0], 0))
    ui.settle()
    assert tab.quality.species[0].introns == before - len(few.families[0].rows[0].introns) < before
    document.go_to(0)
    jobs = ui.workspace.jobs
    jobs.stop(next(key for key, job in jobs.live().items() if job.title.startswith("Judging")))
    assert "cancelled" in tab.message.text() and not tab.view.isVisible()
