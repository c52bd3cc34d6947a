from dataclasses import replace

import numpy as np
import pytest

from intronview.core.base.errors import InputError
from intronview.core.formats.indexed_genome import GenomeChangedError
from intronview.core.genes.annotate import extract_proteins
from intronview.core.genes.annotation_file import Annotation
from intronview.core.genes.repair.context import NoGenomeError, RepairContext
from intronview.core.genes.repair.lengths import fit_lengths
from intronview.core.genes.repair.propose import propose_repair, propose_repairs
from intronview.core.genes.repair.signals import DONOR, Examples, learn, pooled


def test_a_row_without_a_genome_is_told_how_to_get_one(scene):
    scene.attach(scene.parts)
    with pytest.raises(NoGenomeError, match=r"s1 has no gene model\. Attach"):
        propose_repair(scene.context, scene.given, 1)
    assert [verdict.row for verdict in propose_repairs(scene.context, [scene.given])] == ["s0"]


def test_a_moved_genome_is_asked_for_and_can_be_given_again(scene):
    scene.attach(scene.without_third_exon())
    moved = scene.genome.rename(scene.genome.with_name("elsewhere"))
    for context in (scene.context, RepairContext([scene.given])):
        with pytest.raises(GenomeChangedError) as raised:
            propose_repair(context, scene.given, 0)
        assert raised.value.source == str(scene.genome)
    row = scene.given.rows[0]
    family = scene.given.with_rows({0: replace(row, gene=row.gene._replace(genome=str(moved)))})
    assert scene.is_mended(propose_repair(scene.context, family, 0))


@pytest.mark.parametrize(("old", "new"), [(">c\n", ">c\nA"), (">c\n", ">other\n"), (">c\n", "")])
def test_another_assembly_is_refused(scene, old, new):
    scene.attach(scene.parts)
    scene.genome.write_text(scene.genome.read_text().replace(old, new))
    with pytest.raises(GenomeChangedError):
        propose_repair(scene.context, scene.given, 0)


def test_a_lost_annotation_is_worth_a_warning(scene):
    scene.attach(scene.without_third_exon())
    scene.annotation.unlink()
    warnings = []
    context = RepairContext([scene.given], warn=warnings.append)
    assert scene.is_mended(propose_repair(context, scene.given, 0))
    assert len(warnings) == 1 and "no longer there" in warnings[0]


def test_junctions_that_fit_no_row_are_pointed_out(scene):
    scene.attach(scene.parts)
    path, warnings = scene.folder / "other.bed", []
    path.write_text("chrX\t5\t90\tj\t3\t+\n")
    RepairContext([scene.given], {None: [path]}, warn=warnings.append)
    assert "no junction lies on" in warnings[0]
    with pytest.raises(InputError, match="junctions for Mus"):
        RepairContext([scene.given], {"Mus": [path]})


def test_a_species_with_many_introns_has_its_own_signals_and_one_with_few_the_pools():
    def examples(donor, count):
        found = Examples.none()
        found.add_sites(DONOR, bases(donor), np.full(count, 4))
        found.lengths += [60] * count
        return found

    def bases(text):
        return np.array(["ACGT".index(base) for base in text])

    def prefers_odd(own):
        signals = learn(own, pooled([own, examples(usual, 400)]))
        bits = [signals.site_bits(DONOR, bases(d), np.array([4]), -2)[0] for d in (usual, odd)]
        return bits[1] > bits[0]

    usual, odd = "CCAGGTAAGTT", "CCAGGTCTCCA"
    assert prefers_odd(examples(odd, 200))
    assert not prefers_odd(examples(odd, 2))


def test_intron_lengths_follow_the_species_but_none_is_ruled_out():
    def bits(lengths, length):
        return lengths.scores(np.array([0]), np.array([length]))[0] / 64

    rng = np.random.default_rng(0)
    ciliate, mammal = (
        fit_lengths(rng.integers(15, 17, 500)),
        fit_lengths(rng.integers(80, 9000, 500)),
    )
    assert min(ciliate.shortest) == 15 and min(mammal.shortest) == 20
    assert bits(ciliate, 16) > -4 > -12 > bits(mammal, 25)
    assert bits(mammal, 3000) > bits(ciliate, 3000) > bits(ciliate, 100_000) > -40


def test_real_junctions_lie_on_most_introns_of_the_genes_predicted_with_them(data):
    folder = data / "annotation" / "braker_arabidopsis"
    source = Annotation(folder / "augustus.hints.gtf", genome=folder / "genome.fa.gz")
    families = extract_proteins([source]).families
    context = RepairContext(families, {None: [folder / "RNAseq.hints"]})
    seen = {1: [], -1: []}
    for around in map(context.surroundings, families[0].rows):
        seen[around.model.strand] += [
            gap in (around.reads(*gap) or ()) for gap in around.model.gaps()
        ]
    assert min(map(np.mean, seen.values())) > 0.4


@pytest.mark.parametrize("name", ["arab1.gb", "c1215.embl", "NC_000932.gb"])
def test_the_dna_within_real_flat_files_is_that_of_their_genes(data, name):
    families = extract_proteins([Annotation(data / "genbank" / name)]).families
    context = RepairContext(families)
    rows = [row for row in families[0].rows if row.gene and row.gene.genome]
    assert rows and all(context.surroundings(row).model.translation == row.residues for row in rows)
