"""Every long job is held halfway, while the user does something else."""

import threading
from dataclasses import replace
from importlib.util import find_spec

import pytest

from intronview.core.base.atomic_write import write_files
from intronview.core.curation.queue import review_queue
from intronview.core.data.edits import set_species
from intronview.core.exports.bundle import alignment_files
from intronview.core.formats import fasta, newick
from intronview.core.project.fitting import fit_project
from intronview.core.project.loading import load
from intronview.gui.commands.opening import open_paths
from intronview.gui.toolkit.jobs import Job
from tests.support.driver import wait_until

needs_pyhmmer = pytest.mark.skipif(not find_spec("pyhmmer"), reason="pyhmmer is not installed")


class Hold:
    """Stops the job with this title at its first report of some progress."""

    def __init__(self, monkeypatch, title):
        self.reached, self.released = threading.Event(), threading.Event()
        report = Job._report

        def held(job, done, total):
            if job.title.startswith(title) and done:
                self.reached.set()
                assert self.released.wait(60)
            report(job, done, total)

        monkeypatch.setattr(Job, "_report", held)


def act(ui, key):
    ui.window.menus.actions[key].trigger()


def start_opening(ui, folder):
    write_files(folder / "in", alignment_files(ui.project))
    (folder / "in" / "tree.nwk").write_text(newick.write(ui.project.tree))
    open_paths(ui.workspace, [folder / "in"])


def start_fit(ui, folder):
    ui.window.blocks.alpha.box.setValue(1500)


def start_review(ui, folder):
    ui.workspace.document.open(ui.project)
    act(ui, "next suspect")


def start_aligning(ui, folder):
    act(ui, "align")
    ui.dialog().scope.setCurrentIndex(ui.dialog().scope.findData("all"))
    ui.dialog().accept()


def start_intervals(ui, folder):
    act(ui, "intervals")
    ui.dialog().replicates.setValue(4)
    ui.dialog().accept()


def start_export(ui, folder):
    act(ui, "export")
    ui.dialog().folder.edit.setText(str(folder / "out"))
    ui.dialog().accept()


def start_adding(ui, folder):
    proteins = [family.rows[0].residues.decode() for family in ui.project.families]
    (folder / "new.fa").write_text("".join(f">p{i}\n{p}\n" for i, p in enumerate(proteins)))
    act(ui, "add species")
    ui.dialog().name.setText("Ptro")
    ui.dialog().proteins.edit.setText(str(folder / "new.fa"))
    ui.dialog().accept()


def start_tuning(ui, folder):
    act(ui, "tune")
    ui.dialog().run.click()


def start_orthologs(ui, folder):
    act(ui, "orthologs")


def start_annotating(ui, folder):
    (folder / "a.gff").write_text("c\tx\tCDS\t1\t30\t.\t+\t0\tParent=Hsap\n")
    open_paths(ui.workspace, [folder / "a.gff"])
    ui.dialog().match.click()


JOBS = [
    ("Opening", start_opening),
    ("Realigning", lambda ui, _: act(ui, "realign")),
    ("Refining simulated01", lambda ui, _: act(ui, "refine")),
    ("Refining all", lambda ui, _: act(ui, "refine all")),
    ("Fitting", start_fit),
    ("Looking for suspects", start_review),
    ("Making intervals", start_intervals),
    ("Aligning", start_aligning),
    ("Exporting", start_export),
    pytest.param("Searching", start_adding, marks=needs_pyhmmer),
]
DIALOG_JOBS = [
    ("Trying scores", start_tuning),
    ("Scoring", start_orthologs),
    ("Reading", start_annotating),
]


@pytest.fixture
def ui(empty, example):
    first, second, third = map(replace, example.families[:3])
    families = (first, *(set_species(family, [1], "Hsap") for family in (second, third)))
    empty.open(replace(example, families=families))
    return empty


@pytest.fixture
def halfway(ui, monkeypatch, tmp_path):
    holds = []

    def begin(title, start):
        holds.append(Hold(monkeypatch, title))
        start(ui, tmp_path)
        wait_until(holds[-1].reached.is_set, 60)
        return holds[-1]

    # So that refining even one small family reports between its rows.
    monkeypatch.setattr("intronview.core.align.realign._NODES_BETWEEN_PROGRESS", 1)
    yield begin
    for hold in holds:
        hold.released.set()


def finish(ui, hold):
    hold.released.set()
    ui.settle()


def assert_nothing_is_stale(ui):
    workspace = ui.workspace
    assert workspace.analysis.history.table == fit_project(ui.project).table
    assert not workspace.previews.pending
    assert workspace.previews.proposal is None or workspace.previews.proposal.before is ui.family
    assert workspace.scene_model.scene.family.name == ui.family.name


