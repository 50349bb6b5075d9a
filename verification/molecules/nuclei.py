"""The two nuclei of a formula such as HCl, D2, 7LiH or 13C16O. Masses and spins are periodictable's."""

import re
import threading
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from typing import Any

from verification.constants import ELECTRON_MASS
from verification.errors import InputError
from verification.readers.text import plain

_ATOM = r"\^?([0-9]{1,3})?([A-Z][a-z]?)"
_FORMULA = re.compile(rf"{_ATOM}(?:2|-?{_ATOM})([+-]?)")
_SCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹₂⁺⁻", "01234567892+-")
_HYDROGEN = {"D": 2, "T": 3}
#: periodictable fills its tables on first use, and not safely from two threads.
_LOADING = threading.Lock()
#: Spins that some versions of periodictable give as 0 or with a sign. From NUBASE2020 (Kondev et al. 2021).
_CORRECTED_SPINS = {("Se", 77): 0.5, ("Hf", 177): 3.5, ("Hg", 199): 0.5}
#: periodictable has no abundances for uranium, of which 99.3 % is ²³⁸U.
_MOST_ABUNDANT = {"U": 238}
#: The order of the elements in a formula as chemists write it. Any other element, a metal, comes before these.
_ORDER = (
    "Rn",
    "Xe",
    "Kr",
    "Ar",
    "Ne",
    "He",
    "B",
    "Si",
    "C",
    "As",
    "P",
    "N",
    "Te",
    "Se",
    "S",
    "I",
    "Br",
    "Cl",
    "O",
    "F",
)
_HALOGENS = ("F", "Cl", "Br", "I", "At")
#: No ground state of a long-lived nucleus has more.
_MAX_SPIN = 10

#: The spins of the two nuclei, in the order of the formula. None is a spin that is not known.
Spins = tuple[float | None, float | None]


@dataclass(frozen=True)
class Nucleus:
    """One isotope."""

    symbol: str
    mass_number: int
    protons: int
    #: Of the neutral atom, in u.
    mass: float
    #: None where periodictable has none.
    spin: float | None

    def __str__(self) -> str:
        return f"{self.mass_number}{self.symbol}"


@dataclass(frozen=True)
class Composition:
    """Two isotopes and a charge."""

    first: Nucleus
    second: Nucleus
    charge: int

    @property
    def mu(self) -> float:
        """The reduced mass of the two atoms in u."""
        return self.first.mass * self.second.mass / (self.first.mass + self.second.mass)

    @property
    def mass(self) -> float:
        """The molecule's mass in u."""
        return self.first.mass + self.second.mass - self.charge * ELECTRON_MASS

    @property
    def electrons(self) -> int:
        """An odd number means an open shell."""
        return self.first.protons + self.second.protons - self.charge

    @property
    def covalent_length(self) -> float:
        """The sum of the two covalent radii in Å. periodictable has none beyond curium, where it is 1.7 Å."""
        import periodictable

        with _LOADING:
            return float(sum(periodictable.elements[each.protons].covalent_radius or 1.7 for each in self.ordered))

    @property
    def species(self) -> tuple[int, ...]:
        """What all isotopologues have in common."""
        return *sorted((self.first.protons, self.second.protons)), self.charge

    @property
    def ordered(self) -> tuple[Nucleus, Nucleus]:
        """The nuclei in the customary order, however the formula was typed: HCl, LiH, OH, CO, HD."""

        def place(nucleus: Nucleus) -> tuple[int, int, int]:
            if nucleus.symbol == "H":
                return (-2 if {self.first.symbol, self.second.symbol} & {*_HALOGENS} else 99), 1, nucleus.mass_number
            rank = _ORDER.index(nucleus.symbol) if nucleus.symbol in _ORDER else -1
            return rank, nucleus.protons, nucleus.mass_number

        first, second = sorted((self.first, self.second), key=place)
        return first, second

    def __str__(self) -> str:
        first, second = self.ordered
        return f"{first}{2 if first == second else second}{['', '+', '-'][self.charge]}"


@cache
def parse_formula(text: str) -> Composition | None:
    """The formula that `text` spells, or None. An element alone is its most abundant isotope."""
    parts = _FORMULA.fullmatch(plain(text.strip().translate(_SCRIPTS)))
    if parts is None:
        return None
    with _LOADING:
        first = _nucleus(parts[1], parts[2])
        second = _nucleus(parts[3], parts[4]) if parts[4] else first
    if first is None or second is None:
        return None
    return Composition(first, second, {"": 0, "+": 1, "-": -1}[parts[5]])


