"""Models of a gas beside the references for it."""

from dataclasses import dataclass, field

import numpy as np

from numerical.types import Floats
from verification.thermodynamics.functions import Thermo, stack
from verification.thermodynamics.references import Reference


@dataclass(frozen=True, eq=False)
class Budget:
    """An error budget: each model's functions in turn, and the references, at the same temperatures."""

    T: Floats
    #: From the crudest to the best.
    models: dict[str, Thermo]
    #: By name, a row for each of `QUANTITIES`; NaN for q, and outside the reference's range.
    references: dict[str, Floats]
    #: The models that go on from the last towards the real molecule, and so explain the remainder.
    real: dict[str, Thermo] = field(default_factory=dict)

    @property
    def steps(self) -> dict[str, Floats]:
        """What each step adds, a row for each of `QUANTITIES`. They sum to the last model minus the first."""
        return _steps(self.models)

    @property
    def explained(self) -> dict[str, Floats]:
        """What each of the `real` models adds to the one before, a row for each of `QUANTITIES`."""
        return _steps({"last": list(self.models.values())[-1]} | self.real)

    @property
    def unexplained(self) -> Floats:
        """The part of the `remainder` that the `real` models do not explain."""
        return np.asarray(self.remainder - sum(self.explained.values()))

    @property
    def reference(self) -> Floats:
        """At each temperature, the first reference that covers it."""
        merged = np.full((4, len(self.T)), np.nan)
        for values in self.references.values():
            merged = np.where(np.isnan(merged), values, merged)
        return merged

    @property
    def remainder(self) -> Floats:
        """The reference minus the last model."""
        return self.reference - stack(list(self.models.values())[-1])

    @property
    def spread(self) -> Floats:
        """How far the references lie apart; NaN where there is none."""
        values = [self.reference, *self.references.values()]
        return np.asarray(np.fmax.reduce(values) - np.fmin.reduce(values))


def _steps(models: dict[str, Thermo]) -> dict[str, Floats]:
    values = [stack(model) for model in models.values()]
    return dict(zip(list(models)[1:], np.diff(values, axis=0), strict=True))


def beside_references(models: dict[str, Thermo], references: tuple[Reference, ...]) -> Budget:
    """Evaluate the references at the models' temperatures."""
    T = next(iter(models.values())).T
    tabulated: dict[str, Floats] = {}
    for k, each in enumerate(references, 1):
        name = f"{each.name} (file {k})" if each.name in tabulated else each.name
        tabulated[name] = np.vstack([np.full(len(T), np.nan), each(T)])
    return Budget(T, models, tabulated)
