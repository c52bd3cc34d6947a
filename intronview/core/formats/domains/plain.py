"""A plain table of domains: protein, first residue, last residue, and the domain's name."""

from collections.abc import Iterator, Sequence

from intronview.core.base.errors import InputError
from intronview.core.formats.domains.hit import Hit, ends
from intronview.core.formats.loose_table import Line, position, titled_columns

COLUMNS = 4
LAYOUT = "Give a line for each domain: protein, first residue, last residue, name."

_MOST_CELLS = 7
"""A name with spaces in it may count as several. An annotation has more."""
_TITLES = (
    r"(domain)?(start|first|from|begin)(residue|pos(ition)?|aa)?",
    r"(domain)?(end|last|to|stop)(residue|pos(ition)?|aa)?",
    r"(domain|motif|feature|pfam)(name|type|id)?",
    r"(row|gene|protein|seq(uence)?|transcript|query)(id|name)?|id|name",
    r"name|label|type|description",
)


def _header(line: Line) -> list[int] | None:
    """The columns of the protein, the two ends and the name."""
    first, last, name, protein, other = titled_columns(line.cells, _TITLES)
    if first is None or last is None:
        return None
    name = other if name is None else name
    spare = [
        i for i, cell in enumerate(line.cells) if cell and i not in (first, last, name, protein)
    ]
    chosen = [spare.pop(0) if at is None and spare else at for at in (protein, first, last, name)]
    return None if None in chosen else [at for at in chosen if at is not None]


def _guessed(line: Line) -> list[int] | None:
    """The name comes after the two numbers, or before them."""
    shape = "".join("w" if position(cell) is None else "n" for cell in line.cells[1:4])
    return {"nnw": [0, 1, 2, 3], "nnn": [0, 1, 2, 3], "wnn": [0, 2, 3, 1]}.get(shape)


def _is_plainly_a_domain(line: Line) -> bool:
    columns = _guessed(line)
    if columns is None or len(line.cells) > _MOST_CELLS:
        return False
    return any(map(str.isalpha, line.cells[columns[3]]))


def recognises(lines: Sequence[Line]) -> bool:
    """Strictly, for a file that may be anything."""
    body = [line for line in lines if not line.is_comment]
    fitting = sum(map(_is_plainly_a_domain, body))
    return any(map(_header, lines[:10])) or 2 * fitting > len(body)


def read(lines: Sequence[Line]) -> Iterator[Hit]:
    header = next((line for line in lines if _header(line)), None)
    body = [line for line in lines if not line.is_comment]
    start = header or next((line for line in body if _guessed(line)), None)
    if start is None:
        raise InputError("there are no domains in it", LAYOUT)
    columns = _header(start) or _guessed(start) or []
    for line in body:
        is_note = sum(map(bool, line.cells)) < 2 or not any(map(position, line.cells))
        if line.number < start.number or is_note:
            continue
        # R numbers its lines, in a column without a title.
        numbered = header and len(line.cells) == len(header.cells) + 1 and line.cells[0].isdigit()
        cells = line.cells[bool(numbered) :]
        if len(cells) <= max(columns) or not all(cells[column] for column in columns):
            raise InputError(f"'{line.text.strip()[:50]}' lacks columns", LAYOUT, place=line.place)
        protein, first, last, name = (cells[column] for column in columns)
        is_spaced = cells == line.text.split() and "\t" not in line.text
        if is_spaced and columns[3] == (len(header.cells) if header else COLUMNS) - 1:
            name = " ".join(cells[columns[3] :])
        yield Hit(protein.lstrip(">"), *ends(line, first, last), name)
