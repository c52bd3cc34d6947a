"""Edits by hand. Each returns a new family with its step logged, or the same if nothing changed."""

from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np

from intronview.core.base.errors import InputError
from intronview.core.data.cells import follow_columns, follow_masks
from intronview.core.data.column_counts import count_rows
from intronview.core.data.coordinates import shift_site, site_at
from intronview.core.data.family import Family, Mask
from intronview.core.data.intron import ANNOTATED, CORRECTED, Intron
from intronview.core.data.intron_placement import reaches
from intronview.core.data.row import Row
from intronview.core.data.steps import Step
from intronview.core.data.steps import editing as steps
from intronview.core.data.tree import Tree


def insert_gaps(family: Family, rows: Collection[int], column: int, count: int = 1) -> Family:
    """Put gaps just before a column. Masks move along if all rows get them."""
    changed = {index: _with_gaps(family.rows[index], column, count) for index in rows}
    edited = family.with_rows(changed)
    if len(rows) == len(family.rows):
        edited = _shift_masks(edited, column, count)
    return family.after(steps.InsertGaps(_named(family, rows), column, count), edited)


def remove_gap(family: Family, rows: Collection[int], column: int) -> Family:
    """Close one column in these rows. Residues are never deleted."""
    for index in rows:
        if family.rows[index].has_residue(column):
            raise InputError(
                f"{family.rows[index].name} has a residue in column {column + 1}",
                "Only gaps can be removed.",
            )
    changed = {index: _without_gap(family.rows[index], column) for index in rows}
    edited = _narrowed(family.with_rows(changed), family, rows)
    if len(rows) == len(family.rows):
        edited = _shift_masks(edited, column, -1)
    return family.after(steps.RemoveGap(_named(family, rows), column), edited)


def slide(family: Family, rows: Collection[int], columns: range, by: int) -> tuple[Family, int]:
    """Move the residues in some columns, pushing their neighbours into the nearest gaps.

    Returns how far they went too: to the left, only as far as every row has gaps.
    """
    spans = {}
    for index in rows:
        part = family.rows[index].text[columns.start : columns.stop]
        if part.strip(b"-"):
            first = columns.start + len(part) - len(part.lstrip(b"-"))
            spans[index] = (first, columns.start + len(part.rstrip(b"-")))
    by = max([by, *(-family.rows[i].text.count(b"-", 0, first) for i, (first, _) in spans.items())])
    if not spans or not by:
        return family, 0
    changed = {index: _slid(family.rows[index], *span, by) for index, span in spans.items()}
    edited = _narrowed(family.with_rows(changed), family, spans)
    return family.after(steps.Slide(_named(family, rows), columns, by), edited), by


def shifted(columns: range, by: int, width: int) -> range:
    """Where columns are after a slide, as far as they are still in the alignment."""
    start = min(max(columns.start + by, 0), width - 1)
    return range(start, min(max(columns.stop + by, start + 1), width))


def remove_empty_columns(family: Family) -> Family:
    """A column in which only an excluded row has a residue stays."""
    everyone = [replace(row, excluded=False) if row.excluded else row for row in family.rows]
    origins = np.flatnonzero(count_rows(everyone, family.width).residues.any(axis=0))
    if len(origins) == family.width:
        return family
    rows = tuple(follow_columns(family.rows, family.width, origins))
    masks = follow_masks(family.masks, origins)
    edited = family.with_layout(rows=rows, width=len(origins), masks=masks)
    return family.after(steps.RemoveEmptyColumns(family.width - edited.width), edited)


def reorder_rows(family: Family, order: Sequence[int], by: str = "") -> Family:
    """`by` says for the log what they were sorted by."""
    if list(order) == list(range(len(family.rows))):
        return family
    if sorted(order) != list(range(len(family.rows))):
        raise ValueError("the order must name each row once")
    edited = family.with_marks(rows=tuple(family.rows[index] for index in order))
    return family.after(steps.SortRows(by), edited)


