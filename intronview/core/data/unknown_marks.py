"""Marking parts of gene models as unknown. The introns stay, but the table has `?` there."""

from collections.abc import Collection, Iterable, Mapping

from intronview.core.base import checks
from intronview.core.base.errors import InputError
from intronview.core.data.coordinates import column_of, nucleotides, offset_in, residue_of
from intronview.core.data.family import Family
from intronview.core.data.row import Row
from intronview.core.data.steps.editing import Rows
from intronview.core.data.steps.unknown import MarkUnknown


def mark_unknown(
    family: Family, row: int | str, offsets: int | range | None = None, unknown: bool = True
) -> Family:
    """Say that a row's gene model cannot be trusted: it then counts as neither present nor absent.

    Args:
        family: The family, which stays as it is.
        row: The row's name or index.
        offsets: One offset (coding nucleotides before an intron), or a range of them. By default
            the whole row. There need be no intron at them.
        unknown: False takes the mark back.

    >>> family = Family.from_rows("f", [Row("a", "WWWW", [4]), Row("b", "WWWW", [4])])
    >>> build_table([mark_unknown(family, "b", 4)]).symbols.tobytes()
    b'1?'
    """
    checks.instance(family, Family, "the family")
    if isinstance(row, str):
        row = family.row_index(row)
    index = checks.whole_number(row, "the row", 0, len(family.rows) - 1)
    own, whole = family.rows[index], _all_offsets(family.rows[index])
    if offsets is not None and not isinstance(offsets, range):
        offset = checks.whole_number(offsets, "the offset", 0, whole[-1])
        offsets = range(offset, offset + 1)
    if offsets is not None and (offsets.step != 1 or not _overlap(offsets, whole)):
        raise InputError(
            f"{offsets} is no stretch of {own.name}",
            f"Give consecutive offsets within 0 to {whole[-1]}.",
        )
    step = MarkUnknown(Rows(own.name, 1), unknown, offsets)
    return _marked(family, {index: offsets or whole}, step)


def mark_rows_unknown(
    family: Family, rows: Collection[int], columns: range | None = None, unknown: bool = True
) -> Family:
    """Whole rows, or their residues in some columns with the boundaries at both ends."""
    spans = {}
    for index in rows:
        row = family.rows[index]
        spans[index] = _all_offsets(row) if columns is None else offsets_in_columns(row, columns)
    named = Rows(family.rows[min(rows)].name if rows else "", len(rows))
    return _marked(family, spans, MarkUnknown(named, unknown, columns=columns))


def offsets_in_columns(row: Row, columns: range) -> range:
    """With the boundaries at both ends. A stretch of gaps has the one offset at which it lies."""
    first, last = row.residues_before(columns.start), row.residues_before(columns.stop)
    return range(offset_in(first), offset_in(last) + 1)


def marked_columns(row: Row) -> list[range]:
    """The columns of each mark. One that holds only a boundary is empty, and starts there."""
    columns, found = row.residue_columns(), []
    for span in row.unknown_offsets:
        first = residue_of(span.start)
        if len(inside := columns[first : residue_of(span.stop + 1)]):
            found.append(range(inside[0], inside[-1] + 1))
        elif first < len(columns):
            site = row.site_of(span.start)
            boundary = int(columns[first]) if site is None else column_of(site)
            found.append(range(boundary, boundary))
    return found


def merged(spans: Iterable[range]) -> tuple[range, ...]:
    """In order, without empty ones, and joined where they touch."""
    joined: list[range] = []
    for span in sorted(filter(None, spans), key=lambda span: span.start):
        if joined and span.start <= joined[-1].stop:
            joined[-1] = range(joined[-1].start, max(joined[-1].stop, span.stop))
        else:
            joined.append(span)
    return tuple(joined)


def _marked(family: Family, spans: Mapping[int, range], step: MarkUnknown) -> Family:
    rows, changed = list(family.rows), False
    for index, span in spans.items():
        row = rows[index]
        if row.introns is None:
            continue
        if step.unknown:
            marks = merged([*row.unknown_offsets, _overlap(span, _all_offsets(row))])
        else:
            marks = merged(part for old in row.unknown_offsets for part in _outside(old, span))
        if marks != row.unknown_offsets:
            rows[index], changed = checks.unchecked_copy(row, unknown_offsets=marks), True
    return family.after(step, family.with_marks(rows=tuple(rows))) if changed else family


def _all_offsets(row: Row) -> range:
    return range(nucleotides(row.residue_count) + 1)


def _overlap(first: range, second: range) -> range:
    return range(max(first.start, second.start), min(first.stop, second.stop))


def _outside(old: range, span: range) -> tuple[range, range]:
    return range(old.start, min(old.stop, span.start)), range(max(old.start, span.stop), old.stop)
