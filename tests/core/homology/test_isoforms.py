import pytest

from intronview.core.data.gene import Gene
from intronview.core.data.gene_model import GeneModel
from intronview.core.data.row import Row
from intronview.core.homology.isoforms import gene_numbers


def row(parts, gene="", file="a.gff", strand=1):
    model = GeneModel((), ("t",), (gene,) if gene else (), "chr", strand, tuple(parts))
    return Row("t", "A" * (model.coding_length // 3), (), gene=Gene(model, file))


@pytest.mark.parametrize(
    ("other", "is_one_gene"),
    [
        (row([(130, 400)], "g1"), True),
        (row([(130, 400)], "g2"), False),  # The file itself calls it another gene.
        (row([(9000, 9090)], "g1"), False),  # A copy that shares the id.
        (row([(130, 400)], "g7", "b.gff"), True),
        (row([(130, 400)]), True),
        (row([(131, 401)], "g1", "b.gff"), False),  # In another frame.
        (row([(130, 400)], "g1", "b.gff", strand=-1), False),
        (row([(502, 592)], "g1", "b.gff"), False),  # Within the intron.
    ],
)
def test_ids_tell_within_a_file_and_shared_codons_between_files(other, is_one_gene):
    rows = [other, row([(100, 400), (700, 1000)], "g1")]
    files = [each.gene.annotation for each in rows]
    assert gene_numbers(rows, files) == ([1, 1] if is_one_gene else [0, 1])
