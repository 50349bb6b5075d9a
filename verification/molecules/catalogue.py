"""The built-in molecules, with the source of each constant. Their electronic states are in `states.csv`."""

import csv
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import Any

from verification.molecules.electronic import ElectronicState
from verification.molecules.term_symbols import parse_label

PAPER = "Parsanasab et al., Table 1"
BARKLEM = "Barklem and Collet, A&A 588, A96 (2016)"
ISOTOPES = "periodictable"
CATALOGUE = "the catalogue"
#: What the keys in the column `source` of `states.csv` stand for. The first key of a row holds for every constant
#: that the rest do not name. "As quoted" marks what was taken at second hand.
SOURCES = {
    "BC": BARKLEM,
    "HH": "Huber and Herzberg, Constants of Diatomic Molecules (1979), in the NIST Chemistry WebBook",
    "Spradian": "Spradian07, the NIST WebBook, and Luque and Crosley (1998), as quoted in luohancfd/FluidDynamicTools",
    "Duo": "the fitted curves among the examples of the program Duo (Trovemaster/Duo); for SO, Brady et al., "
    "arXiv:2312.09732",
    "LEVEL": "the fitted curves of Li2 among the tests of the program LEVEL (HPQC-LABS/LEVEL)",
    "Dattani": "Dattani and Le Roy, J. Mol. Spectrosc. 268, 199 (2011)",
    "Linton": "Linton, Martin and Bacis, Ohio State symposium on molecular spectroscopy (1990)",
    "OODR": '"The Na2 a 3Σu+ state. Rotationally resolved OODR 3Πg–a 3Σu+ fluorescence spectroscopy" (1985)',
    "Viswanathan": "Viswanathan, Sur and Tellinghuisen, J. Mol. Spectrosc. 86, 393 (1981)",
    "Walji": "Walji, Sentjens and Le Roy's fit to the A–X system of NaH and NaD",
    "Danielak": "Danielak et al., doi:10.1006/jmsp.1996.7181, as quoted in nategphillips/GEDISABRES",
    "Maillard": "Maillard, Chauville and Mantz (1976), as quoted in nategphillips/GEDISABRES",
    "Phillips": "N. G. Phillips's constants of O2, after PGOPHER",
    "Colin": "Colin and Bernath, J. Mol. Spectrosc. 263, 120 (2010), as quoted in KinBot",
    "Heays": "the examples of A. Heays's program spectr",
    "KAPPA": "the data of the library KAPPA (lkampoli/kappa)",
    "Park": "Park (1990), as quoted in a program for partition functions",
    "Kalemos": "Kalemos et al. (1999) and the NIST WebBook, as quoted in a program for partition functions",
    "Müller": "Müller et al., Theor. Chem. Acc. 105, 227 (2001), as quoted in the examples of PySCF",
    "ATcT": "the Active Thermochemical Tables, as quoted in PACChem/QTC",
    "ASD": "atomic levels, mostly of the NIST Atomic Spectra Database, as quoted in public programs",
}


@dataclass(frozen=True)
class CatalogueEntry:
    """One molecule's constants in eV, Å, cm⁻¹ and u. What is None follows from the rest."""

    name: str
    #: As measured, the ground state first.
    states: tuple[ElectronicState, ...]
    #: Those of the ground state that a model potential takes.
    re: float
    omega: float
    source: str
    De: float | None = None
    D0: float | None = None
    #: The Frost–Musulin α, where a printed value is to be kept.
    alpha: float | None = None
    mu: float | None = None
    mass: float | None = None
    #: Where the depth comes from elsewhere than `source`.
    depth_source: str | None = None


def entry_of(name: str, states: tuple[ElectronicState, ...], source: str, **others: Any) -> CatalogueEntry:
    """The entry whose re and ωe are those of its ground state."""
    assert states[0].re
    assert states[0].omega
    return CatalogueEntry(name, states, states[0].re, states[0].omega, source, **others)


@cache
def _rows() -> list[list[str]]:
    return list(csv.reader(Path(__file__).with_name("states.csv").read_text(encoding="utf-8").splitlines()))


def _states(name: str) -> tuple[ElectronicState, ...]:
    """The columns are in the order of `ElectronicState`'s fields."""
    states = []
    for _, label, *cells, source in (row for row in _rows() if row[0] == name):
        numbers: list[Any] = [float(cell) if cell else None for cell in cells]
        states.append(replace(ElectronicState(parse_label(label), *numbers), source=source))
    return tuple(states)


def _barklem(name: str, D0: float) -> CatalogueEntry:
    return entry_of(name, _states(name), BARKLEM, D0=D0)


ENTRIES = (
    CatalogueEntry("H2", _states("H2"), 0.7416, 4395.2, PAPER, De=4.7446, alpha=1.711487215, mu=0.50391, mass=2.01588),
    CatalogueEntry(
        "LiH", _states("LiH"), 1.595599, 1405.498, PAPER, De=2.51508, alpha=1.086430866, mu=0.88013, mass=7.949
    ),
    _barklem("NaH", 1.886),
    _barklem("HF", 5.86579),
    _barklem("HCl", 4.43226),
    _barklem("HBr", 3.756),
    _barklem("HI", 3.05289),
    _barklem("CO", 11.117),
    _barklem("N2", 9.75394),
    _barklem("Li2", 1.0499),
    _barklem("Na2", 0.7368),
    _barklem("F2", 1.60596),
    _barklem("Cl2", 2.474),
    entry_of(
        "I2",
        _states("I2"),
        BARKLEM,
        De=1.556,
        mu=63.452236,
        mass=126.904472 * 2,
        depth_source="this project's benchmark value, 0.2 % above Barklem and Collet's",
    ),
    _barklem("O2", 5.11642),
    _barklem("NO", 6.50771),
    _barklem("OH", 4.4171),
    _barklem("CN", 7.737),
    entry_of(
        "C2", _states("C2"), BARKLEM, D0=6.245, depth_source=f"{SOURCES['ATcT']}; Barklem and Collet's is 2 % higher"
    ),
    _barklem("CH", 3.4696),
    _barklem("NH", 3.419),
    _barklem("SO", 5.32907),
)
#: Listed beside their parent. Any other isotopologue works as well.
NAMES = ("H2", "HD", "D2", *(entry.name for entry in ENTRIES[1:]))
