"""Thermodynamic functions as a table."""

import numpy as np

from numerical.types import Floats
from verification.molecules.systems import UnitSystem
from verification.render.document import Column, Table
from verification.thermodynamics.functions import InternalFunctions, Thermo, stack

#: The column of each of `QUANTITIES`.
QUANTITY_COLUMNS = ("q_int", "Cp_J_per_mol_K", "S_J_per_mol_K", "H_minus_H298_kJ_per_mol")
NO_MASS = "no S or gef: the total mass is not given (--mass)"


def internal_columns(found: InternalFunctions, system: UnitSystem) -> list[Column]:
    """Z, U, F, S and C. A Z that a double cannot hold is missing."""
    return [
        Column("Z", np.where(np.finfo(np.float64).tiny <= found.Z, found.Z, np.nan), ".8g"),
        Column(system.energy_column("U"), found.U, ".8g"),
        Column(system.energy_column("F"), found.F, ".8g"),
        Column("S_per_k", found.S_per_k, ".7g"),
        Column("C_per_k", found.C_per_k, ".7g"),
    ]


def temperature_column(T: Floats, system: UnitSystem) -> Column:
    """T in K, or outside molecular units kT."""
    return Column(system.temperature_column, T, ".8g")


def thermo_table(thermo: Thermo) -> Table:
    """The output of `pekeris thermo`."""
    specs = (".8g", ".5f", ".5f", ".6f")
    return Table(
        [
            Column("T_K", thermo.T, ".8g"),
            *map(Column, QUANTITY_COLUMNS, stack(thermo), specs),
            Column("gef_J_per_mol_K", [None] * len(thermo.T) if thermo.gef is None else thermo.gef, ".5f"),
            Column("note", [NO_MASS if thermo.S is None else ""] * len(thermo.T)),
        ]
    )
