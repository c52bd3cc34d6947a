"""Telling the annotation formats apart by their first lines."""

import re

_POSITION = rb'"?\d+(?:\.\d+)?(?:[eE]\+?\d+)?"?\t'
_FEATURE = re.compile(
    rb"^[^#>\n][^\t\n]*\t[^\t\n]*\t[^\t\n]+\t" + 2 * _POSITION + rb'[^\t\n]*\t"?[-+.?]"?\t',
    re.MULTILINE,
)
_SPACED_FEATURE = re.compile(
    rb"^[^#>\s]\S* +\S+ +\S+ +\d+ +\d+ +\S+ +[-+.?] +[012.] ", re.MULTILINE
)
_COMMENTS = re.compile(rb"(?:\s*+#[^\n]*+)*+\s*+")
_HEAD = 1 << 15
_GENBANK = re.compile(rb"^LOCUS {2,}\S", re.MULTILINE)
_EMBL = re.compile(rb"^(ID   \S.*\n(?s:.*?)^(XX|FH|FT)|FT   \S+ +\S*\d)", re.MULTILINE)


def annotation_format(data: bytes) -> str | None:
    comments = _COMMENTS.match(data)
    start = comments.end() if comments else 0
    head = data[start : start + _HEAD]
    if head.startswith(b">"):
        return None
    if (
        b"##gff-version" in data[: start + _HEAD]
        or _FEATURE.search(head)
        or _SPACED_FEATURE.search(head)
    ):
        return "GFF"
    return "GenBank" if _GENBANK.search(head) else "EMBL" if _EMBL.search(head) else None
