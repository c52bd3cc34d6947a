"""What lies under the pointer, and how to say it."""

from typing import NamedTuple

from intronview.core.base.phrases import applying
from intronview.core.data.coordinates import (
    CODON,
    column_of,
    phase_of,
    site_at,
)
from intronview.core.data.intron import CORRECTED, REPAIRED
from intronview.core.data.row import Row
from intronview.core.data.settings import BLOCKS
from intronview.core.sites.carriers import shared_site
from intronview.gui.state.scene import Scene, Verdict
from intronview.gui.views.alignment.domain_marks import describe_domains

_ORIGINS = {CORRECTED: "corrected by hand", REPAIRED: "repaired from the genome"}


class Target(NamedTuple):
    row: int
    """As the scene counts them."""
    column: int
    site: int | None = None
    """Of an intron there."""


def target_at(scene: Scene, row: int, position: float, slack: float) -> Target | None:
    """`position` is a fractional column. Introns up to `slack` columns away count as hit."""
    if not (0 <= row < len(scene.family.rows) and 0 <= position < scene.family.width):
        return None
    near = []
    for _, site in scene.family.rows[row].placed_introns():
        middle, reach = (column_of(site) + 0.5, 0.5) if phase_of(site) else (column_of(site), 0.22)
        if abs(position - middle) <= max(reach, slack):
            near.append((abs(position - site / CODON), site))
    return Target(row, int(position), min(near)[1] if near else None)


def describe_row(row: Row) -> list[str]:
    species = [] if row.taxon in row.name else [row.taxon]
    states = applying({"excluded": row.excluded, "introns unknown": row.introns is None})
    return [row.name, *species, *states]


def describe(scene: Scene, target: Target) -> str:
    row, column = scene.family.rows[target.row], target.column
    is_old = scene.proposal is not None and target.row == scene.proposal.row
    parts = [row.name, "as it is now"] if is_old else describe_row(row)
    if row.has_residue(column):
        parts.append(f"residue {row.residues_before(column) + 1:,} {chr(row.text[column])}")
    else:
        parts.append("gap")
    parts.append(f"column {column + 1:,}")
    parts += describe_domains(scene.family, target.row, column)
    verdict = None if scene.stale else scene.verdict
    if target.site is not None:
        parts.append(_describe_intron(scene, row, target.site))
        parts += _judge_intron(verdict, target.row, target.site) if verdict else []
    elif verdict is not None:
        parts.append(_judge_cell(verdict, target.row, column))
    if scene.scores is not None:
        parts.append(f"column score {scene.scores.means[column]:.0f}")
    return " · ".join(parts)


def _describe_intron(scene: Scene, row: Row, site: int) -> str:
    intron = row.intron(row.offset_at(site))
    facts = [f"phase-{phase_of(site)} intron at offset {intron.offset:,}"]
    if intron.length:
        facts.append(f"{intron.length:,} nt")
    if intron.origin in _ORIGINS:
        facts.append(_ORIGINS[intron.origin])
    if scene.scores is not None:
        sharing = scene.sharing.take(shared_site(scene.family, site), mode="clip")
        facts.append(f"in {sharing:,} of {scene.scores.rows:,} rows")
    return ", ".join(facts)


def _judge_intron(verdict: Verdict, row: int, site: int) -> list[str]:
    reason = verdict.evidence.why_not(row, site)
    fault = verdict.flanks.why_unsupported(row, site) if verdict.flanks else ""
    if not fault or verdict.evidence.family.rows[row].excluded:
        return [f"not counted: {reason}" if reason else "kept"]
    if not reason:
        return [f"kept by the blocks, but unsupported: {fault}"]
    if reason == fault:
        return [f"not counted, as unsupported: {fault}"]
    return [f"not counted: {reason}", f"unsupported: {fault}"]


def _judge_cell(verdict: Verdict, index: int, column: int) -> str:
    evidence, site = verdict.evidence, site_at(column, 1)
    row = evidence.family.rows[index]
    if row.unknown_offsets and row.has_residue(column) and row.is_unknown_at(row.offset_at(site)):
        return "marked as unknown"
    if verdict.rule == BLOCKS:
        block = evidence.stretches.index_at(column)
        return "outside the blocks" if block is None else f"block {block + 1}"
    if fault := evidence.why_unsupported(index, site):
        return f"unsupported: {fault}"
    return evidence.why_not_kept(site) or "supported"
