"""The commands by name, each with its summary and examples. Their options are the keywords of their functions."""

import click

from verification.cli.command import Command
from verification.options import Group

COMMANDS: dict[str, click.Command] = {
    "check": Command(
        "check",
        "A paper's table against the closed forms and the exact potential. Exits 1 if a row follows no model.",
        writes="a page for a referee's report, and the rows as CSV",
        examples=[
            "check levels.txt H2",
            "check table.tex --potential hulthen --set Z=1 --units atomic",
            "check levels.xlsx --constants constants.csv --potential morse --out report",
        ],
    ),
    "compare": Command(
        "compare",
        "Rank every approximation that applies, by its errors in the levels and in q and Cp.",
        writes="the tables, report.html with its figures, and the series as LaTeX and as a NumPy function",
        hint="add --out DIR for the error maps, and for the series as LaTeX and as a NumPy function",
        without=[Group.CURVE],
        examples=["compare H2", "compare LiH --potential morse --level-tolerance 0.1% --out report"],
    ),
    "convergence": Command(
        "convergence",
        "Each method's observed order, against mpmath.",
        writes="convergence.csv, report.html and the figure",
        without=[Group.CURVE],
        examples=["convergence H2", "convergence LiH --n 3 --l 10 --out report"],
    ),
    "export": click.Group(
        "export",
        {
            "exomol": Command(
                "export_exomol",
                "Levels and the partition sum, and with --dipole a whole data set with its lines.",
                writes="the .states and .pf files, and with --dipole the data set's folder",
                only_files=True,
                examples=[
                    "export exomol LiH --out data",
                    'export exomol HF --dipole "1.8*r/re*exp(1 - r/re)" --delta-n 0:3 --out data',
                ],
            ),
            "cantera": Command(
                "export_cantera",
                "A species with NASA nine-coefficient polynomials.",
                writes="the YAML file",
                only_files=True,
                examples=[
                    "export cantera CO --enthalpy-of-formation -110.53 --out data",
                    "export cantera H2 --enthalpy-of-formation 0 --states quasibound --out data",
                ],
            ),
        },
        help="Files for ExoMol's programs and for Cantera.",
    ),
    "fit": Command(
        "fit",
        "Fit a potential to measured levels or to a curve, or rank every preset. Without --potential or --V it ranks "
        "them all. With --approximation or --E it fits through the closed form. For emo and mlr, --terms is the number "
        "of β's.",
        writes="molecule.toml, the residuals as CSV, and a page with the curves",
        examples=[
            "fit H2 --levels levels.csv",
            "fit --mu 39.459 --curve rkr.csv --potential emo --fix De=1.99 --out Br2",
            "fit LiH --levels levels.csv --potential frost-musulin --approximation pekeris",
        ],
    ),
    "levels": Command(
        "levels",
        "Levels from the potential's zero, each with its error.",
        writes="levels.csv, and for a curve a figure of its points, its fit and the levels",
        examples=[
            "levels H2 --n 0:3 --l 0",
            "levels LiH --l 0 --rotational-constants --expect 1,-2",
            "levels --potential hulthen --set Z=1,delta=0.05 --units atomic",
        ],
    ),
    "lines": Command(
        "lines",
        "Line positions and intensities, or Franck–Condon factors, each with its error.",
        writes="lines.csv, and a page with the spectrum or the map of Franck–Condon factors",
        examples=[
            "lines CO --n 0 --l 0:5 --delta-n 1",
            'lines HF --dipole "1.8 + 1.5*(r - re)" --n 0 --delta-n 1:2',
            "lines CO --upper upper.toml --n 0 --l 0",
        ],
    ),
    "molecules": Command(
        "catalogue",
        "The catalogue, with the source of each constant.",
        solves=False,
        examples=["molecules", "molecules O2", "molecules --format csv"],
    ),
    "paper": Command(
        "paper",
        "The Frost-Musulin paper, recomputed and audited. Exits 1 if a number neither reproduces nor is a known slip.",
        writes="audit.csv, report.html and its figures",
        hint="--all puts printed and recomputed numbers side by side, and --out DIR writes a report with the figures",
        examples=["paper", "paper --all --out report"],
    ),
    "potentials": Command(
        "potentials",
        "The preset potentials, and the approximations that apply to each.",
        solves=False,
        examples=["potentials", "potentials deng-fan"],
    ),
    "precision": Command(
        "precision",
        "Levels and sums to many digits, proofs, and what doubles lose.",
        without=[Group.CURVE],
        examples=["precision H2 --n 0 --l 0 --prove", "precision LiH --potential morse -T 100 --digits 25"],
    ),
    "profile": Command(
        "profile",
        "Where the solver's time goes, with pyslise beside it if installed.",
        writes="profile.json, the tables, report.html and the figures",
        examples=["profile H2", "profile I2 --direct --out report"],
    ),
    "survey": Command(
        "survey",
        "The closed form's error for many molecules, a row each.",
        writes="survey.csv, report.html and the figure of the error for all molecules",
        defaults={"threads": None},
        examples=["survey", "survey constants.csv --potential morse --out report"],
    ),
    "sweep": Command(
        "sweep",
        "The closed form's error over a parameter, and where each level ceases to be bound.",
        writes="the tables, report.html and the figures of the error against the parameter",
        hint="add --out DIR for every level at every value, and for the figures",
        without=[Group.CURVE],
        defaults={"threads": None},
        examples=[
            "sweep --potential hulthen --set Z=1 --units atomic --n 0 --l 1 --vary delta=0.1:0.6:6",
            "sweep H2 --vary mu=0.5,0.67,1 -T 300,3000 --out report",
        ],
    ),
    "thermo": Command(
        "thermo",
        "q, Cp, S, H - H(298.15) and the Gibbs function at 1 bar, or Z, U, F, S and C.",
        writes="thermo.csv",
        examples=[
            "thermo CO -T 300,1000:3000:1000",
            "thermo NO --model real -T 300,3000",
            "thermo H2 --potential morse --model pekeris --vibrational --sum poisson -T 1000",
        ],
    ),
    "verify": Command(
        "verify",
        "The closed form's error in every level, and in q, Cp, S and H. Exits 1 if a formula or a table is wrong.",
        writes="the tables, summary.json, report.html and its figures",
        hint="add --out DIR for every level, the error budget and a report with figures",
        examples=[
            "verify H2",
            "verify paper.toml --out page",
            'verify --V "-1/r" --E "-1/(2*(n+l+1)^2)" --units atomic --max-energy -0.01',
        ],
    ),
}
