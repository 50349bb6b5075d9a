"""The command line of `pekeris precision`."""

from verification.cli.command import Command
from verification.options import Group

precision = Command(
    "precision",
    "Levels to many digits by mpmath, and what doubles lose.",
    without=[Group.CURVE],
    examples=["precision H2 --n 0 --l 0", "precision LiH --potential morse --n 2 --l 1 --digits 50"],
)
