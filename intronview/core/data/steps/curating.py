"""Steps on many entries of the review queue at once."""

from dataclasses import dataclass

from intronview.core.base.phrases import counted
from intronview.core.data.steps import Step

ACCEPT, DISMISS, MARK = "accept", "dismiss", "unknown"
ACTIONS = (ACCEPT, DISMISS, MARK)


@dataclass(frozen=True)
class ActOnSuspects(Step):
    """The summary in the project's log. Each family keeps its single steps."""

    action: str
    suspects: int
    chosen: str = ""
    """The filter, in words."""

    @property
    def label(self) -> str:
        suspects = counted(self.suspects, "suspect")
        what = {
            ACCEPT: f"Fix {suspects}",
            DISMISS: f"Dismiss {suspects}",
            MARK: f"Mark {suspects} as unknown",
        }[self.action]
        return f"{what} ({self.chosen})" if self.chosen else what
