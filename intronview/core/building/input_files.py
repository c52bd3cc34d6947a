"""Finding the files of a study, and telling by their first lines what each holds."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple
from urllib.parse import unquote

from intronview.core.base.compression import is_litter, reading
from intronview.core.base.errors import InputError
from intronview.core.base.progress import Progress
from intronview.core.building.file_names import reported_organism, stem
from intronview.core.formats import newick, nexus, phyloxml
from intronview.core.formats.annotations.sniffing import annotation_format
from intronview.core.formats.annotations.streams import open_text, read_head
from intronview.core.formats.groups.detect import groups_format, results_in

ANNOTATION, GENOME, PROTEOME = OF_A_SPECIES = ("annotation", "genome", "proteome")
GROUPS, TREE, ALIGNMENT, OTHER, UNREADABLE = "groups", "tree", "alignment", "other", "unreadable"

FATES_FILE = "groups.tsv"
"""In a folder of built families."""

_LOOKS = {
    ANNOTATION: "an annotation",
    GENOME: "DNA",
    PROTEOME: "proteins",
    GROUPS: "ortholog groups",
    TREE: "a tree",
}
_BARREN = "features, but no coding genes"
_SAMPLE = 1 << 20
"""Characters of an annotation in which its names are looked for."""
_LEAST_SHARE_OF_BASES = 0.9
_ENOUGH_RECORDS = 5
_ORGANISM = re.compile(r"^(?: {2}ORGANISM +|OS {3}|#!?organism[: ]+)([^\n(]+)", re.MULTILINE)
_ORGANISM_IN_TITLE = re.compile(
    r"\[organism=([^]]+)\]|\[([A-Z][a-z]+ [a-z][^]=:]+)\]\s*$|\bOS=(.+?) [A-Z]{2}="
    r"|/organism=(\"[^\"]+\"|\S+)"
)
_RECORD_NAME = re.compile(r"^(?:LOCUS|VERSION|ACCESSION|ID|AC) +([^\s;]+)", re.MULTILINE)
_NAME = re.compile(r"[^\s;=,\"':|]+")
_TRANSCRIPTS = re.compile(r"(?i)(^|[._-])(cds|cdna|(m|nc)?rna|transcripts?)([._-]|$)")
_TRANSCRIPT_TITLE = re.compile(r"_(cds|mrna)_|^\S+ (cds|cdna|ncrna) |, mRNA$")
_NO_GENES = re.compile(r"(?i)(^|[._-])(hints|repeats?|repeatmasked_assembly\S*)$")


class Contents(NamedTuple):
    kind: str
    detail: str = ""
    """The format, or why the file is of no use."""
    organism: str = ""
    sequence_names: frozenset[str] = frozenset()
    """The first ones: those that an annotation is on, or the titles of a FASTA file."""
    gene_names: frozenset[str] = frozenset()
    """Any word that may be the name of one of an annotation's first genes."""
    is_tagged: bool = False

    @property
    def is_barren(self) -> bool:
        return self.detail == _BARREN

    @property
    def summary(self) -> str:
        if self.kind in (*OF_A_SPECIES, GROUPS, TREE):
            return f"it looks like {_LOOKS[self.kind]}"
        return self.detail.removesuffix(".")


def list_files(paths: Iterable[Path], without: Path | None = None) -> list[Path]:
    """Of the folders of orthology programs, only the results. `without` is passed over."""
    seen = {without.resolve()} if without else set()

    def walk(path: Path, is_given: bool) -> Iterator[Path]:
        if (real := path.resolve()) in seen and not is_given:
            return
        seen.add(real)
        if not path.is_dir():
            yield path
        elif results := results_in(path):
            yield from results
        elif is_given or not _is_built(path):
            with reading(path):
                inside = sorted(path.iterdir())
            for each in inside:
                if not is_litter(Path(each.name)):
                    yield from walk(each, False)

    given = [path.absolute() for path in paths]
    for path in given:
        with reading(path):
            path.stat()
    return list(dict.fromkeys(file for path in given for file in walk(path, True)))


def _is_built(folder: Path) -> bool:
    """Earlier results must not be read back as input."""
    try:
        return read_head(folder / FATES_FILE).startswith(b"group\tstatus\t")
    except InputError:
        return False


