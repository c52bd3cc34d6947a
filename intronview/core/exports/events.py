"""Single gains and losses, and the fates of a branch's introns, as tables and in words."""

from collections.abc import Iterable, Sequence
from typing import Any

from intronview.core.base.phrases import counted
from intronview.core.base.sheet import Cell, Sheet
from intronview.core.project.events import IntronEvent
from intronview.core.project.fates import BranchFates, Fate

_SMALLEST_P = 1e-4
FATES_NOTE = (
    "P-values are against the kept introns: χ² for phases, Mann–Whitney for the others. Lost "
    "introns are measured in their nearest relatives, and tested against the kept ones there. "
    "Position runs from 0 at the start of the coding sequence to 1 at its end."
)


def event_sheet(events: Sequence[IntronEvent]) -> Sheet:
    """Lists have one entry for each of the `rows`, or for each of the `carriers`."""
    header = ["branch", "event", "probability", "family", "site", "column", "phase", "number"]
    header += ["species", "rows", "residues", "offsets", "length", "carriers", "lengths", "loci"]
    return Sheet(header, map(_event_line, events))


def _event_line(event: IntronEvent) -> list[Cell]:
    rows, carriers = event.rows, event.carriers
    return [
        *(event.branch, event.kind, event.probability),
        *(event.family, event.site, event.column, event.phase, event.number + 1),
        joined(row.species for row in rows),
        joined(row.row for row in rows),
        joined(row.residue for row in rows),
        joined(row.offset for row in rows),
        event.length,
        joined(row.row or row.species for row in carriers),
        joined(row.length for row in carriers),
        joined(row.locus and row.locus.describe() for row in carriers),
    ]


def joined(values: Iterable[object]) -> str:
    """With ? for each that is not known; empty if none is."""
    texts = ["?" if value is None else str(value) for value in values]
    return "" if set(texts) <= {"?"} else ", ".join(texts)


def fates_json(fates: BranchFates) -> dict[str, Any]:
    return {
        name: part._asdict() if isinstance(part, tuple) else part  # type: ignore[attr-defined]
        for name, part in fates._asdict().items()
    }


def fates_title(fates: BranchFates) -> str:
    return f"{'From the root' if fates.lineage else 'On the branch'} to {fates.branch}"


def readable_fates(fates: BranchFates) -> tuple[list[str], list[list[str]]]:
    """A header, and a line each for the gained, the lost and the kept introns."""
    header = ["Introns", "Number", "Phase 0 : 1 : 2", "Median length", "Median position"]
    named = {"gained": fates.gained, "lost": fates.lost, "kept": fates.kept}
    return header, [[name, f"{fate.introns:,}", *_traits(fate)] for name, fate in named.items()]


def _traits(fate: Fate) -> list[str]:
    total = sum(fate.phases)
    texts = (
        " : ".join(f"{100 * count / total:.0f}" for count in fate.phases) + "%" if total else "",
        "" if fate.length is None else f"{fate.length:,.0f} nt",
        "" if fate.position is None else f"{fate.position:.2f}",
    )
    tests = fate.phase_p, fate.length_p, fate.position_p
    return [
        text if p is None else f"{text} ({_p(p)})" for text, p in zip(texts, tests, strict=True)
    ]


def describe_neighbours(fates: BranchFates) -> str:
    found = fates.neighbours
    if found is None:
        return "The table does not say which introns are neighbours."
    return (
        f"{counted(found.pairs, 'pair')} of neighbouring introns lost together, where chance gives "
        f"{found.expected:,.1f} ({_p(found.p_value)}; {found.permutations:,} permutations within "
        f"genes, seed {found.seed})."
    )


def _p(value: float) -> str:
    return f"P < {_SMALLEST_P:g}" if value < _SMALLEST_P else f"P = {value:.2g}"
