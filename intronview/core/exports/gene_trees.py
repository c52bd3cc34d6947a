"""The gene trees of families, as Newick files."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from intronview.core.base.atomic_write import Files, file_stems
from intronview.core.data.family import Family
from intronview.core.data.gene_tree import required_tree, tree_of_rows
from intronview.core.formats import newick
from intronview.core.formats.support_values import per_cent


def gene_tree_newick(family: Family) -> bytes:
    """Support stands where an inner node's name would, in per cent."""
    tree = required_tree(family)
    names = [per_cent(tree.support(node)) or name for node, name in enumerate(tree.names)]
    lengths = tuple(length and float(f"{length:.10g}") for length in tree.lengths)
    return (newick.write(replace(tree, names=tuple(names), lengths=lengths)) + "\n").encode()


def gene_tree_files(families: Sequence[Family]) -> Files:
    """Named as the alignments are, so that each finds its family when they are opened together."""
    stems = file_stems([family.name for family in families])
    return {
        f"{stem}.nwk": partial(gene_tree_newick, family)
        for stem, family in zip(stems, families, strict=True)
        if tree_of_rows(family)
    }
