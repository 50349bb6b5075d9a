"""The command line of `pekeris verify`."""

from verification.cli.command import Command

verify = Command(
    "verify",
    "The closed form's error in every level, and in q, Cp, S and H.",
    writes="the tables, summary.json, report.html and its figures",
    hint="add --out DIR for every level, the error budget and a report with figures",
    examples=[
        "verify H2",
        "verify HCl --potential deng-fan --out report",
        'verify --V "-1/r" --E "-1/(2*(n+l+1)^2)" --units atomic --max-energy -0.01',
    ],
)
