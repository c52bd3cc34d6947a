"""Simulated DNA for one protein with its introns, and a wrong gene model for it."""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np

from intronview.core.data.alphabet import OTHER, encode
from intronview.core.data.coordinates import CODON
from intronview.core.data.gene_model import Span
from intronview.core.genes.repair.dna import STOP, codon_letters
from intronview.core.genes.repair.proposal import Kind

_DONOR, _ACCEPTOR = "GTaagt", "ttttcttttcttncAG"
"""Capitals are fixed. The others are mostly as written."""
_FIDELITY = 0.7
_NONCODING = np.array([0.3, 0.2, 0.2, 0.3])
_SHORTEST_INTRON = len(_DONOR) + len(_ACCEPTOR)
_ALL_CODONS = [a + b + c for a in "ACGT" for b in "ACGT" for c in "ACGT"]
_TRIES = 30

Rng = np.random.Generator


class SimulatedGene(NamedTuple):
    """From the start codon to the stop codon, on its own strand."""

    dna: str
    parts: list[Span]
    given: list[Span]
    """The parts of the model that is handed out, which may be wrong."""


def noncoding(length: int, rng: Rng) -> str:
    return np.frombuffer(b"ACGT", np.uint8)[rng.choice(4, length, p=_NONCODING)].tobytes().decode()


def translated(coding: str, code: int) -> str:
    return "".join(_residues(code)[coding[at : at + 3]] for at in range(0, len(coding) - 2, CODON))


@cache
def _residues(code: int) -> dict[str, str]:
    letters = codon_letters(code).tolist()
    return {codon: "ACDEFGHIKLMNPQRSTVWYX*"[letters[n]] for n, codon in enumerate(_ALL_CODONS)}


def _coding(letters: list[int], code: int, rng: Rng) -> str:
    """Codons that end in G or C are twice as common as the others."""
    table = codon_letters(code)[: len(_ALL_CODONS)]
    wanted = np.array(letters)[:, None]
    fits = (table == wanted) | ((wanted == OTHER) & (table < OTHER))
    odds = (fits * np.tile([1, 2, 2, 1], 16)).cumsum(axis=1)
    picks = (odds <= rng.random((len(letters), 1)) * odds[:, -1:]).sum(axis=1)
    return "".join(_ALL_CODONS[pick] for pick in picks.tolist())


def _signal(pattern: str, rng: Rng) -> str:
    others = noncoding(len(pattern), rng)
    return "".join(
        base.upper() if base.isupper() or (base != "n" and rng.random() < _FIDELITY) else other
        for base, other in zip(pattern, others, strict=True)
    )


def _intron(length: int, rng: Rng) -> str:
    if length < _SHORTEST_INTRON:
        return f"GT{noncoding(max(length - 4, 0), rng)}AG"
    middle = noncoding(length - _SHORTEST_INTRON, rng)
    return _signal(_DONOR, rng) + middle + _signal(_ACCEPTOR, rng)


def simulate_gene(protein: bytes, introns: dict[int, int], code: int, rng: Rng) -> SimulatedGene:
    """`introns` are lengths by offset. The model is right."""
    coding = "ATG" + _coding([*encode(protein[1:]).tolist(), STOP], code, rng)
    dna, parts, done = "", [], 0
    for offset, length in [*introns.items(), (len(coding), 0)]:
        parts.append((len(dna), len(dna) + offset - done))
        dna += coding[done:offset] + (_intron(length, rng) if length else "")
        done = offset
    return SimulatedGene(dna, parts, parts)


def with_wrong_model(gene: SimulatedGene, kind: Kind, code: int, rng: Rng) -> SimulatedGene | None:
    """The same protein, with a model that is wrong but reads from a start to a stop.

    Introns may be rewritten, so that the wrong model has splice sites. None if it cannot be.
    """
    for _ in range(_TRIES):
        wrong = _PLANTERS[kind](gene, code, rng)
        if wrong is None:
            continue
        coding = "".join(wrong.dna[start:stop] for start, stop in wrong.given)
        protein = translated(coding, code)
        if len(coding) % CODON == 0 and protein.find("*") == len(protein) - 1 > 20:
            return wrong
    return None


def _rewritten(gene: SimulatedGene, number: int, intron: str) -> SimulatedGene:
    start, stop = gene.parts[number][1], gene.parts[number + 1][0]
    shift = len(intron) - (stop - start)
    later = [(first + shift, last + shift) for first, last in gene.parts[number + 1 :]]
    parts = gene.parts[: number + 1] + later
    return SimulatedGene(gene.dna[:start] + intron + gene.dna[stop:], parts, parts)


