import threading

import pytest

from intronview.core.building import study
from tests.support.driver import wait_until
from tests.support.genomes import orthogroups, study_files, write


@pytest.fixture
def folder(tmp_path):
    return write(tmp_path / "insects", study_files())


def findings(dialog):
    return "\n".join(dialog.findings.item(n).text() for n in range(dialog.findings.count()))


def click_name(ui, name, x=None):
    table = ui.dialog().files.table
    ui.click_line(table, [line.name for line in table.items].index(name), x=x)


def choose(ui, box, key):
    box.setCurrentIndex(box.findData(key))
    box.activated.emit(box.currentIndex())
    ui.settle()


def test_a_dropped_folder_becomes_a_fitted_study_that_waits_to_be_saved(empty, folder):
    empty.drop(folder)
    assert "4 families with all 3 species" in findings(empty.dialog())
    empty.answer("Build the study")
    assert empty.dialog() is None and len(empty.project.families) == 4
    assert empty.workspace.analysis.history.sites == 8 and empty.workspace.document.modified


def test_a_wrong_pairing_stops_the_build_until_it_is_corrected(empty, folder):
    write(folder, {"Orthogroups.tsv": orthogroups(titles=("fly", "ant", "bee"))})
    empty.trigger("new study")
    dialog = empty.dialog()
    assert not dialog.ok.isEnabled()
    empty.answer("Add a folder…")
    empty.type_and_accept(folder)
    assert "ant: 0 of the 4 genes" in findings(dialog) and not dialog.ok.isEnabled()
    dialog.files.tabs.setCurrentIndex(1)
    for title, species in (("ant", "bee"), ("bee", "ant")):
        click_name(empty, title)
        choose(empty, dialog.files.species, species)
    assert dialog.ok.isEnabled()
    dialog.files.tabs.setCurrentIndex(0)
    click_name(empty, "tree.nwk", x=10)
    click_name(empty, "fly.gff3")
    choose(empty, dialog.files.code, "12")
    empty.answer("Rename the species…")
    empty.type_and_accept("Drosophila")
    assert dialog.plan.species_codes == {"Drosophila": 12}
    empty.answer("Build the study")
    assert sorted(empty.project.species) == ["Drosophila", "ant", "bee"] and not empty.project.tree


def test_the_count_of_families_follows_the_choice_of_groups(empty, folder):
    empty.drop(write(folder, {"Orthogroups.tsv": orthogroups().replace("bee_g1.t1", "")}))
    assert "3 families with all 3 species" in findings(empty.dialog())
    empty.dialog().least.stepDown()
    empty.settle()
    assert "4 families with at least 2" in findings(empty.dialog())
    empty.answer("Build the study")
    assert [len(family.rows) for family in empty.project.families] == [3, 2, 3, 3]


def test_cancel_returns_to_the_choices_and_the_build_goes_on_later(empty, folder, monkeypatch):
    real, begun = study.align_family, threading.Event()

    def endless(family, scoring, progress):
        begun.set()
        while True:
            progress(0, 1)

    empty.drop(folder)
    dialog = empty.dialog()
    monkeypatch.setattr(study, "align_family", endless)
    dialog.ok.click()
    wait_until(lambda: begun.is_set() and dialog.progress.isVisible())
    empty.click(dialog.progress.cancel)
    assert "is kept" in dialog.state.text() and not empty.project.families
    monkeypatch.setattr(study, "align_family", real)
    empty.answer("Build the study")
    assert len(empty.project.families) == 4
