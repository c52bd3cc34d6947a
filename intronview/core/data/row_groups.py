"""Named groups of rows, such as subfamilies, which figures colour."""

from collections.abc import Iterable

from intronview.core.data.family import Family
from intronview.core.data.steps.labelling import NameGroup


def name_group(family: Family, rows: Iterable[str], group: str) -> Family:
    """Put these rows in a group; or, without a name, in none."""
    rows, group = list(rows), group.strip()
    groups = dict(family.groups) | {family.rows[family.row_index(row)].name: group for row in rows}
    pairs = tuple(pair for pair in groups.items() if pair[1])
    if pairs == family.groups:
        return family
    return family.after(NameGroup(group, len(rows)), family.with_marks(groups=pairs))
