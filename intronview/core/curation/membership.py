"""Adding rows to a family, deleting and hiding them, and renaming the family."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace

from intronview.core.align.multiple.progressive import add_row, without_gaps
from intronview.core.base import checks
from intronview.core.base.errors import InputError, Warn, ignore_warning, located
from intronview.core.base.progress import Progress, no_progress, tracked
from intronview.core.base.unique_names import distinct
from intronview.core.data.family import Family
from intronview.core.data.row import Row
from intronview.core.data.settings import Scoring
from intronview.core.data.steps.editing import Rows
from intronview.core.data.steps.membership import (
    AddRows,
    DeleteRows,
    HideRows,
    RenameFamily,
    ShowAllRows,
)
from intronview.core.formats.detect import UnknownFormatError, clean_text, read_content
from intronview.core.formats.records import check_size
from intronview.core.project.project import Project

_BARE_SEQUENCE = re.compile(rb"[A-Z*-]{10,}(?:\s+[A-Z*-]+)*")
"""In capitals, so that a stray sentence is not taken for a protein."""
_NOT_IN_FILE_NAMES = '/\\:*?"<>|'


def delete_rows(family: Family, names: Iterable[str]) -> Family:
    """Take rows out of a family. The others keep their columns, even those that are now empty.

    Args:
        family: It must be left with an included row.
        names: Of the rows. Their domains, groups and tips in the gene tree go with them.

    >>> family = Family.from_rows("f", [Row("a", "MKV"), Row("b", "MRV")])
    >>> [row.name for row in delete_rows(family, ["a"]).rows]
    ['b']
    """
    checks.instance(family, Family, "the family")
    gone = dict.fromkeys(checks.instances(names, str, "the rows' names"))
    if not gone:
        return family
    for name in gone.keys() - {row.name for row in family.rows}:
        family.row_index(name)
    rows = tuple(row for row in family.rows if row.name not in gone)
    if all(row.excluded for row in rows):
        raise InputError("a family needs one included row", "Exclude the family instead.")
    tips = set(family.tree.tip_names if family.tree else ()) - gone.keys()
    smaller = family.with_layout(
        rows=rows,
        tree=family.tree.pruned(tips) if family.tree and len(tips) > 1 else None,
        domains=tuple(domain for domain in family.domains if domain.row not in gone),
        groups=tuple(pair for pair in family.groups if pair[0] not in gone),
        dismissed=frozenset(key for key in family.dismissed if key.partition(" ")[2] not in gone),
    )
    return family.after(DeleteRows(Rows(next(iter(gone)), len(gone))), smaller)


def hide_rows(project: Project, family: str, names: Iterable[str]) -> Project:
    """Keep these rows out of view, as well as those that are hidden already."""
    rows, new = project.family(family).rows, dict.fromkeys(names)
    hidden = {row.name for row in rows} & (project.hidden_in(family) | new.keys())
    if len(hidden) == len(rows):
        raise InputError("one row must stay in view", "Select fewer rows.")
    if hidden <= project.hidden_in(family):
        return project
    return project.with_hidden(family, hidden, HideRows(Rows(next(iter(new)), len(new))))


def show_all_rows(project: Project, family: str) -> Project:
    return project.with_hidden(family, (), ShowAllRows()) if project.hidden_in(family) else project


def read_pasted(text: str, warn: Warn = ignore_warning) -> Family:
    """The proteins in text of any alignment format, with the introns of their tags."""
    with located("the clipboard"):
        data = text.encode(errors="replace").strip()
        if _BARE_SEQUENCE.fullmatch(data):
            data = b">pasted\n" + data
        with suppress(UnknownFormatError):
            if isinstance(found := read_content("pasted", clean_text(data, warn), warn), Family):
                return found
        raise InputError(
            "there are no proteins in it", "Copy them as FASTA, each under a line such as >name."
        )


def has_columns_of(pasted: Family, family: Family) -> bool:
    """Whether the rows seem to come from this alignment: they have gaps, and just its width."""
    has_gaps = any(row.residue_count < pasted.width for row in pasted.rows)
    return family.aligned and pasted.aligned and pasted.width == family.width and has_gaps


def add_rows(
    family: Family,
    rows: Sequence[Row],
    scoring: Scoring | None = None,
    progress: Progress = no_progress,
    keep_columns: bool = False,
) -> Family:
    """Align proteins into a family, one after another, and put them below its rows.

    Args:
        family: Its rows stay aligned to each other as they are.
        rows: A name that is taken gets a number.
        scoring: The scores, in 1/60 bit.
        progress: Called with (done, total).
        keep_columns: Take the rows as they are aligned. Otherwise their gaps are ignored.

    >>> family = Family.from_rows("f", [Row("a", "MKWCHWFYW"), Row("b", "MKWCHWFYW")])
    >>> add_rows(family, [Row("c", "MKWCWFYW")]).rows[-1].text
    b'MKWC-WFYW'
    """
    checks.instance(family, Family, "the family")
    rows = checks.instances(rows, Row, "the rows")
    scoring = checks.optional(scoring, Scoring, "the scoring") or Scoring()
    if not rows:
        return family
    for row in rows:
        if not row.residue_count:
            raise InputError(f"{row.name} has no residues", "Put its sequence under its name.")
    check_size(len(family.rows) + len(rows), family.width)
    names = distinct([row.name for row in (*family.rows, *rows)])[len(family.rows) :]
    grown, as_they_are, aligns = family, [], family.aligned and not keep_columns
    for row, name in zip(tracked(rows, progress), names, strict=True):
        # A row without a species stands for the one of its name, which a number would change.
        species = row.species if name == row.name else row.taxon
        named = replace(row, name=name, species=species, excluded=False)
        if aligns:
            grown = add_row(grown, named, scoring)
        else:
            as_they_are.append(named if family.aligned else without_gaps(named))
    if as_they_are:
        grown = replace(family, rows=(*family.rows, *as_they_are))
    scores = scoring.used if aligns else None
    return family.after(AddRows(Rows(names[0], len(rows)), scores), grown)


def rename_family(project: Project, old: str, new: str) -> Project:
    """Give a family another name, which is also that of its file in an export.

    Args:
        project: The study that has the family.
        old: Its present name.
        new: No other family may have it, in capitals or not.

    >>> rename_family(example_project(), "simulated01", "actin").families[0].name
    'actin'
    """
    checks.instance(project, Project, "the project")
    family = project.family(checks.instance(old, str, "the family's name"))
    name = " ".join(checks.instance(new, str, "the new name").split())
    if name == old:
        return project
    if not name.strip(".") or not name.isprintable() or set(name) & set(_NOT_IN_FILE_NAMES):
        raise InputError(
            f"{name!r} cannot be the name of a family's file",
            f"Give a name without {' '.join(_NOT_IN_FILE_NAMES)}",
        )
    for other in project.families:
        if other is not family and other.name.casefold() == name.casefold():
            raise InputError(f"another family is called {other.name}", "Choose another name.")
    step = RenameFamily(old, name)
    renamed = family.after(step, family.with_marks(name=name))
    families = [renamed if other is family else other for other in project.families]
    hidden = tuple((name if owner == old else owner, row) for owner, row in project.hidden_rows)
    return replace(project.with_families(families, summary=step), hidden_rows=hidden)
