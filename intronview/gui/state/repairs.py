"""What repairs need to know of the open study, and those that Repair all has found."""

import threading
from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import QObject

from intronview.core.base.progress import Progress
from intronview.core.curation.repair_findings import repair_findings
from intronview.core.curation.repairs import Offer
from intronview.core.genes.repair.context import RepairContext
from intronview.core.project.gene_files import repair_context
from intronview.core.project.project import Project
from intronview.gui.state.document import Document
from intronview.gui.state.messages import Messages
from intronview.gui.state.review_queue import ReviewQueue
from intronview.gui.toolkit.jobs import Jobs


class _SharedContext:
    """Made by the first job that needs it, and again only when the study's files are others."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._project: Project | None = None
        self._files: object = None
        self._context: RepairContext | None = None
        self.warnings: list[str] = []

    @property
    def is_made(self) -> bool:
        return self._context is not None

    def get(self, project: Project, progress: Progress) -> RepairContext:
        with self._lock:
            if self._context is None or project is not self._project:
                rows = (row for family in project.families for row in family.rows)
                genes = {(r.taxon, r.gene.annotation, r.gene.genome) for r in rows if r.gene}
                if self._context is None or (genes, project.junctions) != self._files:
                    self._context = repair_context(project, progress, self.warnings.append)
                self._project, self._files = project, (genes, project.junctions)
            return self._context


class Repairs(QObject):
    def __init__(self, document: Document, queue: ReviewQueue, jobs: Jobs, messages: Messages):
        super().__init__(document)
        self._document, self._queue, self._messages = document, queue, messages
        self._shared = _SharedContext()
        document.opened.connect(self._forget)
        jobs.changed.connect(self._post_warnings)

    @property
    def is_prepared(self) -> bool:
        return self._shared.is_made

    def context(self) -> Callable[[Progress], RepairContext]:
        """Work for a job, which gives the context of the project as it is now."""
        return partial(self._shared.get, self._document.project)

    def offer(self, offers: Sequence[Offer]) -> None:
        """They stay in the review queue until they are applied or dismissed."""
        self._queue.set_source(partial(repair_findings, tuple(offers)))

    def _forget(self) -> None:
        self._shared = _SharedContext()

    def _post_warnings(self) -> None:
        warnings = self._shared.warnings
        self._messages.warn([warnings.pop(0) for _ in range(len(warnings))])
