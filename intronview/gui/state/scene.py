"""What the alignment view shows at one moment, in the form that painting needs."""

from dataclasses import dataclass, field

import numpy as np
from PySide6.QtCore import QObject, Signal

from intronview.core.base.arrays import Array
from intronview.core.curation.proposal import Proposal
from intronview.core.data.coordinates import (
    nucleotides,
    site_at,
)
from intronview.core.data.family import Family, cached_per_family
from intronview.core.data.settings import Settings
from intronview.core.figures.residues import residue_classes
from intronview.core.sites.blocks import Blocks, ColumnScores, column_scores, find_blocks
from intronview.gui.state.cursor import Cursor
from intronview.gui.state.document import Document
from intronview.gui.state.previews import Previews
from intronview.gui.toolkit.jobs import Jobs


@dataclass(frozen=True, eq=False)
class Scene:
    family: Family
    """With a proposal, its old row is in here too."""
    classes: Array
    """[letter, column]: tints."""
    inside: Array
    """[column]: in a block."""
    kept: Array
    """[site]: in a block."""
    sharing: Array
    """[site]: included rows with an intron."""
    blocks: Blocks | None = None
    """This and the scores are None while a large family is still being counted."""
    scores: ColumnScores | None = None
    proposal: Proposal | None = field(default=None, repr=False)

    def real_row(self, shown_row: int) -> int:
        return shown_row - (self.proposal is not None and shown_row > self.proposal.row)

    def shown_row(self, real_row: int) -> int:
        return real_row + (self.proposal is not None and real_row >= self.proposal.row)


def build_scene(
    family: Family, settings: Settings, scheme: str, proposal: Proposal | None
) -> Scene:
    width = family.width
    if not family.aligned or not family.is_quick_to_count:
        classes = residue_classes(scheme, None, width)
        everywhere = np.ones(nucleotides(width), bool)
        return Scene(
            family,
            classes,
            everywhere[:width],
            everywhere,
            np.zeros(nucleotides(width), int),
            proposal=proposal,
        )
    blocks = find_blocks(family, settings)
    scores = column_scores(family, settings.scoring)
    tally = family.tally()
    classes = _residue_classes(family, scheme)
    kept = np.zeros(nucleotides(width), bool)
    for start, stop in blocks.ranges:
        kept[site_at(start, 1) : site_at(stop)] = True
    sharing = tally.introns.copy()
    for column in np.flatnonzero((scores.residues == 0)[:-1]).tolist():
        sharing[site_at(column + 1)] += sharing[site_at(column)]
        sharing[site_at(column)] = 0
    return Scene(
        family, classes, blocks.column_mask(width), kept, sharing, blocks, scores, proposal
    )


@cached_per_family
def _residue_classes(family: Family, scheme: str) -> Array:
    return residue_classes(scheme, family.tally(), family.width)


class SceneModel(QObject):
    """Keeps the scene in step with the cursor, the settings and the preview."""

    changed = Signal()

    def __init__(self, document: Document, cursor: Cursor, previews: Previews, jobs: Jobs):
        super().__init__(document)
        self._document = document
        self._cursor = cursor
        self._previews = previews
        self._jobs = jobs
        self.scene: Scene | None = None
        self.scheme = "clustal"
        self._inputs: tuple[object, ...] = (None, None, None)
        self._draft: Family | None = None
        cursor.family_changed.connect(lambda: self.show_draft(None))
        for signal in (document.changed, previews.changed):
            signal.connect(self._refresh)

    def set_scheme(self, scheme: str) -> None:
        self.scheme = scheme
        self._refresh(always=True)

    def show_draft(self, draft: Family | None) -> None:
        """In place of the open family, while a drag is making it."""
        self._draft = draft
        self._refresh()

    def _refresh(self, always: bool = False) -> None:
        family, proposal = self._draft or self._cursor.family, self._previews.proposal
        if proposal is not None and not (proposal.changes_something and proposal.before is family):
            proposal = None
        settings = self._document.project.settings
        inputs = (family, proposal, settings)
        if not always and all(new is old for new, old in zip(inputs, self._inputs, strict=True)):
            return
        self._inputs = inputs
        shown = proposal.shown if proposal else family
        self.scene = build_scene(shown, settings, self.scheme, proposal) if shown else None
        if shown is not None and shown.aligned and not shown.is_quick_to_count:
            self._jobs.start("count", lambda _: shown.tally(), lambda _: self._refresh(always=True))
        self.changed.emit()
