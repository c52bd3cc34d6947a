"""What the name of a file says about its species, in the habits of the main genome databases."""

import json
import os
import re
from contextlib import suppress
from pathlib import Path

from intronview.core.base.compression import without_packing

_ASSEMBLY = re.compile(r"GC[AF]_\d{9}\.\d+")
_ACCESSION = re.compile(r"[A-Z]{1,6}_?[A-Z]{0,6}\d{5,}(\.\d+)?")
_ENSEMBL = re.compile(
    r"([A-Z][a-z]+(?:_[a-z0-9]+)+)\.[^.]+\.(?:.*\.)?(?:\d+|dna(?:_[sr]m)?|pep|cds|cdna|ncrna)(\.|$)"
)
_PHYTOZOME = re.compile(r"([A-Z][a-z]{3,}[A-Za-z0-9_]*?)_\d{2,3}_[A-Za-z0-9]")
_ENDING = re.compile(
    r"(?i)\.(gff[23]?|gtf|gb|gbk|gbff|gbf|genbank|gp|gpff|embl|dat|fa|fas|fasta|fna|faa|fsa|txt)$"
)
_KIND_WORD = re.compile(
    r"(?i)(?:^|[._ -]+)(?:genom(?:e|es|ic)|assembly|dna|sequences?|scaffolds|contigs|toplevel"
    r"|(?:soft|hard|un)?masked|prot|proteins?|proteomes?|pep|peptides?|aa|translations?|cds|cdna"
    r"|m?rna|transcripts?|from|genes?|exons|models|annotations?|annotated(?:proteins)?|gff3?|gtf"
    r"|fasta|genbank|all|longest|primary(?:transcriptonly)?|final|braker\d?|augustus|hints|maker"
    r"|data|(?:chr|chromosome|chunk|part)[._ -]?(?:\d+[a-z]?|[ivxyzw]+|mt?))$"
)
_NCBI_REPORT = "assembly_data_report.jsonl"


def absolute(path: Path) -> Path:
    """Without `..`, and with links left alone: their names are what tells the species."""
    return Path(os.path.normpath(path.absolute()))


def stem(file_name: str) -> str:
    return _ENDING.sub("", without_packing(file_name))


def species_part(file_name: str) -> str:
    """What is left without the words for the kind of file. It is empty for `genomic.gff`.

    >>> [species_part(name) for name in ("Mus_musculus.GRCm39.pep.all.fa.gz", "vivax_protein.faa")]
    ['Mus_musculus', 'vivax']
    """
    if assembly := _ASSEMBLY.search(file_name):
        return assembly[0]
    name = stem(file_name)
    if found := _ENSEMBL.match(name) or _PHYTOZOME.match(name):
        return found[1]
    while (shorter := _KIND_WORD.sub("", name)) != name:
        name = shorter
    return name


def folder_label(path: Path) -> str:
    """That of the nearest folder whose name says anything."""
    return next(filter(None, (species_part(folder.name) for folder in path.parents)), "")


def label_of(path: Path) -> str:
    return species_part(path.name) or folder_label(path)


def is_assembly(label: str) -> bool:
    return _ASSEMBLY.fullmatch(label) is not None


def is_accession(label: str) -> bool:
    return _ACCESSION.fullmatch(label) is not None


def reported_organism(path: Path) -> str:
    """NCBI Datasets names its folders after assemblies, and lists their organisms beside them."""
    with suppress(OSError, ValueError, LookupError, TypeError):
        for line in (path.parent.parent / _NCBI_REPORT).read_bytes().splitlines():
            if (report := json.loads(line))["accession"] == path.parent.name:
                return str(report["organism"]["organismName"])
    return ""
