"""Results of an earlier export that a new one would leave standing beside its own."""

from collections.abc import Collection
from pathlib import Path, PurePath

from intronview.core.base.phrases import counted, listed
from intronview.core.formats.writing import FORMATS

_FOLDERS = ("alignments", "blocks", "features")
_RESULTS = """
    report.html history.json history.nex history.nwk nodes.tsv rates.tsv species_pairs.tsv
    posteriors.tsv sites.tsv intron_table.txt intron_matrix.phy supermatrix.phy partitions.nex
    tree.svg lineages.svg ancestors.svg column_map.tsv corrected_introns.tsv
    events.tsv sensitivity.tsv quality.tsv quality.svg repairs.tsv repair_notes.tsv
""".split()  # noqa: SIM905


def leftovers(folder: Path, names: Collection[str]) -> list[str]:
    """`names` are the files of the new export."""
    patterns = [*_RESULTS, *(f"{inner}/[!.]*" for inner in _FOLDERS)]
    loose = {PurePath(name).suffix for name in names if "/" not in name and name not in _RESULTS}
    patterns += [f"[!.]*{ending}" for _, ending in FORMATS.values() if ending in loose]
    found = {path for pattern in patterns for path in folder.glob(pattern)}
    return sorted({path.relative_to(folder).as_posix() for path in found}.difference(names))


def describe_leftovers(folder: Path, others: list[str]) -> str:
    return (
        f"{folder} holds {counted(len(others), 'earlier file')} that this export does not renew, "
        f"and that may no longer agree with it: {listed(others)}."
    )
