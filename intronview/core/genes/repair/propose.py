"""Proposing repairs, for one row or for all."""

from collections.abc import Sequence

import numpy as np

from intronview.core.base.progress import Progress, map_on_threads, no_progress, part_of
from intronview.core.data.edits import exclude_rows
from intronview.core.data.family import Family
from intronview.core.data.row import Row
from intronview.core.genes.repair.changes import Changes
from intronview.core.genes.repair.context import RepairContext
from intronview.core.genes.repair.dna import Stretch
from intronview.core.genes.repair.locus import Locus
from intronview.core.genes.repair.neighbours import (
    Core,
    clear_of_copies,
    fused_note,
    holds_a_copy,
    split_note,
)
from intronview.core.genes.repair.profile import Profile, family_profile
from intronview.core.genes.repair.proposal import Note, Repair, Topic, Verdict
from intronview.core.genes.repair.signals import Examples, learn
from intronview.core.genes.repair.structure import Difference, Structure
from intronview.core.genes.repair.surroundings import FARTHEST, Surroundings

LACKING_RESIDUES = 15
"""If the family has so many past an end of the gene, they are searched for as far as can be."""
MOST_CELLS = 300_000_000
"""Residues times columns. Each takes a byte."""


def propose_repair(
    context: RepairContext, family: Family, index: int, progress: Progress = no_progress
) -> Verdict:
    """The verdict on the row of this index. Any thread may ask.

    Raises `NoGenomeError` for a row without a gene model or a genome, and `GenomeChangedError` if
    the genome has moved or no longer holds the gene's DNA.
    """
    row = family.rows[index]
    around = context.surroundings(row)
    obstacle = around.obstacle or ("" if family.aligned else "the family is not aligned")
    if not obstacle:
        profile = family_profile(family, index, around.signals.residue_shares(around.code))
        if profile is None:
            obstacle = "the family has no other row to compare it with"
        elif len(profile.origins) * around.model.residue_counts[0] > MOST_CELLS:
            obstacle = "the protein is too long"
        else:
            return Verdict(family.name, row.name, *_examine(around, profile, progress))
    note = Note(Topic.SKIPPED, f"The gene was not examined: {obstacle}.")
    return Verdict(family.name, row.name, None, (note,))


def propose_repairs(
    context: RepairContext,
    families: Sequence[Family],
    jobs: int = 1,
    progress: Progress = no_progress,
) -> list[Verdict]:
    """A verdict on each row that has a gene model and a genome, unless it is excluded.

    Each is judged against its family as it stands, so the order does not matter. A repair with no
    sure part must also be found without the rows that are surely wrong at its place, or it
    only copies them.
    """
    rows = [
        (family, index)
        for family in families
        if not family.excluded
        for index, row in enumerate(family.rows)
        if not row.excluded and row.gene is not None and row.gene.genome is not None
    ]

    def judge(row: tuple[Family, int], heartbeat: Progress) -> Verdict:
        return propose_repair(context, *row, heartbeat)

    verdicts = map_on_threads(judge, rows, jobs, lambda done, total: progress(9 * done, 10 * total))
    doubted = _possible_copies(rows, verdicts)
    again = map_on_threads(judge, list(doubted.values()), jobs, part_of(progress, 9, 10))
    for place, verdict in zip(doubted, again, strict=True):
        if verdict.repair is None:
            verdicts[place] = verdicts[place]._replace(repair=None)
    return verdicts


def _possible_copies(
    rows: Sequence[tuple[Family, int]], verdicts: Sequence[Verdict]
) -> dict[int, tuple[Family, int]]:
    """By their place in `rows`; each in its family without the rows that it may have copied."""
    sure: dict[str, list[tuple[int, set[int]]]] = {}
    for (family, index), verdict in zip(rows, verdicts, strict=True):
        if part := verdict.repair and verdict.repair.accepted("sure"):
            sure.setdefault(family.name, []).append((index, _columns(family.rows[index], part)))
    doubted = {}
    for place, (family, index) in enumerate(rows):
        repair = verdicts[place].repair
        if repair and not repair.accepted("sure"):
            own = _columns(family.rows[index], repair)
            if wrong := [row for row, columns in sure.get(family.name, ()) if own & columns]:
                doubted[place] = exclude_rows(family, wrong), index
    return doubted


def _columns(row: Row, repair: Repair) -> set[int]:
    """Those that the changes span in the given row, from the residue before to the one after."""
    edges = [0, *row.residue_columns().tolist(), len(row.text)]
    spans = [change.old_residues for change in repair.changes]
    return {
        column for span in spans for column in range(edges[span.start], edges[span.stop + 1] + 1)
    }


def compile_repair_kernels() -> None:
    """Takes some seconds the first time ever, and loads the result from disk after that."""
    signals = learn(Examples.none(), Examples.none())
    family = Family.from_rows("", [Row("a", b"MK"), Row("b", b"MK")])
    profile = family_profile(family, 0, signals.residue_shares(1))
    assert profile is not None
    given = Structure(np.arange(6).reshape(2, 3))
    locus = Locus(Stretch.of(b"ATGAAATAA", 0, 1), given, 1, signals, {})
    locus.fit(locus.search(profile) or given, profile)


def _examine(
    around: Surroundings, profile: Profile, progress: Progress
) -> tuple[Repair | None, tuple[Note, ...]]:
    locus = around.locus()
    fit = locus.fit(locus.given, profile)
    core = Core.of(fit.columns, fit.matches)
    if core is None:
        return None, (Note(Topic.SKIPPED, "The protein is too unlike its family to be judged."),)
    if twice := holds_a_copy(locus, profile, core, fit):
        return None, (twice,)

    lacking = [core.beyond(profile, end) >= LACKING_RESIDUES for end in (0, 1)]
    split: list[Note | None] = [None, None]
    for end in (0, 1):
        if lacking[end] and (neighbour := around.next_protein(end)):
            split[end] = split_note(profile, core, end, *neighbour)
    fused = [fused_note(locus, profile, core, end) for end in (0, 1)]
    notes = [note for note in (*split, *fused) if note]

    reach = [FARTHEST if lacking[end] and not split[end] else around.reach for end in (0, 1)]
    if around.span(*reach) != (locus.dna.start, locus.dna.stop):
        locus = around.locus(*reach)
        fit = locus.fit(locus.given, profile)
    best = locus.search(profile, None, progress)
    if best is not None:
        within, copies = clear_of_copies(locus, profile, core, best, progress)
        best = locus.search(profile, within, progress) if copies else best
        notes += copies
    if best is None:
        return None, tuple(notes)

    changes = Changes(locus, profile, fit, best)
    changes.places = [p for p in changes.places if not _touches(p, split, core)]
    evidence = changes.believable()
    doubted = [place for place in evidence if _touches(place, fused, core)]
    return changes.repair(around.model, evidence, doubted), tuple(notes)


def _touches(place: Difference, notes: list[Note | None], core: Core) -> bool:
    """Whether it lies at an end that has a note."""
    at_ends = place.old.start <= core.residues.start, place.old.stop >= core.residues.stop
    return any(note and is_there for note, is_there in zip(notes, at_ends, strict=True))
