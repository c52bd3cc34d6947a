"""The full_table.tsv of BUSCO and of compleasm. Each run is of one species."""

import re
from pathlib import Path

from intronview.core.base.errors import InputError
from intronview.core.formats.groups.table import Groups, Locus, Member, find_table, title_key

PROGRAM, COMPLEASM = "BUSCO", "compleasm"

_WHOLE = ("complete", "single", "duplicated")
_NOT_WHOLE = ("missing", "fragmented", "interspaced", "incomplete", "retrocopy")
_LINEAGE = re.compile(r"(run_)?[a-z_]+?_odb[\d.]+")
_TOOL_WORDS = re.compile(
    r"(?i)(?:^|[._-])(?:busco(?:_format)?|compleasm|full_table|run|out(?:put)?|results?|tsv|csv|txt"
    r"|gz|[a-z]+_odb\d+|auto_lineage)(?=$|[._-])"
)
_WITH_RANGE = re.compile(r":\d+-\d+(\|[-+])?$")
_MODELS = ("miniprot_output.gff*", "busco_sequences/[sm]*_copy_busco_sequences/*.gff*")


def _is_header(keys: list[str]) -> bool:
    return {"status", "sequence"} <= set(keys) and not {"buscoid", "gene"}.isdisjoint(keys)


def sniff(text: str) -> bool:
    return find_table(text, _is_header) is not None


def read(text: str, path: Path) -> Groups:
    """Only whole genes count: a fragment may be one of several copies."""
    table = find_table(text, _is_header)
    assert table is not None
    keys = list(map(title_key, table.header))
    names: dict[str, None] = {}
    members = []
    for number, cells in table.lines:
        facts = dict(zip(keys, cells, strict=False))
        group = facts.get("buscoid") or facts.get("gene", "")
        names[group] = None
        status = facts.get("status", "").casefold()
        if status in _WHOLE and group and facts.get("sequence"):
            members.append(_member(group, facts, number))
        elif status not in _NOT_WHOLE:
            raise InputError(
                f"{group or 'this gene'} has no known status, or no sequence",
                "Give the table as it was written.",
                place=f"line {number}",
            )
    if not names:
        raise InputError("there are no genes in it", "Check that the run finished.")
    column = _column(path)
    models = [file for pattern in _MODELS for file in sorted(path.parent.glob(pattern))]
    return Groups(
        PROGRAM if "buscoid" in keys else COMPLEASM,
        list(names),
        {column: list(dict.fromkeys(members))},
        {column: models} if models and any(member.locus for member in members) else {},
    )


def _member(group: str, facts: dict[str, str], number: int) -> Member:
    sequence = facts["sequence"]
    ends = [facts.get(f"gene{end}", facts.get(end, "-")) for end in ("start", "end")]
    if set(ends) <= {"-", ""}:  # Proteins were searched.
        return Member(group, sequence)
    digits = [re.sub(r"\.0$|[,\s]", "", end) for end in ends]
    if not all(map(str.isdecimal, digits)):
        raise InputError(
            f"{' to '.join(ends)} is no place on a sequence",
            "Give the table as it was written.",
            place=f"line {number}",
        )
    start, stop = sorted(map(int, digits))
    sequence = _WITH_RANGE.sub("", sequence)
    strand = {"+": 1, "-": -1}.get(facts.get("strand", ""), 0)
    locus = Locus(sequence, start, stop, strand)
    return Member(group, f"{sequence}:{start}-{stop}", locus, facts.get("bestgene", ""))


def _column(path: Path) -> str:
    """The table does not say whose it is: its name does, or that of the nearest folder."""
    for name in reversed(path.absolute().parts):
        if not _LINEAGE.fullmatch(name) and (rest := _TOOL_WORDS.sub("", name).strip("._-")):
            return rest
    return path.name


def results_in(folder: Path) -> list[Path]:
    """The tables, if this is the folder of a run or of one lineage in it; otherwise nothing."""
    if _LINEAGE.fullmatch(folder.name):
        return sorted(folder.glob("full_table*.tsv*"))[:1]
    if not any(folder.glob("short_summary*")) and not (folder / "summary.txt").is_file():
        return []
    lineages = (path for path in sorted(folder.iterdir()) if _LINEAGE.fullmatch(path.name))
    return [table for lineage in lineages for table in results_in(lineage)]


def joined(runs: list[Groups]) -> Groups:
    """The runs of the lineage that most species have; of several, the one with most genes."""
    lineages: list[tuple[set[str], list[Groups]]] = []
    for run in runs:
        same = next((each for each in lineages if not each[0].isdisjoint(run.names)), None)
        if same is None:
            lineages.append(same := (set(), []))
        same[0].update(run.names)
        same[1].append(run)
    names, chosen = max(lineages, key=lambda each: (len(each[1]), len(each[0])))
    columns: dict[str, list[Member]] = {}
    for run in chosen:
        for title, members in run.columns.items():
            if columns.setdefault(title, list(members)) != members:
                raise InputError(
                    f"two different runs are called {title}",
                    "Name the folder of each run after its species.",
                )
    if others := sorted({title for run in runs for title in run.columns} - columns.keys()):
        raise InputError(
            f"{others[0]} was searched with another lineage than {next(iter(columns))}",
            "Use one lineage for all species.",
        )
    return Groups(
        " and ".join(sorted({run.program for run in chosen})),
        sorted(names),
        columns,
        {title: files for run in chosen for title, files in run.gene_models.items()},
    )
