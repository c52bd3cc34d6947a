"""Adding the program to the desktop's applications."""

from pathlib import Path
from typing import Protocol

from intronview.gui.commands.action import Action
from intronview.gui.state.messages import Messages, Notice
from intronview.gui.toolkit import desktop_entry
from intronview.gui.toolkit.jobs import Jobs


class Context(Protocol):
    jobs: Jobs
    messages: Messages


def _add_to_desktop(context: Context) -> None:
    def tell(entry: Path) -> None:
        text = "intronview is among your applications, and opens .intronview files."
        context.messages.post(Notice(text, [f"To take it out again, delete {entry}."]))

    context.jobs.start("desktop", lambda _: desktop_entry.install(), tell)


ACTIONS: list[Action[Context]] = [
    Action(
        "desktop",
        "Add to the &desktop's applications",
        _add_to_desktop,
        lambda context: desktop_entry.IS_SUPPORTED,
        tip="With its icon, and for a double click on a project. On Linux only",
    )
]
