"""The gene in a stretch of DNA that fits a profile best."""

import math
from itertools import product
from typing import NamedTuple

import numpy as np

from intronview.core.base.arrays import Array
from intronview.core.base.progress import Progress, no_progress
from intronview.core.genes.repair import layout as at
from intronview.core.genes.repair.dna import STOP
from intronview.core.genes.repair.layout import NEVER
from intronview.core.genes.repair.lengths import IntronLengths

_LANES = 16


class Found(NamedTuple):
    score: int
    codons: Array
    """[residue, 3]: the positions of its bases."""


_Step = tuple[tuple[int, ...], int, bool]
"""A codon's positions, the row before it, and whether its residue is an inserted one."""


def best_gene(
    columns: Array,
    track: Array,
    letters: Array,
    lengths: IntronLengths,
    progress: Progress = no_progress,
) -> Found | None:
    """None if no start leads to an end. `layout` describes the arrays."""
    table = _Table(columns, track, letters, lengths)
    score, row, boundary = table.fill(progress)
    if score < NEVER // 2:
        return None
    return Found(score, np.array(table.trace(row, boundary)[::-1], np.int64).reshape(-1, 3))


def _aligned(*shape: int) -> Array:
    """Full of `NEVER`, and placed so that no vector straddles two cache lines."""
    room = np.empty(math.prod(shape) + _LANES, np.int32)
    skipped = -room.ctypes.data % 64 // room.itemsize
    array = room[skipped : skipped + math.prod(shape)].reshape(shape)
    array.fill(NEVER)
    return array


