"""Recognising our own exports among the files of a folder, where no list names them."""

from collections import Counter
from collections.abc import Collection, Sequence
from pathlib import PurePath

from intronview.core.data.family import Family
from intronview.core.data.row import Row
from intronview.core.formats.name_ranges import without_range

_WRITTEN_TOGETHER = (("history.nex", "history.nwk"), ("supermatrix.phy", "partitions.nex"))
_BINARY_MATRIX = "intron_matrix.phy"
_NAMES = (_BINARY_MATRIX, *(name for names in _WRITTEN_TOGETHER for name in names))


def derived_files(labels: Collection[str]) -> set[str]:
    """Those that sum up a whole study, known by their names and their neighbours."""
    paths = {PurePath(label): label for label in labels if label.endswith(_NAMES)}
    return {
        label
        for path, label in paths.items()
        if path.name == _BINARY_MATRIX
        or any(
            path.name in names and all(path.with_name(name) in paths for name in names)
            for names in _WRITTEN_TOGETHER
        )
    }


def copied_families(families: Sequence[tuple[str, Family]]) -> set[str]:
    """The labels of those that repeat a family of their name from a folder above, whole or cut."""
    counts = Counter(family.name for _, family in families)
    families = [pair for pair in families if counts[pair[1].name] > 1]
    by_place = {(PurePath(label).parent, family.name): family for label, family in families}
    copies = set()
    for label, family in families:
        folder = PurePath(label).parent
        places = [*folder.parents, *([folder.parent / "alignments"] * (folder.name == "blocks"))]
        originals = filter(None, (by_place.get((place, family.name)) for place in places))
        if any(_adds_nothing(family, original) for original in originals):
            copies.add(label)
    return copies


def _adds_nothing(copy: Family, original: Family) -> bool:
    rows = {without_range(row.name): row for row in original.rows}
    return (original.aligned or not copy.aligned) and all(
        _is_part_of(row, rows.get(without_range(row.name))) for row in copy.rows
    )


def _is_part_of(row: Row, original: Row | None) -> bool:
    if original is None or (original.introns is None and row.introns is not None):
        return False
    remaining = iter(original.residues)
    return all(residue in remaining for residue in row.residues)
