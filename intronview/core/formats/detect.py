"""Recognising a file by its content, and reading it with the module for its format."""

import re

from intronview.core.base.compression import without_packing
from intronview.core.base.errors import InputError, Warn
from intronview.core.base.read_text import as_utf8
from intronview.core.data.family import Family
from intronview.core.data.intron_table import IntronTable
from intronview.core.data.tree import Tree
from intronview.core.formats import (
    clustal,
    fasta,
    malin,
    msf,
    newick,
    nexus,
    phylip,
    phyloxml,
    pir,
    stockholm,
)
from intronview.core.formats.annotations.sniffing import annotation_format
from intronview.core.formats.records import build_family

_ALIGNMENT_FORMATS = (stockholm, msf, clustal, phylip, pir, fasta)
_ENDINGS = re.compile(
    r"(\.(txt|fasta|fas|fa|faa|fst|afa|mfa|pep|aa|a2m|a3m|aln|ali|msa|clustal|clw|sto|sth|stk"
    r"|stockholm|phy|phylip|nex|nexus|nxs|msf|pir|aligned|marked))+$",
    re.IGNORECASE,
)
_FENCE = re.compile(rb"\s*```")
_FENCE_LINE = re.compile(rb"^[ \t]*```\w*[ \t]*$", re.MULTILINE)
_COMMENT_HEADER = re.compile(
    rb"(?:\s*+(?:;|#(?!\s*(?:nexus|stockholm)\b)).*+)*+\s*+", re.IGNORECASE
)


class UnknownFormatError(InputError):
    """The file is nothing that can be opened by itself. In a folder that is no fault."""


class AnnotationFileError(UnknownFormatError):
    """The file is a gene annotation."""


def family_name(file_name: str) -> str:
    """`OG12.aligned.fasta.gz` is OG12, and `At1g01010.1.fa` is At1g01010.1."""
    return _ENDINGS.sub("", without_packing(file_name)) or file_name


def is_named_like_an_alignment(file_name: str) -> bool:
    name = re.sub(r"(\.(txt|nex|nexus))+$", "", without_packing(file_name), flags=re.IGNORECASE)
    return family_name(name) != name


def clean_text(data: bytes, warn: Warn) -> bytes:
    try:
        data = as_utf8(data, warn)
    except InputError as error:
        raise UnknownFormatError(error.problem, error.remedy) from None
    if _FENCE.match(data):  # Copied from a chat or a web page.
        data = _FENCE_LINE.sub(b"", data)
    if not data or data.isspace():
        raise UnknownFormatError(
            "the file is empty", "Check that the program that wrote it finished."
        )
    return data


def read_content(file_name: str, data: bytes, warn: Warn) -> Family | Tree | IntronTable:
    """`data` has been through `clean_text`."""
    if data.startswith(b">") and not pir.sniff(data):  # By far the commonest.
        return build_family(family_name(file_name), fasta.read(data, warn), warn)
    if kind := annotation_format(data):
        raise AnnotationFileError(
            f"this is a gene annotation ({kind}), not an alignment",
            "Attach it to proteins with `intronview annotate`, or with File › Attach annotations.",
        )
    body = _without_comment_header(data)
    if nexus.sniff(body) and nexus.has_matrix(body):
        return build_family(family_name(file_name), nexus.read(body, warn), warn)
    if phyloxml.sniff(body) or (nexus.sniff(body) and nexus.has_tree(body)):
        return read_tree_content(body, warn)
    for module in _ALIGNMENT_FORMATS:
        if module.sniff(body):
            return build_family(family_name(file_name), module.read(body, warn), warn)
    if malin.sniff(data):
        return malin.read(data, warn)
    if newick.sniff(body):
        return newick.read(body, warn)
    if malin.resembles(body):
        raise UnknownFormatError("this is a table, but no intron table", malin.REMEDY)
    raise UnknownFormatError(
        "this is no alignment, tree or intron table in a format that intronview knows",
        "Give FASTA (each sequence under a line that starts with '>'), Clustal, Stockholm, "
        "PHYLIP, NEXUS, MSF, PIR, Newick, phyloXML or a Malin table.",
    )


def read_tree_content(data: bytes, warn: Warn) -> Tree:
    data = _without_comment_header(data)
    if data.lstrip().startswith(b">"):
        raise InputError("this is FASTA, not a tree", "Give a tree in Newick, NEXUS or phyloXML.")
    if nexus.sniff(data):
        return nexus.read_tree(data, warn)
    return phyloxml.read(data, warn) if phyloxml.sniff(data) else newick.read(data, warn)


def _without_comment_header(data: bytes) -> bytes:
    """However long it is. Its line ends stay, so that lines keep their numbers."""
    header = _COMMENT_HEADER.match(data)
    end = data.rfind(b"\n", 0, header.end() if header else 0) + 1
    return b"\n" * data.count(b"\n", 0, end) + data[end:]
