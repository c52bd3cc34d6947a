"""The kernels against a slow twin that tries every intron and every gap."""

import math

import numpy as np
import pytest

from intronview.core.genes.repair import layout as at
from intronview.core.genes.repair.dna import STOP, codon_letters, codons_from
from intronview.core.genes.repair.layout import NEVER
from intronview.core.genes.repair.lengths import IntronLengths
from intronview.core.genes.repair.locus import place_protein
from intronview.core.genes.repair.profile import Profile
from intronview.core.genes.repair.search import best_gene

LETTERS = codon_letters(1)
LENGTHS = IntronLengths((9, 12, 5), (4.0, 30.0, 500.0), (0.6, 0.3, 0.1))


def random_case(seed, positions, width):
    rng = np.random.default_rng(seed)
    columns = rng.integers(-200, 260, (at.COLUMN_LINES, width + 1)).astype(np.int32)
    columns[STOP] = columns[:STOP, 0] = NEVER
    for line in (at.INSERT_OPEN, at.INSERT_EXTEND, at.DELETE_OPEN, at.DELETED):
        columns[line] = rng.integers(1, 200, width + 1)
    columns[at.DELETED] = columns[at.DELETED].cumsum()
    bases = rng.integers(0, 4, positions).astype(np.uint8)
    track = rng.integers(-60, 60, (at.TRACK_LINES, positions + 1)).astype(np.int32)
    track[at.KNOWN_BASE] = [*bases, 0]
    track[at.LETTER] = [STOP] * 3 + LETTERS[codons_from(bases)][: positions - 2].tolist()
    for line, share in ((at.DONOR, 0.08), (at.ACCEPTOR, 0.08), (at.START, 0.04), (at.END, 0.04)):
        track[line, rng.random(positions + 1) > share] = NEVER
    track[[at.DONOR, at.ACCEPTOR]] += rng.integers(0, 400) * (
        track[[at.DONOR, at.ACCEPTOR]] > NEVER
    )
    track[at.DONOR, track[at.START] > NEVER] = track[at.END, track[at.START] > NEVER] = NEVER
    return columns, track


def intron_score(track, donor, acceptor):
    length = LENGTHS.scores(np.array([donor]), np.array([acceptor]))[0]
    return int(track[at.DONOR, donor]) + int(track[at.ACCEPTOR, acceptor]) + int(length)


def letter_at(track, positions):
    first, second, third = track[at.KNOWN_BASE, list(positions)]
    return LETTERS[16 * first + 4 * second + third]


def codons_ending_at(track, row):
    """(the row before it, letter, score, phase of its intron or None)."""
    yield row - 3, track[at.LETTER, row], int(track[at.CODING, row]), None
    for phase in range(3):
        acceptor = row - 3 + phase
        if acceptor >= 0 and track[at.ACCEPTOR, acceptor] > NEVER:
            for donor in range(phase, acceptor - min(LENGTHS.shortest) + 1):
                if track[at.DONOR, donor] > NEVER:
                    letter = letter_at(track, [*range(donor - phase, donor), *range(acceptor, row)])
                    yield donor - phase, letter, intron_score(track, donor, acceptor), phase


def slow_best_score(columns, track):
    columns, width, winner = columns.tolist(), columns.shape[1], -math.inf
    best, inserted = [], []
    for row in range(track.shape[1]):
        read, inserts = [-math.inf] * width, [-math.inf] * width
        for before, letter, score, phase in codons_ending_at(track, row):
            for j in range(width if letter != STOP else 0):
                opened = best[before][j] - columns[at.INSERT_OPEN][j]
                extended = inserted[before][j] - columns[at.INSERT_EXTEND][j]
                inserts[j] = max(inserts[j], score + max(opened, extended))
                site = 0 if phase is None else columns[at.SITE + phase][j]
                match = best[before][j - 1] + columns[letter][j] + site if j else -math.inf
                read[j] = max(read[j], score + match, inserts[j])
        cells = list(read)
        for j in range(width):
            for k in range(j):
                gap = columns[at.DELETE_OPEN][k] + columns[at.DELETED][j] - columns[at.DELETED][k]
                cells[j] = max(cells[j], read[k] - gap)
            if track[at.START, row] > NEVER:
                cells[j] = max(cells[j], int(track[at.START, row]) + columns[at.BEGIN][j])
            if track[at.END, row] > NEVER:
                winner = max(winner, cells[j] + columns[at.FINISH][j] + int(track[at.END, row]))
        best.append(cells)
        inserted.append(inserts)
    return winner


def score_of(codons, columns, track):
    """By the kernel for proteins, which so is checked too."""
    flat = codons.ravel()
    offsets = np.flatnonzero(np.diff(flat) != 1) + 1
    letters = np.array([letter_at(track, codon) for codon in codons])
    assert STOP not in letters
    score, placed = place_protein(Profile(columns, *[None] * 5), letters, offsets)
    assert (np.diff(placed[placed >= 0]) > 0).all()
    score += track[at.CODING, np.delete(codons[:, 2] + 1, offsets // 3)].sum()
    score += sum(intron_score(track, flat[offset - 1] + 1, flat[offset]) for offset in offsets)
    return score + track[at.START, flat[0]] + track[at.END, flat[-1] + 1]


@pytest.mark.parametrize("seed", range(24))
def test_the_search_finds_the_best_score_and_a_gene_that_has_it(seed):
    columns, track = random_case(seed, 260, (3, 15, 16, 35)[seed % 4])
    found = best_gene(columns, track, LETTERS, LENGTHS)
    assert found.score == slow_best_score(columns, track)
    assert found.score == score_of(found.codons, columns, track)


@pytest.mark.parametrize("seed", range(12))
def test_the_way_back_crosses_introns_that_span_many_blocks(seed):
    columns, track = random_case(seed, 9000, 40)
    for start in (200, 3300, 6400):
        track[at.LETTER, start : start + 2400] = STOP
        track[at.DONOR : at.ACCEPTOR + 1, start : start + 2400] = NEVER
    track[at.START, 200:] = track[at.END, :8800] = NEVER
    found = best_gene(columns, track, LETTERS, LENGTHS)
    assert np.diff(found.codons.ravel()).max() > 2400
    assert found.score == score_of(found.codons, columns, track)


def test_there_is_no_gene_without_a_start():
    columns, track = random_case(0, 100, 5)
    track[at.START] = NEVER
    assert best_gene(columns, track, LETTERS, LENGTHS) is None
