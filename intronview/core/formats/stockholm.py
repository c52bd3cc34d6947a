"""Stockholm. A row's description, with its tags, is its `#=GS … DE` line."""

from collections.abc import Sequence

from intronview.core.base.errors import InputError, Warn
from intronview.core.formats.interleaved import Piece, aligned_lines, first_lines, join_blocks
from intronview.core.formats.records import Record


def _is_header(line: str) -> bool:
    return line.upper().replace(" ", "").startswith("#STOCKHOLM")


def sniff(data: bytes) -> bool:
    return any(map(_is_header, first_lines(data)))


def read(data: bytes, warn: Warn) -> list[Record]:
    lines = data.decode().split("\n")
    start = next(number for number, line in enumerate(lines) if _is_header(line.strip()))
    pieces: list[Piece] = []
    descriptions: dict[str, str] = {}
    remarks = 0
    for number, line in enumerate(lines[start:], start + 1):
        words = line.split(None, 3)
        if words[:1] == ["//"]:
            if any(map(_is_header, lines[number:])):
                warn("of its several alignments, the first is used.")
            break
        if words[:1] == ["#=GS"] and len(words) == 4 and words[2] == "DE":
            descriptions[words[1]] = f"{descriptions.get(words[1], '')} {words[3].strip()}".strip()
        if words and words[0].startswith("#"):
            remarks += 1
        elif words:
            pieces.append(Piece(number, line, remarks))
    else:
        remedy = "Check that the file is complete; if it is, add that line."
        raise InputError("the alignment does not end with //", remedy, place=f"line {len(lines)}")
    return [
        row._replace(description=descriptions.get(row.title, "")) for row in join_blocks(pieces)
    ]


def write(names: Sequence[str], texts: Sequence[bytes], descriptions: Sequence[str]) -> bytes:
    described = "".join(
        f"#=GS {name} DE {text}\n" for name, text in zip(names, descriptions, strict=True) if text
    )
    return f"# STOCKHOLM 1.0\n{described}\n{aligned_lines(names, texts)}//\n".encode()