class _Table:
    """Holds one block of rows, and what is needed to fill any other again.

    Memory so grows with the root of the DNA's length. The way back skips the blocks in introns.
    """

    def __init__(self, columns: Array, track: Array, letters: Array, lengths: IntronLengths):
        width = -(-columns.shape[1] // _LANES) * _LANES
        self.columns = _aligned(len(columns), width)
        self.columns[at.SITE : at.BEGIN] = 0
        self.columns[at.DELETED] = columns[at.DELETED, -1]
        self.columns[:, : columns.shape[1]] = columns
        self.track, self.letters = np.ascontiguousarray(track), letters
        self.length = track.shape[1]
        self.shortest = np.array(lengths.shortest, np.int64)
        self.decay = lengths.decay(self.length)
        self.back = max(lengths.shortest) + 6
        self.slots = _aligned(len(self.shortest), at.SLOTS, 2, width)
        kept = self.back + at.SLOTS * len(self.shortest)
        self.size = max(self.back, math.isqrt(kept * self.length))
        self.rows = _aligned(self.back + self.size, 2, width)
        self.work = _aligned(2, width)
        self.checkpoints: list[tuple[Array, Array]] = []
        self.block = -1

    def fill(self, progress: Progress) -> list[int]:
        winner = np.array([NEVER, 0, 0], np.int64)
        for block, first in enumerate(range(0, self.length, self.size)):
            progress(first, self.length)
            self.rows[: self.back] = self.rows[-self.back :]
            self.checkpoints.append((self.rows[: self.back].copy(), self.slots.copy()))
            self._fill_block(block, self.length, self.columns.shape[1] - 1, winner)
        return [int(value) for value in winner]

    def _fill_block(self, block: int, last: int, boundary: int, winner: Array) -> None:
        from intronview.core.genes.repair.search_kernel import fill_rows

        first, self.block = block * self.size, block
        fill_rows(
            self.columns,
            self.track,
            self.letters,
            self.shortest,
            self.decay,
            self.rows.reshape(-1),
            self.slots.reshape(-1),
            self.work.reshape(-1),
            first,
            min(first + self.size, last),
            boundary // _LANES + 1,
            winner,
        )

    def _recall(self, row: int, boundary: int) -> int:
        """Have the table up to this cell at hand. Returns what turns a row into an index."""
        block = row // self.size
        if block != self.block:
            self.rows[: self.back], self.slots[:] = self.checkpoints[block]
            self._fill_block(block, row + 1, boundary, np.array([-NEVER, 0, 0], np.int64))
        return self.back - block * self.size

    def trace(self, row: int, boundary: int) -> list[tuple[int, ...]]:
        """The codons of the gene that ends in this cell, the last first."""
        cell, column, along = self.rows.item, self.columns.item, self.track.item
        codons: list[tuple[int, ...]] = []
        inserting = False
        while True:
            here = row + self._recall(row, boundary)
            score = cell(here, at.BEST, boundary)
            if inserting:
                waiting = cell(here, at.INSERTING, boundary)
                inserting = waiting != score - column(at.INSERT_OPEN, boundary)
                score = waiting + column(at.INSERT_EXTEND, boundary) if inserting else score
            if not inserting and score == along(at.START, row) + column(at.BEGIN, boundary):
                return codons
            step = self._plain_codon(row, here, boundary, score, inserting)
            step = step or self._codon_with_intron(row, boundary, score, inserting)
            if step is None:
                sums = self.columns[at.DELETED, : boundary + 1]
                opened = self.rows[here, at.BEST, :boundary] + sums[:-1] - sums[-1]
                opened -= self.columns[at.DELETE_OPEN, :boundary]
                boundary = int(np.flatnonzero(opened == score)[0])
            else:
                codon, row, inserting = step
                codons.append(codon)
                boundary -= not inserting

    def _plain_codon(
        self, row: int, here: int, boundary: int, score: int, inserting: bool
    ) -> _Step | None:
        letter = self.track.item(at.LETTER, row)
        if letter == STOP:
            return None
        score -= self.track.item(at.CODING, row)
        if boundary and not inserting:
            matched = score - self.columns.item(letter, boundary)
            if matched == self.rows.item(here - 3, at.BEST, boundary - 1):
                return (row - 3, row - 2, row - 1), row - 3, False
        if score == self.rows.item(here - 3, at.INSERTING, boundary):
            return (row - 3, row - 2, row - 1), row - 3, True
        return None

    def _codon_with_intron(
        self, row: int, boundary: int, score: int, inserting: bool
    ) -> _Step | None:
        """Searches the donors of this block, then of the block in which a slot got its score."""
        phases = [p for p in range(3) if self.track[at.ACCEPTOR, max(row - 3 + p, 0)] > NEVER]
        ways = list(product(phases, range(len(self.shortest)), (True, False)[: 2 - inserting]))
        for phase, kind, inserted in ways:
            wanted = self._in_slots(row, boundary, score, phase, kind, inserted)
            if step := self._from_donor(row, row, boundary, wanted, phase, kind, inserted):
                return step
        for phase, kind, inserted in ways:
            wanted = self._in_slots(row, boundary, score, phase, kind, inserted)
            own = kind, slice(at.FIRST_SLOT[phase], at.FIRST_SLOT[phase] + 4**phase)
            held = (*own, int(inserted), boundary)
            block = self.block
            while block and (self.checkpoints[block][1][held] == wanted).any():
                block -= 1
            if block < self.block:
                last = (block + 1) * self.size - 1
                return self._from_donor(row, last, boundary, wanted, phase, kind, inserted)
        return None

    def _in_slots(
        self, row: int, boundary: int, score: int, phase: int, kind: int, inserted: bool
    ) -> Array:
        """[bases before the intron]: what their slot must hold to give the cell this score."""
        acceptor, suffix = row - 3 + phase, 0
        for base in self.track[at.KNOWN_BASE, acceptor:row].tolist():
            suffix = 4 * suffix + base
        letters = self.letters[suffix : 64 : 4 ** (3 - phase)]
        score += self.decay[kind, 1, acceptor] - self.track[at.ACCEPTOR, acceptor]
        wanted = score - (0 if inserted else self.columns[letters, boundary])
        return np.where(letters == STOP, -NEVER, wanted)

    def _from_donor(
        self, row: int, last: int, boundary: int, wanted: Array, phase: int, kind: int, insert: bool
    ) -> _Step | None:
        """Among the donors that entered a slot in the block of row `last`, up to that row."""
        shift = self._recall(last, boundary)
        delay = 3 - phase + int(self.shortest[kind])
        first = max(self.block * self.size - delay, phase)
        donors = first + np.flatnonzero(
            self.track[at.DONOR, first : max(last - delay + 1, 0)] > NEVER
        )
        prefixes = np.zeros(len(donors), np.intp)
        for before in range(phase, 0, -1):
            prefixes = 4 * prefixes + self.track[at.KNOWN_BASE, donors - before]
        scores = self.track[at.DONOR, donors] + self.decay[kind, 0, donors]
        if insert:
            scores += self.rows[donors - phase + shift, at.INSERTING, boundary]
        elif boundary:
            scores += self.rows[donors - phase + shift, at.BEST, boundary - 1]
            scores += self.columns[at.SITE + phase, boundary]
        fitting = donors[scores == wanted[prefixes]]
        if not len(fitting):
            return None
        donor = int(fitting[-1])
        return (*range(donor - phase, donor), *range(row - 3 + phase, row)), donor - phase, insert
