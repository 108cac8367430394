"""How a run can end."""

from enum import StrEnum
from typing import Any

_LONGEST_DETAIL = 400
LONGEST_LOG = 4000


class Status(StrEnum):
    OK = "ok"
    TIMEOUT = "timeout"
    OUT_OF_MEMORY = "out-of-memory"
    CRASH = "crash"
    INVALID = "invalid"
    NOT_APPLICABLE = "not-applicable"
    SKIPPED = "skipped"
    NO_GRAPH = "no-graph"
    PENDING = "pending"


class RunError(Exception):
    """A run ended with no verified matching. The study records it and goes on.

    `detail` is one line, and `log` the traceback or the end of the standard error.
    """

    def __init__(self, status: Status, detail: str, log: str = "") -> None:
        super().__init__(status, detail, log)
        self.status = status
        self.detail = detail[:_LONGEST_DETAIL]
        self.log = log.strip("\n")[-LONGEST_LOG:]

    @property
    def outcome(self) -> dict[str, Any]:
        log = {"log": self.log} if self.log else {}
        return {"status": self.status, "detail": self.detail, **log}
