"""What the alignment view shows at one moment, in the form that painting needs."""

from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QObject, Signal

from intronview.core.base.arrays import Array
from intronview.core.curation.proposal import Proposal
from intronview.core.data.coordinates import (
    nucleotides,
    site_at,
)
from intronview.core.data.family import Family, cached_per_family
from intronview.core.data.settings import BLOCKS, FLANKS, Settings
from intronview.core.figures.residues import residue_classes
from intronview.core.sites.blocks import Blocks, ColumnScores, column_scores
from intronview.core.sites.evidence import Evidence, find_evidence
from intronview.core.sites.flanks import is_quick_to_judge
from intronview.core.sites.intron_sites import Totals
from intronview.gui.state.cursor import Cursor
from intronview.gui.state.document import Document
from intronview.gui.state.previews import Previews
from intronview.gui.toolkit.jobs import Jobs

_JOB = "count"


class Verdict(NamedTuple):
    rule: str
    evidence: Evidence
    """By that rule."""
    flanks: Evidence | None
    """Shown under blocks too, as a warning, unless the family is too large to spare the time."""


@dataclass(frozen=True, eq=False)
class Scene:
    family: Family
    """With a proposal, its old row is in here too."""
    classes: Array
    """[letter, column]: tints."""
    inside: Array
    """[column]: kept."""
    kept: Array
    """[site]"""
    sharing: Array
    """[site]: included rows with an intron that is not marked as unknown."""
    verdict: Verdict | None = None
    """This and the scores are None while a large family is still being counted."""
    scores: ColumnScores | None = None
    proposal: Proposal | None = field(default=None, repr=False)
    stale: bool = False
    """The verdict is from before the last change, and a new one is on its way."""
    dims_unsupported: bool = True

    @property
    def blocks(self) -> Blocks | None:
        """Under the flank rule, the stretches of kept columns."""
        return self.verdict.evidence.stretches if self.verdict else None

    @property
    def totals(self) -> Totals | None:
        if self.verdict is None:
            return None
        rule, evidence, _ = self.verdict
        sites = self.sharing > 0
        # Under blocks the column counts tell, without a look at each row.
        kept = int((sites & self.kept).sum()) if rule == BLOCKS else len(evidence.kept_introns)
        stretches = evidence.stretches
        return Totals(1, len(stretches.ranges), stretches.columns, int(sites.sum()), kept)

    def real_row(self, shown_row: int) -> int:
        return shown_row - (self.proposal is not None and shown_row > self.proposal.row)

    def shown_row(self, real_row: int) -> int:
        return real_row + (self.proposal is not None and real_row >= self.proposal.row)


def judge(family: Family, settings: Settings) -> Verdict:
    evidence = find_evidence(family, settings)
    if settings.evidence != BLOCKS:
        _ = evidence.kept_introns  # Worked out here, which for a large family is in a job.
        return Verdict(settings.evidence, evidence, evidence)
    if not is_quick_to_judge(family):
        return Verdict(BLOCKS, evidence, None)
    return Verdict(BLOCKS, evidence, find_evidence(family, replace(settings, evidence=FLANKS)))


def build_scene(
    family: Family,
    settings: Settings,
    scheme: str,
    proposal: Proposal | None,
    verdict: Verdict | None,
) -> Scene:
    width = family.width
    if verdict is None or not family.is_quick_to_count:
        classes = residue_classes(scheme, None, width)
        everywhere, none = np.ones(nucleotides(width), bool), np.zeros(nucleotides(width), int)
        return Scene(family, classes, everywhere[:width], everywhere, none, proposal=proposal)
    scores, classes = column_scores(family, settings.scoring), _residue_classes(family, scheme)
    inside, kept = verdict.evidence.stretches.column_mask(width), verdict.evidence.kept_mask
    return Scene(family, classes, inside, kept, _sharing(family), verdict, scores, proposal)


@cached_per_family
def _sharing(family: Family) -> Array:
    tally = family.tally()
    sharing = tally.introns.copy()
    for row in family.rows:
        if row.unknown_offsets and not row.excluded:
            for offset, site in row.placed_introns():
                sharing[site] -= row.is_unknown_at(offset)
    for column in np.flatnonzero(tally.residues.sum(axis=0)[:-1] == 0).tolist():
        sharing[site_at(column + 1)] += sharing[site_at(column)]
        sharing[site_at(column)] = 0
    return sharing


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
        self.dims_unsupported = True
        self.shows_consensus = True
        self._inputs: tuple[object, ...] = (None, None, None)
        self._draft: Family | None = None
        cursor.family_changed.connect(lambda: self.show_draft(None))
        for signal in (document.changed, previews.changed):
            signal.connect(self._refresh)

    def set_scheme(self, scheme: str) -> None:
        self.scheme = scheme
        self._refresh(always=True)

    def set_dimming(self, dims_unsupported: bool) -> None:
        self.dims_unsupported = dims_unsupported
        self._show(self.scene)

    def show_consensus(self, shown: bool) -> None:
        self.shows_consensus = shown
        self.changed.emit()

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
        if _JOB in self._jobs.live():
            self._jobs.cancel(_JOB)
        self._show(self._build(shown, settings, proposal) if shown else None)

    def _build(self, family: Family, settings: Settings, proposal: Proposal | None) -> Scene:
        def scene(verdict: Verdict | None) -> Scene:
            return build_scene(family, settings, self.scheme, proposal, verdict)

        if not family.aligned:
            return scene(None)
        if family.is_quick_to_count and (settings.evidence == BLOCKS or is_quick_to_judge(family)):
            return scene(judge(family, settings))
        self._jobs.start(_JOB, lambda _: judge(family, settings), lambda v: self._show(scene(v)))
        # Until then the last verdict stays, if it fits, so that the picture does not flicker.
        last = self.scene
        fits = last is not None and _shape(last.family) == _shape(family)
        return replace(scene(last.verdict if last and fits else None), stale=True)

    def _show(self, scene: Scene | None) -> None:
        self.scene = scene and replace(scene, dims_unsupported=self.dims_unsupported)
        self.changed.emit()


def _shape(family: Family) -> tuple[str, int, int]:
    return family.name, len(family.rows), family.width
