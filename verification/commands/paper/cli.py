"""The command line of `pekeris paper`."""

from verification.cli.command import Command

paper = Command(
    "paper",
    "The Frost-Musulin paper, recomputed and audited. Exits 1 if a number neither reproduces nor is a known slip.",
    writes="audit.csv, report.html and its figures",
    hint="--all puts printed and recomputed numbers side by side, and --out DIR writes a report with the figures",
    examples=["paper", "paper --all --out report"],
)
