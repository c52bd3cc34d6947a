"""Open, see, realign, blocks, tree, export."""

import threading
import time
from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from intronview.core.align.scoring import score_family
from intronview.core.data.settings import Settings
from intronview.core.figures.palette import DARK, LIGHT
from intronview.core.project.loading import load
from intronview.core.project.project import Project
from intronview.core.sites.intron_sites import count_sites
from intronview.gui.commands.saving import EXPORT_JOB
from tests.support.driver import wait_until
from tests.support.families import facts, family_of

PHASES = family_of(("WWWWWWWW-AAA", [6, 13, 20, 28]), ("WWWWWWWWWAAA", []))
SHORT_FLANKS = Settings(flank=1)


def test_dropped_files_open_and_a_bad_one_is_listed(empty, tmp_path):
    (tmp_path / "good.fa").write_text(">a {i 4 i}\nWWWW\n>b {i i}\nWWWW\n")
    (tmp_path / "bad.fa").write_text(">a {i 99 i}\nWWWW\n")
    assert empty.window.welcome.isVisible()
    empty.drop(tmp_path)
    assert empty.family.name == "good" and empty.window.windowTitle().endswith("intronview")
    assert "bad.fa, line 1, row a" in next(iter(empty.window.notices.shown))
    assert "species tree" in empty.window.history.message.text()

    (tmp_path / "tree").write_text("(a,b);")
    empty.drop(tmp_path / "tree")
    assert empty.workspace.analysis.history.node("a").introns == pytest.approx(1)
    empty.drop(tmp_path / "bad.fa")
    assert "past the end" in empty.dialog().text() and empty.family.name == "good"


def test_the_open_dialog_and_the_recent_files(empty, new_window, tmp_path):
    (tmp_path / "one.fa").write_text(">a {i 4 i}\nWWWW\n")
    empty.press("Ctrl+O")
    empty.type_and_accept(tmp_path / "one.fa")
    assert empty.family.name == "one"
    later = new_window()
    recent = next(
        m
        for m in later.window.findChildren(type(later.window.menuBar().actions()[0].menu()))
        if m.title() == "&Recent"
    )
    recent.aboutToShow.emit()
    recent.actions()[0].trigger()
    later.settle()
    assert later.family.name == "one"


def test_the_family_list_filters_sorts_and_opens(ui):
    table = ui.window.families.table
    ui.click(table.horizontalHeader().viewport(), QPoint(table.columnViewportPosition(2) + 20, 5))
    assert [family.width for family in table.items] == sorted(f.width for f in ui.project.families)
    QTest.keyClicks(ui.window.families.filter, "ted07")
    ui.click_line(table, 0)
    assert len(table.items) == 1 and ui.family.name == "simulated07"


@pytest.mark.parametrize(("theme", "palette"), [("light", LIGHT), ("dark", DARK)])
def test_introns_are_shaded_by_phase_and_hollow_when_dropped(empty, theme, palette):
    empty.trigger(f"theme {theme}")
    empty.open(Project("p", (replace(PHASES, alpha=700),), settings=SHORT_FLANKS))
    view = empty.workspace.viewport
    y = empty.point(0, 0).y()
    assert empty.colour(QPoint(view.x(2), y)) == palette.phases[0]
    assert [empty.colour(QPoint(view.x(column), y)) for column in (4, 6, 10)] == [
        palette.phases[i] for i in (1, 2, 1)
    ]
    kept, dropped = (empty.colour(QPoint(view.x(column) + 6, 1)) for column in (4, 10))
    assert dropped == palette.tint(palette.phases[1], 0.08) != kept
    assert set(palette.phases) <= empty.colours(empty.window.alignment.overview)
    assert set(palette.phases) <= empty.colours(empty.window.alignment.tracks)
    assert palette.block in empty.colours(empty.window.alignment.ruler)


def test_zoomed_out_no_intron_is_sampled_away(empty):
    empty.open(Project("p", (family_of(("W" * 20_000, [3 * 7777 + 2]), ("W" * 20_000, [])),)))
    empty.press("Ctrl+9")
    assert empty.workspace.viewport.column_width < 0.1
    assert LIGHT.phases[2] in empty.colours(empty.canvas)


def test_the_status_line_tells_what_is_under_the_pointer(empty):
    empty.open(Project("p", (PHASES,), settings=SHORT_FLANKS))
    QTest.mouseMove(empty.canvas, empty.point(0, 4))
    wait_until(empty.window.status.hover.text)
    assert empty.window.status.hover.text() == (
        "a · residue 5 W · column 5 · phase-1 intron at offset 13, in 1 of 2 rows · kept · "
        "column score 289"
    )


