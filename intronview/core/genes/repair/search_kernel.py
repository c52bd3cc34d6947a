"""A profile against DNA with introns, 16 columns at a time.

Row r of the table holds the best scores of the genes that have read whole codons up to position r
of the DNA, for each boundary of the profile: `BEST` in any state, and `INSERTING` with the price
paid for inserting the next residue. An intron belongs to the codon that it interrupts or precedes.
While it lasts, its score waits in a slot for the bases of that codon which came before it. Its
cost grows with its length in a straight line, so a slot holds the score plus the cost up to the
donor, and only splice sites touch it. Several kinds of intron give several lines.
"""

from intronview.core.align.vector_kernel import (
    LANES,
    any_at_least,
    filled,
    load,
    maximum,
    running_maximum,
    shifted,
    store,
)
from intronview.core.base.arrays import Array
from intronview.core.base.jit import compiled, helper, wide
from intronview.core.genes.repair.dna import STOP
from intronview.core.genes.repair.layout import (
    ACCEPTOR,
    BEGIN,
    BEST,
    CODING,
    DELETE_OPEN,
    DELETED,
    DONOR,
    END,
    FINISH,
    FIRST_SLOT,
    INSERT_EXTEND,
    INSERT_OPEN,
    INSERTING,
    KNOWN_BASE,
    LETTER,
    NEVER,
    SITE,
    SLOTS,
    START,
)


@compiled
def fill_rows(
    columns: Array,
    track: Array,
    letters: Array,
    shortest: Array,
    decay: Array,
    table: Array,
    slots: Array,
    work: Array,
    first: int,
    last: int,
    vectors: int,
    winner: Array,
) -> None:
    """Fill so many `vectors` of the rows from `first` to `last`.

    The table begins with the rows just before `first`. `winner` is the score, row and boundary of
    the best whole gene so far. `decay[kind]` is the cost of length up to each donor and acceptor.
    """
    stride = columns.shape[1] // LANES
    back = shortest.max() + 6
    never = filled(table, NEVER)
    for row in range(first, last):
        here = row - first + back
        letter, coding = wide(track[LETTER, row]), wide(track[CODING, row])
        source = (here - 3) * 2 * stride
        gain = filled(table, NEVER if letter == STOP else coding)
        before = never
        for v in range(vectors):
            best = load(table, source + BEST * stride + v)
            match = shifted(best, before) + load(columns, letter * stride + v)
            store(work, v, match + gain)
            store(work, stride + v, load(table, source + INSERTING * stride + v) + gain)
            before = best

        for phase in range(3):
            acceptor = row - 3 + phase
            for kind in range(len(shortest)):
                donor = acceptor - shortest[kind]
                if donor >= phase and track[DONOR, donor] > NEVER:
                    prefix = _number(track, donor - phase, donor)
                    slot = (kind * SLOTS + FIRST_SLOT[phase] + prefix) * 2 * stride
                    origin = (here - 3 - shortest[kind]) * 2 * stride
                    score = wide(track[DONOR, donor]) + decay[kind, 0, donor]
                    _enter(columns, table, slots, origin, slot, phase, score, stride, vectors)
            if acceptor >= 0 and track[ACCEPTOR, acceptor] > NEVER:
                suffix = _number(track, acceptor, row)
                for prefix in range(1 << 2 * phase):
                    letter = wide(letters[(prefix << 2 * (3 - phase)) + suffix])
                    for kind in range(0 if letter == STOP else len(shortest)):
                        slot = (kind * SLOTS + FIRST_SLOT[phase] + prefix) * 2 * stride
                        score = wide(track[ACCEPTOR, acceptor]) - decay[kind, 1, acceptor]
                        _leave(columns, slots, work, slot, letter, score, stride, vectors)

        target = here * 2 * stride
        deleting = never
        for v in range(vectors):
            inserted = maximum(load(work, stride + v), never)
            best = maximum(load(work, v), inserted)
            deleted = load(columns, DELETED * stride + v)
            opened = best + deleted - load(columns, DELETE_OPEN * stride + v)
            deleting = running_maximum(opened, deleting)
            best = maximum(best, deleting - deleted)
            if track[START, row] > NEVER:
                begun = load(columns, BEGIN * stride + v) + filled(table, track[START, row])
                best = maximum(best, begun)
            store(table, target + BEST * stride + v, best)
            opened = best - load(columns, INSERT_OPEN * stride + v)
            extended = inserted - load(columns, INSERT_EXTEND * stride + v)
            store(table, target + INSERTING * stride + v, maximum(opened, extended))

        end = wide(track[END, row])
        for v in range(vectors if end > NEVER else 0):
            total = load(table, target + v) + load(columns, FINISH * stride + v)
            if any_at_least(total, filled(table, winner[0] - end + 1)):
                for boundary in range(v * LANES, (v + 1) * LANES):
                    score = table[target * LANES + boundary] + columns[FINISH, boundary] + end
                    if score > winner[0]:
                        winner[0], winner[1], winner[2] = score, row, boundary


@helper
def _number(track: Array, start: int, stop: int) -> int:
    number = 0
    for position in range(start, stop):
        number = 4 * number + wide(track[KNOWN_BASE, position])
    return number


@helper
def _enter(
    columns: Array,
    table: Array,
    slots: Array,
    origin: int,
    slot: int,
    phase: int,
    score: int,
    stride: int,
    vectors: int,
) -> None:
    gain, before = filled(table, score), filled(table, NEVER)
    for v in range(vectors):
        best = load(table, origin + BEST * stride + v)
        match = shifted(best, before) + load(columns, (SITE + phase) * stride + v) + gain
        store(slots, slot + v, maximum(load(slots, slot + v), match))
        insert = load(table, origin + INSERTING * stride + v) + gain
        store(slots, slot + stride + v, maximum(load(slots, slot + stride + v), insert))
        before = best


@helper
def _leave(
    columns: Array,
    slots: Array,
    work: Array,
    slot: int,
    letter: int,
    score: int,
    stride: int,
    vectors: int,
) -> None:
    gain = filled(work, score)
    for v in range(vectors):
        match = load(slots, slot + v) + load(columns, letter * stride + v) + gain
        store(work, v, maximum(load(work, v), match))
        insert = load(slots, slot + stride + v) + gain
        store(work, stride + v, maximum(load(work, stride + v), insert))
