import pytest
from PySide6.QtCore import QPoint

from intronview.core.figures.palette import LIGHT
from intronview.core.figures.shapes import Text
from intronview.core.formats import newick
from intronview.core.sites.intron_sites import kept_sites


def words(ui, kind="tree"):
    return [
        shape.text
        for shape in ui.window.history.figures[kind].figure.shapes
        if isinstance(shape, Text)
    ]


def turn_to(ui, index):
    tabs = ui.window.history.tabs
    ui.click(tabs, tabs.tabRect(index).center())


def test_the_tree_shows_each_unit(ui):
    history, panel = ui.workspace.analysis.history, ui.window.history
    introns = history.node("Fungi").introns
    assert f"{history.density(introns):.2f}" in words(ui)
    assert LIGHT.tint(LIGHT.accent, 1) in ui.colours(panel.figures["tree"])
    panel.unit.setFocus()
    ui.press("Down")
    assert f"{introns:.0f}" in words(ui)
    ui.press("Down")
    assert f"{100 * introns / history.node(panel.reference.currentText()).introns:.0f}%" in words(
        ui
    )


def test_an_intron_shows_its_history_and_a_branch_its_introns(ui):
    ui.click_node("Scer")
    table = ui.window.history.sites.table
    ui.click_line(table, 4)
    assert table.items[4].kind == "lost" and ui.workspace.cursor.site in kept_sites(
        ui.family, ui.project.settings
    )
    assert any(word.startswith("lost") for word in words(ui)) and ui.family.name in words(ui)[0]
    ui.press("Esc")
    assert not ui.window.history.sites.isVisible() and "per 1,000" in words(ui)[0]

    site = next(site for site in kept_sites(ui.family, ui.project.settings) if site % 3)
    ui.click_cell(next(i for i, row in enumerate(ui.family.rows) if site in row.sites), site // 3)
    assert f"column {site // 3 + 1}, phase {site % 3}" in words(ui)[0] and "yes" in words(ui)
    ui.click(ui.window.history.all_sites)
    assert "per 1,000" in words(ui)[0] and "not in the fit" not in ui.window.history.status.text()


def test_clades_collapse_and_the_tree_is_renamed_rerooted_and_ladderised(ui):
    before = ui.workspace.analysis.history
    ui.click_node("Fungi")
    ui.press("Ctrl+J", "Shift+F2")
    assert "Fungi [5 tips]" in words(ui) and "Scer" not in words(ui)
    ui.type_and_accept("Moulds")
    assert ui.workspace.analysis.history.node("Moulds").introns == before.node("Fungi").introns
    ui.trigger("root on branch")
    assert ui.workspace.analysis.history.nodes[0].introns_range
    ui.trigger("ladderise")
    assert ui.project.tree.tip_names[0] == "Umay"


def test_the_tree_zooms_and_is_walked_by_key(ui):
    view = ui.window.history.figures["tree"]
    scale, level = view.scale, ui.workspace.viewport.level
    ui.press("Ctrl+6", "+", "Down", "Down")
    assert view.scale > scale and ui.workspace.viewport.level == level
    assert ui.workspace.history_focus.view.selected == "Opisthokonts"


def test_intervals_reach_every_view_and_last_while_the_table_stays(ui):
    ui.press("Ctrl+U")
    ui.dialog().replicates.setValue(10)
    ui.answer("Start")
    ui.press("Ctrl+M")
    assert "( ) 95% interval, of 10 replicates" in words(ui)
    turn_to(ui, 1)
    assert any(word.startswith("Scer") for word in words(ui, "lineages"))
    turn_to(ui, 2)
    assert "95% intervals" in words(ui, "ancestors")[0]
    turn_to(ui, 3)
    table = ui.window.history.extra_tabs["Nodes"].table
    ui.click(table.horizontalHeader().viewport(), QPoint(table.columnViewportPosition(1) + 20, 5))
    assert table.model().index(0, 0).data() == "Scer" and "(" in table.model().index(0, 1).data()
    turn_to(ui, 4)
    assert (
        ui.window.history.extra_tabs["Sharing"].pairs.table.model().index(0, 1).data()
        == f"{ui.workspace.analysis.history.node('Hsap').introns:.0f}"
    )
    ui.trigger("exclude family")
    assert ui.workspace.analysis.history.resampling is None


def test_the_model_can_be_changed(ui):
    ui.trigger("model")
    ui.dialog().loss_classes.setValue(2)
    ui.answer("Fit")
    assert "one rate class" in ui.window.history.status.text()
    ui.trigger("model")
    ui.dialog().method.setCurrentIndex(1)
    ui.answer("Fit")
    assert "Dollo" in ui.window.history.status.text()


def test_tips_that_do_not_match_get_a_proposal(ui, tmp_path):
    text = (
        newick.write(ui.project.tree)
        .replace("Hsap", "Homo_sapiens")
        .replace("Rnor", "rat")
        .replace("Pber", "nothing")
    )
    (tmp_path / "tree").write_text(text)
    ui.drop(tmp_path / "tree")
    assert ui.dialog().boxes["Homo_sapiens"].currentText() == "Hsap"
    ui.dialog().boxes["rat"].setCurrentText("Hsap")
    assert not ui.dialog().ok.isEnabled()
    ui.dialog().boxes["rat"].setCurrentText("Rnor")
    ui.answer("Use this matching")
    assert ui.workspace.analysis.history.tree.tip_names[:2] == ("Homo_sapiens", "rat")
    assert "no data: nothing" in ui.window.history.status.text()


def test_a_point_of_the_grid_is_adopted_with_a_click(ui):
    ui.trigger("tune")
    dialog = ui.dialog()
    dialog.sample.setValue(2)
    ui.answer("Run the grid")
    curve = dialog.plot.listDataItems()[2]
    place = dialog.plot.getViewBox().mapViewToScene(curve.scatter.points()[-1].pos())
    ui.click(dialog.plot.viewport(), dialog.plot.mapFromScene(place))
    assert ui.window.realign.match.box.value() == 30_000


def test_the_ciliate_table_opens_fits_and_bootstraps(empty, data):
    empty.drop(data / "ciliates" / "intron_table", data / "ciliates" / "modified_tree.newick")
    assert "1,378–4,045" in words(empty) and not empty.canvas.isVisible()
    empty.press("Ctrl+U")
    empty.dialog().replicates.setValue(4)
    empty.answer("Start")
    assert empty.workspace.analysis.history.node("node11").introns_ci == pytest.approx(
        (2919, 2919), rel=0.1
    )


def make_intervals(ui):
    ui.press("Ctrl+U")
    ui.dialog().replicates.setValue(3)
    ui.answer("Start")


def test_intervals_outlast_ladderising_return_with_undo_and_count_as_unsaved(ui, tmp_path):
    analysis = ui.workspace.analysis
    make_intervals(ui)
    made = analysis.history.node("Fungi")
    assert ui.window.isWindowModified()
    ui.trigger("ladderise")
    assert analysis.history.node("Fungi") == made and made.introns_ci
    ui.trigger("exclude family")
    assert analysis.history.resampling is None
    ui.press("Ctrl+Z")
    assert analysis.history.node("Fungi") == made
    ui.press("Ctrl+PgDown", "Ctrl+S")
    ui.type_and_accept(path := tmp_path / "kept.intronview")
    ui.press("Ctrl+M", "Ctrl+S", wait=False)  # The fit is still out of date when this is saved.
    ui.settle()
    ui.drop(path)
    assert analysis.history.node("Fungi") == made and ui.family.name == "simulated02"


def test_leaving_says_what_is_unsaved(ui):
    make_intervals(ui)
    ui.trigger("example")
    assert "has intervals that are not saved" in ui.dialog().text()
    ui.answer("Cancel")
    ui.trigger("exclude family")
    ui.trigger("example")
    assert "has changes that are not saved" in ui.dialog().text()


def test_the_tips_stay_in_view_beside_intervals_and_a_list_of_sites(ui):
    make_intervals(ui)
    ui.click_node("Bilateria")
    view = ui.window.history.figures["tree"]
    (tip,) = (s for s in view.figure.shapes if isinstance(s, Text) and s.text == "Hsap")
    assert 0 < view.point_of(tip.box.right, tip.y).x() < view.canvas.width()


def test_a_collapsed_clade_stays_so_under_a_new_name(ui):
    ui.click_node("Fungi")
    ui.press("Ctrl+J", "Shift+F2")
    ui.type_and_accept("Moulds")
    assert "Moulds [5 tips]" in words(ui)
