"""The command line of `pekeris compare`."""

from verification.cli.command import Command
from verification.options import Group

compare = Command(
    "compare",
    "Rank every approximation that applies, by its errors in the levels and in q and Cp.",
    writes="the tables, report.html with its figures, and the series as LaTeX and as a NumPy function",
    hint="add --out DIR for the error maps, and for the series as LaTeX and as a NumPy function",
    without=[Group.CURVE],
    examples=["compare H2", "compare LiH --potential morse --level-tolerance 0.1% --out report"],
)
