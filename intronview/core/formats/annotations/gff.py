"""GFF3 and GTF, in the dialects of their main producers.

Lines may come in any order, and the file may be larger than memory. So the lines that matter go
into a temporary database, which hands them back transcript by transcript.
"""

import marshal
import re
import sqlite3
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from itertools import groupby, pairwise
from operator import itemgetter
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import unquote

from intronview.core.base.errors import InputError
from intronview.core.base.progress import Progress, part_of
from intronview.core.data.gene_model import GeneModel, joined
from intronview.core.formats.annotations.streams import open_text

_ATTRIBUTE = re.compile(
    r";\s*(ID|Parent|Name|name|Alias|gene|(?:protein|transcript|gene)_id|(?:protein|transcript)Id"
    r"|locus_tag|gene_name|wormpep|exception|transl_table)\s*[= ]\s*\"*([^;\"]*)"
)
_CODING = {"CDS": False, "cds": False, "SO:0000316": False, "stop_codon": True}
"""Whether each is the stop codon."""
_HOLDER = re.compile(r"(?i).*(gene|gene_segment|transcript)|mRNA|SO:0000234|SO:0000704")
_LINES_AT_ONCE = 20_000
_REMEDY = "A line needs nine columns, set off by tabs, with whole numbers in the fourth and fifth."

_SCHEMA = """
PRAGMA journal_mode = OFF;
CREATE TABLE holders (id TEXT, parent TEXT, facts BLOB);
CREATE TABLE runs (parent TEXT, lines BLOB);
"""
_BY_TRANSCRIPT = """
SELECT runs.parent, runs.lines, transcript.facts, gene.facts FROM runs
LEFT JOIN holders AS transcript
    ON transcript.rowid = (SELECT rowid FROM holders WHERE id = runs.parent)
LEFT JOIN holders AS gene
    ON gene.rowid = (SELECT rowid FROM holders WHERE id = transcript.parent)
ORDER BY runs.parent
"""

Facts = dict[str, str]


class _Line(NamedTuple):
    sequence_name: str
    strand: str
    start: int
    stop: int
    phase: int
    is_stop: bool
    facts: Facts


def read_models(path: Path, progress: Progress) -> Iterator[GeneModel]:
    try:
        with closing(sqlite3.connect("")) as spool:
            spool.executescript(_SCHEMA)
            with open_text(path, part_of(progress, 0, 2)) as (text, report):
                total = _spool(text, spool, report)
            spool.executescript(
                "CREATE INDEX by_id ON holders (id); CREATE INDEX by_parent ON runs (parent)"
            )
            for done, (parent, group) in enumerate(
                groupby(spool.execute(_BY_TRANSCRIPT), itemgetter(0))
            ):
                if done % 1000 == 0:
                    progress(total + done, 2 * total)
                yield from _models(parent, list(group))
    except sqlite3.OperationalError as error:
        problem = f"there is no room for temporary data ({error})"
        raise InputError(problem, "Free some space, or set TMPDIR.", source=str(path)) from None


def _spool(text: Iterable[str], spool: sqlite3.Connection, report: Callable[[], None]) -> int:
    """Returns about how many transcripts there are."""
    holders: list[tuple[str, str, bytes]] = []
    runs: dict[str, list[tuple[Any, ...]]] = {}
    kinds: dict[str, bool] = {}
    count = 0
    last = ""
    facts = Facts()
    parents = list[str]()

    def flush() -> int:
        spool.executemany("INSERT INTO holders VALUES (?, ?, ?)", holders)
        spool.executemany(
            "INSERT INTO runs VALUES (?, ?)", [(k, marshal.dumps(v)) for k, v in runs.items()]
        )
        written = len(runs)
        holders.clear()
        runs.clear()
        report()
        return written

    for number, line in enumerate(text, 1):
        if number % _LINES_AT_ONCE == 0:
            count += flush()
        fields = line.split("\t", 8)
        if len(fields) < 9:
            if line.startswith(("##FASTA", ">")):
                break
            fields = line.split(None, 8)
        if len(fields) < 3 or line.lstrip()[0:1] == "#":
            continue
        kind = fields[2].strip(' "')
        if kind in _CODING:
            if len(fields) == 9 and fields[8] != last:
                last, facts = fields[8], _facts(fields[8])
                parents = _parents(facts, fields[8])
            coding = _coding_line(fields, _CODING[kind], facts, number)
            for parent in parents or [f"line{number}"]:
                runs.setdefault(parent, []).append(coding)
        elif (
            kinds[kind] if kind in kinds else kinds.setdefault(kind, bool(_HOLDER.fullmatch(kind)))
        ):
            own = _facts(fields[8]) if len(fields) == 9 else {}
            if "ID" in own:
                holders.append(
                    (own["ID"], own.get("Parent", "").partition(",")[0], marshal.dumps(own))
                )
    count += flush()
    if not count:
        raise InputError("there are no CDS lines in it", "Give an annotation of coding sequences.")
    return count


