"""What a paper's approximation costs in each level of a `WaveEquation`."""

from dataclasses import dataclass

import numpy as np

from numerical.types import Bools, Floats, Ints
from verification.molecules.systems import UnitSystem
from verification.render.document import Column, Table, notes_column
from verification.spectra.paper_levels import PaperLevels, nearest_pairs, rows_by_label
from verification.spectra.wave_levels import WaveLevels

#: The solver's default tolerance is 1.2e-10 of the unit of energy.
_ENERGY = "z.10f"
NO_LEVEL = "a root of the paper's energy, but no level of its own equation"


@dataclass(frozen=True, eq=False)
class WaveErrors:
    """Every level of either ladder, and every stray root, ordered by ℓ and then by n. NaN is what one lacks."""

    n: Ints
    ell: Ints
    exact: Floats
    solver_error: Floats
    closed_form: Floats
    is_stray: Bools

    @property
    def error(self) -> Floats:
        """The closed form minus the exact level, in the unit of energy."""
        return self.closed_form - self.exact

    @property
    def shared(self) -> Bools:
        """The levels that both ladders have."""
        return np.isfinite(self.error)

    def table(self, system: UnitSystem) -> Table:
        """The columns of `verify`."""
        lost, spurious = np.isnan(self.closed_form), np.isnan(self.exact)
        precision = np.where(spurious, np.nanmax(self.solver_error, initial=0.0), self.solver_error)
        reasons = notes_column(
            (lost, "the closed form has no such level in the window"),
            (spurious & ~self.is_stray, "the exact equation has no such level in the window"),
            (self.is_stray, NO_LEVEL),
        )
        fine = system.fine_size
        return Table(
            [
                Column("n", self.n, "d"),
                Column("l", self.ell, "d"),
                Column(system.energy_column("exact"), self.exact, _ENERGY, error=precision),
                Column(system.energy_column("closed_form"), self.closed_form, _ENERGY, error=precision),
                Column(
                    system.fine_column("error"),
                    self.error / fine,
                    "z.4f" if system.molecular else _ENERGY,
                    error=precision / fine,
                ),
                Column("status", np.select([lost, spurious], ["lost", "spurious"], "both")),
                Column(system.energy_column("solver_error"), self.solver_error, ".1e", detail=True),
                reasons,
            ]
        )


def compare_wave(exact: WaveLevels, paper: PaperLevels) -> WaveErrors:
    """Join each exact level to the paper's nearest with the same n and ℓ on the same branch."""
    ladder, rows, nan = paper.ladder, list[tuple[float, ...]](), np.nan
    ours, theirs = rows_by_label(exact.labels), rows_by_label(ladder.labels)
    for label in {*ours, *theirs}:
        for way in (1, -1):
            true, own = (
                [k for k in rows[label] if each.direction[k] == way] for each, rows in ((exact, ours), (ladder, theirs))
            )
            pairs = nearest_pairs(exact.energy[true], ladder.energy[own])
            for i, k in enumerate(true):
                partner = ladder.energy[own[pairs[i]]] if i in pairs else nan
                rows.append((*label, i not in pairs, exact.energy[k], exact.error[k], partner))
            rows += [(*label, 1, nan, nan, ladder.energy[k]) for i, k in enumerate(own) if i not in pairs.values()]
    rows += [(ell, n, 2, nan, nan, energy) for ell, n, energy in paper.strays]
    table = np.array(rows).reshape(-1, 6).T
    ell, n, rank, *energies = table[:, np.lexsort((np.fmax(table[3], table[5]), *table[2::-1]))]
    return WaveErrors(n.astype(np.int64), ell.astype(np.int64), energies[0], energies[1], energies[2], rank == 2)
