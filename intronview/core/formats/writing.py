"""A family in any of the formats that we write, with its introns beside it where they must be."""

import re
from collections.abc import Sequence

from intronview.core.base import checks
from intronview.core.base.compression import without_packing
from intronview.core.base.errors import InputError, Warn
from intronview.core.base.phrases import listed
from intronview.core.data.family import Family
from intronview.core.data.intron_placement import voted_sites
from intronview.core.formats import clustal, fasta, nexus, phylip, stockholm
from intronview.core.formats.interleaved import plain_names
from intronview.core.formats.records import Record, build_family
from intronview.core.formats.tags import write_description

FORMATS = {
    "fasta": ("Tagged FASTA", ".fasta"),
    "clustal": ("Clustal", ".aln"),
    "phylip": ("Relaxed PHYLIP", ".phy"),
    "nexus": ("NEXUS", ".nex"),
    "stockholm": ("Stockholm", ".sto"),
}
"""The title and the file ending of each."""

COMPANION_ENDING = ".introns.txt"
COMPANION_MARK = b"# intronview: the names and introns of the alignment beside this file"


def needs_companion(family: Family, kind: str) -> bool:
    if kind == "fasta":
        return False
    names = [row.name for row in family.rows]
    described = any(
        row.description or row.introns is not None or row.species for row in family.rows
    )
    return plain_names(names) != names or (described and kind != "stockholm")


def write_alignment(family: Family, kind: str) -> bytes:
    """The content of a file with all of the family's rows, the excluded ones too.

    Args:
        family: The alignment.
        kind: "fasta", "stockholm", "clustal", "phylip" or "nexus". The last three hold no introns.

    >>> write_alignment(Family.from_rows("f", [Row("a", b"MK-W", (4,))]), "fasta")
    b'>a {i 4 i}\\nMK-W\\n'
    """
    checks.instance(family, Family, "the family")
    checks.one_of(kind, FORMATS)
    if not family.rows:
        raise InputError("the family has no rows", "Give it at least one.", source=family.name)
    if kind == "fasta":
        return fasta.write(family)
    names = plain_names(row.name for row in family.rows)
    texts = [row.text.ljust(family.width, b"-") for row in family.rows]
    if kind == "stockholm":
        return stockholm.write(names, texts, _descriptions(family))
    return {"clustal": clustal.write, "phylip": phylip.write, "nexus": nexus.write}[kind](
        names, texts
    )


def write_companion(family: Family) -> bytes:
    """For each row: its name in the alignment, its real name, and its description."""
    names = [row.name for row in family.rows]
    lines = map("\t".join, zip(plain_names(names), names, _descriptions(family), strict=True))
    return COMPANION_MARK + "\n".join(["", *lines, ""]).encode()


def is_companion(file_name: str, data: bytes) -> bool:
    """By its first comment, or by its name and its tabs if an editor has dropped that."""
    if COMPANION_MARK in data[:4096] and not data.startswith(b">"):
        return True
    return without_packing(file_name).endswith(COMPANION_ENDING) and b"\t" in data and b"{i" in data


def with_companion(family: Family, companion: bytes, warn: Warn) -> Family:
    titles = {}
    heading = companion.count(b"\n", 0, max(companion.find(COMPANION_MARK), 0))
    for number, line in enumerate(companion.decode().split("\n")[heading:], heading + 1):
        fields = [_without_cell_quotes(field.strip()) for field in line.strip().split("\t", 2)]
        if not fields[0] or fields[0].lstrip('"').startswith("#"):
            continue
        if len(fields) > 1:
            titles[fields[0]] = fields[1], "".join(fields[2:]), number
        elif titles or "{i" in line:  # Before the first row it may be a title.
            remedy = "Save the file as tab-separated text, or export the alignment again."
            raise InputError("the line has no tab", remedy, place=f"line {number}")
    if missing := [row.name for row in family.rows if row.name not in titles]:
        warn(f"there is no line for {listed(missing)}, so their introns stay as in the alignment.")
    records = []
    for row in family.rows:
        name, description, number = titles.get(row.name, (row.name, row.description, 0))
        records.append(Record(name, row.text.ljust(family.width, b"-"), number, description))
    return build_family(family.name, records, warn)


def _without_cell_quotes(field: str) -> str:
    """Spreadsheets put them around a cell that holds a comma or a quote."""
    return field[1:-1].replace('""', '"') if re.fullmatch(r'"([^"]|"")*+"', field) else field


def _descriptions(family: Family) -> Sequence[str]:
    return list(map(write_description, family.rows, voted_sites(family.rows)))
