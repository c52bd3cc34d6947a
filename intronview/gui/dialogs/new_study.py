"""From genomes to a study: add the files, correct their species, see what matches, and build."""

from collections.abc import Callable, Sequence
from concurrent.futures import Future
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QSignalBlocker, QSize, Qt
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import (
    QAbstractButton,
    QDialogButtonBox,
    QFileDialog,
    QListWidget,
    QListWidgetItem,
)

from intronview.core.base.errors import InputError
from intronview.core.base.progress import Progress, available_cores
from intronview.core.building.findings import FINE, PROBLEM, WARNING, Survey
from intronview.core.building.plan import StudyPlan
from intronview.core.building.planning import replanned
from intronview.core.building.study import Built, build_study
from intronview.core.building.survey import Stage, check_plan
from intronview.core.data.steps.building import PARALOG_RULES
from intronview.gui.dialogs.base import Dialog, secondary_button
from intronview.gui.dialogs.study_files import StudyFiles, code_choice
from intronview.gui.toolkit.jobs import Job, Jobs
from intronview.gui.toolkit.progress_bar import JobProgress
from intronview.gui.toolkit.prompts import Prompts
from intronview.gui.toolkit.theme import Theme
from intronview.gui.toolkit.widgets import choice, column, container, label, row, whole_number

JOB = "new study"

_ICONS = {PROBLEM: "close-octagon", WARNING: "alert-outline", FINE: "check"}
_Mode = QFileDialog.FileMode


