"""Steps on the project itself: its settings and its tree."""

from dataclasses import dataclass

from intronview.core.base.phrases import listed
from intronview.core.data.steps import Step

_SETTING_NAMES = {"alpha": "α", "max_gap_share": "the gap share"}


@dataclass(frozen=True)
class ChangeSettings(Step):
    values: tuple[tuple[str, str | float | None], ...]
    """The name and the new value of each setting that changed."""

    @property
    def label(self) -> str:
        changes = []
        for name, new in self.values:
            words = _SETTING_NAMES.get(name, name.replace("_", " "))
            changes.append(f"{words} to {'none' if new is None else new}")
        return f"Set {listed(changes)}"


@dataclass(frozen=True)
class UseTree(Step):
    file_name: str

    @property
    def label(self) -> str:
        return f"Use the tree {self.file_name}"


@dataclass(frozen=True)
class MatchTips(Step):
    tip_species: tuple[tuple[str, str], ...]

    @property
    def label(self) -> str:
        return "Match tips to species"


@dataclass(frozen=True)
class RenameNode(Step):
    old: str
    new: str

    @property
    def label(self) -> str:
        return f"Rename the node {self.old} to {self.new}"


@dataclass(frozen=True)
class RootTree(Step):
    node: str
    on_branch: bool

    @property
    def label(self) -> str:
        return f"Root the tree {'above' if self.on_branch else 'at'} {self.node}"


@dataclass(frozen=True)
class Ladderise(Step):
    @property
    def label(self) -> str:
        return "Ladderise the tree"
