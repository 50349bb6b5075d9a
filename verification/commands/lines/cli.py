"""The command line of `pekeris lines`."""

from verification.cli.command import Command

lines = Command(
    "lines",
    "Line positions and intensities, or Franck–Condon factors, each with its error.",
    writes="lines.csv, and a page with the spectrum or the map of Franck–Condon factors",
    examples=[
        "lines CO --n 0 --l 0:5 --delta-n 1",
        'lines HF --dipole "1.8 + 1.5*(r - re)" --n 0 --delta-n 1:2',
        "lines CO --upper upper.toml --n 0 --l 0",
    ],
)