def test_the_tracks_keep_step_with_scrolling(ui):
    ui.window.alignment.across.setValue(600)
    ui.press("-")
    view = ui.workspace.viewport
    assert ui.window.alignment.tracks.scores.viewRange()[0][0] == pytest.approx(
        view.left / view.column_width
    )
    assert view.left > 0


def test_a_preview_changes_nothing_until_it_is_applied_and_undo_takes_it_back(ui, example):
    ui.press("Ctrl+R")
    proposal = ui.workspace.previews.proposal
    assert ui.project is example and "Joins 1 site" in ui.window.realign.summary.text()
    assert LIGHT.gain in ui.colours(ui.canvas)
    ui.press("Esc")
    assert ui.workspace.scene_model.scene.family is example.families[
        0
    ] and LIGHT.gain not in ui.colours(ui.canvas)

    before = ui.workspace.analysis.history
    ui.press("Ctrl+R", "Return")
    assert ui.family == proposal.after and ui.window.isWindowModified()
    assert ui.workspace.analysis.totals.sites == count_sites(example.families) - 1
    ui.press("Ctrl+PgDown", "Ctrl+Z")
    assert (
        ui.project is example
        and ui.family is example.families[0]
        and not ui.window.isWindowModified()
    )
    assert ui.workspace.analysis.history.nodes == before.nodes
    ui.press("Ctrl+Shift+Z")
    assert ui.family == proposal.after


