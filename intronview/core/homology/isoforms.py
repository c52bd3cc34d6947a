"""Which proteins of a species come from one gene: its isoforms, and its repeats in other files."""

from collections import Counter
from collections.abc import Iterator, Sequence

from intronview.core.data.coordinates import phase_of
from intronview.core.data.gene import Gene
from intronview.core.data.gene_model import GeneModel, Span
from intronview.core.data.row import Row

_BIN = 1 << 14
"""Nucleotides. Only genes that reach into the same bin are compared."""
_LEAST_SHARED_CODING = 30
_WORD = 16
_LEAST_SHARED_WORDS = 0.8
"""Of the shorter protein. Paralogs under 98% identical share fewer."""


def preference(row: Row) -> tuple[bool, int]:
    """The lowest stands for its gene: the longest whose introns are known."""
    return row.introns is None, -row.residue_count


def gene_numbers(rows: Sequence[Row], files: Sequence[object]) -> list[int]:
    """For each row, the index of the one that stands for its gene. `files` are where each is from.

    Gene models decide. Without them, a protein is a repeat if another file has nearly all of it.
    """
    numbers = list(range(len(rows)))
    nearby: dict[tuple[str, int, int], list[tuple[int, int, int, Gene]]] = {}
    copies: dict[tuple[str, bytes], int] = {}
    by_word: dict[bytes, list[int]] = {}
    needs_words = len(set(files)) > 1 and any(row.gene is None for row in rows)
    for index in sorted(numbers, key=lambda index: preference(rows[index])):
        row, gene = rows[index], rows[index].gene
        # RefSeq repeats a gene, with its accession, on the alternative versions of a chromosome.
        accession = gene and gene.model.proteins and (gene.model.proteins[0], row.residues)
        start, stop = extent(gene.model) if gene else (0, 0)
        bins = list(_bins(gene.model)) if gene else []
        same = [
            number
            for key in bins
            for left, right, number, other in nearby.get(key, ())
            if left < stop and start < right and gene and _is_same_gene(gene, other)
        ]
        same += [copies[accession]] if accession and accession in copies else []
        words = _words(row) if needs_words else set()
        shared = Counter(number for word in words for number in by_word.get(word, ()))
        same += [
            number
            for number, count in shared.most_common()
            if count >= _LEAST_SHARED_WORDS * len(words)
            and files[number] != files[index]
            and not (gene and rows[number].gene)
        ]
        numbers[index] = same[0] if same else index
        if accession:
            copies.setdefault(accession, numbers[index])
        # An isoform may join others of its gene; a mere overlap must not chain two genes.
        if gene and (not same or _has_its_id(gene, rows[same[0]].gene)):
            for key in bins:
                nearby.setdefault(key, []).append((start, stop, numbers[index], gene))
        for word in () if same else words:
            by_word.setdefault(word, []).append(index)
    return numbers


def extent(model: GeneModel) -> Span:
    return min(start for start, _ in model.parts), max(stop for _, stop in model.parts)


def _bins(model: GeneModel) -> Iterator[tuple[str, int, int]]:
    start, stop = extent(model)
    for number in range(start // _BIN, stop // _BIN + 1):
        yield model.sequence_name, model.strand, number


def _words(row: Row) -> set[bytes]:
    residues = row.residues.upper()
    return {residues[at : at + _WORD] for at in range(max(len(residues) - _WORD, 0) + 1)}


def _has_its_id(gene: Gene, other: Gene | None) -> bool:
    return (
        other is not None
        and gene.annotation == other.annotation
        and bool(gene.model.genes)
        and gene.model.genes[:1] == other.model.genes[:1]
    )


def _is_same_gene(first: Gene, second: Gene) -> bool:
    """Of two that overlap. Within a file its ids hold; but each file numbers its genes anew."""
    if first.annotation == second.annotation and first.model.genes and second.model.genes:
        return _has_its_id(first, second)
    return _shared_coding(first.model, second.model) >= _LEAST_SHARED_CODING


def _shared_coding(first: GeneModel, second: GeneModel) -> int:
    """The nucleotides that both read in the same frame."""
    shared = 0
    for start, stop in first.parts:
        for other_start, other_stop in second.parts:
            left, right = max(start, other_start), min(stop, other_stop)
            if left < right:
                shift = (first.offset_of(left) or 0) - (second.offset_of(left) or 0)
                shared += 0 if phase_of(shift) else right - left
    return shared