def nuclear_spins(given: object, name: str, formula: Composition | None) -> tuple[float | None, Spins]:
    """The spin of identical nuclei (None for unlike ones), and the spin of each nucleus.

    `given` is None, one spin, which says that the nuclei are identical, or two, as a pair or as text such as "5,1/2".
    """
    spins = _read_spins(given)
    if formula is None:
        return (spins[0] if len(spins) == 1 else None), (spins[0], spins[-1]) if spins else (None, None)
    nuclei = formula.first, formula.second
    identical = formula.first == formula.second
    if not spins:
        if identical and formula.first.spin is None:
            raise InputError("the spin of {name}'s nuclei is not on record", "give {nuclear_spin}", name=name)
        return (formula.first.spin if identical else None), (formula.first.spin, formula.second.spin)
    if identical and spins[0] != spins[-1]:
        raise InputError("{name} has identical nuclei, which have one spin", "give {nuclear_spin} one value", name=name)
    if not identical and len(spins) == 1:
        raise InputError(
            "{name} has unlike nuclei, whose spins count only in ExoMol's degeneracies",
            "leave out {nuclear_spin}",
            "give two values, for {first} and for {second}",
            name=name,
            first=nuclei[0],
            second=nuclei[1],
        )
    if not identical:  # one value may be a trial of other statistics, but two in the wrong order are a slip
        for nucleus, spin in zip(nuclei, spins, strict=True):
            if not _suits(spin, nucleus.mass_number):
                kind = "a half-integer" if nucleus.mass_number % 2 else "a whole"
                raise InputError(f"{nucleus} needs {kind} spin, not {spin:g}; give the spins in the formula's order")
    return (spins[0] if identical else None), (spins[0], spins[-1])


def _read_spins(given: object) -> list[float]:
    if given is None:
        return []
    parts = given if isinstance(given, list | tuple) else plain(str(given)).replace("½", "1/2").split(",")
    try:
        spins = [Fraction(str(part).strip()) for part in parts]
    except (ValueError, ZeroDivisionError):
        spins = []
    if not (1 <= len(spins) <= 2 and all(0 <= spin <= _MAX_SPIN and spin.denominator <= 2 for spin in spins)):
        raise InputError(f"the nuclear spin is {given!r}; give 0, 1/2, 1, 3/2 and so on, or two such as 5,1/2")
    return [float(spin) for spin in spins]


def _suits(spin: float, mass_number: int) -> bool:
    """An odd number of nucleons has a half-integer spin, and an even number a whole one."""
    return round(2 * spin) % 2 == mass_number % 2


def _nucleus(digits: str | None, symbol: str) -> Nucleus | None:
    import periodictable

    try:
        element = periodictable.elements.symbol("H" if symbol in _HYDROGEN else symbol)
    except ValueError:
        return None
    mass_number = _mass_number(digits, symbol, element)
    isotope = element[mass_number]
    return Nucleus(element.symbol, mass_number, element.number, isotope.mass, _recorded_spin(element, mass_number))


def _mass_number(digits: str | None, symbol: str, element: Any) -> int:
    if symbol in _HYDROGEN:
        if digits and int(digits) != _HYDROGEN[symbol]:
            raise InputError(
                f"{symbol} is hydrogen of mass {_HYDROGEN[symbol]}, so there is no {digits}{symbol}; "
                "write D or 2H for deuterium, and T or 3H for tritium"
            )
        return _HYDROGEN[symbol]
    if digits:
        if int(digits) not in element.isotopes:
            raise InputError(f"there is no isotope {int(digits)}{symbol}; write the mass number first, as in H37Cl")
        return int(digits)
    commonest: int = max(element.isotopes, key=lambda each: element[each].abundance)
    if element[commonest].abundance:
        return commonest
    if symbol not in _MOST_ABUNDANT:
        raise InputError(f"{symbol} has no natural isotope; put a mass number before it")
    return _MOST_ABUNDANT[symbol]


def _recorded_spin(element: Any, mass_number: int) -> float | None:
    """A spin that the mass number rules out counts as unknown."""
    if mass_number % 2 == 0 and element.number % 2 == 0:
        return 0.0
    if (element.symbol, mass_number) in _CORRECTED_SPINS:
        return _CORRECTED_SPINS[element.symbol, mass_number]
    isotope = element[mass_number]
    _ = isotope.neutron  # loads the table that holds the spins
    listed = re.fullmatch(r"\(?[+-]?([0-9]+(?:/2)?)\)?", str(getattr(isotope, "nuclear_spin", None)))
    spin = float(Fraction(listed[1])) if listed else None
    return spin if spin is not None and _suits(spin, mass_number) else None