def move_rows(family: Family, rows: Collection[int], by: int) -> Family:
    """One place up (-1) or down (1), unless one of them is at that end already."""
    order = list(range(len(family.rows)))
    if not all(0 <= index + by < len(order) for index in rows):
        return family
    for index in sorted(rows, reverse=by > 0):
        order[index], order[index + by] = order[index + by], order[index]
    return family.after(steps.MoveRows(_named(family, rows), by), reorder_rows(family, order))


def rename_row(family: Family, index: int, name: str) -> Family:
    """Whitespace becomes underscores, as a FASTA name ends at the first space."""
    name = "_".join(name.split())
    if not name or "{i" in name:
        raise InputError("a row's name cannot be empty or hold '{i'", "Choose another name.")
    if any(row.name == name for row in family.rows) and family.rows[index].name != name:
        raise InputError(f"another row is called {name}", "Choose another name.")
    old = family.rows[index]
    if name == old.name:
        return family
    renamed = family.with_rows({index: replace(old, name=name, species=old.taxon)})
    keys = (key.partition(" ") for key in family.dismissed)
    dismissed = frozenset(f"{what} {name if row == old.name else row}" for what, _, row in keys)
    domains = tuple(
        domain._replace(row=name) if domain.row == old.name else domain
        for domain in family.domains
        if domain.row != name
    )
    groups = tuple(
        (name if row == old.name else row, group) for row, group in family.groups if row != name
    )
    tree = _with_tip_renamed(family.tree, old.name, name)
    renamed = renamed.with_marks(dismissed=dismissed, domains=domains, groups=groups, tree=tree)
    return family.after(steps.RenameRow(old.name, name), renamed)


def _with_tip_renamed(tree: Tree | None, old: str, new: str) -> Tree | None:
    if tree is None or old not in tree.tip_names:
        return tree
    if new in tree.tip_names:  # A tip without a row
        tree = tree.pruned(set(tree.tip_names) - {new})
    return tree.with_tip_names({old: new})


def set_species(family: Family, rows: Collection[int], species: str) -> Family:
    name = " ".join(species.split()) or None
    edited = family.with_rows({index: replace(family.rows[index], species=name) for index in rows})
    return family.after(steps.SetSpecies(_named(family, rows), name), edited)


def exclude_rows(family: Family, rows: Collection[int], excluded: bool = True) -> Family:
    edited = family.with_rows({i: replace(family.rows[i], excluded=excluded) for i in rows})
    if not edited.included_rows:
        raise InputError("a family needs one included row", "Exclude the family instead.")
    return family.after(steps.ExcludeRows(_named(family, rows), excluded), edited)


def exclude_family(family: Family, excluded: bool = True) -> Family:
    return _marked(family, steps.ExcludeFamily(excluded), excluded=excluded)


def mark_reviewed(family: Family, reviewed: bool = True) -> Family:
    return _marked(family, steps.MarkReviewed(reviewed), reviewed=reviewed)


def set_note(family: Family, note: str) -> Family:
    return _marked(family, steps.EditNote(), note=note)


def set_block_settings(family: Family, alpha: int | None, max_gap_share: float | None) -> Family:
    """With None, the family follows the project's value."""
    step = steps.SetBlockSettings(alpha, max_gap_share)
    return _marked(family, step, alpha=alpha, max_gap_share=max_gap_share)


def dismiss_suspect(family: Family, key: str, row: str, reason: str) -> Family:
    return _marked(family, steps.DismissSuspect(row, reason), dismissed=family.dismissed | {key})


def restore_suspects(family: Family) -> Family:
    return _marked(family, steps.RestoreSuspects(), dismissed=frozenset())


def force_columns(family: Family, columns: range, include: bool | None) -> Family:
    """Into the blocks, or out of them; with None, leave the columns to their scores again."""
    masks = []
    for start, stop, kind in family.masks:
        parts = (start, min(stop, columns.start)), (max(start, columns.stop), stop)
        masks += [Mask(first, last, kind) for first, last in parts if first < last]
    if include is not None:
        masks.append(Mask(columns.start, min(columns.stop, family.width), include))
    ordered = tuple(sorted(mask for mask in masks if mask.start < mask.stop))
    return _marked(family, steps.ForceColumns(columns, include), masks=ordered)


