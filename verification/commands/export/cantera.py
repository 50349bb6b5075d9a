"""A species in Cantera's YAML."""

import math
from collections import Counter

import yaml

from numerical.types import Floats
from verification.constants import STANDARD_PRESSURE
from verification.molecules.nuclei import Composition
from verification.render.phrases import package_version
from verification.thermodynamics.nasa_fit import NasaFit

_HEAVY_HYDROGEN = {("H", 2): "D", ("H", 3): "Tr"}
#: In Pa. A phase allows one reference pressure, and Cantera's own mechanisms have this one.
ATMOSPHERE = 101325.0


def fit_errors(fit: NasaFit) -> str:
    """The fit's error in words."""
    return (
        f"From {fit.joints[0]:g} to {fit.joints[-1]:g} K the fit is within {fit.Cp_error:.2g} J/mol/K in Cp, "
        f"{fit.S_error:.2g} J/mol/K in S and {fit.H_error:.2g} kJ/mol in H. "
        "The reference pressure is 101325 Pa."
    )


def at_one_atmosphere(fit: NasaFit) -> Floats:
    """The coefficients for Cantera's reference pressure. S(p) = S° − R ln(p/p°) moves b₂, the constant in S/R."""
    coefficients = fit.coefficients.copy()
    coefficients[:, 8] -= math.log(ATMOSPHERE / STANDARD_PRESSURE)
    return coefficients


def cantera_file(name: str, formula: Composition, fit: NasaFit, formation: float, sums: str, notes: list[str]) -> str:
    """The species, and an ideal-gas phase that holds it. `sums` says which levels were summed."""
    composition = Counter(
        _HEAVY_HYDROGEN.get((n.symbol, n.mass_number), n.symbol) for n in (formula.first, formula.second)
    )
    if formula.charge:
        composition["E"] = -formula.charge
    note = f"{sums}. The enthalpy of formation, {formation:g} kJ/mol, is the user's."
    species = {
        "name": name,
        "composition": dict(composition),
        "thermo": {
            "model": "NASA9",
            "reference-pressure": ATMOSPHERE,
            "temperature-ranges": fit.joints.tolist(),
            "data": at_one_atmosphere(fit).tolist(),
        },
        "note": " ".join([note, fit_errors(fit), *(f"Note: {each}." for each in notes)]),
    }
    phase = {
        "name": "gas",
        "thermo": "ideal-gas",
        "species": [name],
        "state": {"T": float(fit.joints[0]), "P": ATMOSPHERE},
    }
    content = {"generator": f"pekeris {package_version()}", "phases": [phase], "species": [species]}
    return yaml.safe_dump(content, sort_keys=False, default_flow_style=None, allow_unicode=True, width=100)