def _pick(least: int, stop: int, rng: Rng) -> int | None:
    return int(rng.integers(least, stop)) if least < stop else None


def _missed_intron(gene: SimulatedGene, code: int, rng: Rng) -> SimulatedGene | None:
    if (n := _pick(0, len(gene.parts) - 1, rng)) is None:
        return None
    gene = _rewritten(gene, n, _intron(CODON * int(rng.integers(16, 26)), rng))
    parts = gene.parts
    return gene._replace(given=[*parts[:n], (parts[n][0], parts[n + 1][1]), *parts[n + 2 :]])


def _shifted_site(gene: SimulatedGene, code: int, rng: Rng) -> SimulatedGene | None:
    if (n := _pick(0, len(gene.parts) - 1, rng)) is None:
        return None
    shift = CODON * int(rng.integers(4, 12))
    inner = _intron(max(gene.parts[n + 1][0] - gene.parts[n][1] - shift, 50), rng)
    gene = _rewritten(gene, n, _signal(_DONOR, rng) + noncoding(shift - len(_DONOR), rng) + inner)
    parts = gene.parts
    return gene._replace(given=[*parts[:n], (parts[n][0], parts[n][1] + shift), *parts[n + 1 :]])


def _false_exon(gene: SimulatedGene, code: int, rng: Rng) -> SimulatedGene | None:
    if (n := _pick(0, len(gene.parts) - 1, rng)) is None:
        return None
    before, exon = _intron(70, rng), noncoding(CODON * int(rng.integers(12, 25)), rng)
    gene = _rewritten(gene, n, before + exon + _intron(70, rng))
    start = gene.parts[n][1] + len(before)
    given = [*gene.parts[: n + 1], (start, start + len(exon)), *gene.parts[n + 1 :]]
    return gene._replace(given=given)


def _missed_exon(gene: SimulatedGene, code: int, rng: Rng) -> SimulatedGene | None:
    n = _pick(1, len(gene.parts) - 1, rng)
    if n is None or gene.parts[n][1] - gene.parts[n][0] < 30:
        return None
    return gene._replace(given=gene.parts[:n] + gene.parts[n + 1 :])


def _false_intron(gene: SimulatedGene, code: int, rng: Rng) -> SimulatedGene | None:
    n = int(rng.integers(len(gene.parts)))
    start, stop = gene.parts[n]
    donor = gene.dna.find("GT", int(rng.integers(start, stop)) + 9, stop)
    acceptor = gene.dna.find("AG", donor + 45, stop - 9) + 2
    if donor < 0 or acceptor < 2:
        return None
    given = [*gene.parts[:n], (start, donor), (acceptor, stop), *gene.parts[n + 1 :]]
    return gene._replace(given=given)


def _wrong_start(gene: SimulatedGene, code: int, rng: Rng) -> SimulatedGene | None:
    start = gene.dna.find("ATG", int(rng.integers(60, max(len(gene.dna) // 2, 61))))
    given = [(max(first, start), last) for first, last in gene.parts if last > start]
    is_in_exon = start >= 0 and given[0][0] == start and given[0][1] >= start + CODON
    return gene._replace(given=given) if is_in_exon else None


def _wrong_end(gene: SimulatedGene, code: int, rng: Rng) -> SimulatedGene | None:
    """It reads on into the last intron, up to the first stop codon there."""
    if len(gene.parts) < 2 or gene.parts[-1][1] - gene.parts[-1][0] < 60:
        return None
    length = gene.parts[-1][0] - gene.parts[-2][1]
    gene = _rewritten(gene, len(gene.parts) - 2, _intron(length, rng))
    *earlier, (start, _), (stop, _) = gene.parts
    read = "".join(gene.dna[first:last] for first, last in earlier)
    length = CODON * (translated(read + gene.dna[start:stop], code).find("*") + 1)
    return gene._replace(given=[*earlier, (start, start + length - len(read))]) if length else None


_PLANTERS: dict[Kind, Callable[[SimulatedGene, int, Rng], SimulatedGene | None]] = {
    Kind.MISSED_INTRON: _missed_intron,
    Kind.FALSE_INTRON: _false_intron,
    Kind.SHIFTED_SITE: _shifted_site,
    Kind.MISSED_EXON: _missed_exon,
    Kind.FALSE_EXON: _false_exon,
    Kind.START: _wrong_start,
    Kind.END: _wrong_end,
}