def move_within_gap(family: Family, index: int, offset: int, by: int) -> Family:
    """Put a phase-0 intron on another boundary of the gap that it lies in."""
    row = family.rows[index]
    position = row.intron_records.index(row.intron(offset))
    first, last = reaches(row)[position]
    if first == last:
        raise InputError("only a phase-0 intron beside a gap can move", "Shift it to correct it.")
    sites = list(row.sites)
    sites[position] = min(max(shift_site(sites[position], by), first), last)
    edited = family.with_rows({index: row.moved(row.text, tuple(sites))})
    return family.after(steps.MoveWithinGap(row.name, offset, sites[position]), edited)


def correct_intron(family: Family, index: int, old: int | None, new: int | None) -> Family:
    """Shift the intron at offset `old` to `new`; with None for one of them, add or remove it."""
    row = family.rows[index]
    if row.introns is None:
        raise InputError(f"the introns of {row.name} are unknown", "Attach an annotation first.")
    introns = {intron.offset: intron for intron in row.intron_records}
    length = None if old is None else introns.pop(row.intron(old).offset).length
    annotated = row.introns if row.annotated_introns is None else row.annotated_introns
    if new is not None:
        if new in introns:
            raise InputError(f"{row.name} has an intron at offset {new}", "Choose another place.")
        if new < 1:
            raise InputError(
                "an intron cannot come before the first codon", "Choose another place."
            )
        # Its place on the genome is not known any more.
        introns[new] = Intron(new, None, length, ANNOTATED if new in annotated else CORRECTED)
    as_annotated = tuple(sorted(introns)) == annotated
    corrected = row.with_introns(
        introns.values(), annotated_introns=None if as_annotated else annotated
    )
    return family.after(
        steps.CorrectIntron(row.name, old, new), family.with_rows({index: corrected})
    )


def _marked(family: Family, step: Step, **marks: object) -> Family:
    if all(getattr(family, name) == value for name, value in marks.items()):
        return family
    return family.after(step, family.with_marks(**marks))


def _named(family: Family, rows: Collection[int]) -> steps.Rows:
    return steps.Rows(family.rows[min(rows)].name if rows else "", len(rows))


def _with_gaps(row: Row, column: int, count: int) -> Row:
    sites = tuple(shift_site(site, count) if site > site_at(column) else site for site in row.sites)
    return row.moved(row.text[:column] + b"-" * count + row.text[column:], sites)


def _without_gap(row: Row, column: int) -> Row:
    sites = tuple(shift_site(site, -1) if site > site_at(column) else site for site in row.sites)
    return row.moved(row.text[:column] + row.text[column + 1 :], sites)


def _slid(row: Row, start: int, stop: int, by: int) -> Row:
    if by > 0:
        for _ in range(by):
            if (gap := row.text.find(b"-", stop)) >= 0:
                row = _without_gap(row, gap)
        # An intron just before the first residue goes along with it.
        sites = tuple(
            shift_site(site, by) if site == site_at(start) else site for site in row.sites
        )
        moved = _with_gaps(row, start, by)
        return moved.moved(moved.text, tuple(map(max, sites, moved.sites)))
    for done in range(-by):
        row = _without_gap(row, row.text.rfind(b"-", 0, start - done))
    return _with_gaps(row, stop + by, -by)


def _narrowed(edited: Family, original: Family, rows: Collection[int]) -> Family:
    """Without the columns at the right end that the edit of these rows has emptied."""
    before, after = (max(len(family.rows[i].text) for i in rows) for family in (original, edited))
    if after >= before or any(len(row.text) >= before for row in edited.rows):
        return edited
    return edited.resized(max(len(row.text) for row in edited.rows))


def _shift_masks(family: Family, column: int, by: int) -> Family:
    if not family.masks:
        return family
    masks = [
        Mask(
            start + by * (start > column or (start == column and by > 0)),
            stop + by * (stop > column),
            kind,
        )
        for start, stop, kind in family.masks
    ]
    return family.with_marks(masks=tuple(mask for mask in masks if mask.start < mask.stop))
