from dataclasses import replace
from functools import partial
from importlib.util import find_spec

import pytest
from PySide6.QtWidgets import QPushButton, QToolButton

from intronview.core.data.edits import set_species
from intronview.core.project.loading import load
from intronview.core.sites.intron_sites import carriers, has_paralogs
from intronview.gui.commands.opening import open_with

GFF = "".join(
    f"c\tx\tCDS\t{a}\t{b}\t.\t+\t0\tParent={name}\n"
    for name in "ab"
    for a, b in ((1, 10), (91, 113))
)


def take_offer(ui, title):
    next(b for b in ui.window.notices.findChildren(QToolButton) if b.text() == title).click()
    ui.settle()


def test_from_bare_proteins_and_a_gff_to_aligned_introns(empty, tmp_path):
    (tmp_path / "og.fa").write_text(">a\nMKWVHCFYDE\n>b\nMKWVHCFYDE\n>c\nMKWHCFYDE\n")
    (tmp_path / "genes.gff").write_text(GFF)
    empty.drop(tmp_path)
    take_offer(empty, "Attach annotations…")
    assert not empty.dialog().ok.isEnabled()
    empty.answer("Read and match")
    assert empty.dialog().counts.text() == "2 matched, 1 unmatched, 0 mismatched"
    assert empty.dialog().table.items[0].row == "c"
    empty.answer("Use these introns")
    take_offer(empty, "Align…")
    empty.answer("Align")
    assert empty.family.rows[2].text == b"MKW-HCFYDE" and carriers(empty.family) == {10: [0, 1]}
    assert len(empty.workspace.document.stack.steps) == 2 and not empty.window.notices.shown
    assert all(
        button.isEnabled()
        for button in empty.window.realign.findChildren(QPushButton)
        if button.text() == "Realign"
    )


def test_the_align_dialog_offers_the_thorough_aligner(empty, tmp_path):
    (tmp_path / "og.fa").write_text(">a\nMKWVHCFYDE\n>c\nMKWHCFYDE\n")
    empty.drop(tmp_path)
    take_offer(empty, "Align…")
    empty.dialog().aligner.setCurrentIndex(empty.dialog().aligner.findData("thorough"))
    empty.answer("Align")
    assert empty.family.rows[1].text == b"MKW-HCFYDE"
    assert empty.family.steps[-1].label.startswith("Align thoroughly")


def test_a_proposed_ortholog_can_be_overruled(empty, example):
    family = set_species(example.families[0], [1, 16], "Hsap")
    empty.open(replace(example, families=(family,)))
    empty.trigger("orthologs")
    box = empty.dialog().boxes["Hsap"]
    assert "proposed" in box.currentText() and box.currentData() != 16
    box.setCurrentIndex(box.findData(16))
    empty.answer("Exclude the others")
    assert [i for i, row in enumerate(empty.family.rows) if row.excluded] == [
        0,
        1,
    ] and not has_paralogs(empty.family)


@pytest.mark.skipif(not find_spec("pyhmmer"), reason="pyhmmer is not installed")
def test_a_species_is_added_to_the_families_and_the_tree_in_one_step(empty, example, tmp_path):
    empty.open(start := replace(example, families=example.families[:3]))
    rows = [family.rows[0] for family in example.families[:2]]
    (tmp_path / "new.fa").write_text(
        "".join(f">p{i} {{i 30 i}}\n{row.residues.decode()}\n" for i, row in enumerate(rows))
    )
    empty.trigger("add species")
    dialog = empty.dialog()
    dialog.name.setText("Ptro")
    dialog.proteins.edit.setText(str(tmp_path / "new.fa"))
    dialog.sister.setCurrentIndex(dialog.sister.findData("Hsap"))
    empty.answer("Search and add")
    assert [len(family.rows) for family in empty.project.families] == [19, 19, 18]
    assert empty.workspace.analysis.history.tree.tip_names[:2] == ("Hsap", "Ptro")
    assert "no hit in 1" in list(empty.window.notices.shown)[-1]
    empty.press("Ctrl+Z")
    assert empty.project is start


@pytest.mark.skipif(not find_spec("pyhmmer"), reason="pyhmmer is not installed")
def test_a_folder_of_predictions_in_chunks_becomes_a_history(empty, data):
    folder = data / "annotation" / "augustus_cgp_8vertebrates"
    paths = [folder / "pred7", folder / "pred8", folder / "tree.nwk"]
    open_with(empty.workspace, partial(load, paths, None))
    empty.settle()
    take_offer(empty, "Attach annotations…")
    empty.answer("Read and match")
    assert "0 unmatched, 0 mismatched" in empty.dialog().counts.text()
    empty.answer("Use these introns")
    take_offer(empty, "Group proteomes into families")
    history = empty.workspace.analysis.history
    assert set(empty.project.species) <= set(empty.project.tree.tip_names) and history.sites > 20
    assert any("species are in" in text for text in empty.window.notices.shown)
    empty.press("Ctrl+Z")
    shown = list(empty.window.notices.shown)
    assert not any("species are in" in text for text in shown) and "one species" in shown[-1]
