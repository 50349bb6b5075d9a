"""The command line of `pekeris survey`."""

from verification.cli.command import Command

survey = Command(
    "survey",
    "The closed form's error for many molecules, a row each.",
    writes="survey.csv, report.html and the figure of the error for all molecules",
    defaults={"threads": None},
    examples=["survey", "survey constants.csv --potential morse --out report"],
)
