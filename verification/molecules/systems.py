"""The systems of units that a problem can be posed in.

The radial equation has only ħ²/2μ in it. So in another system the numbers simply pass for eV and Å, the mass is
scaled to fit, and only the labels change.
"""

from dataclasses import dataclass

from numerical.constants import DEFAULT_TOLERANCE_CM1, EV_PER_CM1, HBAR
from numerical.diagnostics import Units
from verification.constants import K_EV
from verification.errors import InputError
from verification.readers.text import shown


@dataclass(frozen=True)
class UnitSystem:
    """The labels of one system. They are empty where ħ = 1."""

    name: str
    #: What the units are, in a sentence.
    meaning: str
    energy: str = ""
    length: str = ""
    #: The unit that errors are given in.
    fine: str = ""
    #: The reduced mass, where the system fixes it.
    mu: float | None = None
    #: ħ, in the unit of energy times the unit of time; and that unit.
    hbar: float = 1.0
    time: str = ""

    @property
    def molecular(self) -> bool:
        """Are the units eV, Å, u and K?"""
        return self.energy == "eV"

    @property
    def fine_size(self) -> float:
        """The unit of errors, in the unit of energy."""
        return EV_PER_CM1 if self.molecular else 1.0

    @property
    def boltzmann(self) -> float:
        """k. Outside molecular units a temperature is the energy kT."""
        return K_EV if self.molecular else 1.0

    def solver_tolerance(self, tolerance: float) -> float:
        """What the solver takes for a tolerance in the unit of errors. Its default is 1.2e-10 of the energy's unit."""
        as_it_is = self.molecular or tolerance == DEFAULT_TOLERANCE_CM1
        return tolerance if as_it_is else tolerance / EV_PER_CM1

    @property
    def units(self) -> Units:
        """For the quantities in a diagnostic."""
        return {"energy": (self.energy, 1.0), "error": (self.fine, self.fine_size), "length": (self.length, 1.0)}

    def temperature(self, T: float) -> str:
        """In a sentence: "300 K", or outside molecular units "kT = 2 MeV"."""
        return f"{T:g} K" if self.molecular else with_unit(f"kT = {T:g}", self.energy)

    @property
    def temperature_column(self) -> str:
        """T in K, or outside molecular units kT."""
        return "T_K" if self.molecular else self.energy_column("kT")

    @property
    def closed_form_column(self) -> str:
        """Released tables in molecular units call any closed form's energy "pekeris"."""
        return self.energy_column("pekeris" if self.molecular else "closed_form")

    def energy_column(self, name: str) -> str:
        """Such as energy_eV."""
        return _joined(name, "_", self.energy)

    def fine_column(self, name: str) -> str:
        """Such as error_cm-1."""
        return _joined(name, "_", self.fine.replace("⁻¹", "-1"))

    def time_column(self, name: str) -> str:
        """Such as lifetime_s."""
        return _joined(name, "_", self.time)

    def length_column(self, name: str) -> str:
        """Such as r_angstrom."""
        return _joined(name, "_", self.length.replace("Å", "angstrom"))


def with_unit(amount: str, unit: str) -> str:
    """A number in a sentence, such as "4.7 eV"."""
    return _joined(amount, " ", unit)


def labelled(name: str, unit: str) -> str:
    """The label of an axis or a column, such as "r (Å)"."""
    return f"{name} ({unit})" if unit else name


def _joined(first: str, joint: str, unit: str) -> str:
    return f"{first}{joint}{unit}" if unit else first


MOLECULAR = UnitSystem("molecular", "eV, Å and u", "eV", "Å", "cm⁻¹", hbar=HBAR, time="s")
SYSTEMS = {
    each.name: each
    for each in (
        MOLECULAR,
        UnitSystem("atomic", "ħ = 1", mu=1.0),
        UnitSystem("rydberg", "ħ = 1", mu=0.5),
        UnitSystem("nuclear", "MeV, fm and u", "MeV", "fm", "MeV", hbar=HBAR / 1e6, time="s"),
    )
}


def system_named(name: str) -> UnitSystem:
    """One of `SYSTEMS`."""
    if (system := SYSTEMS.get(name.strip().casefold())) is None:
        raise InputError(f"the units {shown(name)} are unknown; use one of {', '.join(SYSTEMS)}")
    return system
