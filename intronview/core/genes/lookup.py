"""Finding the gene models that rows may stand for, in one annotation: by name, or by sequence."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from intronview.core.base.errors import Warn, prefixed
from intronview.core.base.progress import Progress
from intronview.core.data.gene_model import GeneModel
from intronview.core.data.name_matching import NameIndex, Rule, spelling
from intronview.core.data.row import Row
from intronview.core.formats.annotations.genome import diagnosis
from intronview.core.genes.annotation_file import Annotation, read_models
from intronview.core.genes.identifiers import (
    BY_SEQUENCE,
    BY_TARGET,
    Rank,
    bare,
    inner_keys,
    model_keys,
    row_keys,
    without_species,
)
from intronview.core.genes.protein_fit import Fit, fit

Place = tuple[int, int]
"""The number of a family, and that of a row in it."""

_LONGER_NAME = 10
_SEQUENCE = 11
"""Tiers, after those of the row's own keys."""
_MOST_LONGER_NAMES = 4
"""Among more genes than this, one may have the right length by chance."""
_SHORTEST_TELLING_PROTEIN = 20


class Candidate(NamedTuple):
    source: Annotation
    model: GeneModel
    fit: Fit | None
    rule: str
    tier: int = 0
    """The lower, the more telling the rule."""
    rank: Rank = Rank.PROTEIN
    rest: str = ""
    """What is left of the row's name beside the part that matched: often its species."""

    @property
    def is_by_sequence(self) -> bool:
        return self.rule == BY_SEQUENCE


def find_candidates(
    rows: Mapping[Place, Row],
    source: Annotation,
    species: NameIndex,
    progress: Progress,
    warn: Warn,
) -> dict[Place, list[Candidate]]:
    """`species` are all of the study's. Rows without a candidate are left out."""
    keys = {key.spelling for row in rows.values() for group in row_keys(row) for key in group}
    names = {name for row in rows.values() for name in _whole_names(row)}
    lengths = {row.residue_count + step for row in rows.values() for step in (-1, 0, 1)}

    def is_wanted(model: GeneModel) -> bool:
        can_be_read = source.genome or model.dna_in_file or model.translation
        return (
            bool(can_be_read and model.residue_counts[0] in lengths)
            or any(key in keys for key, _, _ in model_keys(model))
            or not names.isdisjoint(inner_keys(model))
        )

    models = read_models(source, is_wanted, progress, warn)
    index = _Index(source, models)
    found = {place: index.by_name(row) for place, row in rows.items()}
    # A protein that fits has explained its gene's stop codons.
    explained = {id(c.model) for own in found.values() for c in own if c.fit}
    if finding := diagnosis(models, source.genetic_code, lambda model: id(model) in explained):
        prefixed(warn, source.path.name)(finding)
    if unnamed := {place: rows[place] for place in rows if not found[place]}:
        index.learn_inner_names(names)
        found |= {place: index.by_longer_name(row, species) for place, row in unnamed.items()}
    taken = {id(c.model) for candidates in found.values() for c in candidates if c.fit}
    for place, candidates in found.items():
        if not any(c.fit or c.model.problem for c in candidates):
            candidates += (c for c in index.by_sequence(rows[place]) if id(c.model) not in taken)
    return {place: candidates for place, candidates in found.items() if candidates}


def _whole_names(row: Row) -> set[str]:
    return {
        name for name in (spelling(bare(row.name)), without_species(row)) if not name.isdecimal()
    }


def _telling_residues(protein: bytes) -> bytes:
    """The first residue is left out: a start codon is read as M, whichever it is."""
    return protein.upper().removeprefix(b"X")[1:].replace(b"U", b"X").replace(b"*", b"X")


class _Index:
    def __init__(self, source: Annotation, models: list[GeneModel]):
        self._source, self._models = source, models
        self._by_name: dict[str, list[tuple[Rank, str, GeneModel]]] = {}
        self._by_inner_name: dict[str, list[GeneModel]] = {}
        self._by_sequence: dict[bytes, list[GeneModel]] = {}
        for model in models:
            for key, rank, name in model_keys(model):
                self._by_name.setdefault(key, []).append((rank, name, model))
            if len(protein := model.translation or b"") >= _SHORTEST_TELLING_PROTEIN:
                self._by_sequence.setdefault(_telling_residues(protein), []).append(model)

    def learn_inner_names(self, wanted: set[str]) -> None:
        for model in self._models:
            for key in inner_keys(model) & wanted:
                self._by_inner_name.setdefault(key, []).append(model)

    def by_name(self, row: Row) -> list[Candidate]:
        """Those of the row's most telling keys that are known; of these, the best ranked."""
        whole = f"_{spelling(bare(row.name))}_"
        for tier, keys in enumerate(row_keys(row)):
            known: list[str] = []
            hits = []
            for key, rule in keys:
                if key in self._by_name and not any(f"_{key}_" in f"_{k}_" for k in known):
                    known.append(key)
                    hits += [(key, rule, *entry) for entry in self._by_name[key]]
            if not hits:
                continue
            # Some genes' names differ only in their case.
            written = f"{row.name} {row.description}"
            orders = [(name not in written, rank) for _, _, rank, name, _ in hits]
            best = min(orders)
            found = {}
            for order, (key, rule, rank, _, model) in zip(orders, hits, strict=True):
                if order == best and id(model) not in found:
                    rest = whole.replace(f"_{key}_", "_", 1) if f"_{key}_" in whole else ""
                    found[id(model)] = self._candidate(
                        row, model, _refined(rule, rank, not order[0]), tier
                    )._replace(rank=rank, rest=rest.strip("_") if tier > 1 else "")
            return list(found.values())
        return []

    def by_longer_name(self, row: Row, species: NameIndex) -> list[Candidate]:
        """Programs that merge annotations put words before and after their names."""
        own = spelling(row.species or "")
        models = {
            id(model): model
            for name in _whole_names(row)
            for model in self._by_inner_name.get(name, ())
            if not own or all(spelling(m.name) == own for m in species.within(model.name))
        }
        if len(models) > _MOST_LONGER_NAMES:
            return []
        return [self._candidate(row, m, Rule.LONGER.value, _LONGER_NAME) for m in models.values()]

    def by_sequence(self, row: Row) -> Iterator[Candidate]:
        if self._by_sequence:
            for model in self._by_sequence.get(_telling_residues(row.residues), ()):
                candidate = self._candidate(row, model, BY_SEQUENCE, _SEQUENCE)
                label, bar, _ = row.name.partition("|")
                yield candidate._replace(rank=Rank.GENE, rest=spelling(label) if bar else "")

    def _candidate(self, row: Row, model: GeneModel, rule: str, tier: int) -> Candidate:
        found = fit(model, row.residues, self._source.genetic_code)
        return Candidate(self._source, model, found, rule, tier)


def _refined(rule: str, rank: Rank, is_literal: bool) -> str:
    if rank is Rank.TARGET:
        return BY_TARGET
    return Rule.SPELLING.value if rule == Rule.WHOLE.value and not is_literal else rule
