"""`paper` and its result."""

from dataclasses import dataclass
from functools import partial
from typing import Annotated

from verification.commands.options import command
from verification.commands.paper.presentation import audit_report, audit_verdict, items_table
from verification.options import Group, Option
from verification.referee.frost_musulin.audit import Audit, audit_paper
from verification.render.document import Document
from verification.render.result import Result, Tables


@dataclass(frozen=True, eq=False, repr=False)
class PaperAudit(Result):
    """What `paper` returns. Its table has a row for each printed number."""

    _audit: Audit
    _every_number: bool

    @property
    def passed(self) -> bool:
        """True if every printed number reproduces or is a known slip."""
        return not self._audit.mismatches

    def _document(self) -> Document:
        return audit_verdict(self._audit, self._every_number)

    def _tables(self) -> Tables:
        return {"audit": partial(items_table, self._audit.items)}

    def _report(self, command: str | None) -> Document:
        return audit_report(self._audit)


@command
def paper(
    *,
    every_number: Annotated[
        bool, Option("Show every number, and not just the unexplained ones.", Group.OUTPUT, kind=bool, flags=("--all",))
    ] = False,
) -> PaperAudit:
    """The Frost–Musulin paper, recomputed and audited."""
    return PaperAudit(audit_paper(), every_number)