def _facts(attributes: str) -> Facts:
    return {key: value.strip() for key, value in _ATTRIBUTE.findall(";" + attributes.lstrip('"'))}


def _parents(facts: Facts, attributes: str) -> list[str]:
    if facts.get("Parent"):
        # TAIR names the protein as a second parent.
        return [
            name.strip() for name in facts["Parent"].split(",") if not name.endswith("-Protein")
        ]
    keys = ("transcript_id", "name", "protein_id", "proteinId", "ID", "gene_id", "Name")
    bare = attributes.strip().strip(".")  # GFF2 has only a group's name there.
    return [name for name in (*map(facts.get, keys), bare) if name][:1]


def _coding_line(fields: list[str], is_stop: bool, facts: Facts, number: int) -> tuple[Any, ...]:
    try:
        name, _, _, first, last, _, strand, phase, _ = fields
        start, stop = sorted((int(first.strip('" ')), int(last.strip('" '))))
    except ValueError:
        raise InputError("the CDS line is broken", _REMEDY, place=f"line {number}") from None
    frame = "012".find(phase.strip('" ')[:1])
    return name.strip('" '), strand.strip('" '), start - 1, stop, max(frame, 0), is_stop, facts


def _models(parent: str, runs: list[tuple[Any, ...]]) -> Iterator[GeneModel]:
    lines = [_Line(*line) for run in runs for line in marshal.loads(run[1])]
    transcript, gene = (marshal.loads(facts) if facts else Facts() for facts in runs[0][2:])
    groups: dict[tuple[str, str, str], list[_Line]] = {}
    for line in lines:
        if not line.is_stop:
            groups.setdefault((_protein(line), line.sequence_name, line.strand), []).append(line)
    for key, group in groups.items():
        stops = [s for s in lines if s.is_stop and s[:2] == key[1:] and _protein(s) in ("", key[0])]
        is_fragment = any(other[0] == key[0] and other != key for other in groups)
        for coding in _alternatives(group):
            yield _model(parent, coding, stops, transcript, gene)._replace(is_fragment=is_fragment)


def _protein(line: _Line) -> str:
    return line.facts.get("protein_id") or line.facts.get("proteinId") or ""


def _alternatives(lines: list[_Line]) -> list[list[_Line]]:
    """One transcript may have several CDS, told apart by ID; but some files number each part."""
    lines = sorted(lines, key=itemgetter(2, 3))
    groups: dict[str, dict[tuple[int, int], _Line]] = {}
    by_id = any(first.stop - second.start > 20 for first, second in pairwise(lines))
    for line in lines:
        groups.setdefault(line.facts.get("ID", "") if by_id else "", {})[line.start, line.stop] = (
            line
        )
    return [list(group.values()) for group in groups.values()]


def _model(
    parent: str, lines: list[_Line], stops: list[_Line], transcript: Facts, gene: Facts
) -> GeneModel:
    strand = -1 if lines[0].strand == "-" else 1
    first = lines[::strand][0]
    parts = [(line.start, line.stop) for line in lines[::strand]]
    facts = first.facts
    stop_parts = sorted({(line.start, line.stop) for line in stops})[::strand]
    outside = [
        (a, b) for a, b in stop_parts if (a >= parts[-1][1] if strand > 0 else b <= parts[-1][0])
    ]
    problem = ""
    if any("trans-splicing" in source.get("exception", "") for source in (facts, transcript, gene)):
        problem = "it is trans-spliced"
    elif first.strand not in ("+", "-") and len(parts) > 1:
        problem = "its strand is not given"
    code = facts.get("transl_table", "")
    return GeneModel(
        _names(facts, "protein_id proteinId Name ID wormpep")
        + _names(transcript, "protein_id proteinId"),
        (unquote(parent), *_names(transcript, "Name transcript_id Alias")),
        _names(facts, "gene_id locus_tag gene gene_name")
        + _names(transcript, "Parent locus_tag")
        + _names(gene, "Name gene_id locus_tag Alias"),
        first.sequence_name,
        strand,
        joined(parts, strand, outside) if outside else parts,
        first.phase,
        True if stop_parts else None,
        problem,
        genetic_code=int(code) if code.isdecimal() and len(code) < 3 else None,
    )


def _names(facts: Facts, keys: str) -> tuple[str, ...]:
    return tuple(
        unquote(name) for key in keys.split() for name in facts.get(key, "").split(",") if name
    )
