"""Bringing a project that an earlier release saved up to date."""

import re
from dataclasses import replace

from intronview.core.data.steps.aligning import EarlierRealignment, ScoresUsed
from intronview.core.project.project import Project

_SCORES_IN_A_LABEL = re.compile(
    r"\(intron match (\d+), mismatch (\d+)(?:, gap open (\d+))?(?:, gap extend (\d+))?"
    r"(?:, (.+))?\)$"
)


def migrate(project: Project, version: int) -> Project:
    return _with_typed_realignments(project) if version < 2 else project


def _with_typed_realignments(project: Project) -> Project:
    """Format 1 logged only labels. They stay, and the scores in them become steps."""
    everyone = [family.name for family in project.families]
    steps: dict[str, dict[EarlierRealignment, None]] = {name: {} for name in everyone}
    for label in project.log:
        if found := _SCORES_IN_A_LABEL.search(label):
            *numbers, matrix = found.groups()
            usual = ScoresUsed()
            terms = [int(n) if n else usual[index] for index, n in enumerate(numbers)]
            step = EarlierRealignment(ScoresUsed._make([*terms, matrix or usual.matrix]))
            subject = label.partition(": ")[0]
            for name in [subject] if subject in steps else everyone:
                steps[name][step] = None
    families = (family.with_marks(steps=tuple(steps[family.name])) for family in project.families)
    return replace(project, families=tuple(families))
