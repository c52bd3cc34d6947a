"""The lines of a GFF3 or GTF, sorted by transcript.

Lines may come in any order, and the file may be larger than memory. So the lines that matter go
into a temporary database, which hands them back transcript by transcript.
"""

import marshal
import re
import sqlite3
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache, partial
from itertools import groupby
from operator import itemgetter
from typing import Any, NamedTuple
from urllib.parse import unquote

from intronview.core.base.errors import InputError
from intronview.core.formats.annotations.qualifiers import Qualifier, may_declare

Facts = dict[str, str]
"""Attributes, by their keys as `_KEYS` spells them."""

_KEYS = (
    *("ID", "Parent", "Name", "Alias", "Derives_from", "Target", "Is_circular", "TCS_ID", "gene"),
    *("protein_id", "transcript_id", "gene_id", "proteinId", "transcriptId", "locus_tag"),
    *("gene_name", "wormpep", "transl_table", "partial", "start_range", "end_range", "part"),
    *("partial_mapping", "mol_type", "orig_protein_id", "orig_transcript_id", "protein_source_id"),
)
# In JGI's files `name`, unlike GFF3's `Name`, is what holds a transcript together.
_SPELLINGS = {
    **{spelled: key for key in _KEYS for spelled in (key.lower(), key.upper(), key.capitalize())},
    **{key: key for key in (*_KEYS, "name")},
}
_ATTRIBUTE = re.compile(r';\s*+(\w++)\s*[= ]\s*+"*+([^;"]*+)')
_ANY_ATTRIBUTE = re.compile(r"([^\s;=\"]+)\s*=?\s*(?:\"+([^\"]*)\"*|([^;]*))")
_EXON_OWNER = re.compile(
    r"(?:ID=([^;]*);)?Parent=([^;\"]+)|(?:gene_\w+ \"[^\"]*\"; )*transcript_id \"([^\"]+)"
)
_EXON_NUMBER = re.compile(r'exon_(?:number|id|version) "?[\w.]*"?;')
ALL_ATTRIBUTES = "*"
"""The key of the whole column, which is kept only where it may declare something."""
NAMELESS = "line"
"""With its number, the name of a CDS line that has none."""

_LINES_AT_ONCE = 20_000
_PHASES = {"0": 0, "1": 1, "2": 2}
_REMEDY = "A line needs nine columns, set off by tabs, with whole numbers in the fourth and fifth."


# The kinds of line. They are plain numbers, since an enum is slow in loops over millions of lines.
CDS, STOP, EXON, UTR, SELENOCYSTEINE, HOLDER, PROTEIN, REGION = range(8)

_TYPES = {
    CDS: r"cds|so:0000316",
    STOP: r"stop_codon|so:0000319",
    EXON: r"exon|so:0000147",
    UTR: r"((five|three)_prime_|[53]'?[-_]?)?utr[35]?",
    SELENOCYSTEINE: r"(stop_codon_redefined_as_)?selenocysteine",
    HOLDER: r".*(gene|gene_segment|transcript)|mrna(_.*)?|so:0000234|so:0000704",
    PROTEIN: r"polypeptide|protein|so:0000104",
    REGION: r"region|chromosome|(super)?contig|scaffold|plasmid|source|databank_entry",
}

_SCHEMA = """
PRAGMA journal_mode = OFF;
CREATE TABLE holders (id TEXT, line BLOB);
CREATE TABLE proteins (origin TEXT, id TEXT);
CREATE TABLE exons (id TEXT, parent TEXT);
CREATE TABLE runs (parent TEXT, lines BLOB);
"""
# MetaEuk hangs each CDS line under an exon, and the exons under the transcript.
_SORT = """
CREATE INDEX by_id ON holders (id);
CREATE INDEX by_origin ON proteins (origin);
CREATE INDEX by_parent ON runs (parent);
CREATE TABLE lifted AS SELECT exons.parent AS parent, lines, runs.rowid AS old
    FROM exons CROSS JOIN runs ON runs.parent = exons.id
    WHERE exons.id != exons.parent AND exons.id NOT IN (SELECT id FROM holders);
DELETE FROM runs WHERE rowid IN (SELECT old FROM lifted);
INSERT INTO runs SELECT parent, lines FROM lifted;
"""


