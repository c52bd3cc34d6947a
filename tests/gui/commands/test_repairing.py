import shutil
from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest

from intronview.core.curation.repairs import repair_genes
from intronview.core.data.intron import REPAIRED
from intronview.core.genes.repair.proposal import Kind
from intronview.core.project.loading import load
from intronview.core.project.project_file import save_project
from tests.support.driver import LEFT, wait_until
from tests.support.repairs import check_gff3, wrong_study


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    project, genomes = wrong_study(tmp_path_factory.mktemp("genomes"), 5)
    return project, genomes, repair_genes(project, "none").offers


@pytest.fixture
def ui(empty, study):
    empty.open(study[0])
    return empty


def select(ui, family, row):
    ui.workspace.cursor.show_family(family)
    ui.click_name(index := ui.family.row_index(row))
    return index


def missed_intron(offers):
    return next(o for o in offers if o.repair and o.repair.kinds == (Kind.MISSED_INTRON,))


def test_a_repair_is_previewed_applied_undone_and_restored(ui, study, tmp_path):
    offer, panel = missed_intron(study[2]), ui.window.gene
    index, before = select(ui, offer.family, offer.row), ui.project
    ui.press("Ctrl+D")
    assert ui.project is before
    assert panel.isVisible()
    assert "missed intron" in panel.reasons.toPlainText()
    assert "On the tree" in panel.reasons.toPlainText()
    given, proposed = (line.dna for line in panel.dna.lines[:2])
    assert (given.intron, proposed.intron) == (None, offer.repair.added[0])
    assert given.donor.bases == proposed.donor.bases
    assert proposed.donor.bases[150:152] + proposed.acceptor.bases[148:150] == "GTAG"
    assert ui.workspace.theme.palette.loss in ui.colours(panel.map)

    ui.press("Return")
    row = ui.family.rows[index]
    assert list(row.gene.model.parts) == list(study[1].true_models[offer[:2]].parts)
    assert ui.workspace.gene_focus.intron == offer.repair.added[0]
    assert REPAIRED in {intron.origin for intron in row.intron_records}
    save_project(ui.project, tmp_path / "saved.intronview")
    ui.press("Ctrl+Z")
    assert ui.project is before

    ui.open(load([tmp_path / "saved.intronview"]).project)
    select(ui, offer.family, offer.row)
    ui.trigger("restore gene")
    ui.press("Return")
    old, row = before.family(offer.family).rows[index], ui.family.rows[index]
    assert (row.residues, row.introns, row.gene) == (old.residues, old.introns, old.gene)


def test_the_map_and_the_arrow_keys_choose_a_place(ui):
    index = max(range(len(ui.family.rows)), key=lambda index: len(ui.family.rows[index].introns))
    row, gene_map, focus = ui.family.rows[index], ui.window.gene.map, ui.workspace.gene_focus
    ui.click_name(index)
    ui.press("Ctrl+7", "Right")
    assert ui.workspace.cursor.selection.offset == row.introns[1]
    ui.click(gene_map, gene_map.area(0, row.gene.model.gaps()[0]).center().toPoint())
    assert focus.found.own.intron == row.gene.model.gaps()[0]
    start = gene_map.area(0, row.gene.model.parts[0])
    ui.click(gene_map, QPoint(round(start.left()), round(start.center().y())))
    assert focus.found.own.acceptor.bases[150:153] == "ATG"


def candidate(ui, wanted):
    """Chooses an intron that has such a donor in view."""
    focus, view = ui.workspace.gene_focus, ui.window.gene.dna
    ui.press("Ctrl+7")
    rows = ((f.name, *own) for f in ui.project.families for own in enumerate(f.rows))
    for name, index, row in rows:
        ui.workspace.cursor.show_family(name)
        for offset in row.introns:
            ui.workspace.cursor.go_to(index, offset=offset)
            ui.settle()
            donor = focus.found.own.donor
            for site in donor.sites:
                if 0 < abs(site.shift) < 9 and wanted(site):
                    return (
                        index,
                        view.point_of(donor, donor.own_site),
                        view.point_of(donor, site),
                        site,
                    )
    raise AssertionError("no such donor")


