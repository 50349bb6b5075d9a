"""Constants that no molecule has are refused, and unlikely ones draw a warning."""

from numerical.diagnostics import Diagnostic
from verification.errors import InputError

_ENERGY = (1e-7, 1e-4, 13.0, 60.0, "eV", '"38267 cm-1", "458 kJ/mol" or "0.174 hartree"')
#: For each constant: the values below which it is refused and unlikely, and above which it is unlikely and refused;
#: its unit; and examples in other units.
_RANGES = {
    "De": _ENERGY,
    "D0": _ENERGY,
    "re": (0.05, 0.5, 7.0, 50.0, "Å", '"1.4 bohr" or "74 pm"'),
    "mu": (1e-2, 0.45, 130.0, 1e5, "u", '"918 me" or "8.4e-28 kg"'),
    "mass": (1e-2, 1.9, 520.0, 1e6, "u", '"3.3e-27 kg"'),
    "omega": (1e-2, 5.0, 4700.0, 5e4, "cm⁻¹", '"0.545 eV"'),
    # H2 has the largest of these two, 121 and 3.06 cm⁻¹, and the A state of LiH has −29 and −0.08.
    "omega_chi": (-2e3, -40.0, 150.0, 2e3, "cm⁻¹", '"0.015 eV"'),
    "alpha_e": (-50.0, -0.5, 4.0, 50.0, "cm⁻¹", '"9200 MHz"'),
    "alpha": (1e-3, 0.05, 8.0, 1e3, "1/Å", '"0.9 1/bohr"'),
}


def is_likely(values: dict[str, float]) -> bool:
    """Would none of the constants draw a warning?"""
    return all(_RANGES[key][1] <= value <= _RANGES[key][2] for key, value in values.items())


def is_possible_mass(mass: float, mu: float) -> bool:
    """Two atoms weigh at least four times their reduced mass, less an ion's electrons and some rounding."""
    return mass >= 3.99 * mu


def check_constants(values: dict[str, float], remedy: Diagnostic | None = None) -> list[str]:
    """Warnings about the constants, which are in their default units. The default `remedy` is to name other units."""
    notes = []
    for key, (least, low, high, most, unit, example) in _RANGES.items():
        if key not in values or low <= values[key] <= high:
            continue
        advice = remedy or f"if it is in other units, name them, as in {example}"
        if not least <= values[key] <= most:
            raise InputError(f"{key} = {values[key]:g} {unit} fits no molecule; {advice}")
        notes.append(f"{key} = {values[key]:g} {unit} is unlikely; {advice}")
    if "mass" in values and not is_possible_mass(values["mass"], values["mu"]):
        raise InputError(
            f"a mass of {values['mass']:g} u is less than four times the reduced mass, {values['mu']:g} u, "
            "which no two atoms allow; give the total mass"
        )
    return notes