class Line(NamedTuple):
    sequence_name: str
    strand: str
    start: int
    stop: int
    phase: int
    """-1 where it is not given."""
    kind: int
    facts: Facts


_as_line: Callable[[Any], Line] = partial(tuple.__new__, Line)


class SortedLines:
    def __init__(self, database: sqlite3.Connection):
        self._database = database
        database.executescript(_SCHEMA)
        self._runs: dict[str, list[tuple[Any, ...]]] = {}
        self._pending: dict[str, list[tuple[str, Any]]] = {
            table: [] for table in ("holders", "proteins", "exons", "runs")
        }
        self._has_proteins = False
        self._last_part, self._its_owners = "", _exon_owners("")
        self._declaring_genes: set[str] = set()
        self.count = 0
        """About how many transcripts there are."""
        self.regions: dict[str, Line] = {}
        """The sequences that the file says something about."""
        self.has_sequences = False

    def read(self, text: Iterable[str], report: Callable[[], None]) -> None:
        last, facts, parents = "", Facts(), list[str]()
        for number, line in enumerate(text, 1):
            if number % _LINES_AT_ONCE == 0:
                self._flush()
                report()
            fields = line.split("\t", 8)
            if len(fields) < 9:
                self.has_sequences = self.has_sequences or line.startswith(">")
                fields = line.split(None, 8)
            if len(fields) < 3 or (kind := _kind(fields[2])) is None:
                continue
            if line.lstrip('\ufeff \t"')[0:1] in "#>":
                continue
            if kind > STOP:
                (self._add_part if kind <= SELENOCYSTEINE else self._add_whole)(fields, kind)
                continue
            if len(fields) == 9 and (shared := _without_exon_number(fields[8])) != last:
                last, facts = shared, _facts(fields[8])
                parents = _parents(facts, fields[8])
                if fields[1] == "transdecoder":
                    facts["source"] = fields[1]
            if (coding := _line(fields, kind, facts)) is None:
                raise InputError("the CDS line is broken", _REMEDY, place=f"line {number}")
            for parent in parents or [f"{NAMELESS}{number}"]:
                self._runs.setdefault(parent, []).append(coding)
        self._flush()
        self._database.executescript(_SORT)

    def transcripts(self) -> Iterator[tuple[str, list[Line]]]:
        runs = self._database.execute("SELECT parent, lines FROM runs ORDER BY parent")
        for parent, group in groupby(runs, itemgetter(0)):
            yield parent, [_as_line(line) for _, run in group for line in marshal.loads(run)]

    def holders(self, name: str) -> list[Line]:
        """The lines of the transcript or gene with this ID."""
        found = self._database.execute("SELECT line FROM holders WHERE id = ?", (name,))
        return [_as_line(marshal.loads(line)) for (line,) in found]

    def gene(self, transcript: Facts, coding: Facts) -> list[Line]:
        """Of a GTF, only those gene lines are kept that may declare something."""
        if parent := transcript.get("Parent"):
            return self.holders(parent.partition(",")[0])
        name = coding.get("gene_id", "")
        return self.holders(name) if name in self._declaring_genes else []

    def proteins(self, origin: str) -> list[str]:
        """The names of the polypeptides that derive from this transcript or CDS."""
        if not self._has_proteins:
            return []
        found = self._database.execute("SELECT id FROM proteins WHERE origin = ?", (origin,))
        return [name for (name,) in found]

    def _add_part(self, fields: list[str], kind: int) -> None:
        """Of a transcript. A broken line that is no CDS costs no intron, and is passed over."""
        if line := _line(fields, kind, {}):
            if fields[8] != self._last_part:
                self._last_part, self._its_owners = fields[8], _exon_owners(fields[8])
            name, parents = self._its_owners
            for parent in parents:
                self._runs.setdefault(parent, []).append(line)
                if name and kind == EXON:
                    self._pending["exons"].append((name, parent))

    def _add_whole(self, fields: list[str], kind: int) -> None:
        """A gene, a transcript, a protein or a sequence."""
        is_gtf_gene = fields[2] == "gene" and fields[-1].startswith('gene_id "')
        if is_gtf_gene and not may_declare(fields[-1]):
            return  # Its names are repeated on its other lines.
        facts = Facts()
        if (line := _line(fields, kind, facts)) is None:
            return
        facts.update(_facts(fields[8]), type=fields[2].strip(' "').lower())
        if kind == REGION:
            is_plain = facts.get("mol_type", "genomic").startswith("genomic")
            if not is_plain or facts.keys() & {"Is_circular", "transl_table"}:
                self.regions[line[0]] = _as_line(line)
        elif kind == PROTEIN:
            self._has_proteins = True
            origins = (facts.get("Derives_from") or facts.get("Parent", "")).split(",")
            own = {facts[key] for key in ("ID", "Name", "protein_id") if key in facts}
            self._pending["proteins"] += [(o, name) for o in origins if o for name in sorted(own)]
        elif name := facts.get("ID") or facts.get("gene_id" if is_gtf_gene else "transcript_id"):
            self._pending["holders"].append((name, marshal.dumps(line)))
            if is_gtf_gene:
                self._declaring_genes.add(name)

    def _flush(self) -> None:
        self._pending["runs"] += [(key, marshal.dumps(run)) for key, run in self._runs.items()]
        self.count += len(self._runs)
        self._runs.clear()
        for table, rows in self._pending.items():
            self._database.executemany(f"INSERT INTO {table} VALUES (?, ?)", rows)
            rows.clear()


