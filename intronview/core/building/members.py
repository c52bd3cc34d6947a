"""Finding the genes that ortholog groups name, among those of one species."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from intronview.core.building.species_genes import SpeciesGenes
from intronview.core.data.gene_model import GeneModel
from intronview.core.data.name_matching import NameIndex, spelling
from intronview.core.data.row import Row
from intronview.core.formats.groups.table import Locus, Member
from intronview.core.genes.identifiers import Rank, bare, model_keys, row_keys
from intronview.core.homology.isoforms import extent, preference

_LEAST_OVERLAP = 0.5
"""The share of a locus that a gene must span."""


class Found(NamedTuple):
    rows: dict[str, list[Row]]
    """By group, one for each gene."""
    absent: list[Member]
    """Those that fit no gene, or several."""


class GeneIndex:
    def __init__(self, genes: SpeciesGenes):
        self._genes = genes
        self._by_name: dict[str, list[tuple[Rank, str, int]]] = {}
        self._by_place: dict[str, list[tuple[int, int, GeneModel, int]]] = {}
        for index, row in enumerate(genes.rows):
            keys = [(spelling(bare(row.name)), Rank.PROTEIN, bare(row.name))]
            if row.gene:
                model = row.gene.model
                keys += model_keys(model)
                for sequence in {model.sequence_name, model.name_in_genome} - {""}:
                    self._by_place.setdefault(sequence, []).append((*extent(model), model, index))
            for key, rank, name in keys:
                self._by_name.setdefault(key, []).append((rank, name, index))
        self._sequences = NameIndex(self._by_place)

    def find(self, member: Member) -> int | None:
        """The index of its row. Where it names a gene, that is the longest isoform."""
        fits = self._at(member.locus, member.target) if member.locus else self._named(member.name)
        if len({self._genes.genes[index] for index in fits}) != 1:
            return None
        return min(fits, key=lambda index: preference(self._genes.rows[index]))

    def gather(self, members: Sequence[Member], sizes: Mapping[str, int]) -> Found:
        """Of a gene's isoforms, that in the group with most species is taken; then the longest."""
        rows, genes = self._genes.rows, self._genes.genes
        named: dict[int, list[tuple[int, str]]] = {}
        absent = []
        for member in members:
            if (index := self.find(member)) is None:
                absent.append(member)
            else:
                named.setdefault(genes[index], []).append((index, member.group))
        found: dict[str, list[Row]] = {}
        for isoforms in named.values():
            index, group = min(isoforms, key=lambda own: (-sizes[own[1]], preference(rows[own[0]])))
            found.setdefault(group, []).append(rows[index])
        return Found(found, absent)

    def _named(self, name: str) -> list[int]:
        first, _, description = name.partition(" ")
        asked = Row(first, b"", species=self._genes.rows[0].species, description=description)
        for keys in row_keys(asked):
            for key, _ in keys:
                if hits := self._by_name.get(key):
                    # Some genes' names differ only in their case.
                    orders = [(own not in name, rank) for rank, own, _ in hits]
                    best = min(orders)
                    return [hit[2] for hit, at in zip(hits, orders, strict=True) if at == best]
        return []

    def _at(self, locus: Locus, target: str) -> list[int]:
        """The target's own model; or those with most coding sequence within, less that outside."""
        same = self._sequences.same(locus.sequence_name)
        scores = {}
        for start, stop, model, index in self._by_place[same[0].name] if len(same) == 1 else ():
            if start < locus.stop and locus.start < stop and model.strand * locus.strand >= 0:
                inside = sum(
                    max(0, min(right, locus.stop) - max(left, locus.start))
                    for left, right in model.parts
                )
                covered = (min(stop, locus.stop) - max(start, locus.start)) / max(
                    locus.stop - locus.start, 1
                )
                if inside and covered >= _LEAST_OVERLAP:
                    scores[index] = target in model.targets, 2 * inside - model.coding_length
        best = max(scores.values(), default=None)
        return [index for index, score in scores.items() if score == best]
