"""Keeping the genes of one species from the rows of another.

Gene finders number every genome from g1, and relatives share whole proteins. So neither a name nor
a sequence shows whose gene it is.
"""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from intronview.core.base.unique_names import in_folder, without_folder
from intronview.core.data.name_matching import spelling
from intronview.core.data.row import Row
from intronview.core.genes.annotation_file import Annotation
from intronview.core.genes.identifiers import Rank
from intronview.core.genes.lookup import Candidate, Place
from intronview.core.genes.outcomes import CONTESTED, OF_ANOTHER_SPECIES

_LEAST_SHARE = 0.5
"""A species that fits fewer of the shared names than this, for each of its rival's, has lost."""


class _Claim(NamedTuple):
    place: Place
    owner: str
    """The row's species, or whatever stands for it. Empty if nothing does."""
    candidate: Candidate


def _stems(source: Annotation) -> list[str]:
    return [source.stem, source.stem.partition(".")[0]]


@lru_cache(4096)
def _labels(source: Annotation) -> frozenset[str]:
    return frozenset(map(spelling, [source.species] if source.species else _stems(source)))


def sources_for(
    annotations: Sequence[Annotation], species: str | None, family: str
) -> frozenset[Annotation]:
    """Where some are a row's own, the others may not serve it: they may reuse its gene's name."""
    owner = spelling(species or without_folder(family))
    own = [source for source in annotations if owner in _labels(source)]
    beside = [s for s in own if family in (in_folder(s.path, stem) for stem in _stems(s))]
    return frozenset(beside or own or (s for s in annotations if not (species and s.species)))


def settle(
    found: Mapping[Place, list[Candidate]],
    rows: Mapping[Place, Row],
    families: Sequence[str],
    species: Collection[str],
) -> tuple[dict[Place, list[Candidate]], dict[Place, str]]:
    """The candidates that rows may have from one annotation, and why the others may have none.

    `families` are their names, and `species` the spellings of all that the study has.
    """
    by_genome: dict[str, list[_Claim]] = {}
    proteomes = [spelling(without_folder(name)) for name in families]
    for place, candidates in found.items():
        for candidate in candidates:
            owner = spelling(rows[place].species or "") or candidate.rest
            claim = _Claim(place, owner, candidate)
            by_genome.setdefault(spelling(candidate.model.organism or ""), []).append(claim)
    kept: dict[Place, list[Candidate]] = {}
    refused: dict[Place, str] = {}
    for organism, claims in by_genome.items():
        labels = {*_labels(claims[0].candidate.source), organism} - {""}
        rightful = _of_its_species(claims, labels, species, proteomes)
        rightful = [c for c in rightful if not _is_foreign(c, rows[c.place], labels, organism)]
        refused |= {claim.place: OF_ANOTHER_SPECIES for claim in claims}
        settled, tied = _uncontested(_without_losers(rightful), rows, labels)
        refused |= dict.fromkeys(tied, CONTESTED)
        for claim in settled:
            kept.setdefault(claim.place, []).append(claim.candidate)
    return kept, {place: why for place, why in refused.items() if place not in kept}


def _of_its_species(
    claims: list[_Claim], labels: set[str], species: Collection[str], proteomes: list[str]
) -> list[_Claim]:
    """Where the study shows whose annotation this is, it serves that species and no other."""
    if any(claim.owner in labels for claim in claims) or not labels.isdisjoint(species):
        claims = [
            claim
            for claim in claims
            if claim.owner in labels or not (claim.owner or claim.candidate.is_by_sequence)
        ]
    # Beside a row that has the gene's very name, b|g1 is of another species.
    plain = {
        (c.place[0], id(c.candidate.model)) for c in claims if not c.owner and c.candidate.tier == 0
    }
    claims = [
        claim
        for claim in claims
        if claim.owner in labels
        or not claim.candidate.rest
        or (claim.place[0], id(claim.candidate.model)) not in plain
    ]
    # A file of proteins that is named like the annotation has the first right to it.
    own = [claim for claim in claims if proteomes[claim.place[0]] in labels]
    taken = {id(claim.candidate.model) for claim in own}
    others = [claim for claim in claims if proteomes[claim.place[0]] not in labels]
    rivals = {c.place[0] for c in others if not c.owner and id(c.candidate.model) in taken}
    return [claim for claim in claims if claim.owner or claim.place[0] not in rivals]


def _is_foreign(claim: _Claim, row: Row, labels: set[str], organism: str) -> bool:
    """Two binomials with different epithets, and only a gene's symbol or its sequence in common."""
    own, other = spelling(row.species or "").split("_"), organism.split("_")
    return (
        claim.candidate.rank is Rank.GENE
        and claim.owner not in labels
        and min(len(own), len(other)) > 1
        and own[1] != other[1]
    )


def _without_losers(claims: list[_Claim]) -> list[_Claim]:
    """Where species share names, the annotation is of the one whose proteins fit it."""
    owners: dict[int, set[str]] = {}
    for _, owner, candidate in claims:
        if owner and not candidate.is_by_sequence:
            owners.setdefault(id(candidate.model), set()).add(owner)
    shared = [c for c in claims if c.owner and len(owners.get(id(c.candidate.model), ())) > 1]
    asked = Counter(owner for _, owner in {(c.place, c.owner) for c in shared})
    fitting = Counter(owner for _, owner in {(c.place, c.owner) for c in shared if c.candidate.fit})
    shares = {owner: fitting[owner] / count for owner, count in asked.items()}
    least = _LEAST_SHARE * max(shares.values(), default=0)
    # A sequence alone is trusted only for the species that fits most often.
    fits = Counter(owner for _, owner in {(c.place, c.owner) for c in claims if c.candidate.fit})
    most = max(fits.values(), default=0)
    return [
        claim
        for claim in claims
        if shares.get(claim.owner, 1) >= least
        and (not claim.candidate.is_by_sequence or fits[claim.owner] == most)
    ]


def _uncontested(
    claims: list[_Claim], rows: Mapping[Place, Row], labels: set[str]
) -> tuple[list[_Claim], set[Place]]:
    """A gene that fits rows of several species goes to the one that it fits best, or to none."""

    def claimant(claim: _Claim) -> str:
        if claim.candidate.is_by_sequence and not claim.owner:
            return f">{rows[claim.place].name}"
        return claim.owner

    misfits: dict[int, dict[str, int]] = {}
    for claim in claims:
        if (found := claim.candidate.fit) and (who := claimant(claim)):
            own = misfits.setdefault(id(claim.candidate.model), {})
            own[who] = min(found.differences, own.get(who, found.differences))
    settled, tied = [], set()
    for claim in claims:
        rivals = misfits.get(id(claim.candidate.model), {})
        best = [who for who, count in rivals.items() if count == min(rivals.values())]
        who = claimant(claim)
        if not claim.candidate.fit or not who or who in labels or best == [who]:
            settled.append(claim)
        elif who in best:
            tied.add(claim.place)
    return settled, tied
