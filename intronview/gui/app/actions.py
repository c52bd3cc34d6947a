"""Every action of the window, by its key."""

from intronview.gui.app.workspace import Workspace
from intronview.gui.commands import (
    aligning,
    building,
    desktop,
    editing,
    exporting,
    gene_trees,
    history,
    introns,
    membership,
    new_study,
    opening,
    repairing,
    reviewing,
    rows,
    saving,
    structures,
    viewing,
)
from intronview.gui.commands.action import Action

# Here mypy checks that the workspace has all that each module's `Context` asks for.
_DECLARED: list[Action[Workspace]] = [
    *new_study.ACTIONS,
    *opening.ACTIONS,
    *saving.ACTIONS,
    *exporting.ACTIONS,
    *editing.ACTIONS,
    *rows.ACTIONS,
    *membership.ACTIONS,
    *introns.ACTIONS,
    *aligning.ACTIONS,
    *building.ACTIONS,
    *reviewing.ACTIONS,
    *repairing.ACTIONS,
    *history.ACTIONS,
    *gene_trees.ACTIONS,
    *structures.ACTIONS,
    *viewing.ACTIONS,
    *desktop.ACTIONS,
]
ACTIONS = {action.key: action for action in _DECLARED}
