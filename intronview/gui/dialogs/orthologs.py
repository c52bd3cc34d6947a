"""Choosing one row for each species."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtWidgets import QComboBox, QFormLayout, QScrollArea

from intronview.core.base.phrases import listed
from intronview.core.base.progress import Progress, available_cores, tracked
from intronview.core.data.family import Family
from intronview.core.homology.orthologs import Choice, propose_orthologs
from intronview.core.phylogeny.orthology import paralog_warning
from intronview.core.sites.intron_sites import has_paralogs
from intronview.gui.dialogs.base import Dialog
from intronview.gui.state.document import Document
from intronview.gui.toolkit.jobs import Jobs
from intronview.gui.toolkit.progress_bar import JobProgress
from intronview.gui.toolkit.prompts import Prompts
from intronview.gui.toolkit.tables import Column, ItemTable
from intronview.gui.toolkit.widgets import WARNING, choice, column, container, label, row

_JOB, _CHECK_JOB = "orthologs", "check orthologs"

_MOST_SPECIES_TO_LIST = 2000


class OrthologsDialog(Dialog):
    def __init__(self, document: Document, jobs: Jobs, prompts: Prompts):
        super().__init__(prompts.parent)
        self._jobs = jobs
        self.base = document.project
        self._families = [f for f in self.base.families if f.in_analysis and has_paralogs(f)]
        self._choices: dict[str, list[Choice]] = {}
        self.chosen: dict[str, dict[str, int]] = {}
        """By family and species."""
        self.boxes: dict[str, QComboBox] = {}
        species = {"": "automatic"} | {
            name: name for name in self.base.species[:_MOST_SPECIES_TO_LIST]
        }
        self.anchors = [
            choice(species, "Best are three distant species with well annotated genomes.")
            for _ in range(3)
        ]
        self.table: ItemTable[Family] = ItemTable(
            [Column("Family", lambda family: family.name)], sortable=False
        )
        self.table.setFixedWidth(170)
        self._area = QScrollArea(widgetResizable=True)
        self.warning = label(wrap=True)
        self.warning.setForegroundRole(WARNING)
        self.lay_out(
            "Choose orthologs",
            "The best triple of the anchor species is chosen first; then each other species adds "
            "the row that fits best. A score is the sum of a row's five best pair scores against "
            "the chosen rows, in 1/60 bit. You can overrule any choice. The other rows are "
            "excluded, not deleted.",
            "Exclude the others",
            row(
                label("Anchor species"),
                *self.anchors,
                None,
                JobProgress(jobs, _JOB),
            ),
            row(self.table, self._area),
            self.warning,
        )
        self.resize(800, 520)
        self.table.chosen.connect(self._show_family)
        for box in self.anchors:
            box.currentIndexChanged.connect(self._start)
        self.finished.connect(lambda: jobs.cancel(_JOB, _CHECK_JOB))
        self._start()

    def _start(self) -> None:
        self.ok.setEnabled(False)
        self._area.setEnabled(False)
        anchors = [box.currentData() for box in self.anchors]
        work = partial(
            propose_orthologs,
            self._families,
            self.base.settings.scoring,
            anchors,
            available_cores(),
        )
        self._jobs.start(_JOB, work, self._show, title="Scoring")

    def _show(self, found: Sequence[list[Choice]]) -> None:
        self._choices = {
            family.name: choices for family, choices in zip(self._families, found, strict=True)
        }
        self.chosen = {
            name: {c.species: c.chosen for c in choices} for name, choices in self._choices.items()
        }
        self.ok.setEnabled(True)
        self._area.setEnabled(True)
        self.table.set_items(self._families)
        self.table.follow(0)
        self._show_family(self._families[0])
        self._check()

    def _check(self) -> None:
        """Against each family's gene tree."""
        pairs = [(family, dict(self.chosen[family.name])) for family in self._families]

        def work(progress: Progress) -> list[str]:
            return list(filter(None, (paralog_warning(*pair) for pair in tracked(pairs, progress))))

        self.warning.setText("")
        self._jobs.start(_CHECK_JOB, work, self._warn)

    def _warn(self, warnings: list[str]) -> None:
        others = [warning.rpartition(": by ")[0] for warning in warnings[1:]]
        more = f" Likewise in {listed(others)}." if others else ""
        self.warning.setText("".join(warnings[:1]) + more)

    def _show_family(self, family: Family) -> None:
        form = QFormLayout()
        chosen = self.chosen[family.name]
        self.boxes = {}
        for species, proposed, scores, is_anchor in self._choices[family.name]:
            box = self.boxes[species] = QComboBox()
            for index in sorted(scores, key=lambda index: -scores[index]):
                title = f"{family.rows[index].name}, score {scores[index]:,}"
                box.addItem(f"{title} (proposed)" if index == proposed else title, index)
            box.setCurrentIndex(box.findData(chosen[species]))
            box.currentIndexChanged.connect(partial(_overrule, chosen, species, box))
            box.currentIndexChanged.connect(self._check)
            name = f"{species} (anchor)" if is_anchor else species
            form.addRow(label(f"{name}, {len(scores)} rows"), box)
        self._area.setWidget(container(column(form, None, margin=8)))


def _overrule(chosen: dict[str, int], species: str, box: QComboBox, index: int) -> None:
    chosen[species] = box.itemData(index)
