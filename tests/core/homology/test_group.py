from importlib.util import find_spec

import pytest

from intronview.core.genes.annotate import extract_proteins
from intronview.core.genes.annotation_file import Annotation
from intronview.core.homology.group import group_proteomes
from intronview.core.sites.intron_sites import carriers, has_paralogs, species_rows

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
