"""Putting the history panel together. It needs pyqtgraph, and so is imported late."""

from collections.abc import Mapping

from PySide6.QtGui import QAction

from intronview.gui.app.workspace import Workspace
from intronview.gui.views.history.branch_sites import BranchSites
from intronview.gui.views.history.events import EventsTab
from intronview.gui.views.history.nodes import NodesTab
from intronview.gui.views.history.panel import HistoryPanel
from intronview.gui.views.history.quality import QualityTab
from intronview.gui.views.history.sharing import SharingTab


def build_history_panel(workspace: Workspace, actions: Mapping[str, QAction]) -> HistoryPanel:
    tabs = {
        "Nodes": NodesTab(workspace.analysis, workspace.history_focus, workspace.jobs),
        "Sharing": SharingTab(workspace.jobs),
        "Events": EventsTab(
            workspace.document,
            workspace.previews,
            workspace.analysis,
            workspace.history_focus,
            workspace.jobs,
            actions["compare introns"],
        ),
        "Quality": QualityTab(workspace),
    }
    sites = BranchSites(
        workspace.previews, workspace.analysis, workspace.history_focus, workspace.jobs
    )
    return HistoryPanel(
        workspace.document,
        workspace.cursor,
        workspace.analysis,
        workspace.history_focus,
        workspace.jobs,
        workspace.messages,
        workspace.prompts,
        workspace.theme,
        actions,
        sites,
        tabs,
    )
