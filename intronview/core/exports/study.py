"""Writing a study's results into a folder, for scripts."""

from collections.abc import Collection
from pathlib import Path

from intronview.core.base import checks
from intronview.core.base.atomic_write import write_files
from intronview.core.base.errors import Warn, python_warning
from intronview.core.base.progress import Progress, no_progress
from intronview.core.exports.bundle import PARTS, export_files
from intronview.core.exports.stale_files import describe_leftovers, leftovers
from intronview.core.formats.writing import FORMATS
from intronview.core.history.estimates import History
from intronview.core.project.events import LEAST_PROBABILITY
from intronview.core.project.fitting import fit_project
from intronview.core.project.project import Project


def possible_parts(project: Project) -> list[str]:
    return [
        name
        for name, part in PARTS.items()
        if (project.families or not part.needs_families)
        and (project.tree or not part.needs_history)
    ]


def needs_fit(project: Project, parts: Collection[str]) -> bool:
    """The report takes a fit where there can be one."""
    useful = "report" in parts and project.tree is not None
    return useful or any(PARTS[part].needs_history for part in parts)


def export_project(
    project: Project,
    folder: str | Path,
    parts: Collection[str] | None = None,
    history: History | None = None,
    kind: str = "fasta",
    min_probability: float = LEAST_PROBABILITY,
    progress: Progress = no_progress,
    warn: Warn = python_warning,
) -> list[Path]:
    """Write results into a folder, all of them or none. Input files are never replaced.

    After `refine_families`, this does what `intronview analyse` does.

    Args:
        project: The study.
        folder: It is made if need be.
        parts: Those that `intronview export --parts` takes, such as "alignments", "blocks",
            "table", "nodes", "events", "figures" and "report". By default all that the data allow.
        history: A fit to use, with its intervals, if it still holds. Otherwise one is made.
        kind: The format of alignments: "fasta", "clustal", "phylip", "nexus" or "stockholm".
        min_probability: The least probability, from 0 to 1, of the events that are listed.
        progress: Called with (done, total).
        warn: Told of what was left out, and of earlier files that stay. By default that is a
            Python warning.

    Returns the files that it wrote.

    >>> [path.name for path in export_project(example_project(), "results", ["table", "sites"])]
    ['intron_table.txt', 'sites.tsv']
    """
    checks.instance(project, Project, "the project")
    folder = (
        folder if isinstance(folder, Path) else Path(checks.instance(folder, str, "the folder"))
    )
    parts = possible_parts(project) if parts is None else checks.instances(parts, str, "the parts")
    for part in parts:
        checks.one_of(part, PARTS)
    checks.one_of(kind, FORMATS)
    fit = fit_project(project, progress, history) if needs_fit(project, parts) else None
    least = checks.share(min_probability, "the least probability")
    files = export_files(project, fit, parts, kind, warn, min_probability=least)
    paths = write_files(folder, files, project.sources, progress)
    if others := leftovers(folder, files):
        warn(describe_leftovers(folder, others))
    return paths
