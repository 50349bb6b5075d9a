"""The command line of `pekeris profile`."""

from verification.cli.command import Command

profile = Command(
    "profile",
    "Where the solver's time goes, with pyslise beside it if installed.",
    writes="profile.json, report.html and the figure",
    examples=["profile H2", "profile I2 --direct --out report"],
)
