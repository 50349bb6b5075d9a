"""Why printed levels follow no model, where that is a mix-up of units or of labels."""

from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from numerical.types import Bools, Ints
from verification.readers.level_table import PrintedLevels
from verification.referee.tables.conventions import TableConvention
from verification.referee.tables.level_models import LevelModels
from verification.referee.tables.matching import EXACT
from verification.referee.tables.near_misses import HBAR2_OVER_2MU, MOST, Changes

#: The steps in n and in ℓ to the levels that a row may really be, the likeliest first.
_STEPS = [(dn * k, k) for k in (1, -1, 2, -2, 3, -3) for dn in (0, -1)] + [(1, 0), (-1, 0)]
#: A row that misses its own level by fewer of its last digits might meet another level by chance.
_CLEAR = 20


@dataclass(frozen=True)
class OtherUnits:
    """The units in which a column does follow a model."""

    model: str
    rows: int
    #: "rydberg" or "hartree": the unit of its energies; or if `is_system`, whose system of units it was computed in.
    unit: str
    is_system: bool
    zero: str


def other_units(printed: PrintedLevels, convention: TableConvention, models: LevelModels) -> OtherUnits | None:
    """Rydbergs for hartrees or the reverse: in the energies alone, or in the equation, where ħ²/2μ is 1 for ½."""
    system = models.problems.system
    own = convention.unit or {"atomic": "hartree", "rydberg": "rydberg"}.get(system.name)
    if own not in ("hartree", "rydberg"):
        return None
    other, factor = ("rydberg", 2.0) if own == "hartree" else ("hartree", 0.5)
    ways: list[tuple[float, Changes]] = [(convention.size / factor, ())]
    ways += [(convention.size, ((HBAR2_OVER_2MU, factor - 1),))] if system.mu is not None else []
    zeros = dict.fromkeys([convention.zero, "potential", "negated", "minimum", "dissociation", "binding", "ground"])
    for (size, changes), model, zero in product(ways, [EXACT, *models.forms(printed)], zeros):
        fits = np.abs(printed.value - models.of(printed, model, changes).seen(size, zero)) <= printed.step * (1 + 1e-9)
        if fits.mean() >= MOST:
            return OtherUnits(model, int(fits.sum()), other, bool(changes), zero)
    return None


def other_labels(
    printed: PrintedLevels, convention: TableConvention, models: LevelModels, names: list[str], failed: Bools
) -> Ints:
    """For each `failed` row that is another level of one of the models `names`, its n and ℓ; and else −1."""
    found = np.full((len(failed), 2), -1)
    if not (failed.any() and names):
        return found
    rows, chosen = np.flatnonzero(failed), printed.only(failed)
    moved = [replace(chosen, n=np.maximum(chosen.n + dn, 0), ell=np.maximum(chosen.ell + dl, 0)) for dn, dl in _STEPS]
    wider = LevelModels(models.problems, moved)
    for name in names:
        own = models.of(chosen, name).seen(convention.size, convention.zero)
        is_clear = ~(np.abs(chosen.value - own) < _CLEAR * chosen.step)
        for levels in moved:
            gap = np.abs(chosen.value - wider.of(levels, name).seen(convention.size, convention.zero))
            new = is_clear & (gap <= chosen.step * (1 + 1e-9)) & (found[rows, 0] < 0)
            found[rows[new]] = np.column_stack([levels.n, levels.ell])[new]
    return found
