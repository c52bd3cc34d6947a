"""OrthoFinder's Orthogroups.tsv and N0.tsv, and its folder of results."""

from pathlib import Path

from intronview.core.base.errors import InputError
from intronview.core.formats.groups.table import Groups, by_species, find_table, title_key

PROGRAM = "OrthoFinder"

_TABLES = ("Phylogenetic_Hierarchical_Orthogroups/N0.tsv*", "Orthogroups/Orthogroups.tsv*")
"""The hierarchical groups come first: they are split by the gene trees."""
_TREE = "Species_Tree/SpeciesTree_rooted.txt*"


def _is_header(keys: list[str]) -> bool:
    return len(keys) > 2 and ("orthogroup" in (keys[0], keys[-1]) or {"hog", "og"} <= set(keys))


def sniff(text: str) -> bool:
    return find_table(text, _is_header) is not None


def read(text: str) -> Groups:
    table = find_table(text, _is_header)
    assert table is not None
    keys = list(map(title_key, table.header))
    if "total" in keys:
        raise InputError("this table only counts genes", "Give Orthogroups.tsv or N0.tsv.")
    if "orthogroup" in keys:
        return by_species(PROGRAM, table, ["orthogroup"], "orthogroup")
    return by_species(PROGRAM, table, ["hog", "og", "genetreeparentclade"], "hog")


def results_in(folder: Path) -> list[Path]:
    """The table and the species tree, if this is a folder of results; otherwise nothing."""
    tables = [path for pattern in _TABLES for path in sorted(folder.glob(pattern))]
    if tables:
        return [tables[0], *sorted(folder.glob(_TREE))[:1]]
    own = (pattern.partition("/") for pattern in _TABLES)
    return [path for name, _, table in own if name == folder.name for path in folder.glob(table)]
