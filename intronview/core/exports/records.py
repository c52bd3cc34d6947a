"""Results as lists of dictionaries, which `pandas.DataFrame` takes as they are."""

from collections.abc import Sequence

from intronview.core.base import checks
from intronview.core.base.sheet import Cell
from intronview.core.curation.findings import Suspect
from intronview.core.curation.queue import Entry
from intronview.core.curation.suspects import suspect_column
from intronview.core.exports.tables import node_sheet, site_sheet
from intronview.core.history.estimates import History
from intronview.core.project.project import Project

Records = list[dict[str, Cell]]


def site_records(project: Project) -> Records:
    """List every intron site of the analysis, as `sites.tsv` does.

    Args:
        project: Its settings decide which sites are kept.

    The keys are `family`, `column` (from 1), `phase`, `site`, `kept` (true or false), `introns`
    (how many rows have one there), their `species`, and their `offsets`.

    >>> sum(site["kept"] for site in site_records(example_project()))
    996
    """
    records = site_sheet(checks.instance(project, Project, "the project")).records()
    return [record | {"kept": record["kept"] == "yes"} for record in records]


def node_records(history: History) -> Records:
    """List the estimates of every node, as `nodes.tsv` does.

    Args:
        history: From `fit_project`, with or without intervals.

    The keys include `node`, `parent`, `introns`, `density` (per 1,000 coding nucleotides), `gains`
    and `losses` on the branch above it, and the ends of their intervals, such as `gains_low`.
    What the data do not determine is None.

    >>> root = node_records(fit_project(example_project()))[0]
    >>> root["node"], root["gains"]
    ('Eukaryotes', None)
    """
    return node_sheet(checks.instance(history, History, "the history")).records()


def suspect_records(project: Project, suspects: Sequence[Suspect | Entry]) -> Records:
    """List suspects with plain values only, as `intronview review --json` does.

    Args:
        project: The one whose families they were found in.
        suspects: From `find_suspects` or `review_queue`.

    The keys are `priority`, `kind`, `family`, `row`, `offset`, `column` (from 1), `reason`, the
    kind of `fix`, and the `new_offset` of a shift. Entries of the queue add `species`, `kept`,
    `effect`, and the `branch` that they bear on most.

    >>> row = Row("a", "MKWVHCFYDE", introns=[10], intron_lengths=[4])
    >>> project = Project("p", [Family.from_rows("f", [row])])
    >>> (first,) = suspect_records(project, find_suspects(project.families))
    >>> first["kind"], first["column"]
    ('short', 4)
    """
    checks.instance(project, Project, "the project")
    return [
        _suspect_record(project, each) for each in checks.instances(suspects, tuple, "suspects")
    ]


def _suspect_record(project: Project, given: object) -> dict[str, Cell]:
    if isinstance(given, Entry):
        return _suspect_record(project, given.suspect) | {
            "species": given.species,
            "kept": given.kept,
            "effect": given.effect,
            "branch": next(iter(given.branches), None),
        }
    suspect = checks.instance(given, Suspect, "a suspect")
    return suspect._asdict() | {
        "column": suspect_column(project.family(suspect.family), suspect),
        "fix": suspect.fix.kind if suspect.fix else None,
        "new_offset": getattr(suspect.fix, "new_offset", None),
    }
