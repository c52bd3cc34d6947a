"""A table of groups: on each line the name of a row, and that of its group."""

from intronview.core.base.errors import InputError
from intronview.core.formats.loose_table import table_lines, titled_columns

_TITLES = (
    r"(row|gene|protein|seq(uence)?|transcript|tip)?(id|name|label)?(?<=.)",
    r"(sub)?(group|family|clade|class|type|category)(name)?",
)
_LAYOUT = "Give a line for each row: its name, a tab, and its group."


def read_row_groups(text: str) -> dict[str, str]:
    """A header, where there is one, says which columns to take. A row may lack a group."""
    lines, name, group = table_lines(text, 2), 0, 1
    for index, line in enumerate(lines):
        first, second = titled_columns(line.cells, _TITLES)
        if first is not None and second is not None:
            lines, name, group = (
                [li for li in lines[index:] if li.cells != line.cells],
                first,
                second,
            )
            break
    groups: dict[str, str] = {}
    for line in lines:
        if not line.is_comment and len(line.cells) > max(name, group) and line.cells[group]:
            row = line.cells[name].lstrip(">")
            if not row:
                raise InputError("the name of the row is missing", _LAYOUT, place=line.place)
            if groups.setdefault(row, line.cells[group]) != line.cells[group]:
                raise InputError(f"{row} has another group above", "Keep one.", place=line.place)
    if not groups:
        raise InputError("there are no groups in it", _LAYOUT)
    return groups
