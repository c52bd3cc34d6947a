from dataclasses import replace

import pytest

from intronview.core.base.errors import InputError
from intronview.core.curation.repair_dna import site_lines
from intronview.core.curation.repair_findings import repair_findings
from intronview.core.curation.repair_proposal import preview_repair, tree_effect
from intronview.core.curation.repairs import accept_offers, repair_genes
from intronview.core.data.edits import exclude_rows
from intronview.core.exports.repairs import repair_files, repair_records, species_sheet
from intronview.core.genes.repair.proposal import Kind, Note, Tier, Topic
from intronview.core.genes.site_dna import Place
from intronview.core.project.fitting import fit_project
from intronview.core.project.gene_files import add_junctions, repair_context
from tests.support.repairs import wrong_study


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    project, genomes = wrong_study(tmp_path_factory.mktemp("genomes"), 5)
    offers = [offer for offer in repair_genes(project, "none").offers if offer.repair]
    return project, genomes, offers


def test_an_offer_leaves_the_queue_once_its_row_is_repaired_or_excluded(study):
    project, _, offers = study
    first, second, *_ = offers
    project, _ = accept_offers(project, [first], "all")
    family = project.family(second.family)
    project = project.with_family(exclude_rows(family, [family.row_index(second.row)]))
    left = [finding.suspect[2:4] for finding in repair_findings(offers, project)]
    assert sorted(left) == sorted(offer[:2] for offer in offers[2:])


def test_the_likely_part_stays_on_offer_after_the_sure_part(study):
    project, _, offers = study
    family = project.family(offers[0].family)
    sure = offers[0].repair
    sure = replace(sure, changes=tuple(c._replace(tier=Tier.SURE) for c in sure.changes))
    # A second change: the gene ends a codon sooner.
    parts = list(sure.model.parts)
    parts[-1] = (
        parts[-1][0] + 3 * (sure.model.strand < 0),
        parts[-1][1] - 3 * (sure.model.strand > 0),
    )
    model = sure.model._replace(parts=tuple(parts), translation=sure.protein[:-1])
    likely = sure.changes[0]._replace(tier=Tier.LIKELY, kinds=(Kind.END,))
    whole = replace(sure, model=model, changes=(*sure.changes, likely), sure_part=sure)
    offer = offers[0]._replace(repair=whole)
    assert [f.suspect.fix.tier for f in repair_findings([offer], project)] == ["sure"]
    project, _ = accept_offers(project, [offer], "sure")
    assert [f.suspect.fix.tier for f in repair_findings([offer], project)] == ["likely"]
    listed = [record.json() for record in repair_records(project, [offer])]
    assert [(r["tier"], r["applied"]) for r in listed] == [("likely", False), ("sure", True)]
    project, _ = accept_offers(project, [offer], "all")
    row = project.family(family.name).rows[family.row_index(offer.row)]
    assert (row.residues, row.gene.original.model) == (sure.protein[:-1], offer.given)


def test_a_split_gene_is_reported_without_a_fix(study):
    project, _, offers = study
    offer = offers[0]._replace(repair=None, notes=(Note(Topic.SPLIT, "Its neighbour goes on."),))
    (finding,) = repair_findings([offer], project)
    assert (finding.suspect.kind, finding.suspect.fix) == ("split-fused", None)
    assert b"Its neighbour goes on." in repair_files(project, [offer])["repair_notes.tsv"]()


def test_the_effect_on_the_tree_is_that_of_the_sites_in_the_table(study):
    project, _, offers = study
    project = project.with_settings(
        replace(project.settings, fit=replace(project.settings.fit, method="dollo"))
    )
    context, before, changed = repair_context(project), fit_project(project), 0
    for offer in offers:
        family = project.family(offer.family)
        proposal = preview_repair(
            context, family, family.row_index(offer.row), project.settings.scoring
        )
        after = fit_project(project.with_family(proposal.after))
        expected = {
            (old.name, kind, getattr(new, kind) - getattr(old, kind))
            for old, new in zip(before.nodes, after.nodes, strict=True)
            for kind in ("gains", "losses")
            if getattr(new, kind) != getattr(old, kind)
        }
        assert set(tree_effect(project, before, proposal).events) == expected
        changed += bool(expected)
    assert changed


def test_each_line_of_dna_spells_its_row_on_either_strand(study):
    from Bio.Seq import translate

    project, genomes, _ = study
    for species, path in genomes.junctions.items():
        project = add_junctions(project, [path], species)
    context, seen = repair_context(project), set()
    for family in project.families:
        index = max(range(len(family.rows)), key=lambda index: len(family.rows[index].introns))
        for offset in family.rows[index].introns[:2]:
            for line in filter(
                lambda x: x.dna, site_lines(context, family, Place(index, offset)).lines
            ):
                dna = line.dna
                bases = {
                    int(at): base
                    for flank in (dna.donor, dna.acceptor)
                    for at, base in zip(flank.offsets, flank.bases, strict=True)
                }
                residue = dna.offset // 3
                codon = "".join(bases[3 * residue + phase] for phase in range(3))
                assert translate(codon) == chr(dna.residues[residue])
                assert dna.residues == dna.row.residues + b"*"
                assert dna.donor.offsets[149] + 1 == dna.acceptor.offsets[150] == dna.offset
                true = genomes.true_models[family.name, line.name].gaps()
                assert not dna.intron or (dna.spliced_reads > 0) == (dna.intron in true)
                seen.add((dna.donor.strand, bool(dna.intron)))
    assert len(seen) == 4


def test_repairs_are_counted_for_each_species(study):
    project, _, offers = study
    counts = {
        r["Species"]: r for r in species_sheet(accept_offers(project, offers, "all")[0]).records()
    }
    for species, own in counts.items():
        repairs = [offer.repair for offer in offers if offer.row == species]
        assert (own["Repaired"], own["Introns added"]) == (
            len(repairs),
            sum(len(r.added) for r in repairs),
        )


def test_junctions_of_an_unknown_species_are_refused(study):
    with pytest.raises(InputError, match="no row of that species has a genome"):
        add_junctions(study[0], [next(iter(study[1].junctions.values()))], "Nobody")
