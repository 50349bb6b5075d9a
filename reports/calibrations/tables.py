"""Does a slip in a table of states or of levels ever give a wrong number without a word?"""

import tempfile
from collections import Counter
from collections.abc import Iterable
from pathlib import Path

from tests.verification.readers.slips import trial
from verification.render.document import Block, Document, Heading, from_rows
from verification.render.text import as_markdown

#: Nothing was tuned on these.
SEEDS = range(80_000, 81_000)
_ENDS = {"clean": "clean result", "question": "question", "warning": "named in a warning", "wrong": "silently wrong"}


def section(seeds: Iterable[int] = SEEDS) -> str:
    """For `calibration.md`."""
    with tempfile.TemporaryDirectory() as folder:
        outcomes = [trial(seed, Path(folder, "table")) for seed in seeds]
    ends = Counter((each.kind, each.slip, each.end) for each in outcomes)
    rows = [
        (kind, slip.replace("_", " ") or "none", *(ends[kind, slip, end] for end in _ENDS))
        for kind, slip in sorted({(each.kind, each.slip) for each in outcomes})
    ]
    clean = [each for each in outcomes if not each.slip]
    blocks: list[Block] = [
        Heading("Slips in tables"),
        "Each table holds the invented states of a molecule, or the levels of a Morse well from a discrete variable "
        "representation. It is written in a random form, separator and encoding, and every other one has one slip. "
        "A result is clean if each constant, or the fitted De and re, is right to 2 parts in 100,000. A warning "
        "counts only if it names the slip that was planted.",
        from_rows({"table of": "", "slip": "", **dict.fromkeys(_ENDS.values(), "d")}, rows),
        f"Of the {len(clean)} tables with no slip, {sum(each.end != 'clean' for each in clean)} drew an alarm. That "
        f"does not count the {sum(each.names_skipped for each in clean)} in which a warning named a footer, a note or "
        "a column that the form had added and that was skipped.",
    ]
    return as_markdown(Document("", blocks), "").removeprefix("# ").strip()
