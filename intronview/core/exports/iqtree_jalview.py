"""Files for IQ-TREE and Jalview."""

import re
from collections import Counter

from intronview.core.base.atomic_write import Files
from intronview.core.base.errors import InputError
from intronview.core.data.coordinates import (
    phase_of,
    residue_of,
)
from intronview.core.data.family import Family
from intronview.core.data.intron_table import IntronTable
from intronview.core.data.settings import BLOCKS
from intronview.core.exports.cleaning import clean
from intronview.core.figures.palette import LIGHT
from intronview.core.formats import fasta, phylip
from intronview.core.formats.interleaved import plain_names
from intronview.core.formats.name_ranges import first_residue_number, without_range
from intronview.core.project.project import Project
from intronview.core.sites.intron_sites import species_rows
from intronview.core.sites.wording import keep_more

_BINARY = bytes.maketrans(b"23", b"11")


def supermatrix_files(project: Project) -> Files:
    """A species has gaps where a family has no row for it, or several."""
    parts: dict[str, list[bytes]] = {name: [] for name in project.species}
    spans, width = {}, 0
    for whole in project.families:
        family = (
            clean(whole, project.settings, blocks_only=True).family if whole.in_analysis else None
        )
        if family is not None and family.width:
            rows = species_rows(family)
            for name, texts in parts.items():
                text = family.rows[rows[name][0]].text if len(rows.get(name, ())) == 1 else b""
                texts.append(text.upper().ljust(family.width, b"-"))
            spans[family.name] = f"{width + 1}-{width + family.width}"
            width += family.width
    joined = {name: text for name, texts in parts.items() if (text := b"".join(texts)).strip(b"-")}
    if not joined:
        raise InputError("there are no blocks to join", "Lower α, or allow gaps in blocks.")
    names = plain_names(re.sub(r"\W", "_", name, flags=re.ASCII) for name in spans)
    sets = "".join(
        f"\tcharset {name} = {span};\n" for name, span in zip(names, spans.values(), strict=True)
    )
    return {
        "supermatrix.phy": lambda: phylip.write(plain_names(joined), list(joined.values())),
        "partitions.nex": f"#NEXUS\nbegin sets;\n{sets}end;\n".encode,
    }


def binary_matrix(table: IntronTable, evidence: str = BLOCKS) -> bytes:
    texts = [symbols.tobytes().translate(_BINARY) for symbols in table.symbols]
    if not table.site_count:
        raise InputError("there are no kept sites to write", keep_more(evidence))
    return phylip.write(plain_names(table.species), texts)


def jalview_features(family: Family) -> bytes:
    """A phase-0 intron covers the residues on both sides of it."""
    lines = [f"intron_phase_{phase}\t{hue[1:]}" for phase, hue in enumerate(LIGHT.phases)]
    rows = family.included_rows
    # Jalview ends a name at its first space, and takes a range off it to number the residues.
    known_as = [without_range(name.split()[0]) for name in fasta.written_names(rows)]
    namesakes = Counter(name.casefold() for name in known_as)
    for index, (row, name) in enumerate(zip(rows, known_as, strict=True)):
        which = f"{name}\t-1" if namesakes[name.casefold()] == 1 else f"ID_NOT_SPECIFIED\t{index}"
        shift = first_residue_number(row.name) - 1
        for offset in row.introns or ():
            residue, phase = residue_of(offset), phase_of(offset)
            first = shift + max(residue + (phase > 0), 1)
            last = shift + min(residue + 1, row.residue_count)
            what = f"intron at offset {offset}"
            if row.is_corrected(offset):
                what += ", corrected by hand"
            if row.is_unknown_at(offset):
                what += ", marked as unknown"
            lines.append(f"{what}\t{which}\t{first}\t{last}\tintron_phase_{phase}")
    return ("\n".join(lines) + "\n").encode()
