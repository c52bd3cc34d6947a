"""How far each species' gene models can be trusted: its introns, counted by their standing."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from intronview.core.base import checks
from intronview.core.base.errors import InputError
from intronview.core.base.phrases import counted, listed
from intronview.core.base.progress import Progress, no_progress, part_of, tracked
from intronview.core.base.sheet import Cell, Sheet
from intronview.core.curation.doubts import ENOUGH_INTRONS, IntronCounts, reasons_for_doubt
from intronview.core.curation.intron_checks import is_short
from intronview.core.curation.unsupported import by_flanks, standings
from intronview.core.data.coordinates import CODON, PHASES, phase_of
from intronview.core.data.family import Family, cached_per_family
from intronview.core.data.intron_table import UNKNOWN
from intronview.core.data.settings import Settings
from intronview.core.data.tree import Tree
from intronview.core.project.project import Project
from intronview.core.sites.flanks import FlankSettings, flank_support

_COUNTS = ("introns", "unsupported", "lone", "lone_unsupported", "short")
_SPLITS = ("lone_lengths", "shared_lengths", "phases")


@dataclass(frozen=True)
class SpeciesQuality(IntronCounts):
    name: str = ""
    unknown_share: float | None = None
    """Of the sites in the intron table, those where it has `?`. None if there are no sites."""
    reasons: tuple[str, ...] = ()
    """Why it is doubtful, in words."""

    @property
    def doubtful(self) -> bool:
        return bool(self.reasons)

    @property
    def is_judged(self) -> bool:
        """A few introns can condemn a species, but not clear it."""
        return self.doubtful or self.introns >= ENOUGH_INTRONS

    @property
    def verdict(self) -> str:
        if not self.is_judged:
            return "too few introns to judge"
        return "doubtful" if self.doubtful else "no sign of wrong gene models"

    def describe(self) -> str:
        return " ".join([f"{self.name}: {self.verdict}.", *self.reasons])

    def as_dict(self) -> dict[str, Any]:
        names = ("name", *_COUNTS, "doubtful", "verdict", "reasons", *_SPLITS, "marked")
        return {name: getattr(self, name) for name in (*names, "usual_share", "unknown_share")}


@dataclass(frozen=True)
class Quality:
    species: tuple[SpeciesQuality, ...]
    """First those of the tree, in the order of its tips."""
    tree: Tree | None = None
    """Pruned to the tips that have data."""
    simulated: bool = False

    @property
    def doubtful(self) -> list[SpeciesQuality]:
        return [species for species in self.species if species.doubtful]

    def describe(self) -> str:
        judged = sum(species.is_judged for species in self.species)
        if not judged:
            return "No species has enough introns to judge its gene models by."
        everyone, others = counted(judged, "species", "species"), len(self.species) - judged
        rest = f" Too few introns to judge {others:,} more." if others else ""
        if not self.doubtful:
            return f"No sign of wrong gene models in {everyone}.{rest}"
        names = listed([species.name for species in self.doubtful], 8)
        return f"Doubtful gene models in {len(self.doubtful):,} of {everyone}: {names}.{rest}"

    def sheet(self) -> Sheet:
        splits = [f"{name}_{part}" for name in _SPLITS for part in range(CODON)]
        shares = ("usual_share", "unknown_share")
        header = ["species", *_COUNTS, *splits, "marked", *shares, "doubtful", "reasons"]
        rows: list[list[Cell]] = [
            [
                each.name,
                *(getattr(each, name) for name in _COUNTS),
                *(count for name in _SPLITS for count in getattr(each, name)),
                each.marked,
                *(getattr(each, name) for name in shares),
                "yes" if each.doubtful else "no",
                " ".join(each.reasons),
            ]
            for each in self.species
        ]
        return Sheet(header, rows)

    def readable(self) -> Sheet:
        """For people: the main counts, and shares in per cent."""
        header = ["Species", "Introns", "Unsupported", "Lone", "Lone and unsupported", "Short"]
        header += ["3n, lone", "3n, shared", "Phases 0/1/2", "?", "Verdict"]
        rows: list[list[Cell]] = [
            [
                each.name,
                *(getattr(each, name) for name in _COUNTS),
                *(_first_share(lengths) for lengths in (each.lone_lengths, each.shared_lengths)),
                "/".join(f"{100 * n / each.introns:.0f}" for n in each.phases if each.introns),
                "" if each.unknown_share is None else f"{each.unknown_share:.0%}",
                each.verdict if each.doubtful or not each.is_judged else "",
            ]
            for each in self.species
        ]
        return Sheet(header, rows)


def assess_quality(project: Project, progress: Progress = no_progress) -> Quality:
    """Count the signs of wrong gene models in each species, and say which are doubtful.

    Args:
        project: Aligned families; a tree is not needed. Support is judged by the flank rule with
            the project's settings, whichever rule builds its table.
        progress: Called with (done, total).

    Each of the result's `species` has its `name`; its `introns`, and of those the `unsupported`,
    the `lone` (in no other species of their family), the `lone_unsupported` and the `short`; its
    `lone_lengths` and `shared_lengths` counted by their remainder modulo 3; its `phases`; its
    `unknown_share` of the table; whether it is `doubtful`; and the `reasons`. Introns that are
    `marked` as unknown count for nothing else. `sheet().records()` suits pandas.

    >>> first = assess_quality(example_project()).species[0]
    >>> first.name, first.doubtful
    ('Hsap', False)
    """
    checks.instance(project, Project, "the project")
    families = [family for family in project.families if family.in_analysis]
    if not families:
        raise InputError(
            "there are no alignments to judge gene models by",
            "Open aligned families: an intron table does not hold enough.",
        )
    flanks = by_flanks(project.settings)
    totals: dict[str, Counter[str]] = {name: Counter() for name in project.species}
    for family in tracked(families, part_of(progress, 0, 2)):
        for name, counts in _count(family, flanks).items():
            totals[name].update(counts)
    table = project.intron_table(part_of(progress, 1, 2))
    unknown = (table.states() == UNKNOWN).sum(axis=1).tolist()
    species = tuple(
        _judge(name, totals[name], cells / table.site_count if table.site_count else None)
        for name, cells in zip(project.species, unknown, strict=True)
    )
    tips = project.matched_tips
    tree = project.tree.pruned(tips) if project.tree and tips else None
    return Quality(species, tree, project.simulated)


@cached_per_family
def _count(family: Family, flanks: Settings) -> Mapping[str, Counter[str]]:
    settings = FlankSettings(flanks.scoring.matrix, flanks.flank, flanks.flank_score)
    supported = flank_support(family, settings).in_codons(range(len(family.rows))).sum(axis=1)
    found: dict[str, Counter[str]] = {}
    for row, supported_residues in zip(family.rows, supported.tolist(), strict=True):
        if row.introns is not None and not row.excluded:
            counts = found.setdefault(row.taxon, Counter())
            counts["residues"] += row.residue_count
            counts["supported_residues"] += supported_residues
            if row.unknown_offsets:
                counts["marked"] += sum(map(row.is_unknown_at, row.introns))
    for index, intron, _, lone, is_supported in standings(family, flanks):
        counts = found[family.rows[index].taxon]
        counts["introns"] += 1
        counts["unsupported"] += not is_supported
        counts["lone"] += lone
        counts["lone_unsupported"] += lone and not is_supported
        counts["short"] += is_short(intron)
        counts[f"phases{phase_of(intron.offset)}"] += 1
        if intron.length is not None:
            counts[f"{'lone' if lone else 'shared'}_lengths{intron.length % CODON}"] += 1
    return found


def _judge(name: str, totals: Counter[str], unknown_share: float | None) -> SpeciesQuality:
    values: dict[str, Any] = {key: totals[key] for key in (*_COUNTS, "marked")}
    values |= {key: tuple(totals[f"{key}{part}"] for part in PHASES) for key in _SPLITS}
    if totals["residues"]:
        values["usual_share"] = 1 - totals["supported_residues"] / totals["residues"]
    reasons = reasons_for_doubt(IntronCounts(**values))
    return SpeciesQuality(**values, name=name, unknown_share=unknown_share, reasons=reasons)


def _first_share(counts: tuple[int, ...]) -> str:
    return f"{counts[0] / sum(counts):.0%}" if any(counts) else ""
