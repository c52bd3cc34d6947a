"""Everything that the user works on, as one immutable value."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from intronview.core.base import checks
from intronview.core.base.errors import InputError, Warn, ignore_warning
from intronview.core.base.phrases import listed
from intronview.core.base.progress import Progress, no_progress
from intronview.core.data.family import Family
from intronview.core.data.intron_table import IntronTable
from intronview.core.data.settings import Settings
from intronview.core.data.species import assign_species, match_tips
from intronview.core.data.steps import LogEntry, Step
from intronview.core.data.steps.study import ChangeSettings
from intronview.core.data.tree import Tree
from intronview.core.sites.intron_sites import build_table, list_species


@dataclass(frozen=True)
class Project:
    """A study: families, a species tree and the settings. `load` makes one from files.

    Args:
        name: The title of its report.
        families: Its alignments, each with a name of its own.
        tree: The species tree, from `read_tree`.
        table: An intron table that was opened as such. It serves only without families.
        settings: The parameters of the analysis.
        tip_species: (tip, species) where the two are not matched by their names.
        simulated: Whether figures and reports must say that the data are simulated.
        sources: The files and folders that it was read from. Exports never overwrite them.
        log: A line for each edit that led here. `with_families` and its like add to it.
        steps: The same edits, with their parameters.
        junctions: (species, path) of each file of RNA-seq splice junctions. None stands for every
            species without a file of its own.
        hidden_rows: (family, row) of the rows that the window keeps out of view. They still count.

    >>> project = example_project()
    >>> project = project.with_family(realign_row(project.families[0], "Ncra"))
    >>> project.log
    ('simulated01: Realign Ncra (intron match 300, mismatch 20)',)
    """

    name: str = ""
    families: tuple[Family, ...] = ()
    tree: Tree | None = None
    table: IntronTable | None = None
    settings: Settings = field(default_factory=Settings)
    tip_species: tuple[tuple[str, str], ...] = ()
    simulated: bool = False
    sources: tuple[str, ...] = ()
    log: tuple[str, ...] = ()
    steps: tuple[LogEntry, ...] = field(default=(), repr=False, compare=False)
    junctions: tuple[tuple[str | None, str], ...] = ()
    hidden_rows: tuple[tuple[str, str], ...] = ()

    def __post_init__(self) -> None:
        checks.instance(self.name, str, "a project's name")
        vars(self)["families"] = checks.instances(self.families, Family, "the families")
        checks.optional(self.tree, Tree, "the tree")
        checks.optional(self.table, IntronTable, "the table")
        checks.instance(self.settings, Settings, "the settings")
        if len(self.family_indices) < len(self.families):
            name, _ = Counter(family.name for family in self.families).most_common(1)[0]
            raise InputError(f"several families are called {name}", "Give each its own name.")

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

    def after(self, step: Step, **changes: Any) -> "Project":
        """With these fields changed, and the step that did it logged."""
        return self._logged([LogEntry(step)], **changes)

    def hidden_in(self, family: str) -> set[str]:
        return {row for owner, row in self.hidden_rows if owner == family}

    def with_hidden(self, family: str, rows: Iterable[str], step: Step) -> "Project":
        """With just these rows of a family hidden, and the step that did it logged."""
        others = [pair for pair in self.hidden_rows if pair[0] != family]
        hidden = (*others, *((family, row) for row in sorted(rows)))
        return self._logged([_entry(step, [self.family(family)])], hidden_rows=hidden)

    def with_settings(self, settings: Settings) -> "Project":
        if settings == self.settings:
            return self
        old = self.settings.flattened()
        values = tuple(
            (name, new) for name, new in settings.flattened().items() if new != old[name]
        )
        return self.after(ChangeSettings(values), settings=settings)

    def with_family(self, family: Family) -> "Project":
        """With this family in the place of the one of its name."""
        old = self.family(checks.instance(family, Family, "the family").name)
        if old is family:
            return self
        families = list(self.families)
        families[self.family_indices[family.name]] = family
        return self._logged(self._new_entries([family]), families=tuple(families))

    def with_families(self, families: Sequence[Family], summary: Step | None = None) -> "Project":
        """With these families instead, and their new steps logged: as one `summary`, if given."""
        families = checks.instances(families, Family, "the families")
        known = set(map(id, self.families))
        changed = [family for family in families if id(family) not in known]
        if not changed and list(map(id, families)) == list(map(id, self.families)):
            return self
        entries = [_entry(summary, changed)] if summary else self._new_entries(changed)
        return self._logged(entries, families=families)

    def _new_entries(self, families: Sequence[Family]) -> list[LogEntry]:
        """One for each distinct step, however many of the families it was done to."""
        done_to: dict[tuple[Step, int], list[Family]] = {}
        for family in families:
            index = self.family_indices.get(family.name)
            repeats: Counter[Step] = Counter()
            for step in family.steps[0 if index is None else len(self.families[index].steps) :]:
                repeats[step] += 1
                done_to.setdefault((step, repeats[step]), []).append(family)
        return [_entry(step, subjects) for (step, _), subjects in done_to.items()]

    def _logged(self, entries: Sequence[LogEntry], **changes: Any) -> "Project":
        log = (*self.log, *(entry.label for entry in entries))
        return replace(self, log=log, steps=(*self.steps, *entries), **changes)

    def with_results(
        self, base: "Project", results: Sequence[Family], summary: Step | None = None
    ) -> tuple["Project", int]:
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
        return self.with_families(families, summary), overtaken

    def with_tree(self, tree: Tree, warn: Warn = ignore_warning) -> "Project":
        """With a new tree, whose tips give a species to the rows that have none."""
        checks.instance(tree, Tree, "the tree")
        families = assign_species(self.families, tree.tip_names, warn)
        return replace(self, families=tuple(families), tree=tree)


def _entry(step: Step, families: Sequence[Family]) -> LogEntry:
    return LogEntry(step, len(families), families[0].name if len(families) == 1 else None)
