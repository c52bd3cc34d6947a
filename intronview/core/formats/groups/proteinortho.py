"""Proteinortho's table: NAME.proteinortho.tsv, or NAME.poff.tsv."""

from intronview.core.formats.groups.table import Groups, by_species, find_table

PROGRAM = "Proteinortho"

_COUNTS = {"species", "genes", "algconn"}


def _is_header(keys: list[str]) -> bool:
    return _COUNTS.issubset(keys)


def sniff(text: str) -> bool:
    return find_table(text, _is_header) is not None


def read(text: str) -> Groups:
    """Its groups have no names, so they are numbered in the order of the file."""
    table = find_table(text, _is_header)
    assert table is not None
    return by_species(PROGRAM, table, _COUNTS)