class NewStudyDialog(Dialog):
    """It stays open while it builds, so that after Cancel all choices are still there."""

    def __init__(self, jobs: Jobs, prompts: Prompts, theme: Theme, paths: Sequence[Path] = ()):
        super().__init__(prompts.parent)
        self._jobs, self._prompts, self._theme = jobs, prompts, theme
        self._paths: list[Path] = []
        self._is_locked = False
        """While files are being added or the study is being built, nothing can be changed."""
        self.plan = StudyPlan()
        self.survey: Survey | None = None
        self.built: Built | None = None
        self.files = StudyFiles(prompts)
        self.paralogs = choice(PARALOG_RULES, "Where a species has several genes in a group.")
        self.least = whole_number(2, 2, 2, "Groups with fewer species are left out.")
        self.least.setKeyboardTracking(False)
        self.code = code_choice({})
        self.findings = QListWidget()
        self.findings.setWordWrap(True)
        self.findings.setIconSize(QSize(self.fontMetrics().height(), self.fontMetrics().height()))
        self.findings.setAccessibleName("What matches")
        self.findings.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.state = label(muted=True)
        self.check = secondary_button("Check a&gain", lambda: self.add_paths([]))
        self.progress = JobProgress(jobs, JOB)
        self._choices = container(
            column(
                row(
                    label("1. Files", bold=True),
                    secondary_button("Add a &folder…", partial(self._browse, _Mode.Directory)),
                    secondary_button("&Add files…", partial(self._browse, _Mode.ExistingFiles)),
                    None,
                ),
                self.files,
                row(
                    label("2. Groups", bold=True),
                    label("Species needed"),
                    self.least,
                    label("Paralogs"),
                    self.paralogs,
                    None,
                    label("Genetic code"),
                    self.code,
                ),
                spacing=9,
            )
        )
        self.lay_out(
            "New study from genomes",
            "Add each species' annotation, with its genome or its proteins unless it holds them. "
            "Ortholog groups and a species tree are optional.",
            "Build the study",
            self._choices,
            row(label("3. Check", bold=True), self.state, None, self.check, self.progress),
            self.findings,
        )
        self.findings.setFixedHeight(10 * self.fontMetrics().height() + 12)
        self._close_button().setText("Close")
        self.resize(900, 660)
        self.setAcceptDrops(True)
        self.files.corrected.connect(self._use)
        self.paralogs.activated.connect(lambda: self._change(paralogs=self.paralogs.currentData()))
        self.code.activated.connect(lambda: self._change(genetic_code=int(self.code.currentData())))
        self.least.valueChanged.connect(lambda least: self._change(min_species=least))
        jobs.stopped.connect(self._stopped)
        self.finished.connect(lambda: jobs.cancel(JOB))
        self._show(None)
        if paths:
            self.add_paths(paths)

    def add_paths(self, paths: Sequence[Path]) -> None:
        def planned(plan: StudyPlan) -> None:
            self._paths, self._is_locked = wanted, False
            self._use(plan)

        wanted, self._is_locked = [*self._paths, *paths], True
        work = partial(replanned, self.plan, wanted)
        self._jobs.start(JOB, work, planned, self._failed, title="Looking at the files")
        self._show(None)

    def accept(self) -> None:
        if self.built is not None:
            super().accept()
        elif (survey := self.survey) is not None and self.ok.isEnabled():
            self._is_locked = True
            build = partial(build_study, survey, None, available_cores())
            self._start("Building", build, self._finish)
            self._show(survey)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if not self._is_locked and any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        urls = event.mimeData().urls()
        self.add_paths([Path(url.toLocalFile()) for url in urls if url.isLocalFile()])

    def _close_button(self) -> QAbstractButton:
        (box,) = self.findChildren(QDialogButtonBox)
        return next(button for button in box.buttons() if button is not self.ok)

    def _browse(self, mode: QFileDialog.FileMode) -> None:
        self._prompts.existing("Add genomes, groups or a tree", self.add_paths, mode)

    def _change(self, **options: Any) -> None:
        plan, survey = replace(self.plan, **options), self.survey
        if survey is None or plan.genetic_code != survey.plan.genetic_code:
            self._use(plan)
        else:
            self.plan = plan
            self._jobs.start(
                JOB, lambda _: survey.with_rules(plan.paralogs, plan.min_species), self._show
            )
            self.ok.setEnabled(False)

    def _use(self, plan: StudyPlan) -> None:
        self.plan = plan
        if plan.files:
            self._start("Reading", partial(check_plan, plan), self._show)
        self._show(None)

    def _start(
        self, title: str, work: Callable[[Progress, Stage], Any], done: Callable[[Any], object]
    ) -> None:
        job: Future[Job] = Future()

        def name_stage(stage: str) -> None:
            job.result().title = stage

        self._jobs.start(JOB, lambda report: work(report, name_stage), done, self._failed, title)
        job.set_result(self._jobs.live()[JOB])

    def _finish(self, built: Built) -> None:
        self.built = built
        self.accept()

    def _failed(self, error: InputError) -> None:
        self._is_locked = False
        self._show(self.survey)
        self._prompts.error(error)

    def _stopped(self, _: str) -> None:
        if JOB not in self._jobs.live():
            self._is_locked = False
            self._show(self.survey)
            self.state.setText("Stopped. What was finished is kept, and will not be done again.")

    def _show(self, survey: Survey | None) -> None:
        self.survey, is_busy = survey, JOB in self._jobs.live()
        self.files.show_plan(self.plan, survey)
        self._choices.setEnabled(not self._is_locked)
        self.ok.setEnabled(survey is not None and not survey.at(PROBLEM) and not is_busy)
        self.check.setVisible(bool(self.plan.files) and not is_busy)
        self.paralogs.setEnabled(survey is None or survey.groups is not None)
        species = len(survey.members) if survey and survey.members else len(self.plan.species)
        with QSignalBlocker(self.least):
            self.least.setMaximum(max(species, self.plan.least_of(species)))
            self.least.setValue(self.plan.least_of(species))
        self.least.setSuffix(f" of {species}" if species > 1 else "")
        self.state.setText(survey.verdict() if survey and not is_busy else "")
        self.findings.clear()
        for finding in survey.findings if survey else ():
            icon = self._theme.icon(_ICONS[finding.level])
            self.findings.addItem(QListWidgetItem(icon, str(finding)))
