"""Making families out of proteomes."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from intronview.core.align.multiple.progressive import without_gaps
from intronview.core.align.realign import refine_families
from intronview.core.base import checks
from intronview.core.base.errors import InputError, Warn, python_warning
from intronview.core.base.phrases import applying, counted
from intronview.core.base.progress import Progress, no_progress, part_of
from intronview.core.base.unique_names import distinct, without_folder
from intronview.core.data.family import Family
from intronview.core.data.row import Row
from intronview.core.data.settings import Scoring
from intronview.core.data.steps.aligning import GroupProteomes
from intronview.core.formats.tags import free_text
from intronview.core.homology.add_species import add_species
from intronview.core.homology.hmm_search import search
from intronview.core.homology.isoforms import gene_numbers

Remember = Callable[[str, Callable[[], Sequence[Family]]], Sequence[Family]]
"""Gives the families after a named step: as they were kept before, or by calling the function."""


class Grouped(NamedTuple):
    families: list[Family]
    species: list[str]
    left_out: list[Row]
    homologs: Sequence[str | None] = ()
    """For each row that is left out, a family or a protein of another species that is like it."""
    repeats: int = 0
    """Proteins that only repeat a gene: its other isoforms, or its copy in another file."""

    @property
    def placed(self) -> int:
        return sum(len(family.rows) for family in self.families)

    def describe(self) -> str:
        genes = f"{self.placed:,} of {self.placed + len(self.left_out):,} proteins"
        families = counted(len(self.families), "family", "families")
        text = f"{genes} of {len(self.species):,} species are in {families}."
        alone = self.homologs.count(None)
        reasons = {
            f"{alone:,} with no homolog in another species": alone,
            f"{len(self.left_out) - alone:,} whose homologs fit another protein better": (
                len(self.left_out) - alone
            ),
        }
        text += f" Left out: {', and '.join(applying(reasons))}." if self.left_out else ""
        if self.repeats:
            text += f" Not counted: {self.repeats:,} that repeat a gene, as isoforms or copies."
        return text

    def details(self) -> list[str]:
        """A line for each protein that is left out."""
        return [
            f"Left out: {row.name} of {row.species}, "
            + (f"which is like {homolog}" if homolog else "with no homolog")
            for row, homolog in zip(self.left_out, self.homologs, strict=True)
        ]


def is_proteome(family: Family) -> bool:
    """Several proteins, all said to be of one species, and not aligned."""
    species = {row.species for row in family.rows}
    return not family.aligned and len(species) == 1 and None not in species


def group_proteomes(
    proteomes: Sequence[Family],
    scoring: Scoring | None = None,
    jobs: int = 1,
    progress: Progress = no_progress,
    warn: Warn = python_warning,
) -> Grouped:
    """Find the orthologs among proteomes, and align them. This needs pyhmmer.

    The largest proteome founds a family for each of its genes. The others are added in turn, and
    their genes that find no family found new ones. A family takes one gene of each species.

    Args:
        proteomes: Each holds proteins of one species: that of its first row, or else its own name.
            A species may have several. Of a gene's isoforms and repeats, the longest is taken.
        scoring: The scores, in 1/60 bit.
        jobs: How many cores to use.
        progress: Called with (done, total).
        warn: Told if refining probably did harm. By default that is a Python warning.

    Returns:
        The `families` of two rows or more, their `species`, and the rows that are `left_out`.

    >>> rows = example_project().families[0].rows[:3]
    >>> grouped = group_proteomes([Family.from_rows(row.taxon, [row]) for row in rows])
    >>> grouped.describe()
    '3 of 3 proteins of 3 species are in 1 family.'
    """
    proteomes = checks.instances(proteomes, Family, "the proteomes")
    scoring = checks.optional(scoring, Scoring, "the scoring") or Scoring()
    jobs = checks.whole_number(jobs, "the number of jobs", 1)
    found: dict[str, list[tuple[Row, int]]] = {}
    for number, proteome in enumerate(proteomes):
        species = proteome.rows[0].species or without_folder(proteome.name)
        rows = [without_gaps(row) for row in proteome.included_rows if row.text]
        found.setdefault(species, []).extend((row, number) for row in rows)
    genes = {}
    for species, own in found.items():
        numbers = gene_numbers([row for row, _ in own], [file for _, file in own])
        genes[species] = [own[number][0] for number in sorted(set(numbers))]
    repeats = sum(map(len, found.values())) - sum(map(len, genes.values()))
    return group_species(genes, scoring, jobs, progress, warn)._replace(repeats=repeats)


def group_species(
    genes: Mapping[str, Sequence[Row]],
    scoring: Scoring,
    jobs: int,
    progress: Progress,
    warn: Warn,
    remember: Remember = lambda _, compute: compute(),
) -> Grouped:
    """The same, given one protein for each gene of each species."""
    if len(genes) < 2:
        raise InputError("grouping needs at least two proteomes", "Give one file for each species.")
    families: Sequence[Family] = []
    stages = len(genes) + 2
    for done, species in enumerate(sorted(genes, key=lambda name: -len(genes[name]))):
        own = genes[species]
        rows = [
            replace(row, name=name, species=species)
            for row, name in zip(own, distinct(row.name for row in own), strict=True)
        ]
        join = partial(_join, families, species, rows, scoring, jobs)
        families = remember(f"add {species}", partial(join, part_of(progress, done, stages)))
    shared = sorted((noted(f) for f in families if len(f.rows) > 1), key=lambda f: f.name)
    if not shared:
        raise InputError(
            "no protein has a homolog in another proteome", "Check that each file is one species."
        )
    refine = partial(refine_families, shared, scoring, jobs, part_of(progress, stages - 2, stages))
    refined = remember("refine", partial(refine, warn))
    left_out = [family.rows[0] for family in families if len(family.rows) == 1]
    step = GroupProteomes(scoring.used)
    return Grouped(
        [family.with_marks(steps=(step,)) for family in refined],
        list(genes),
        left_out,
        _homologs(left_out, families, jobs, part_of(progress, stages - 1, stages)),
    )


def _join(
    families: Sequence[Family],
    species: str,
    rows: list[Row],
    scoring: Scoring,
    jobs: int,
    progress: Progress,
) -> list[Family]:
    added = add_species(families, species, rows, scoring, jobs, progress)
    placed = {addition.protein for addition in added.additions}
    founders = [row for row in rows if row.name not in placed]
    names = distinct([*(f.name for f in families), *(row.name for row in founders)], str.casefold)
    founded = map(Family.from_rows, names[len(families) :], ([row] for row in founders))
    return [*added.families, *founded]


def _homologs(
    rows: list[Row], families: Sequence[Family], jobs: int, progress: Progress
) -> list[str | None]:
    """A paralog finds no place, as its family has a gene of its species; yet it has homologs."""
    best: dict[int, tuple[float, str]] = {}
    hits = search(families, rows, jobs, progress) if rows else []
    for family, own in zip(families, hits, strict=False):
        first = family.rows[0]
        name = f"family {family.name}" if family.rows[1:] else f"{first.name} of {first.species}"
        for hit in own:
            if any(row.species != rows[hit.protein].species for row in family.rows):
                best[hit.protein] = max(best.get(hit.protein, (hit.bits, name)), (hit.bits, name))
    return [best[number][1] if number in best else None for number in range(len(rows))]


def noted(family: Family) -> Family:
    """Its name is only an accession, so its note says what its proteins are."""
    texts = Counter(filter(None, (free_text(row.description) for row in family.rows)))
    known = [text for text, _ in texts.most_common() if text != "hypothetical protein"]
    return family.with_marks(note=known[0]) if known else family
