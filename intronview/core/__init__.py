"""The embedded library: no Qt and no printing. `__all__` is the public Python API."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from intronview.core.align.multiple.choose import align_family
    from intronview.core.align.realign import realign_row, refine_families, refine_family
    from intronview.core.align.scoring import score_family
    from intronview.core.base.errors import InputError
    from intronview.core.curation.suspects import find_suspects
    from intronview.core.data.family import Family
    from intronview.core.data.row import Row
    from intronview.core.data.settings import FitOptions, Scoring, Settings
    from intronview.core.data.substitution_matrix import load_matrix
    from intronview.core.formats.writing import write_alignment
    from intronview.core.history.bootstrap import add_intervals
    from intronview.core.history.estimates import History
    from intronview.core.history.fit import fit_history
    from intronview.core.project.fitting import fit_project
    from intronview.core.project.loading import load, read_tree
    from intronview.core.project.project import Project
    from intronview.core.project.project_file import save_project
    from intronview.core.simulation.example import example_project
    from intronview.core.sites.blocks import find_blocks
    from intronview.core.sites.intron_sites import build_table

# Names load on first use: the launcher imports `errors` before numpy is installed.
_NAMES_BY_MODULE = {
    "align.multiple.choose": ["align_family"],
    "align.realign": ["realign_row", "refine_families", "refine_family"],
    "align.scoring": ["score_family"],
    "base.errors": ["InputError"],
    "curation.suspects": ["find_suspects"],
    "data.family": ["Family"],
    "data.row": ["Row"],
    "data.settings": ["Scoring", "FitOptions", "Settings"],
    "data.substitution_matrix": ["load_matrix"],
    "formats.writing": ["write_alignment"],
    "history.bootstrap": ["add_intervals"],
    "history.estimates": ["History"],
    "history.fit": ["fit_history"],
    "project.fitting": ["fit_project"],
    "project.loading": ["load", "read_tree"],
    "project.project": ["Project"],
    "project.project_file": ["save_project"],
    "simulation.example": ["example_project"],
    "sites.blocks": ["find_blocks"],
    "sites.intron_sites": ["build_table"],
}

__all__ = [
    "Family",
    "FitOptions",
    "History",
    "InputError",
    "Project",
    "Row",
    "Scoring",
    "Settings",
    "add_intervals",
    "align_family",
    "build_table",
    "example_project",
    "find_blocks",
    "find_suspects",
    "fit_history",
    "fit_project",
    "load",
    "load_matrix",
    "read_tree",
    "realign_row",
    "refine_families",
    "refine_family",
    "save_project",
    "score_family",
    "write_alignment",
]


def __getattr__(name: str) -> Any:
    for module, names in _NAMES_BY_MODULE.items():
        if name in names:
            return getattr(import_module(f"{__name__}.{module}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
