"""Simulated proteins along a known gene tree."""

import numpy as np

from intronview.core import Family, Row
from intronview.core.data.alphabet import AMINO_ACIDS
from intronview.core.formats import newick

# One duplication, after `out` branched off. Copy A has an intron that dog lost again.
GENE_TREE = (
    "((((man_A1:.1,rat_A1:.1)90:.1,dog_A1:.2)100:.2,((man_B1:.1,rat_B1:.1)60:.1,dog_B1:.25)100:.2)"
    "100:.3,out_1:.4);"
)
SPECIES_TREE = "(((man,rat)glires,dog)mammals,out)all;"
INTRONS = {"man_A1": [90, 301], "rat_A1": [90, 301], "dog_A1": [301], "out_1": [90]}


def tree_of(text):
    return newick.read(text.encode())


def paralog_family(with_species=True):
    """Its rows are in the order of their names. Every row but dog_A1 has the intron at 90."""
    tree, rng = tree_of(GENE_TREE), np.random.default_rng(0)
    letters = np.array(list(AMINO_ACIDS))
    proteins = [rng.choice(letters, 200)]
    for parent, length in zip(tree.parents[1:], tree.lengths[1:], strict=True):
        changed = rng.random(200) < length / 3
        proteins.append(np.where(changed, rng.choice(letters, 200), proteins[parent]))
    rows = [
        Row(
            name,
            "".join(proteins[tip]),
            INTRONS.get(name, [90]),
            species=name[:3] if with_species else None,
        )
        for name, tip in sorted(zip(tree.tip_names, tree.tips, strict=True))
    ]
    return Family.from_rows("kinase", rows)


def write_files(folder, with_species=True):
    """kinase.fasta, genes.nwk and species.nwk."""
    records = [
        f">{row.name} {f'/organism={row.species} ' * with_species}"
        f"{{i {','.join(map(str, row.introns))} i}}\n{row.text.decode()}\n"
        for row in paralog_family().rows
    ]
    texts = {"kinase.fasta": "".join(records), "genes.nwk": GENE_TREE, "species.nwk": SPECIES_TREE}
    for name, text in texts.items():
        (folder / name).write_text(text)
    return [folder / name for name in texts]


def gappy_family():
    """Each of its six sites lies beside a gap in one of its twelve rows."""
    protein = paralog_family().rows[0].text
    rows = []
    for index in range(12):
        column = 30 * index + 20
        gap = index < 6
        text = protein[:column] + b"-" + protein[column + 1 :] if gap else protein
        rows.append(Row(f"r{index}", text, [] if gap else [90 * n + 61 for n in range(6)]))
    return Family.from_rows("gappy", rows)
