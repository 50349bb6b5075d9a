"""The command line of `pekeris check`."""

from verification.cli.command import Command

check = Command(
    "check",
    "A paper's table against the closed forms and the exact potential. Exits 1 if a row follows no model.",
    writes="a page for a referee's report, and the rows as CSV",
    examples=[
        "check levels.txt H2",
        "check table.tex --potential hulthen --set Z=1 --units atomic",
        "check levels.xlsx --constants constants.csv --potential morse --out report",
    ],
)