def test_the_sliders_steer_the_proposal_and_are_applied_with_it(empty):
    empty.open(Project("p", (family_of(("MKWA--AWHC", [13]), *[("MKWAAAAWHC", [13])] * 2),)))
    empty.click_name(0)
    slider, previews = empty.window.realign.match.slider, empty.workspace.previews
    empty.window.realign.mismatch.box.setValue(0)
    QTest.keyClick(slider, Qt.Key.Key_Home)
    empty.settle()
    assert not previews.proposal.changes_something
    empty.drag(slider, QPoint(6, slider.height() // 2), slider.rect().center())
    assert previews.proposal.joined and empty.project.settings.scoring.intron_match == 300
    empty.click(empty.window.realign.apply)
    assert count_sites(empty.project.families) == 1
    assert empty.project.settings.scoring.intron_match == slider.value() > 800
    empty.press("Ctrl+Z")
    assert slider.value() == 300


def test_alpha_redraws_the_blocks_at_once_and_renews_the_fit(ui):
    before, blocks = ui.workspace.analysis.history, ui.workspace.scene_model.scene.blocks
    ui.window.blocks.alpha.box.setValue(900)
    ui.window.blocks.alpha.box.setValue(4000)
    assert ui.workspace.scene_model.scene.blocks.columns < blocks.columns
    assert ui.workspace.analysis.history_stale and "Refitting" in ui.window.history.status.text()
    ui.settle()
    sites = ui.workspace.analysis.history.sites
    assert sites < before.sites and ui.window.blocks.project_figures[3].text() == f"{sites:,}"
    assert [step.name for step in ui.workspace.document.stack.steps] == ["Set α to 4000"]


def test_refining_is_one_step(ui, example):
    ui.press("Ctrl+L")
    assert score_family(ui.family).score > score_family(example.families[0]).score
    assert ui.project.families[1:] == example.families[1:]
    ui.press("Ctrl+Shift+L")
    assert count_sites(ui.project.families) < count_sites(example.families) - 1
    assert len(ui.workspace.document.stack.steps) == 2


@pytest.fixture
def held_refining(monkeypatch):
    """Refining all families waits, reporting progress, until this event is set."""
    from intronview.gui.commands import aligning

    go, refine = threading.Event(), aligning.refine_families

    def held(families, scoring, jobs, progress, warn):
        while not go.wait(0.005):
            progress(1, 2)
        return refine(families, scoring, jobs, progress, warn)

    monkeypatch.setattr(aligning, "refine_families", held)
    return go


def test_cancel_stops_refining(ui, example, held_refining):
    ui.press("Ctrl+Shift+L", wait=False)
    wait_until(lambda: ui.window.status.progress.bar.value() == 500)
    ui.click(ui.window.status.progress.cancel)
    assert ui.project is example and ui.window.menus.actions["refine all"].isEnabled()


def test_an_edit_made_while_refining_is_not_overwritten(ui, example, held_refining):
    ui.click_cell(0, 5)
    ui.press("Ctrl+Shift+L", "Space", wait=False)
    edited = ui.family
    held_refining.set()
    ui.settle()
    assert ui.family is edited and ui.project.families[1:] != example.families[1:]
    assert "edited meanwhile" in ui.window.status.message.text()


def test_a_result_for_another_project_is_dropped(ui, example, held_refining):
    ui.press("Ctrl+Shift+L", wait=False)
    other = replace(example, name="other")
    ui.workspace.document.open(other)
    held_refining.set()
    ui.settle()
    assert ui.project is other


def export(ui, folder):
    ui.dialog().folder.edit.setText(str(folder))
    ui.answer("Export")


def test_exporting_writes_the_edited_data_and_asks_before_replacing(ui, tmp_path):
    ui.press("Ctrl+R", "Return", "Ctrl+E")
    export(ui, tmp_path)
    assert facts(load(tmp_path / "alignments").project.families[0]) == facts(ui.family)
    assert load(tmp_path / "intron_table.txt").project.table == ui.project.intron_table()
    assert "Realign Ncra" in (tmp_path / "report.html").read_text()
    assert {"blocks", "nodes.tsv", "tree.svg"} <= {path.name for path in tmp_path.iterdir()}
    (tmp_path / "nodes.tsv").write_text("mine")
    ui.press("Ctrl+E")
    export(ui, tmp_path)
    ui.answer("Cancel")
    assert (tmp_path / "nodes.tsv").read_text() == "mine"


def test_closing_in_the_middle_of_an_export_asks_first(ui):
    def endless(progress):
        while True:
            progress(0, 1)
            time.sleep(0.005)

    ui.workspace.jobs.start(EXPORT_JOB, endless, pytest.fail)
    ui.window.close()
    assert ui.window.isVisible() and not ui.window.menus.actions["export"].isEnabled()
    ui.answer("Stop writing them")
    assert not ui.window.isVisible()


@pytest.mark.parametrize(
    ("ending", "start"), [(".svg", b"<svg"), (".pdf", b"%PDF"), (".png", b"\x89PNG")]
)
def test_every_picture_in_every_format(ui, tmp_path, ending, start):
    ui.drag(
        ui.canvas,
        ui.point(0, ui.workspace.viewport.visible_columns()[2]),
        ui.canvas.rect().center(),
    )
    for subject in range(6):
        ui.press("Ctrl+P")
        page = ui.dialog().picture
        page.subject.setCurrentIndex(subject)
        page.ending.setCurrentIndex(page.ending.findData(ending))
        export(ui, tmp_path)
    assert [path.read_bytes()[:4] for path in tmp_path.iterdir()] == [start] * 6


def test_a_picture_is_previewed_or_refused_before_it_is_exported(ui, monkeypatch):
    ui.press("Ctrl+P")
    page = ui.dialog().picture
    tree = ui.colours(page.preview)
    page.subject.setCurrentIndex(page.subject.findData("structures"))
    ui.settle()
    assert set(LIGHT.phases) <= ui.colours(page.preview) - tree
    monkeypatch.setattr("intronview.core.figures.alignment.MAX_FIGURE_CELLS", 10)
    page.subject.setCurrentIndex(page.subject.findData("alignment"))
    ui.settle()
    assert "too much for a figure" in page.preview.text() and page.preview.pixmap().isNull()


def test_the_oomycetes_from_the_archive_to_a_gained_intron(empty, data):
    empty.drop(data / "oomycetes" / "oo_orthologs.tar.gz", data / "oomycetes" / "oomycetes.tre")
    assert [figure.text() for figure in empty.window.blocks.project_figures] == [
        "10,829",
        "543,254",
        "10,537",
        "3,753",
    ]
    assert "−10,698.959" in empty.window.history.status.text()
    empty.click_node("hyal")
    sites = empty.window.history.sites.table
    assert sum(event.kind == "gained" for event in sites.items) == pytest.approx(212, abs=5)
    empty.click_line(sites, 2)
    cursor = empty.workspace.cursor
    assert (empty.family.name, cursor.site) == empty.workspace.analysis.history.table.origins[
        sites.items[2].site
    ]
    assert empty.family.rows[cursor.row].species == "hyal"
    assert cursor.site // 3 in empty.workspace.viewport.visible_columns()


def test_exporting_again_remembers_the_ticks_and_tells_what_would_be_left_over(ui, tmp_path):
    ui.press("Ctrl+E")
    for key, box in ui.dialog().parts.items():
        box.setChecked(key == "features")
    ui.dialog().folder.edit.setText(str(tmp_path / "out"))
    ui.answer("Export")
    ui.press("Ctrl+Shift+K", "Ctrl+E")
    ui.answer("Export")
    assert "features/simulated01.features" in ui.dialog().text()
    ui.answer("Use a new folder")
    assert [len(list((tmp_path / name).rglob("*.*"))) for name in ("out", "out_2")] == [40, 39]
