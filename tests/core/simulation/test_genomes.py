import numpy as np
import pytest
from Bio import SeqIO

from intronview.core.formats.junctions import read_junctions
from intronview.core.genes.repair.proposal import Kind
from intronview.core.simulation.example import simulate_example
from intronview.core.simulation.genomes import CHROMOSOME, simulate_genomes


@pytest.mark.parametrize("code", [1, 6])
def test_true_models_give_the_true_proteins_and_only_faulty_rows_differ(tmp_path, code):
    families = simulate_example(5).true_families
    simulated = simulate_genomes(
        families, tmp_path, np.random.default_rng(0), 0.6, tuple(Kind), code
    )
    genomes = {a.species: SeqIO.read(a.genome, "fasta").seq for a in simulated.annotations}
    faulty = {fault[:2] for fault in simulated.faults}
    assert {fault.kind for fault in simulated.faults} == set(Kind)
    assert {model.strand for model in simulated.true_models.values()} == {1, -1}

    def protein(model, species):
        exons = (genomes[species][start:stop] for start, stop in sorted(model.parts))
        coding = sum(exons, start=genomes[species][:0])
        return bytes((coding if model.strand > 0 else coding.reverse_complement()).translate(code))

    for true_family, family in zip(families, simulated.families, strict=True):
        for true_row, row in zip(true_family.rows, family.rows, strict=True):
            true = simulated.true_models[family.name, row.name]
            assert protein(true, row.species) == b"M" + true_row.residues[1:] + b"*"
            assert tuple(true.introns(true_row.residues)) == true_row.introns
            assert protein(row.gene.model, row.species) == row.residues + b"*"
            assert (row.gene.model.parts != true.parts) == ((family.name, row.name) in faulty)
            if gaps := set(true.gaps()):
                junctions = read_junctions([simulated.junctions[row.species]])
                assert gaps <= junctions.within(CHROMOSOME, 0, 10**9, true.strand).keys()