def qualifiers(column: str) -> list[Qualifier]:
    """All attributes of a line."""
    found = _ANY_ATTRIBUTE.findall(column)
    return [(key, unquote(quoted or bare).strip()) for key, quoted, bare in found]


@lru_cache(1000)
def _kind(type_: str) -> int | None:
    word = type_.strip(' "').lower()
    return next((kind for kind, types in _TYPES.items() if re.fullmatch(types, word)), None)


def _without_exon_number(column: str) -> str:
    """Apart from that, the CDS lines of a GTF's transcript are alike, and are read only once."""
    return _EXON_NUMBER.sub("", column) if "exon_" in column else column


def _facts(column: str) -> Facts:
    found = _ATTRIBUTE.findall(";" + column.lstrip('"'))
    facts = {_SPELLINGS[key]: value.strip() for key, value in found if key in _SPELLINGS}
    if "TCS_ID" in facts:
        facts.setdefault("ID", facts["TCS_ID"])
    if may_declare(column):
        facts[ALL_ATTRIBUTES] = column
    return facts


def _parents(facts: Facts, column: str) -> list[str]:
    if names := facts.get("Parent"):
        # TAIR names the protein as a second parent.
        return [name.strip() for name in names.split(",") if not name.endswith("-Protein")]
    if name := facts.get("transcript_id"):
        return [name]
    keys = ("name", "protein_id", "proteinId", "ID", "gene_id", "Name")
    bare = column.strip().strip(".")  # GFF2 has only a group's name there.
    return [name for name in (*map(facts.get, keys), bare) if name][:1]


def _exon_owners(column: str) -> tuple[str, list[str]]:
    """Its ID and its transcripts. Exons are half of a file, so the usual forms get a shortcut."""
    if usual := _EXON_OWNER.match(column):
        return usual[1] or "", list(map(str.strip, (usual[2] or usual[3]).split(",")))
    facts = _facts(column)
    return facts.get("ID", ""), _parents(facts, column)


def _position(text: str) -> int:
    """R writes 100000 as 1e+05, and spreadsheets add quotes or a decimal point."""
    number = float(text.strip('" '))
    if not number.is_integer():
        raise ValueError(text)
    return int(number)


def _line(fields: list[str], kind: int, facts: Facts) -> tuple[Any, ...] | None:
    try:
        name, _, _, first, last, _, strand, phase, _ = fields
        if first.isdecimal() and last.isdecimal():
            start, stop = int(first), int(last)
        else:
            start, stop = _position(first), _position(last)
    except ValueError:
        return None
    if start > stop:
        start, stop = stop, start
    frame = _PHASES.get(phase.strip('" ')[:1], -1)
    return name.strip('\ufeff" '), strand.strip('" '), start - 1, stop, frame, kind, facts
