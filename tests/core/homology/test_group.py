from importlib.util import find_spec

import pytest

from intronview.core.data.family import Family
from intronview.core.data.row import Row
from intronview.core.genes.annotate import extract_proteins
from intronview.core.genes.annotation_file import Annotation
from intronview.core.homology.group import group_proteomes
from intronview.core.sites.intron_sites import carriers, has_paralogs, species_rows
from tests.support.genomes import protein

needs_pyhmmer = pytest.mark.skipif(not find_spec("pyhmmer"), reason="pyhmmer is not installed")


@needs_pyhmmer
def test_five_genbank_files_become_aligned_families_with_shared_introns(data):
    sources = [Annotation(path) for path in sorted((data / "genbank" / "five_fungi").iterdir())]
    proteomes = extract_proteins(sources).families
    families, species, left_out, *_ = group_proteomes(proteomes)
    given, placed = (sum(len(f.rows) for f in some) for some in (proteomes, families))
    assert len(species) == 5 and len(left_out) == given - placed > 0
    assert any("P450" in family.note for family in families)
    complete = [family for family in families if len(species_rows(family)) == 5]
    assert len(complete) >= 4 and not any(map(has_paralogs, families))
    assert any(len(rows) == 5 for family in complete for rows in carriers(family).values())


def proteome(name, species, *proteins):
    rows = [Row(f"g{n}", text, species=species) for n, text in enumerate(proteins)]
    return Family.from_rows(name, rows)


@needs_pyhmmer
def test_a_gene_in_several_files_counts_once_and_a_paralog_has_homologs():
    first, second = protein(0, "fly"), protein(1, "fly")
    grouped = group_proteomes(
        [
            proteome("chunk1", "fly", first, second[:50]),
            proteome("chunk2", "fly", second, protein(5, "fly"), protein(0, "another copy")),
            proteome("bee", "bee", protein(0, "bee"), protein(1, "bee")),
        ]
    )
    assert (grouped.placed, grouped.repeats, len(grouped.left_out)) == (4, 1, 2)
    lone = [row for row, like in zip(grouped.left_out, grouped.homologs, strict=True) if not like]
    assert [row.residues.decode() for row in lone] == [protein(5, "fly")]
    assert "1 with no homolog in another species, and 1 whose homologs" in grouped.describe()
