"""Offsets from gene models, against a count of the coding nucleotides one by one."""

import random
from itertools import pairwise

import pytest

from intronview.core.data.family import Family
from intronview.core.data.row import Row
from intronview.core.genes.annotate import annotate
from intronview.core.genes.annotation_file import Annotation
from tests.support.families import family_of

PROTEIN = b"MKWVHCFYDE"


@pytest.fixture
def annotated(tmp_path):
    def rows(text, family):
        path = tmp_path / "genes"
        path.write_text(text)
        return annotate([family], [Annotation(path)]).families[0].rows

    return rows


def gff3(name, positions, phase=0):
    """The CDS lines of a gene whose nucleotides are read from these places of the genome."""
    strand = "+" if positions[0] < positions[-1] else "-"
    jumps = [i for i in range(1, len(positions)) if abs(positions[i] - positions[i - 1]) > 1]
    text = ""
    for start, stop in pairwise([0, *jumps, len(positions)]):
        part = positions[start:stop]
        fields = "chr1", "x", "CDS", min(part), max(part), ".", strand, (phase - start) % 3
        text += "\t".join(map(str, fields)) + f"\tParent={name}\n"
    return text


def test_random_genes_get_the_introns_that_lie_between_their_nucleotides(annotated):
    """On both strands, with introns in a first codon that is cut short and in the stop codon."""
    rng, text, rows, expected = random.Random(0), "", [], []
    for index in range(300):
        phase, direction = rng.randrange(3), rng.choice([1, -1])
        protein = rng.choice([b"M", b"X"]) + PROTEIN[1:]
        # An X at the start stands for the cut codon, if there is one.
        first = 3 - phase if phase and protein.startswith(b"X") else -phase
        positions, introns = [5000], {}
        for offset in range(first + 1, 3 * len(protein) + 3):
            length = rng.choice([3, 4, 50]) if rng.random() < 0.15 else 0
            positions.append(positions[-1] + direction * (length + 1))
            if length and 0 < offset <= 3 * len(protein):
                introns[offset] = length
        text += gff3(f"gene{index}", positions, phase)
        rows.append(Row(f"gene{index}", protein))
        expected.append((tuple(introns), tuple(introns.values())))
    found = annotated(text, Family.from_rows("f", rows))
    assert [(row.introns, row.intron_lengths or ()) for row in found] == expected


def test_a_protein_that_would_need_the_stop_codon_for_a_residue_does_not_fit(annotated):
    text = "".join(
        f'chr1\tx\t{kind}\t{first}\t{last}\t.\t+\t0\tgene_id "G"; transcript_id "a";\n'
        for kind, first, last in [("CDS", 1, 12), ("CDS", 101, 118), ("stop_codon", 119, 121)]
    )
    assert annotated(text, family_of("MKWVHCFYDE"))[0].introns == (12,)
    assert annotated(text, family_of("MKWVHCFYDEA"))[0].introns is None


@pytest.mark.parametrize(("different", "introns"), [(0, (10,)), (1, (10,)), (3, None)])
def test_a_protein_may_differ_from_its_gene_at_one_residue_in_ten(annotated, different, introns):
    text = (
        "LOCUS       chr1                     400 bp    DNA     linear   UNK 01-JAN-2000\n"
        "FEATURES             Location/Qualifiers\n"
        "     CDS             join(1..10,101..153)\n"
        '                     /protein_id="a"\n'
        f'                     /translation="M{"A" * 19}"\n'
        "ORIGIN\n//\n"
    )
    protein = f"M{'W' * different}".ljust(20, "A")
    assert annotated(text, family_of(protein))[0].introns == introns


def test_an_intron_that_replaces_another_is_placed_afresh(annotated):
    """The old one lay at the left end of the gap; the new one must join its neighbour."""
    family = family_of(("MK--WV", [6, 10]), ("MKAAWV", [12]))
    family = family.with_rows({0: family.rows[0].moved(b"MK--WV", (6, 16))})
    text = gff3("a", [*range(1, 7), *range(101, 106), *range(201, 205)])
    row = annotated(text, family)[0]
    assert (row.introns, row.sites) == ((6, 11), (12, 17))
