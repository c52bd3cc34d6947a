"""A protein domain, as a search for domains reported it."""

from typing import NamedTuple


class Domain(NamedTuple):
    row: str
    """The name of its row."""
    first: int
    last: int
    """Residues of the row without its gaps, counted from 1. Both ends belong to the domain."""
    name: str
    source: str = ""
    """The database or the program, such as Pfam."""
