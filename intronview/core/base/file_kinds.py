"""Telling whether an output is of the same kind as the file that it would replace."""

import re
from pathlib import Path

from intronview.core.base.errors import InputError
from intronview.core.base.foreign_files import foreign_kind

_HEAD = 1 << 16
_TEXT = "other text"
_KINDS = {
    "a saved project or another database": rb"SQLite format 3\0",
    "a packed file or an office document": rb"\x1f\x8b|BZh\d1AY|\xfd7zXZ|PK\x03\x04",
    "a NEXUS file": rb"\s*(?i:#nexus)",
    "a Stockholm alignment": rb"\s*# ?STOCKHOLM",
    "an intron table": rb"(# simulated\n)?# intron table",
    "a list of names and introns": rb"# intronview: the names",
    "a gene annotation": rb"##gff-version|LOCUS  |ID   ",
    "an SVG picture": rb"\s*(<\?xml[^>]*>\s*)?(<!(?!(?i:doctype html))[^>]*>\s*)*+<svg",
}
_KINDS_AFTER_COMMENTS = {
    "a FASTA file of DNA": rb">.*\n(?i:[ACGTUN]{50})",
    "a FASTA file": rb">",
    "a Clustal alignment": rb"CLUSTAL",
    "a PHYLIP alignment": rb"\d+ +\d+ *\r?\n",
    "a Newick tree": rb"(\[&\w\] *)?\(",
    "a JSON file": rb"[{\[]\s*[\"{\[\]}]",
    "a substitution matrix": rb"([A-Z*][ \t]+){19}",
    "a gene annotation": rb"([^\t\n]*\t){3}\d+\t\d+\t[^\t\n]*\t[-+.?]\t",
    "an intron table": rb"[^\t\n]+\t[0-3?]+\r?(\n|$)",
    "a file of Jalview features": rb"\w+\t[0-9a-fA-F]{6}\r?\n",
    "a table": rb"[^\t\n]*\t",
}
_COMMENTS = re.compile(rb"(\s*+[#;].*+)*+\s*+")
_ENDINGS = {
    "a FASTA file": ".fasta",
    "a Clustal alignment": ".aln",
    "a PHYLIP alignment": ".phy",
    "a NEXUS file": ".nex",
    "a Stockholm alignment": ".sto",
    "a Newick tree": ".nwk",
    "a JSON file": ".json",
    "a table": ".tsv",
    "an SVG picture": ".svg",
    "a web page": ".html",
    "a picture": ".png",
    "a PDF document": ".pdf",
    "a saved project or another database": ".intronview",
}
"""Text of no known kind under such an ending is taken for a broken file of the ending's kind."""


class OtherKindError(InputError):
    """An output would replace a file of another kind."""


def file_kind(head: bytes) -> str:
    """A phrase such as "a Newick tree", from the start of a file."""
    head = head[:_HEAD].removeprefix(b"\xef\xbb\xbf")
    for kind, pattern in _KINDS.items():
        if re.match(pattern, head):
            return kind
    if foreign := foreign_kind(head):
        return foreign[0]
    if b"\0" in head:
        return "binary data"
    body = _COMMENTS.sub(b"", head, count=1)
    return next((k for k, start in _KINDS_AFTER_COMMENTS.items() if re.match(start, body)), _TEXT)


def protect_other_kind(path: Path, content: bytes) -> None:
    """Refuse to put this content in the place of a file of another kind."""
    if not path.is_file():
        return
    with path.open("rb") as stream:
        head = stream.read(_HEAD)
    old, new = file_kind(head), file_kind(content)
    is_broken = old in (_TEXT, "binary data") and path.suffix.lower() == _ENDINGS.get(new)
    if head.strip() and old != new and not is_broken:
        raise OtherKindError(
            f"this is {old}, and {new} would replace it",
            "Choose another name for the output, or give --overwrite.",
            source=str(path),
        )
