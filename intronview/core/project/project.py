"""Everything that the user works on, as one immutable value."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from intronview.core.base.errors import InputError, Warn, ignore_warning
from intronview.core.base.phrases import listed
from intronview.core.base.progress import Progress, no_progress
from intronview.core.data.family import Family
from intronview.core.data.intron_table import IntronTable
from intronview.core.data.settings import Settings
from intronview.core.data.species import assign_species, match_tips
from intronview.core.data.tree import Tree
from intronview.core.sites.intron_sites import build_table, list_species


@dataclass(frozen=True)
class Project:
    name: str = ""
    families: tuple[Family, ...] = ()
    tree: Tree | None = None
    table: IntronTable | None = None
    """A table that was opened as such. It serves only where there are no families."""
    settings: Settings = field(default_factory=Settings)
    tip_species: tuple[tuple[str, str], ...] = ()
    """(tip, species) where the user has matched them by hand."""
    simulated: bool = False
    sources: tuple[str, ...] = ()
    """The files that it was read from. Exports never overwrite them."""
    log: tuple[str, ...] = ()
    """The names of the edits that led here."""

    @cached_property
    def family_indices(self) -> dict[str, int]:
        return {family.name: index for index, family in enumerate(self.families)}

    @cached_property
    def unaligned(self) -> tuple[Family, ...]:
        """The included families that wait to be aligned."""
        return tuple(family for family in self.families if not (family.aligned or family.excluded))

    def family(self, name: str) -> Family:
        if name not in self.family_indices:
            remedy = f"Choose one of {listed(list(self.family_indices))}."
            raise InputError(f"there is no family called {name}", remedy)
        return self.families[self.family_indices[name]]

    @cached_property
    def species(self) -> tuple[str, ...]:
        """In the order of the tree's tips, as far as they are in it."""
        found = self._found_species
        return tuple(dict.fromkeys([*self.matched_tips.values(), *found]))

    @cached_property
    def matched_tips(self) -> dict[str, str]:
        """The species of each tip that has data."""
        tips = self.tree.tip_names if self.tree else ()
        return match_tips(tips, self._found_species, dict(self.tip_species))

    @property
    def species_without_tip(self) -> list[str]:
        return list(self.species[len(self.matched_tips) :])

    @cached_property
    def _found_species(self) -> Sequence[str]:
        if self.table is not None and not self.families:
            return self.table.species
        return list_species(self.families)

    def intron_table(self, progress: Progress = no_progress) -> IntronTable:
        if self.table is not None and not self.families:
            return self.table
        return build_table(self.families, self.settings, self.species, progress)

    def with_family(self, family: Family) -> "Project":
        """With this family in the place of the one of its name."""
        index = self.family_indices[family.name]
        if self.families[index] is family:
            return self
        return replace(self, families=(*self.families[:index], family, *self.families[index + 1 :]))

    def with_families(self, families: Sequence[Family]) -> "Project":
        if len(families) == len(self.families) and all(
            new is old for new, old in zip(families, self.families, strict=True)
        ):
            return self
        return replace(self, families=tuple(families))

    def with_results(self, base: "Project", results: Sequence[Family]) -> tuple["Project", int]:
        """With new versions of the families of `base`, which took a while to work out.

        Families that have changed since then stay as they are. Returns their number too.
        """
        families, overtaken = list(self.families), 0
        for old, new in zip(base.families, results, strict=True):
            index = self.family_indices.get(old.name)
            if new is not old and index is not None and families[index] is old:
                families[index] = new
            elif new is not old:
                overtaken += 1
        return self.with_families(families), overtaken

    def with_tree(self, tree: Tree, warn: Warn = ignore_warning) -> "Project":
        """With a new tree, whose tips give a species to the rows that have none."""
        families = assign_species(self.families, tree.tip_names, warn)
        return replace(self, families=tuple(families), tree=tree)
