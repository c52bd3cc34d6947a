"""Making families out of proteomes."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from intronview.core.align.multiple.progressive import without_gaps
from intronview.core.align.realign import refine_families
from intronview.core.base.errors import InputError, Warn, python_warning
from intronview.core.base.phrases import counted
from intronview.core.base.progress import Progress, no_progress, part_of
from intronview.core.base.unique_names import distinct, without_folder
from intronview.core.data.family import Family
from intronview.core.data.row import Row
from intronview.core.data.settings import Scoring
from intronview.core.data.steps.aligning import GroupProteomes
from intronview.core.formats.tags import free_text
from intronview.core.homology.add_species import add_species


class Grouped(NamedTuple):
    families: list[Family]
    species: list[str]
    left_out: list[Row]

    @property
    def placed(self) -> int:
        return sum(len(family.rows) for family in self.families)

    def describe(self) -> str:
        proteins = f"{self.placed:,} of {self.placed + len(self.left_out):,} proteins"
        families = counted(len(self.families), "family", "families")
        text = f"{proteins} of {len(self.species):,} species are in {families}."
        return f"{text} The others have no homolog, and are left out." if self.left_out else text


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
    """Aligned families of two rows or more, from unaligned "families" that are one species each.

    The largest proteome founds a family for each of its proteins. The others are added in turn,
    and their proteins that find no family found new ones.
    """
    by_species = _by_species(proteomes)
    if len(by_species) < 2:
        raise InputError("grouping needs at least two proteomes", "Give one file for each species.")
    families: list[Family] = []
    stages = len(by_species) + 1
    for done, species in enumerate(sorted(by_species, key=lambda name: -len(by_species[name]))):
        rows = by_species[species]
        added = add_species(families, species, rows, scoring, jobs, part_of(progress, done, stages))
        placed = {addition.protein for addition in added.additions}
        founders = [row for row in rows if row.name not in placed]
        names = distinct(
            [*(f.name for f in families), *(row.name for row in founders)], str.casefold
        )
        founded = map(Family.from_rows, names[len(families) :], ([row] for row in founders))
        families = [*added.families, *founded]
    shared = sorted((_noted(f) for f in families if len(f.rows) > 1), key=lambda f: f.name)
    if not shared:
        raise InputError(
            "no protein has a homolog in another proteome", "Check that each file is one species."
        )
    refined = refine_families(shared, scoring, jobs, part_of(progress, stages - 1, stages), warn)
    step = GroupProteomes((scoring or Scoring()).used)
    return Grouped(
        [family.with_marks(steps=(step,)) for family in refined],
        list(by_species),
        [family.rows[0] for family in families if len(family.rows) == 1],
    )


def _by_species(proteomes: Sequence[Family]) -> dict[str, list[Row]]:
    """A proteome may come in several files, each of which numbers its genes from the start."""
    found: dict[str, list[Row]] = {}
    for proteome in proteomes:
        species = proteome.rows[0].species or without_folder(proteome.name)
        rows = [without_gaps(row) for row in proteome.included_rows if row.text]
        found.setdefault(species, []).extend(rows)
    return {
        species: [
            replace(row, name=name, species=species)
            for row, name in zip(rows, distinct(row.name for row in rows), strict=True)
        ]
        for species, rows in found.items()
    }


def _noted(family: Family) -> Family:
    """Its name is only an accession, so its note says what its proteins are."""
    texts = Counter(filter(None, (free_text(row.description) for row in family.rows)))
    known = [text for text, _ in texts.most_common() if text != "hypothetical protein"]
    return family.with_marks(note=known[0]) if known else family
