"""Naming the files that people give by mistake, and saying what to give instead."""

import re
from collections.abc import Collection

from intronview.core.base.errors import InputError

_UNPACK = "Unpack it{}, or pack it with gzip, bzip2, xz or zip instead."
_AS_TEXT = "Save it as plain text from the program that made it."
_SHEET = "Save the sheet as tab-separated text."
_DOWNLOAD = "Download the file itself."
_SOURCE = "Give the text file that it was made from."
_NOT_READS = "Give sequences or gene models, as text."

_SIGNATURES = (
    (rb"\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18", "packed by zstd", _UNPACK.format(" (unzstd)")),
    (rb"\x04\x22\x4d\x18", "packed by lz4", _UNPACK.format(" (unlz4)")),
    (rb"\x1f\x9d", "packed by Unix compress", _UNPACK.format(" (gunzip)")),
    (rb"LZIP\x01", "packed by lzip", _UNPACK.format(" (lzip -d)")),
    (rb"7z\xbc\xaf\x27\x1c", "a 7-Zip archive", _UNPACK.format("")),
    (rb"Rar!\x1a\x07", "a RAR archive", _UNPACK.format("")),
    (rb"\xd0\xcf\x11\xe0", "an Excel spreadsheet or a Word document (.xls, .doc)", _AS_TEXT),
    (rb"\{\\rtf", "a rich-text document (RTF)", _AS_TEXT),
    (rb"%PDF-", "a PDF document", _SOURCE),
    (rb"\x89PNG\r\n|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*", "a picture", _SOURCE),
    (rb"BAM\x01", "a BAM file of aligned reads", _NOT_READS),
    (
        rb"CRAM[\x01-\x04]",
        "a CRAM file of aligned reads",
        _NOT_READS,
    ),
    (rb"@.+\n[ACGTN]+\r?\n\+", "a FASTQ file of reads", _NOT_READS),
    (rb"@HD\tVN:|@SQ\tSN:", "a SAM file of aligned reads", _NOT_READS),
    (rb"\x43\x27\x41\x1a|\x1a\x41\x27\x43", "a 2bit genome", "Convert it with twoBitToFa."),
    (rb"\xeb\xf2\x89\x87", "a bigBed file", _SOURCE),
    (rb"\x26\xfc\x8f\x88", "a bigWig file", _SOURCE),
    (rb"(TBI|CSI|BAI)\x01", "an index of another file", "Give the file that it belongs to."),
    (rb"ABIF\0", "a sequencing trace (.ab1)", "Export its sequence as FASTA."),
    (rb"\t\0\0\0\x0eSnapGene", "a SnapGene file", "Export it as GenBank or FASTA."),
    (rb"\x89HDF\r\n", "an HDF5 file", _AS_TEXT),
    (rb"RD[AX][23]\n|X\n\0\0\0[\x02\x03]", "a file of R objects", _AS_TEXT),
    (
        rb"SQLite format 3\0",
        "a saved project or another SQLite database",
        "Open a project by itself, and not packed.",
    ),
    (rb"(?i:\s*<(!doctype html|html[\s>]))", "a web page", _DOWNLOAD),
    (rb"version https://git-lfs", "a Git LFS pointer to a file", "Fetch it with `git lfs pull`."),
)
_KNOWN = re.compile(b"|".join(b"(?P<k%d>%b)" % (n, s[0]) for n, s in enumerate(_SIGNATURES)))
_ZIPPED_DOCUMENTS = (
    ("xl/workbook.xml", "an Excel spreadsheet", _SHEET),
    ("xl/workbook.bin", "an Excel spreadsheet", _SHEET),
    ("word/document.xml", "a Word document", _AS_TEXT),
    ("ppt/presentation.xml", "a PowerPoint presentation", _SOURCE),
    ("META-INF/manifest.xml", "a LibreOffice spreadsheet or document", _AS_TEXT),
    ("Index/Document.iwa", "a Numbers spreadsheet or a Pages document", _AS_TEXT),
)


class ForeignFileError(InputError):
    """The file is of a kind that no reader takes. In a folder that is no fault."""


def refuse_foreign(head: bytes) -> None:
    """`head` is the start of a file."""
    if found := foreign_kind(head):
        raise ForeignFileError(f"this is {found[0]}, which intronview cannot read here", found[1])


def foreign_kind(head: bytes) -> tuple[str, str] | None:
    """What the file is, and what to do about it."""
    found = _KNOWN.match(head)
    return found and _SIGNATURES[int((found.lastgroup or "")[1:])][1:]


def refuse_zipped_document(member_names: Collection[str]) -> None:
    """Office programs save their documents as zip archives."""
    for member, what, remedy in _ZIPPED_DOCUMENTS:
        if member in member_names:
            raise ForeignFileError(f"this is {what}, which intronview cannot read", remedy)