def test_a_dragged_splice_site_takes_the_translation_along(ui):
    index, start, end, site = candidate(ui, lambda site: site.keeps_frame and not site.adds_stop)
    view, old = ui.window.gene.dna, ui.family.rows[index]
    bases = ui.workspace.gene_focus.found.own.donor.bases
    QTest.mousePress(view, LEFT, pos=start.toPoint())
    QTest.mouseMove(view, end.toPoint())
    ui.settle()
    held = ui.workspace.gene_focus.found.own
    assert (held.intron, held.donor.bases) == (site.intron, bases)
    assert len(held.residues) == old.residue_count + site.shift // 3 + 1
    QTest.mouseRelease(view, LEFT, pos=end.toPoint())
    ui.settle()
    ui.press("Return")
    assert site.intron in ui.family.rows[index].gene.model.gaps()
    assert ui.project.log[-1].endswith("by hand)")


def test_keys_move_a_site_and_a_broken_frame_cannot_be_applied(ui):
    index, _, _, site = candidate(ui, lambda site: site.shift > 0 and not site.keeps_frame)
    before, focus = ui.project, ui.workspace.gene_focus
    steps = sum(0 < other.shift <= site.shift for other in focus.found.own.donor.sites)
    ui.press(*["F8"] * steps, wait=False)
    ui.settle()
    assert focus.intron == site.intron
    assert "frame is shifted" in ui.window.gene.reasons.toPlainText()
    ui.press("Return")
    assert ui.project is before
    ui.press(*["F7"] * steps)
    assert focus.draft is None
    assert focus.intron in ui.family.rows[index].gene.model.gaps()


def test_repair_all_fills_the_queue_and_the_sure_ones_go_together(ui, study, tmp_path):
    queue = ui.workspace.review_queue
    ui.press("Ctrl+Shift+D")
    wait_until(lambda: not queue.stale)
    repairable = [offer for offer in study[2] if offer.repair]
    assert {e.suspect[2:4] for e in queue.entries} == {offer[:2] for offer in repairable}
    assert ui.project is study[0]
    ui.trigger("accept sure")
    ui.answer("Apply")
    wait_until(lambda: not queue.stale)
    assert len(ui.project.log) == 1
    assert {entry.suspect.fix.tier for entry in queue.entries} <= {"likely"}
    mended = {(f.name, r.name) for f in ui.project.families for r in f.rows if r.gene.original}
    assert mended == {offer[:2] for offer in repairable if offer.repair.accepted("sure")} != set()

    ui.press("Ctrl+E")
    for key, box in ui.dialog().parts.items():
        box.setChecked(key in ("repairs", "report"))
    ui.dialog().folder.edit.setText(str(tmp_path))
    ui.answer("Export")
    written = [f for path in tmp_path.glob("*.gff3") for f in check_gff3(path.read_text())]
    assert sum("repaired" in feature for feature in written) == len(mended)
    report = (tmp_path / "report.html").read_text()
    assert "before and after" in report
    assert f"{len(mended)} repairs were applied" in report


def test_junctions_show_on_the_intron(ui, study):
    family = ui.family
    faulty = {fault.row for fault in study[1].faults if fault.family == family.name}
    row = next(row for row in family.rows if row.introns and row.name not in faulty)
    select(ui, family.name, row.name)
    ui.press("Ctrl+7")
    assert ui.workspace.gene_focus.found.own.spliced_reads is None
    ui.trigger("junctions")
    ui.type_and_accept(study[1].junctions[row.species])
    ui.answer("OK")
    assert ui.workspace.gene_focus.found.own.spliced_reads > 0


def test_without_a_genome_it_says_how_to_give_one(empty, example):
    empty.open(replace(example, families=example.families[:1]))
    assert not empty.window.lower_tabs.tabBar().isVisible()
    empty.click_name(0)
    empty.press("Ctrl+D")
    assert "its genome" in empty.dialog().text()
    empty.answer("Attach annotations…")
    assert type(empty.dialog()).__name__ == "AnnotationDialog"


def test_a_moved_genome_is_asked_for_and_other_dna_is_refused(empty, tmp_path):
    ui, (project, genomes) = empty, wrong_study(tmp_path / "old", 1)
    shutil.move(tmp_path / "old", tmp_path / "new")
    ui.open(project)
    ui.click_name(0)
    own, other = (tmp_path / "new" / source.genome.name for source in genomes.annotations[:2])
    for path in (other, own):
        ui.press("Ctrl+D")
        assert "the genome is not there" in ui.dialog().text().lower()
        ui.answer("Locate it…")
        ui.type_and_accept(path)
        if path is other:
            assert "other DNA" in ui.dialog().text()
            ui.answer("OK")
            assert ui.project is project
    assert ui.workspace.previews.proposal is not None
    assert all(line.dna or "gap" in line.remark for line in ui.window.gene.dna.lines)
