import threading

import pytest

from intronview.core.figures.shapes import Text
from intronview.gui.state import robustness
from tests.support.driver import wait_until
from tests.support.histories import clean_study, with_false_introns


@pytest.fixture(scope="module")
def study():
    return with_false_introns(clean_study(20, 6, 1), "sp3")


@pytest.fixture
def spoilt(empty, study):
    empty.open(study)
    return empty


def words(ui):
    shapes = ui.window.history.figures["tree"].figure.shapes
    return [shape.text for shape in shapes if isinstance(shape, Text)]


def turn_to(ui, title):
    tabs = ui.window.history.tabs
    index = [tabs.tabText(index) for index in range(tabs.count())].index(title)
    ui.click(tabs, tabs.tabRect(index).center())
    return ui.window.history.extra_tabs.get(title)


def test_the_warning_names_the_branch_and_one_click_switches(spoilt):
    ui, warning = spoilt, spoilt.window.history.warning
    gains = ui.workspace.analysis.history.node("sp3").gains
    assert warning.isVisible() and f"sp3 +{gains:.0f} vs" in warning.text.text()
    assert f"+{gains:.0f}!" in words(ui)
    ui.click(warning.switch)
    assert ui.project.settings.evidence == "flanks" and warning.switch.text() == "Use blocks"
    assert ui.workspace.analysis.history.node("sp3").gains < gains / 2
    ui.press("Ctrl+Z")
    ui.click(warning.details)
    assert ui.dialog().table.items[0][:3] == ["sp3", "gains", f"{gains:.0f}"]
    ui.answer("Use flanks")
    assert ui.project.settings.evidence == "flanks"
    ui.open(clean_study(5, 6, 1))
    assert not warning.isVisible()


def test_the_tree_does_not_wait_for_the_comparison(empty, study, monkeypatch):
    release, compare = threading.Event(), robustness.compare_rules
    monkeypatch.setattr(robustness, "compare_rules", lambda *a: release.wait(60) and compare(*a))
    empty.workspace.document.open(study)
    wait_until(lambda: empty.workspace.analysis.current_history is not None)
    assert "sp3" in words(empty) and not empty.window.history.warning.isVisible()
    release.set()
    empty.settle()
    assert empty.window.history.warning.isVisible()


def test_ranges_come_with_the_switch_reach_exports_and_go_with_an_edit(spoilt):
    ui, analysis = spoilt, spoilt.workspace.analysis
    ui.trigger("model")
    ui.dialog().method.setCurrentIndex(1)
    ui.answer("Fit")
    ui.click(ui.window.history.ranges)
    exported = analysis.fit_for_export()(lambda done, total: None)
    low, high = exported.sensitivity.nodes[exported.tree.node("sp3")].gains
    assert exported.disagreements and f"[{low}–{high}]" in words(ui)
    table = turn_to(ui, "Nodes").table
    (gains,) = [column for column in table.columns if column.title == "Gains"]
    assert gains.shown(exported.tree.node("sp3")).endswith(f"[{low}–{high}]")
    ui.trigger("other rule")
    assert not ui.window.history.ranges.isChecked()
    assert analysis.robustness.history.sensitivity is None


def test_events_are_filtered_and_followed_to_their_column(spoilt):
    ui, cursor = spoilt, spoilt.workspace.cursor
    tab = turn_to(ui, "Events")
    every = list(tab.table.items)
    tab.least.setValue(90)
    tab.kind.setCurrentIndex(tab.kind.findData("loss"))
    ui.settle()
    assert tab.table.items == [e for e in every if e.probability >= 0.9 and e.kind == "loss"]
    ui.click_line(tab.table, 2)
    event = tab.table.items[2]
    assert (ui.family.name, ui.family.rows[cursor.row].name) == (event.family, event.rows[0].row)
    assert cursor.selection.columns == range(event.column - 1, event.column)

    tab.kind.setCurrentIndex(0)
    ui.workspace.history_focus.update(selected="sp3")
    tab.search.setText("SIMULATED07")
    assert {(e.branch, e.family) for e in tab.table.items} == {("sp3", "simulated07")}
    gain = next(row for row, event in enumerate(tab.table.items) if event.kind == "gain")
    ui.click_line(tab.table, gain)
    assert cursor.site == tab.table.items[gain].site and not ui.window.history.sites.isVisible()

    ui.trigger("compare introns")
    gained = sum(e[:2] == ("sp3", "gain") and e.probability >= 0.5 for e in every)
    assert ui.dialog().table.items[0][:2] == ["gained", str(gained)]
    ui.answer("Close")


def test_error_rates_are_loaded_kept_and_cleared_in_the_model_dialog(spoilt, tmp_path):
    ui = spoilt
    (tmp_path / "rates.txt").write_text("sp3 0 0.1\n")
    ui.trigger("model")
    ui.answer("Load…")
    ui.type_and_accept(tmp_path / "rates.txt")
    ui.answer("Fit")
    ui.trigger("model")
    ui.answer("Fit")
    assert ui.workspace.analysis.history.options.error_rates == (("sp3", 0, 0.1),)
    ui.trigger("model")
    ui.answer("Clear")
    ui.answer("Fit")
    assert ui.project.settings.fit.error_rates == ()
