"""The command line of `pekeris export`."""

import click

from verification.cli.command import Command

_exomol = Command(
    "export_exomol",
    "Levels and the partition sum, and with --dipole a whole data set with its lines.",
    writes="the .states and .pf files, and with --dipole the data set's folder",
    only_files=True,
    examples=[
        "export exomol LiH --out data",
        'export exomol HF --dipole "1.8*r/re*exp(1 - r/re)" --delta-n 0:3 --out data',
    ],
)
_cantera = Command(
    "export_cantera",
    "A species with NASA nine-coefficient polynomials.",
    writes="the YAML file",
    only_files=True,
    examples=[
        "export cantera CO --enthalpy-of-formation -110.53 --out data",
        "export cantera H2 --enthalpy-of-formation 0 --states quasibound --out data",
    ],
)
export = click.Group(
    "export", {"exomol": _exomol, "cantera": _cantera}, help="Files for ExoMol's programs and for Cantera."
)