@pytest.mark.parametrize(("title", "start"), JOBS)
def test_cancelling_changes_nothing_and_the_job_can_be_run_again(
    ui, halfway, tmp_path, title, start
):
    hold = halfway(title, start)
    before, progress = ui.project, ui.window.status.progress
    wait_until(lambda: progress.isVisible() and progress.title.text().startswith(title))
    progress.cancel.click()
    assert ui.window.status.message.text().startswith(f"Cancelled: {title}")
    finish(ui, hold)
    assert ui.project is before and not ui.workspace.previews.is_active and not ui.dialog()
    assert ui.workspace.analysis.history.resampling is None
    assert not (tmp_path / "out").exists()
    if title == "Fitting":
        assert ui.window.history.status.text().startswith("Out of date")
        ui.click(ui.window.history.refit)
    elif title == "Looking for suspects":
        assert ui.window.review.table.when_empty == "Press N to search again."
        ui.press("N")
        assert ui.workspace.review_queue.found == review_queue(ui.project)
    else:
        finish(ui, halfway(title, start))
    assert_nothing_is_stale(ui)


@pytest.mark.parametrize(("title", "start"), JOBS[1:])
def test_edits_undo_and_switching_meanwhile_are_kept(ui, halfway, title, start):
    act(ui, "reviewed")
    ui.settle()
    hold = halfway(title, start)
    act(ui, "sort by name")
    act(ui, "empty columns")
    act(ui, "exclude family")
    act(ui, "undo")
    edited = ui.family
    act(ui, "next family")
    finish(ui, hold)
    assert ui.project.families[0] is edited and not edited.excluded
    assert ui.family.name == "simulated02"
    assert_nothing_is_stale(ui)


@pytest.mark.parametrize(("title", "start"), [*JOBS[1:], *DIALOG_JOBS])
def test_no_result_reaches_a_project_that_was_opened_meanwhile(ui, halfway, example, title, start):
    hold = halfway(title, start)
    # It has families of the same names, which a careless job would take for its own.
    ui.workspace.document.open(other := replace(example, families=example.families[:2]))
    finish(ui, hold)
    assert ui.project is other and not ui.dialog() and not ui.workspace.previews.is_active
    assert ui.workspace.analysis.history.resampling is None
    assert_nothing_is_stale(ui)


@pytest.mark.parametrize(("title", "start"), [*JOBS, *DIALOG_JOBS])
def test_closing_the_window_ends_the_job(ui, halfway, tmp_path, title, start):
    hold = halfway(title, start)
    before = ui.project
    ui.workspace.prompts.close_all()
    ui.window.close()
    while dialog := ui.dialog():
        (button,) = (b for b in dialog.buttons() if b.text().startswith(("Stop", "Discard")))
        button.click()
    hold.released.set()
    assert not ui.window.isVisible() and ui.workspace.jobs.shut_down(timeout=60)
    assert ui.project is before and not (tmp_path / "out").exists()


@pytest.mark.parametrize(("title", "start"), DIALOG_JOBS)
def test_a_dialog_offers_nothing_of_a_cancelled_job(ui, halfway, title, start):
    hold = halfway(title, start)
    dialog = ui.dialog()
    ui.workspace.jobs.stop(next(iter(ui.workspace.jobs.titled())))
    finish(ui, hold)
    assert not dialog.table.items and not (dialog.ok.isVisible() and dialog.ok.isEnabled())


def test_the_keyboard_cancels_too(ui, halfway):
    hold = halfway("Refining all", lambda ui, _: act(ui, "refine all"))
    ui.press("Ctrl+.", wait=False)
    finish(ui, hold)
    assert not ui.window.isWindowModified()


@needs_pyhmmer
def test_grouping_is_dropped_if_the_proteomes_changed_meanwhile(ui, halfway, tmp_path):
    for index in range(2):
        rows = [replace(f.rows[index], name=f.name, species=None) for f in ui.project.families]
        width = max(len(row.text) for row in rows)
        proteome = replace(ui.family, rows=tuple(rows), width=width, aligned=False)
        (tmp_path / f"species{index}.fa").write_bytes(fasta.write(proteome))
    ui.open(load(tmp_path).project)
    hold = halfway("Grouping", lambda ui, _: act(ui, "group"))
    act(ui, "reviewed")
    edited = ui.project
    finish(ui, hold)
    assert ui.project is edited and "edited meanwhile" in ui.dialog().text()
