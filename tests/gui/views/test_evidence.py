from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint

from intronview.core import Project, Settings
from intronview.core.data.intron import REPAIRED
from intronview.core.sites import flanks
from intronview.gui.views.alignment.hit_test import Target, describe
from intronview.gui.views.alignment.painting import intron_rect
from tests.support.families import family_of

PROTEIN = "WCHFYWCHFYWCHFYWCHFYWCHFYWCHFYWCHFYWCHFY"
FAMILY = family_of(
    (PROTEIN, [37]),
    (PROTEIN, [37]),
    (PROTEIN, []),
    (PROTEIN[:27] + "---" + PROTEIN[30:], [37, 73]),
)
FALSE_INTRON = Target(3, 24, 73)


@pytest.fixture
def small(empty):
    empty.open(Project(families=(FAMILY,)))
    return empty


def use_flanks(ui):
    ui.window.blocks.rule.setFocus()
    ui.press("Down")


def hover(ui, target):
    return describe(ui.workspace.scene_model.scene, target)


def colours_of(ui, row, site):
    area = intron_rect(ui.workspace.viewport, row, site).adjusted(-2, 0, 2, 0).toRect()
    image = ui.canvas.grab().toImage().copy(area)
    return {f"#{pixel & 0xFFFFFF:06x}" for pixel in set(image.constBits().cast("I"))}


def test_an_unsupported_intron_is_struck_through_and_says_why(small):
    palette = small.workspace.theme.palette
    assert palette.loss in colours_of(small, 3, 73) - colours_of(small, 3, 37)
    assert "kept by the blocks, but unsupported: gap 3 columns to the right" in hover(
        small, FALSE_INTRON
    )
    solid = colours_of(small, 3, 73)
    use_flanks(small)
    assert palette.tint(palette.phases[1], 0.8) in solid - colours_of(small, 3, 73)
    assert "not counted, as unsupported: gap 3 columns to the right" in hover(small, FALSE_INTRON)
    assert "unsupported: gap 2 columns to the right" in hover(small, Target(3, 25))


def test_the_panel_previews_the_flanks_and_undo_takes_it_back(small):
    panel = small.window.blocks
    assert not panel.flank.isVisible() and panel.family_figures[3].text() == "2"
    use_flanks(small)
    assert not panel.alpha.isVisible() and panel.family_figures[3].text() == "1"
    for length in (5, 2):
        panel.flank.slider.setValue(length)
    assert panel.family_figures[3].text() == "2"
    panel.flank_score.box.setValue(900)
    small.settle()
    assert panel.project_figures[3].text() == "0" and "lower score" in panel.hint.text()
    for _ in range(3):
        small.trigger("undo")
    assert small.project.settings == Settings() and panel.rule.currentText() == "Blocks"


def test_unsupported_stretches_can_be_dimmed(small):
    use_flanks(small)

    def tints():
        return [small.colour(small.point(row, 22.05) - QPoint(0, 6)) for row in (2, 3)]

    assert len(set(tints())) == 2
    small.window.blocks.dim.click()
    assert len(set(tints())) == 1


def test_an_intron_cells_and_rows_are_marked_by_key(small):
    small.click_cell(3, 24)
    small.press("M")
    assert small.family.rows[3].unknown_offsets == (range(73, 74),)
    assert "in 0 of 4 rows · not counted: marked as unknown" in hover(small, FALSE_INTRON)
    assert small.workspace.theme.palette.phases[1] not in colours_of(small, 3, 73)
    assert "unknown" in small.window.alignment.legend.entries
    small.click_cell(2, 12)
    small.press("M")
    assert small.project.intron_table().symbols.tobytes() == b"11?1"
    small.click_name(0)
    small.press("M")
    assert small.project.intron_table().symbols.tobytes() == b"?1?1"
    small.trigger("select all")
    small.press("Shift+M")
    assert small.family == FAMILY


def test_a_repaired_intron_has_a_frame_of_its_own(empty):
    row = FAMILY.rows[0]
    repaired = row.with_introns([row.intron(37)._replace(origin=REPAIRED)])
    empty.open(Project(families=(replace(FAMILY, rows=(repaired, *FAMILY.rows[1:])),)))
    assert empty.workspace.theme.palette.gain in colours_of(empty, 0, 37)
    assert "repaired from the genome" in hover(empty, Target(0, 12, 37))
    assert list(empty.window.alignment.legend.entries)[-1] == REPAIRED


def test_a_large_family_is_judged_in_the_background(small, monkeypatch):
    monkeypatch.setattr(flanks, "_QUICK_CELLS", 0)
    use_flanks(small)
    model = small.workspace.scene_model
    before = model.scene.verdict
    small.window.blocks.flank.slider.setValue(2)
    assert model.scene.stale and model.scene.verdict is before
    assert "unsupported" not in hover(small, FALSE_INTRON)
    small.settle()
    assert not model.scene.stale and model.scene.totals.kept_sites == 2
