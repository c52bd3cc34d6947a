"""The view of gene structures, and the domains and groups that it shows."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Protocol

from PySide6.QtWidgets import QFileDialog

from intronview.core.base.errors import Warn
from intronview.core.base.progress import Progress
from intronview.core.data.row_groups import name_group
from intronview.core.project.domains import add_domains, add_groups, remove_domains
from intronview.core.project.project import Project
from intronview.gui.commands.action import Action, has_family, has_rows
from intronview.gui.state.cursor import Cursor
from intronview.gui.state.document import Document
from intronview.gui.state.messages import Messages
from intronview.gui.state.structure_focus import StructureFocus
from intronview.gui.toolkit.jobs import Jobs
from intronview.gui.toolkit.prompts import Prompts

JOB = "labels"


class Context(Protocol):
    document: Document
    cursor: Cursor
    structure_focus: StructureFocus
    jobs: Jobs
    messages: Messages
    prompts: Prompts


def open_domains(context: Context, paths: Sequence[Path]) -> None:
    _read(context, add_domains, paths, domains=None)


def _open_groups(context: Context, paths: Sequence[Path]) -> None:
    _read(context, add_groups, paths, groups=None)


def _read(
    context: Context,
    add: Callable[[Project, Path, Warn], Project],
    paths: Sequence[Path],
    **style: None,
) -> None:
    """`style` undoes a choice that would hide what was read."""
    before = context.document.project

    def work(_: Progress) -> tuple[Project, list[str]]:
        warnings: list[str] = []
        project = before
        for path in paths:
            project = add(project, path, warnings.append)
        return project, warnings

    def done(result: tuple[Project, list[str]]) -> None:
        if context.document.project is not before:  # An edit came between.
            _read(context, add, paths, **style)
            return
        project, warnings = result
        context.document.apply(project)
        context.structure_focus.update(**style)
        context.messages.warn(warnings)
        if project is before:
            context.messages.show_status("The rows have all that already.")

    context.jobs.start(JOB, work, done, title="Reading")


def _choose(title: str, then: Callable[[Context, Sequence[Path]], None], context: Context) -> None:
    context.prompts.existing(title, partial(then, context), QFileDialog.FileMode.ExistingFiles)


def _name_group(context: Context) -> None:
    family = context.cursor.open_family
    rows = [family.rows[index].name for index in context.cursor.selection.rows]

    def named(group: str) -> None:
        context.document.apply_to_family(name_group(context.cursor.open_family, rows, group))
        context.structure_focus.update(groups=None)

    question = f"The group of {context.cursor.row_names} (empty for none)"
    context.prompts.text(question, dict(family.groups).get(rows[0], ""), named)


ACTIONS: list[Action[Context]] = [
    Action(
        "structures",
        "&Gene structures",
        lambda context: context.structure_focus.show(not context.structure_focus.shown),
        has_family,
        "F4",
        "chart-timeline",
        "Show the gene tree, exons and domains of the family, in the place of its alignment.",
        checked=lambda context: context.structure_focus.shown,
    ),
    Action(
        "open domains",
        "Open &domains…",
        partial(_choose, "Open domains: InterProScan, CD-Search, HMMER or a table", open_domains),
        has_family,
        tip="Give the rows their protein domains.",
    ),
    Action(
        "open groups",
        "Open gro&ups of rows…",
        partial(_choose, "Open a table of rows and their groups", _open_groups),
        has_family,
        tip="Colour the rows of the gene structures by a table.",
    ),
    Action("name group", "Put in a grou&p…", _name_group, has_rows),
    Action(
        "remove domains",
        "Remove the do&mains",
        lambda c: c.document.apply_to_family(remove_domains(c.cursor.open_family)),
        lambda context: has_family(context) and bool(context.cursor.open_family.domains),
    ),
]
