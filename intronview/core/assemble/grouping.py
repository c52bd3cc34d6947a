"""Making families out of proteomes."""

from collections.abc import Sequence
from dataclasses import replace

from intronview.core.align.realign import refine_families
from intronview.core.align.scoring import Scoring
from intronview.core.assemble.adding import add_species
from intronview.core.assemble.progressive import without_gaps
from intronview.core.errors import InputError
from intronview.core.family import Family
from intronview.core.naming import distinct
from intronview.core.work import Progress, no_progress, part_of


def group_proteomes(
    proteomes: Sequence[Family],
    scoring: Scoring | None = None,
    jobs: int = 1,
    progress: Progress = no_progress,
) -> list[Family]:
    """Aligned families of two rows or more, from one unaligned "family" for each species.

    The largest proteome founds a family for each of its proteins. The others are added in turn,
    and their proteins that find no family found new ones.
    """
    if len(proteomes) < 2:
        raise InputError("grouping needs at least two proteomes", "Give one file for each species.")
    families: list[Family] = []
    for done, proteome in enumerate(sorted(proteomes, key=lambda proteome: -len(proteome.rows))):
        rows = [without_gaps(row) for row in proteome.included_rows if row.text]
        species = proteome.rows[0].species or proteome.name
        added = add_species(
            families, species, rows, scoring, jobs, part_of(progress, done, len(proteomes) + 1)
        )
        placed = {addition.protein for addition in added.additions}
        founders = [replace(row, species=species) for row in rows if row.name not in placed]
        names = distinct(
            [*(family.name for family in families), *(row.name for row in founders)], str.casefold
        )
        families = [
            *added.families,
            *map(Family.from_rows, names[len(families) :], ([row] for row in founders)),
        ]
    if not (shared := [family for family in families if len(family.rows) > 1]):
        raise InputError(
            "no protein has a homolog in another proteome", "Check that each file is one species."
        )
    shared.sort(key=lambda family: family.name)
    return refine_families(
        shared, scoring, jobs, part_of(progress, len(proteomes), len(proteomes) + 1)
    )
