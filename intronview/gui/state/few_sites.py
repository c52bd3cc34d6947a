"""Speaking up when the settings keep almost nothing of the data."""

from PySide6.QtCore import QObject

from intronview.core.project.few_sites import FEW, Offer, suggest_settings
from intronview.core.project.project import Project
from intronview.gui.state.analysis import Analysis
from intronview.gui.state.document import Document
from intronview.gui.state.messages import Messages, Notice
from intronview.gui.toolkit.jobs import Jobs

_JOB = "few sites"


class FewSites(QObject):
    """It speaks once for the same families, so that it does not nag at one who moves a slider."""

    def __init__(self, document: Document, analysis: Analysis, messages: Messages, jobs: Jobs):
        super().__init__(document)
        self._document, self._analysis = document, analysis
        self._messages, self._jobs = messages, jobs
        self._judged: tuple[object, ...] = ()
        document.opened.connect(self._forget)
        analysis.totals_changed.connect(self._judge)

    def _forget(self) -> None:
        self._judged = ()

    def _judge(self) -> None:
        project, totals = self._document.project, self._analysis.totals
        if self._analysis.totals_stale:
            self._jobs.cancel(_JOB)
        elif totals.sites and totals.kept_sites <= FEW * totals.sites:
            if _names(project) != self._judged:
                self._jobs.start(
                    _JOB, lambda _: suggest_settings(project.families, project.settings), self._post
                )
        elif totals.sites:
            self._judged = _names(project)

    def _post(self, offer: Offer | None) -> None:
        document, project = self._document, self._document.project
        self._judged = names = _names(project)
        if offer is None:
            return
        masks = [family.masks for family in project.families]

        def is_current(now: Project) -> bool:
            same_masks = [family.masks for family in now.families] == masks
            return now.settings == project.settings and _names(now) == names and same_masks

        text = f"{offer.finding} {offer.remedy}"
        button = "Use all columns" if offer.all_columns else "Use these settings"
        buttons = {button: lambda: document.apply(offer.applied_to(document.project))}
        self._messages.post(Notice(text, [text] * offer.all_columns, buttons, is_current))


def _names(project: Project) -> tuple[str, ...]:
    return tuple(family.name for family in project.families if family.in_analysis)
