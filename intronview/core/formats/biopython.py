"""To and from Biopython's alignments and trees."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from intronview.core.base import checks
from intronview.core.base.errors import InputError, Warn, located, python_warning
from intronview.core.data.family import Family
from intronview.core.data.intron_placement import voted_sites
from intronview.core.data.tree import Tree
from intronview.core.formats.records import Record, build_family
from intronview.core.formats.tags import write_description

_NO_DESCRIPTION = "<unknown description>"


def family_from_biopython(
    alignment: Any,
    name: str = "family",
    introns: Mapping[str, Sequence[int] | None] | None = None,
    warn: Warn = python_warning,
) -> Family:
    """Make a family of a Biopython alignment of proteins.

    Args:
        alignment: A `MultipleSeqAlignment`, a `Bio.Align.Alignment`, or a list of `SeqRecord`s.
            Tags in the descriptions, such as `{i 405,636 i}`, are read as from a FASTA file.
        name: The family's name.
        introns: Offsets, in coding nucleotides, by record id. They replace those of the tags.
        warn: Told of odd input. By default that is a Python warning.

    >>> from Bio.Seq import Seq
    >>> from Bio.SeqRecord import SeqRecord
    >>> records = [SeqRecord(Seq("MK-V"), "a"), SeqRecord(Seq("MKLV"), "b")]
    >>> [row.sites for row in family_from_biopython(records, introns={"a": [7]}).rows]
    [(10,), ()]
    """
    with located(name):
        family = build_family(name, _records(alignment), warn)
        changed = {}
        for row_name, offsets in (introns or {}).items():
            index = family.row_index(row_name)
            changed[index] = replace(family.rows[index].with_introns(None), introns=offsets)  # type: ignore[arg-type]
        return family.with_rows(changed)


def _records(alignment: Any) -> list[Record]:
    from Bio.Align import Alignment
    from Bio.SeqRecord import SeqRecord

    if isinstance(alignment, Alignment):
        sequences, texts = alignment.sequences, [alignment[i] for i in range(len(alignment))]
    else:
        sequences = checks.instances(alignment, SeqRecord, "the records")
        texts = [str(record.seq) for record in sequences]
    records = []
    for number, (sequence, text) in enumerate(zip(sequences, texts, strict=True), 1):
        name = getattr(sequence, "id", None) or f"row{number}"
        first, _, rest = (words := getattr(sequence, "description", "")).partition(" ")
        description = rest if first == name else "" if words == _NO_DESCRIPTION else words
        records.append(Record(name, text.encode(), 0, description))
    return records


def family_to_biopython(family: Family) -> Any:
    """Give a family as a Biopython `MultipleSeqAlignment`.

    Args:
        family: All its rows are given, the excluded ones too.

    Each record's description has the row's tags, so that `Bio.AlignIO` writes tagged FASTA. Its
    `annotations` have `organism`, and `introns`: offsets in coding nucleotides, or None.

    >>> alignment = family_to_biopython(Family.from_rows("f", [Row("a", "MK-V", [7])]))
    >>> alignment[0].description, alignment[0].annotations["introns"]
    ('a {i 7 i}', (7,))
    """
    from Bio.Align import MultipleSeqAlignment
    from Bio.Seq import Seq
    from Bio.SeqRecord import SeqRecord

    rows, records = checks.instance(family, Family, "the family").rows, []
    for row, voted in zip(rows, voted_sites(rows), strict=True):
        title = f"{row.name} {write_description(row, voted)}".rstrip()
        facts: Any = {"molecule_type": "protein", "organism": row.taxon, "introns": row.introns}
        text = Seq(row.text.ljust(family.width, b"-"))
        records.append(SeqRecord(text, row.name, row.name, title, annotations=facts))
    return MultipleSeqAlignment(records)


def tree_from_biopython(tree: Any) -> Tree:
    """Make a tree of a `Bio.Phylo` tree or clade, with its names and branch lengths.

    Args:
        tree: Each of its tips needs a name of its own.

    >>> from io import StringIO
    >>> from Bio import Phylo
    >>> tree_from_biopython(Phylo.read(StringIO("((a,b),c);"), "newick")).tip_names
    ('a', 'b', 'c')
    """
    from Bio.Phylo import BaseTree

    if not isinstance(tree, BaseTree.Tree | BaseTree.Clade):
        raise InputError("this is no Biopython tree", "Give what `Bio.Phylo.read` returns.")
    clades: list[Any] = [tree.root]
    children: list[Iterable[int]] = []
    for clade in clades:  # It grows meanwhile, so that nothing recurses.
        children.append(range(len(clades), len(clades) + len(clade.clades)))
        clades += clade.clades
    names = [clade.name or "" for clade in clades]
    lengths = [clade.branch_length for clade in clades]
    return Tree.from_children(0, list(map(list, children)), names, lengths).checked()


def tree_to_biopython(tree: Tree) -> Any:
    """Give a tree as a rooted `Bio.Phylo` tree.

    Args:
        tree: A project's tree, or a history's, in which every node has its name.

    >>> tree_to_biopython(example_project().tree).common_ancestor("Hsap", "Dmel").name
    'Bilateria'
    """
    from Bio.Phylo import BaseTree

    checks.instance(tree, Tree, "the tree")
    nodes = zip(tree.lengths, tree.names, strict=True)
    clades = [BaseTree.Clade(length, name or None) for length, name in nodes]
    for clade, children in zip(clades, tree.children, strict=True):
        clade.clades = [clades[child] for child in children]
    return BaseTree.Tree(clades[0], rooted=True)
