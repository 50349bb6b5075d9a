"""The command line of `pekeris potentials`."""

from verification.cli.command import Command

potentials = Command(
    "potentials",
    "The preset potentials, and the approximations that apply to each.",
    solves=False,
    examples=["potentials", "potentials deng-fan"],
)
