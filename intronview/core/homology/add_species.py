"""Adding a species to the families."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from intronview.core.align.multiple.progressive import add_row
from intronview.core.base import checks
from intronview.core.base.errors import InputError, Warn, ignore_warning, located
from intronview.core.base.phrases import counted
from intronview.core.base.progress import Progress, no_progress, part_of, tracked
from intronview.core.base.unique_names import distinct
from intronview.core.data.family import Family
from intronview.core.data.row import Row
from intronview.core.data.settings import Scoring
from intronview.core.data.steps.aligning import AddSpecies
from intronview.core.genes.annotate import annotate, extract_proteins
from intronview.core.genes.annotation_file import Annotation, is_annotation_file
from intronview.core.homology.hmm_search import Hit, candidates, search
from intronview.core.homology.orthologs import pair_score, support
from intronview.core.project.loading import load
from intronview.core.sites.intron_sites import species_rows

_CLOSE = 0.9
"""A rival with this share of the winner's score makes a close call."""
_MOST_PARTNERS = 200


class Addition(NamedTuple):
    family: str
    status: str
    """added, close call, no hit, or skipped."""
    protein: str | None = None
    e_value: float | None = None
    detail: str = ""

    def describe(self) -> str:
        return f"{self.family}: " + "; ".join(
            filter(None, (self.status, self.protein, self.detail))
        )


class Added(NamedTuple):
    families: tuple[Family, ...]
    additions: tuple[Addition, ...]

    def describe(self) -> str:
        counts = Counter(addition.status for addition in self.additions)
        families = counted(counts["added"] + counts["close call"], "family", "families")
        calls = counted(counts["close call"], "close call")
        why = Counter(each.detail for each in self.additions if each.status == "skipped")
        skipped = "".join(f"; {count:,} skipped ({reason})" for reason, count in why.items())
        if why.total() == len(self.additions):
            return f"Nothing was added{skipped}"
        return f"Added to {families}, with {calls}; no hit in {counts['no hit']:,}{skipped}"


def read_proteome(
    path: Path,
    annotation: Annotation | None = None,
    warn: Warn = ignore_warning,
    progress: Progress = no_progress,
    genetic_code: int = 1,
) -> Sequence[Row]:
    """From FASTA, whose tags count as annotation, or from GenBank or EMBL."""
    with located(path):
        if is_annotation_file(path):
            result = extract_proteins([Annotation(path, genetic_code=genetic_code)], progress)
            for warning in result.warnings:
                warn(warning)
            return result.families[0].rows
        loaded = load(path)
        if not loaded.project.families:
            raise InputError("there are no proteins in it", "Give a proteome in FASTA format.")
    proteome = loaded.project.families[0]
    if annotation is None:
        if all(row.introns is None for row in proteome.rows):
            warn(
                "The proteins have no intron tags and no annotation, so their introns are unknown."
            )
        return proteome.rows
    result = annotate([proteome], [annotation._replace(species=None)], progress)
    for warning in result.warnings:
        warn(warning)
    if result.count("matched") < len(proteome.rows):
        warn(f"Proteins against {annotation.path.name}: {result.describe()}.")
    return result.families[0].rows


def add_species(
    families: Sequence[Family],
    species: str,
    proteins: Sequence[Row],
    scoring: Scoring | None = None,
    jobs: int = 1,
    progress: Progress = no_progress,
) -> Added:
    """Find each family's ortholog among a new species' proteins, and align it in. Needs pyhmmer.

    Args:
        families: Those that are excluded, not aligned or have the species stay as they are.
        species: The name that the new rows get.
        proteins: Its proteome, with introns where they are known.
        scoring: The scores, in 1/60 bit.
        jobs: How many cores to use.
        progress: Called with (done, total).

    Returns:
        All the `families`, and `additions` that say for each what was found.

    >>> first, *others = example_project().families[0].rows
    >>> added = add_species([Family.from_rows("f", others)], "new", [first])
    >>> added.additions[0].status, added.families[0].rows[-1].species
    ('added', 'new')
    """
    families = checks.instances(families, Family, "the families")
    proteins = checks.instances(proteins, Row, "the proteins")
    checks.optional(scoring, Scoring, "the scoring")
    checks.whole_number(jobs, "the number of jobs", 1)
    if not (species := " ".join(checks.instance(species, str, "the species").split())):
        raise InputError("the species has no name", "Give it one.")
    if len({family.name for family in families}) < len(families):
        raise InputError("several families have the same name", "Give each its own.")
    # Families that get no new row are searched too: they claim their own proteins.
    searched = [family for family in families if family.aligned]
    hits = search(searched, proteins, jobs, lambda done, total: progress(9 * done, 10 * total))
    found = dict(
        zip(
            (family.name for family in searched),
            zip(hits, candidates(hits), strict=True),
            strict=True,
        )
    )
    claims: dict[int, list[tuple[float, str]]] = {}
    for name, (own, _) in found.items():
        for hit in own:
            claims.setdefault(hit.protein, []).append((hit.bits, name))
    results = []
    for family in tracked(families, part_of(progress, 9, 10)):
        if not family.in_analysis or species in species_rows(family):
            why = f"{species} is there already" if family.in_analysis else "excluded or not aligned"
            results.append((family, Addition(family.name, "skipped", detail=why)))
        elif found[family.name][1]:
            rows = {
                hit: replace(proteins[hit.protein], species=species)
                for hit in found[family.name][1]
            }
            results.append(_add_best(family, rows, claims, scoring or Scoring()))
        else:
            rivals = [
                f"{proteins[h.protein].name} fits {max(claims[h.protein])[1]} better"
                for h in found[family.name][0][:1]
            ]
            results.append((family, Addition(family.name, "no hit", detail="".join(rivals))))
    return Added(tuple(family for family, _ in results), tuple(addition for _, addition in results))


def _add_best(
    family: Family,
    rows: dict[Hit, Row],
    claims: dict[int, list[tuple[float, str]]],
    scoring: Scoring,
) -> tuple[Family, Addition]:
    partners = [index for index, row in enumerate(family.rows) if not row.excluded][:_MOST_PARTNERS]
    names, ranked = [row.name for row in family.rows], []
    for hit, row in rows.items():
        grown = add_row(family, replace(row, name=distinct([*names, row.name])[-1]), scoring)
        ranked.append(
            (
                support(pair_score(grown, len(names), other, scoring) for other in partners),
                hit,
                grown,
            )
        )
    ranked.sort(key=lambda entry: -entry[0])
    score, hit, grown = ranked[0]
    doubts = [
        f"{rows[rival].name} scores {other:,} against {score:,}"
        for other, rival, _ in ranked[1:2]
        if other >= score - (1 - _CLOSE) * abs(score)
    ]
    doubts += [
        f"it fits {name} nearly as well"
        for bits, name in claims[hit.protein]
        if name != family.name and bits >= _CLOSE * hit.bits
    ]
    status = "close call" if doubts else "added"
    step = AddSpecies(rows[hit].taxon, scoring.used)
    return family.after(step, grown), Addition(
        family.name, status, rows[hit].name, hit.e_value, "; ".join(doubts)
    )
