from itertools import combinations

import pytest

from intronview.core.curation.repairs import as_annotated
from intronview.core.data import edits
from intronview.core.data.intron import ANNOTATED, CORRECTED, REPAIRED
from intronview.core.data.intron_placement import is_placed
from intronview.core.data.original_gene import Amendment
from intronview.core.data.settings import Scoring
from intronview.core.data.unknown_marks import mark_unknown
from intronview.core.genes.annotate import annotate
from intronview.core.genes.replacing.codons import SharedCodons, coding_positions
from intronview.core.genes.replacing.models import replace_model, restore_gene
from intronview.core.project.loading import load
from intronview.core.project.project_file import save_project
from tests.support.repairs import true_repairs, wrong_study

WHY = [Amendment(("missed intron",), "sure", "Because.")]


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    return wrong_study(tmp_path_factory.mktemp("genomes"), 10, 0.4)


@pytest.fixture(scope="module")
def cases(study):
    found = list(true_repairs(*study))
    assert {model.strand for _, _, model in found} == {1, -1}
    return found


def repaired(family, index, model):
    return replace_model(family, index, model, WHY, Scoring()).after


def shared_of(family, index, model):
    row = family.rows[index]
    return SharedCodons.of(row.gene.model, row.residues, model, model.translation)


def pairs(family, first, second):
    """The residues of two rows that stand in one column."""
    columns = [family.rows[index].residue_columns().tolist() for index in (first, second)]
    return [
        (columns[0].index(c), columns[1].index(c)) for c in sorted({*columns[0]} & {*columns[1]})
    ]


def without_gaps(row):
    return row.moved(row.residues, ())


def test_the_row_gets_its_new_protein_and_introns_and_the_others_stay(cases):
    for family, index, model in cases:
        after = repaired(family, index, model)
        old, new = family.rows[index], after.rows[index]
        assert new.residues == model.translation
        assert [i.locus[1:3] for i in new.intron_records] == model.gaps()
        assert [i.origin for i in new.intron_records] == [
            ANNOTATED if gap in old.gene.model.gaps() else REPAIRED for gap in model.gaps()
        ]
        assert all(map(is_placed, after.rows))
        others = [number for number in range(len(family.rows)) if number != index]
        assert pairs(after, *others[:2]) == pairs(family, *others[:2])
        assert after.tally().residues.any(axis=0).all()
        assert len(after.steps) == len(family.steps) + 1


def test_new_residues_are_aligned_with_the_family(cases):
    filled = new_residues = 0
    for family, index, model in cases:
        after = repaired(family, index, model)
        columns = after.rows[index].residue_columns()
        for _, stretch in shared_of(family, index, model).differences():
            new_residues += len(stretch)
            filled += sum(sum(r.has_residue(c) for r in after.rows) > 3 for c in columns[stretch])
    assert filled > 0.85 * new_residues > 100


def test_offsets_follow_their_nucleotides(cases):
    for family, index, model in cases[:8]:
        row, shared = family.rows[index], shared_of(family, index, model)
        old = coding_positions(row.gene.model, row.residues).tolist()
        new = coding_positions(model, model.translation).tolist()
        new_codons = [new[at : at + 3] for at in range(0, len(new), 3)]
        for offset in range(1, len(old)):
            around = [old[3 * r : 3 * r + 3] for r in sorted({(offset - 1) // 3, offset // 3})]
            stays = all(codon in new_codons for codon in around)
            stays = stays and new.index(old[offset]) == new.index(old[offset - 1]) + 1
            expected = range(at := new.index(old[offset]), at + 1) if stays else None
            assert shared.offsets(range(offset, offset + 1)) == expected


def test_the_original_comes_back_after_saving(study, cases, tmp_path):
    project = study[0]
    for family, index, model in cases:
        project = project.with_family(repaired(project.family(family.name), index, model))
    save_project(project, tmp_path / "saved.intronview")
    opened = load([tmp_path / "saved.intronview"]).project
    assert opened.families == project.families
    for old, new in zip(study[0].families, as_annotated(opened).families, strict=True):
        assert list(map(without_gaps, new.rows)) == list(map(without_gaps, old.rows))
        for one, other in combinations(range(len(old.rows)), 2):
            assert pairs(new, one, other) == pairs(old, one, other)
    assert (
        as_annotated(opened).intron_table().symbols.tolist()
        == study[0].intron_table().symbols.tolist()
    )


def test_a_row_whose_partners_are_gone_is_realigned_when_it_is_restored(cases):
    family, index, model = cases[0]
    after = repaired(family, index, model)
    for number, row in enumerate(after.rows):
        after = edits.rename_row(after, number, f"new_{row.name}")
    back, other = restore_gene(after, index), int(index == 0)
    assert back.rows[index].residues == family.rows[index].residues
    before = set(pairs(family, index, other))
    assert len(before & set(pairs(back, index, other))) > 0.9 * len(before)


def test_marks_and_corrections_stay_unless_the_repair_strikes_them(cases):
    family, index, model, struck = next(
        (*case, found[0].old)
        for case in cases
        if len(found := shared_of(*case).differences()) == 1
        and 0 < found[0].old.start < found[0].old.stop < case[0].rows[case[1]].residue_count - 12
        and len(found[0].old) != len(found[0].new)
    )
    end = 3 * family.rows[index].residue_count
    family = edits.correct_intron(family, index, None, end - 5)
    family = mark_unknown(family, index, range(end - 20, end - 10))
    family = mark_unknown(family, index, 3 * struck.start + 1)
    after = repaired(family, index, model)
    new, end = after.rows[index], 3 * len(model.translation)
    assert new.unknown_offsets == (range(end - 20, end - 10),)
    assert new.intron(end - 5).origin == CORRECTED
    assert without_gaps(restore_gene(after, index).rows[index]) == without_gaps(family.rows[index])


def test_an_excluded_row_stays_excluded_when_it_is_restored(cases):
    family, index, model = cases[0]
    back = restore_gene(edits.exclude_rows(repaired(family, index, model), [index]), index)
    assert back.rows[index].excluded
    assert back.rows[index].residues == family.rows[index].residues


def test_attaching_the_annotation_again_keeps_the_repairs(study, cases):
    for family, index, model in cases[:3]:
        after = repaired(family, index, model)
        own = [a for a in study[1].annotations if a.species == after.rows[index].species]
        assert annotate([after], own).families[0].rows[index] == after.rows[index]
