"""ExoMol's definition of a data set, as the text file `.def` and as `.def.json`."""

import json
from datetime import UTC, datetime

import numpy as np

from numerical.constants import EV_PER_CM1
from numerical.types import Floats
from verification.commands.export.state_list import StateList
from verification.constants import DALTON

DATA_SET = "pekeris"
#: The name, the Fortran and the C format, and the meaning of each column of `.states`. The last two are quantum labels.
_FIELDS = (
    ("ID", "I12", "%12d", "Number of the state"),
    ("E", "F12.6", "%12.6f", "Energy above the lowest state in cm-1"),
    ("gtot", "I6", "%6d", "Degeneracy with nuclear spin"),
    ("J", "I7", "%7d", "Rotational quantum number"),
    ("unc", "F12.6", "%12.6f", "Numerical error of the energy in cm-1"),
    ("+/-", "A1", "%1s", "Total parity"),
    ("v", "I4", "%4d", "Vibrational quantum number"),
)
#: ExoMol's code for a closed-shell diatomic molecule.
_CASE = "dcs"
#: The format asks for a default pressure broadening. These are the stand-ins of ExoMol's own CO, in cm⁻¹/bar and as
#: the power of T. Nothing here computes them.
_HALF_WIDTH, _EXPONENT = 0.07, 0.5


def definition_files(states: StateList, wavenumbers: Floats, T: Floats) -> tuple[str, str]:
    """The text form and the JSON form, for lines at these wavenumbers and a partition sum at these temperatures."""
    first, second = states.nuclei
    formula = f"({first})2" if first == second else f"({first})({second})"
    formula += {0: "", 1: "+", -1: "-"}[states.charge]
    group, labels = ("Dinfh", ("Sigma_g+", "Sigma_u+")) if first == second else ("Cinfv", ("Sigma+", "Sigma-"))
    steps = np.unique(np.diff(T).round(6))
    step = float(steps[0]) if len(steps) == 1 else None
    version, top = int(f"{datetime.now(UTC):%Y%m%d}"), round(float(states.energy.max()) / EV_PER_CM1, 6)
    hottest, highest = float(T.max()), float(np.ceil(wavenumbers.max()))
    symmetries = dict(zip(labels, states.nuclear_degeneracy, strict=True))
    text: list[tuple[object, str]] = [
        ("EXOMOL.def", "ID"),
        (formula, "IsoFormula"),
        (states.slug, "Iso-slug"),
        (DATA_SET, "Isotopologue dataset name"),
        (version, "Version number with format YYYYMMDD"),
        ("NaN", "Inchi key of molecule"),
        (2, "Number of atoms"),
    ]
    for k, nucleus in enumerate(states.nuclei, 1):
        text += [(nucleus.mass_number, f"Isotope number {k}"), (nucleus.symbol, f"Element symbol {k}")]
    text += [
        (f"{states.mass:.8f} {states.mass * DALTON:.8e}", "Isotopologue mass (Da) and (kg)"),
        (group, "Symmetry group"),
        (2, "Number of irreducible representations"),
    ]
    for k, (label, degeneracy) in enumerate(symmetries.items(), 1):
        text += [(k, "Irreducible representation ID"), (label, "Irreducible representation label")]
        text += [(degeneracy, "Nuclear spin degeneracy")]
    text += [
        (f"{hottest:.2f}", "Maximum temperature of linelist"),
        (0, "No. of pressure broadeners available"),
        (0, "Dipole availability (1=yes, 0=no)"),
        (0, "No. of cross section files available"),
        (0, "No. of k-coefficient files available"),
        (0, "Lifetime availability (1=yes, 0=no)"),
        (0, "Lande g-factor availability (1=yes, 0=no)"),
        (1, "Uncertainty availability (1=yes, 0=no)"),
        (len(states.n), "No. of states in .states file"),
        (1, "No. of quanta cases"),
        (_CASE, "Quantum case label"),
        (2, "No. of quanta defined"),
    ]
    for k, (name, fortran, c, meaning) in enumerate(_FIELDS[-2:], 1):
        text += [(name, f"Quantum label {k}"), (f"{fortran} {c}", f"Format quantum label {k}")]
        text += [(meaning, f"Description quantum label {k}")]
    text += [
        (len(wavenumbers), "Total number of transitions"),
        (1, "No. of transition files"),
        (f"{highest:.2f}", "Maximum wavenumber (in cm-1)"),
        ("NaN", "Higher energy with complete set of transitions (in cm-1)"),
        (f"{hottest:.2f}", "Maximum temperature of partition function"),
        ("NaN" if step is None else f"{step:.2f}", "Step size of temperature"),
        (0, "Cooling function availability (1=yes, 0=no)"),
        (f"{_HALF_WIDTH:.4f}", "Default value of Lorentzian half-width for all lines (in cm-1/bar)"),
        (f"{_EXPONENT:.3f}", "Default value of temperature exponent for all lines"),
    ]
    fields = [
        {"name": name if k < 5 else f"{_CASE}:{name}", "ffmt": fortran, "cfmt": c, "desc": meaning}
        for k, (name, fortran, c, meaning) in enumerate(_FIELDS)
    ]
    tree = {
        "isotopologue": {
            "iso_formula": formula,
            "iso_slug": states.slug,
            "mass_in_Da": states.mass,
            "point_group": group,
        },
        "atoms": {
            "number_of_atoms": 2,
            "element": {each.symbol: each.mass_number for each in states.nuclei},
            # The format's `element` has room for one isotope of each element, so every atom is listed as in `.def`.
            "isotopes": [{"isotope_number": each.mass_number, "element_symbol": each.symbol} for each in states.nuclei],
        },
        "irreducible_representations": symmetries,
        "dataset": {
            "name": DATA_SET,
            "version": version,
            "max_temperature": hottest,
            "num_pressure_broadeners": 0,
            **dict.fromkeys(("cooling_function_available", "specific_heat_available", "continuum", "predis"), False),
            "states": {
                "number_of_states": len(states.n),
                "max_energy": top,
                "uncertainties_available": True,
                "uncertainty_description": "The numerical error, not the distance to the real molecule",
                **dict.fromkeys(("hyperfine_resolved_dataset", "lifetime_available", "lande_g_available"), False),
                "quantum_case_label": _CASE,
                "num_quanta": 2,
                "states_file_fields": fields,
            },
            "transitions": {
                "number_of_transitions": len(wavenumbers),
                "number_of_transition_files": 1,
                "max_wavenumber": highest,
            },
        },
        "partition_function": {"max_partition_function_temperature": hottest, "partition_function_step_size": step},
        "broad": {"default_Lorentzian_half-width": _HALF_WIDTH, "default_temperature_exponent": _EXPONENT},
    }
    return "".join(f"{value!s:80}# {label}\n" for value, label in text), json.dumps(tree, indent=2) + "\n"
