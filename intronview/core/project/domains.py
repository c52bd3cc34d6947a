"""Giving the rows of a project their domains and their groups, from files."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from intronview.core.base import checks
from intronview.core.base.errors import InputError, Warn, located, prefixed, python_warning
from intronview.core.base.phrases import counted, listed
from intronview.core.base.read_text import as_path, decode, read_bytes
from intronview.core.data.domain import Domain
from intronview.core.data.family import Family
from intronview.core.data.name_matching import Rule, describe_rules
from intronview.core.data.steps import Step
from intronview.core.data.steps.labelling import AttachDomains, AttachGroups, RemoveDomains
from intronview.core.formats.domains.detect import read_hits
from intronview.core.formats.domains.hit import Hit
from intronview.core.formats.row_groups import read_row_groups
from intronview.core.project.project import Project
from intronview.core.project.row_finder import Place, RowFinder

MOST_OVERLAP = 0.3
"""Hits that share more of the shorter one describe the same part of the protein."""


def add_domains(project: Project, path: str | Path, warn: Warn = python_warning) -> Project:
    """Give rows their protein domains.

    Of overlapping hits the best is kept. Earlier domains stay, unless a new one overlaps them.

    Args:
        project: Its rows are matched to the file's proteins by name.
        path: InterProScan's TSV, NCBI CD-Search's table of hits, HMMER's domtblout, or a table
            of protein, first residue, last residue and name, counted from 1.
        warn: Told of the proteins that fit no row.

    >>> _ = Path("domains.tsv").write_text("Hsap\\t5\\t40\\tkinase\\n")
    >>> add_domains(example_project(), "domains.tsv").families[0].domains[0][:4]
    ('Hsap', 5, 40, 'kinase')
    """
    checks.instance(project, Project, "the project")
    path = as_path(path, "the path of the domains")
    warn, finder = prefixed(warn, path), RowFinder(project.families)
    by_protein: dict[str, list[Hit]] = {}
    with located(path):
        program, hits = read_hits(decode(read_bytes(path), warn), finder.knows, warn)
        for hit in hits:
            by_protein.setdefault(hit.protein, []).append(hit)
        if not hits:
            raise InputError("there are no domains in it", "Check that the search found some.")
        found: dict[int, dict[str, list[Domain]]] = {}
        misfits = []
        for (index, name), protein in _assigned(project, finder, list(by_protein), warn).items():
            family, own = project.families[index], by_protein[protein]
            if why := _misfit(own, family.rows[family.row_index(name)].residue_count):
                misfits.append(f"{name} ({why})")
            else:
                domains = [Domain(name, *hit[1:5]) for hit in best_hits(own)]
                found.setdefault(index, {})[name] = domains
        if misfits:
            problem = f"the domains do not fit the proteins of {listed(misfits, 3)}"
            if not found:
                raise InputError(problem, "Search with these very proteins, and count in residues.")
            warn(f"{problem}, and are left out. They may be those of other isoforms.")
    changed = {index: _with_domains(project.families[index], new) for index, new in found.items()}
    return _with_changed(project, changed, AttachDomains(path.name, program), path)


def with_domain_files(project: Project, paths: Iterable[Path], warn: Warn) -> Project:
    """For files that lay among the proteins: one that cannot be used spoils nothing else."""
    for path in paths:
        try:
            project = add_domains(project, path, warn)
        except InputError as error:
            warn(f"Not used: {error}")
    return project


def remove_domains(family: Family) -> Family:
    return (
        family.after(RemoveDomains(), family.with_marks(domains=())) if family.domains else family
    )


def add_groups(project: Project, path: str | Path, warn: Warn = python_warning) -> Project:
    """Put rows into named groups, such as subfamilies, which figures colour.

    Args:
        project: Its rows are matched to the table by name.
        path: A table with a line for each row: its name and its group.
        warn: Told of the names that fit no row.

    >>> _ = Path("groups.tsv").write_text("Hsap\\tanimals\\n")
    >>> add_groups(example_project(), "groups.tsv").families[0].groups
    (('Hsap', 'animals'),)
    """
    checks.instance(project, Project, "the project")
    path = as_path(path, "the path of the groups")
    warn = prefixed(warn, path)
    found: dict[int, dict[str, str]] = {}
    with located(path):
        groups = read_row_groups(decode(read_bytes(path), warn))
        assigned = _assigned(project, RowFinder(project.families), list(groups), warn)
    for (index, row), name in assigned.items():
        found.setdefault(index, dict(project.families[index].groups))[row] = groups[name]
    changed = {
        index: project.families[index].with_marks(groups=tuple(own.items()))
        for index, own in found.items()
    }
    return _with_changed(project, changed, AttachGroups(path.name), path)


def best_hits(hits: Iterable[Hit]) -> list[Hit]:
    """Of one protein, from its start: each hit that no better one overlaps."""
    kept: list[Hit] = []
    for hit in sorted(set(hits), key=lambda hit: (hit.rank or (0, 0), hit[1:5])):
        if hit.rank is None or not any(_overlap(hit, other) for other in kept):
            kept.append(hit)
    return sorted(kept, key=lambda hit: hit[1:5])


def _overlap(one: Hit | Domain, other: Hit | Domain) -> bool:
    shared = min(one.last, other.last) - max(one.first, other.first) + 1
    return shared > MOST_OVERLAP * (min(one.last - one.first, other.last - other.first) + 1)


def _misfit(hits: Sequence[Hit], residues: int) -> str:
    """One more is the stop, which some programs count."""
    if (length := hits[0].protein_length) and not 0 <= length - residues <= 1:
        return f"{residues:,} residues, not {length:,}"
    if (last := max(hit.last for hit in hits)) > residues + 1:
        return f"{residues:,} residues, but a domain ends at {last:,}"
    return ""


def _assigned(
    project: Project, finder: RowFinder, names: list[str], warn: Warn
) -> dict[Place, str]:
    assigned = finder.assign(names)
    if not assigned:
        rows = [row.name for family in project.families[:1] for row in family.rows]
        remedy = (
            f"Name them as the rows are named: {listed(rows, 3)}." if rows else "Open proteins."
        )
        raise InputError(f"no row is called as its proteins are: {listed(names, 3)}", remedy)
    if loose := [rule for _, rule in assigned.values() if rule is not Rule.WHOLE]:
        warn(f"matched {describe_rules(loose)}.")
    used = {name for name, _ in assigned.values()}
    if strays := [name for name in names if name not in used]:
        warn(f"no row for {counted(len(strays), 'name')}: {listed(strays)}.")
    return {place: name for place, (name, _) in assigned.items()}


def _with_domains(family: Family, new: Mapping[str, Sequence[Domain]]) -> Family:
    kept = [d for d in family.domains if not any(_overlap(d, own) for own in new.get(d.row, ()))]
    domains = tuple(sorted([*kept, *(domain for own in new.values() for domain in own)]))
    return family if domains == family.domains else family.with_marks(domains=domains)


def _with_changed(
    project: Project, changed: Mapping[int, Family], step: Step, path: Path
) -> Project:
    families = [old.after(step, changed.get(i, old)) for i, old in enumerate(project.families)]
    result = project.with_families(families)
    if result is project:
        return project
    return replace(result, sources=tuple(dict.fromkeys([*project.sources, str(path.absolute())])))
