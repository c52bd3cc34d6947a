"""What lies under the pointer, and how to say it."""

from typing import NamedTuple

from intronview.core.base.phrases import applying
from intronview.core.data.coordinates import (
    CODON,
    column_of,
    phase_of,
    shift_site,
)
from intronview.core.data.row import Row
from intronview.gui.state.scene import Scene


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
    if target.site is not None:
        parts.append(_describe_intron(scene, row, target.site))
    if scene.blocks is not None and scene.scores is not None:
        index = scene.blocks.index_at(column)
        parts.append("outside the blocks" if index is None else f"block {index + 1}")
        parts.append(f"column score {scene.scores.means[column]:.0f}")
    return " · ".join(parts)


def _describe_intron(scene: Scene, row: Row, site: int) -> str:
    offset = row.offset_at(site)
    facts = [f"phase-{phase_of(site)} intron at offset {offset:,}"]
    if length := row.intron_length(offset):
        facts.append(f"{length:,} nt")
    if row.is_corrected(offset):
        facts.append("corrected by hand")
    if scene.scores is not None:
        while (
            not scene.scores.residues[column_of(site)]
            and phase_of(site) == 0
            and shift_site(site, 1) < len(scene.kept)
        ):
            site = shift_site(site, 1)
        facts.append(f"in {scene.sharing[site]:,} of {scene.scores.rows:,} rows")
        facts.append("kept" if scene.kept[site] else "not kept")
    return ", ".join(facts)
