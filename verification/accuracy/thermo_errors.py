"""What the closed form's error does to q, Cp, S and H. Each part is computed when it is first asked for.

Both ladders go through the same `CoupledSum`, and the error in Cp is Cp(closed form)/Cp(exact) − 1. `bound_models`
pairs each ladder with its sum, and `thermodynamics.functions` takes a sum to Cp = R (5/2 + variance of E/kT).
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analytic import Approximation
from numerical.types import Floats
from verification.accuracy.budget import (
    ErrorShares,
    bound_models,
    budget,
    error_shares,
    further_models,
    real_models,
    shortcut_model,
)
from verification.accuracy.level_errors import LevelComparison
from verification.molecules.problem import Problem
from verification.readers.tolerances import Tolerance
from verification.spectra.spectrum import Spectrum
from verification.thermodynamics.ceiling import TemperatureCeiling, ceiling_of
from verification.thermodynamics.domain import ThermoDomain, thermo_domains
from verification.thermodynamics.functions import Thermo, evaluate, propagate
from verification.thermodynamics.partition_sums import PartitionSum, coupled
from verification.thermodynamics.reference_comparison import Budget
from verification.thermodynamics.references import Reference
from verification.thermodynamics.shortcuts import DIRECT
from verification.thermodynamics.spin_weights import SpinIsomer

ROOM_TEMPERATURE = 300.0


@dataclass(frozen=True, eq=False)
class ThermoErrors:
    """The thermodynamics of the two ladders."""

    #: With its curve, if it has one.
    problem: Problem
    parts: tuple[SpinIsomer, ...]
    exact: Spectrum
    levels: LevelComparison
    references: tuple[Reference, ...]
    tolerances: tuple[Tolerance, ...]
    #: The user's temperatures, and the one at which the error in q is traced to its levels.
    T: Floats
    focus: float
    form: Approximation
    #: How the paper sums over n.
    way: str
    limit: float | None = None
    spin: str = "equilibrium"

    @cached_property
    def ceiling(self) -> TemperatureCeiling:
        """The temperature at which every stated range ends."""
        return ceiling_of(self.problem.model, float(self.exact.energy.min()))

    def compared(self, T: Floats) -> dict[str, Thermo]:
        """The coupled sums "exact" and "closed_form", and where V has a minimum the factorised model "paper"."""
        names = [name for name in ("exact", "closed_form", "paper") if name in self._bound_models]
        return {name: evaluate(self._bound_models[name], T, self.problem.species.mass) for name in names}

    @cached_property
    def domains(self) -> dict[str, tuple[ThermoDomain, ...]]:
        """The temperatures at which each closed-form model agrees with the exact sum."""
        scanned = self.compared(self.ceiling.scan)
        exact = scanned.pop("exact")
        return {name: thermo_domains(model, exact, self.tolerances) for name, model in scanned.items()}

    @cached_property
    def table(self) -> Budget:
        """The budget at the user's temperatures."""
        return self._budget(self.T)

    @cached_property
    def headline(self) -> Budget:
        """The budget at room temperature and at the focus."""
        return self._budget(np.unique([ROOM_TEMPERATURE, self.focus]))

    @cached_property
    def dense(self) -> Budget:
        """The budget on a scale for figures, which ends at the ceiling."""
        return self._budget(self._dense_scale)

    @cached_property
    def solver_error(self) -> Floats:
        """The solver's error carried into each of `QUANTITIES` at the user's temperatures; relative for q."""
        return propagate(coupled(self.exact, self.parts), self.exact.error, self.T)

    @cached_property
    def error_shares(self) -> ErrorShares:
        """The levels that carry the error in q at the focus."""
        return error_shares(self.levels, self.parts, self.focus)

    @cached_property
    def real(self) -> dict[str, PartitionSum]:
        """The real-molecule models, which split the gap between the budget's last model and the reference."""
        return real_models(self.problem, self.parts, self.spin)

    @property
    def _dense_scale(self) -> Floats:
        high = min(max(self.T.max(), 1000), self.ceiling.T)
        return np.geomspace(min(self.T.min(), 20, high / 50), high, 160)

    @cached_property
    def _bound_models(self) -> dict[str, PartitionSum]:
        return bound_models(self.problem.model, self.parts, self.exact, self.levels)

    @cached_property
    def _models(self) -> dict[str, PartitionSum]:
        models = self._bound_models | further_models(self.problem, self.parts)
        if self.way == DIRECT:
            return models
        first, coldest = next(iter(models.values())), min(self.T.min(), self.focus, self._dense_scale[0])
        return {
            "shortcut": shortcut_model(self.way, self.form, self.levels.ladder, first, coldest, self.limit)
        } | models

    def _budget(self, T: Floats) -> Budget:
        return budget(self._models, self.real, self.references, T, self.problem.species.mass)
