"""The command line of `pekeris convergence`."""

from verification.cli.command import Command
from verification.options import Group

convergence = Command(
    "convergence",
    "Each method's observed order, against mpmath.",
    writes="convergence.csv, report.html and the figure",
    without=[Group.CURVE],
    examples=["convergence H2", "convergence LiH --n 3 --l 10 --out report"],
)