def identify(path: Path) -> Contents:
    if path.exists() and not path.is_file():
        return Contents(UNREADABLE, "a pipe cannot be read twice. Give a file.")
    try:
        head = read_head(path)
        text = head.decode()
        if kind := annotation_format(head):
            return _annotation(path, kind)
    except InputError as error:
        return Contents(UNREADABLE, f"{error.problem}. {error.remedy}".strip())
    if re.match(r"(\s*[;#].*\n)*\s*>", text):
        return _fasta(path, text)
    if program := groups_format(text):
        counts = re.search(r"GeneCount|UnassignedGenes", path.name)
        return Contents(OTHER, "not the groups themselves") if counts else Contents(GROUPS, program)
    if phyloxml.sniff(head) or newick.sniff(head) or (nexus.sniff(head) and nexus.has_tree(head)):
        return Contents(TREE)
    return Contents(OTHER, "no annotation, sequences, groups or tree" if text.strip() else "empty")


def _annotation(path: Path, kind: str) -> Contents:
    with open_text(path) as (stream, _):
        text = stream.read(_SAMPLE)
    if kind == "GFF":
        features = text.partition("\n##FASTA")[0].splitlines()
        lines = [line.split(None, 3) for line in features if not line.startswith("#")]
        names = {unquote(line[0]) for line in lines if len(line) > 3}
        has_cds = any(len(line) > 3 and line[2].casefold() == "cds" for line in lines)
        is_whole = len(text) < _SAMPLE and "cds" not in text.casefold()
        if not has_cds and (is_whole or _NO_GENES.search(stem(path.name))):
            return Contents(OTHER, _BARREN)
    else:
        names = set(_RECORD_NAME.findall(text))
    stated = {" ".join(name.split()).strip(".") for name in _ORGANISM.findall(text)} - {""}
    organism = stated.pop() if len(stated) == 1 else reported_organism(path)
    return Contents(ANNOTATION, kind, organism, frozenset(names), frozenset(_NAME.findall(text)))


def _fasta(path: Path, text: str) -> Contents:
    records = [record.partition("\n") for record in re.split(r"(?m)^\s*>", text)[1:]]
    titles = [title.strip() for title, _, _ in records]
    sequences = ["".join(lines.split()).upper() for _, _, lines in records]
    letters = "".join(sequences)
    names = frozenset(title.split()[0] for title in titles if title)
    if not letters:
        return Contents(OTHER, "FASTA without sequences")
    if sum(map(letters.count, "ACGTUNX-")) >= _LEAST_SHARE_OF_BASES * len(letters):
        starts = sum(sequence.startswith("ATG") for sequence in sequences)
        if (
            (len(titles) > 1 and _TRANSCRIPTS.search(stem(path.name)))
            or _TRANSCRIPT_TITLE.search(titles[0])
            or (starts >= _ENOUGH_RECORDS and 2 * starts > len(sequences))
        ):
            return Contents(OTHER, "transcripts or coding sequences, which are not needed")
        return Contents(GENOME, titles[0], reported_organism(path), names)
    found = filter(None, map(_ORGANISM_IN_TITLE.search, titles))
    organisms = Counter(next(filter(None, match.groups())).strip('"') for match in found)
    organism, count = organisms.most_common(1)[0] if organisms else ("", 0)
    if 2 * sum("-" in sequence for sequence in sequences) > len(sequences) > 1 or (
        len(organisms) > 1 and 2 * count <= organisms.total()
    ):
        return Contents(ALIGNMENT, "a family, and no proteome")
    organism = organism if 2 * count > len(titles) else reported_organism(path)
    return Contents(PROTEOME, "", organism, names, is_tagged="{i " in text)


def fasta_names(path: Path, progress: Progress) -> set[str]:
    """All of them, also cut at `|` and `:`. This reads the whole file."""
    names: set[str] = set()
    with open_text(path, progress) as (stream, report):
        while piece := stream.read(_SAMPLE) + stream.readline():
            report()
            for title in re.findall(r">(\S+)", piece):
                names.update([title, *_NAME.findall(title)])
    return names
