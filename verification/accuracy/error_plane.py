"""The closed form's error over the plane of the two dimensionless parameters."""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from analytic import Approximation
from numerical.constants import KINETIC
from numerical.types import Floats
from verification.errors import REFUSALS
from verification.molecules.definition import with_approximation
from verification.molecules.potentials import DefinedPotential
from verification.molecules.presets import construct, field_of, has_depth_and_distance, potential_named
from verification.molecules.problem import ClosedFormSpec, Problem
from verification.molecules.specification import Specification
from verification.spectra.closed_forms import closed_form
from verification.spectra.lookup import keys, pick
from verification.spectra.methods import NUMEROV, find_levels
from verification.spectra.spectrum import LevelRequest


@dataclass(frozen=True, eq=False)
class ErrorPlane:
    """Arrays indexed [γ, x], for x = α·re and γ = re√(2μDe)/ħ. NaN where a ladder lacks the level."""

    title: str
    x: Floats
    gamma: Floats
    #: The error in percent of the transition n = 0 → 1 at ℓ = 0.
    fundamental: Floats
    #: The error in percent of the rotational energy at n = 0 and the ℓ nearest γ/2: a rigid rotor at De/4.
    rotation: Floats
    #: The energy, in percent of De, up to which every ℓ = 0 level is within 1 %.
    reach: Floats


def error_plane(model: Specification, columns: int = 44, rows: int = 30) -> ErrorPlane | None:
    """Compute the closed form's error over (γ, x); None for a potential without De, re and α.

    It takes De = 1 eV and re = 1 Å, since nothing else depends on them.
    """
    kind, parameters = potential_named(model.potential), model.stated_parameters
    numbers = {name: value for name, value in parameters.items() if not isinstance(value, str)}
    if not (has_depth_and_distance(kind) and field_of(kind, "alpha")) or numbers != parameters:
        return None
    x, gamma = np.linspace(0.6, 9.2, columns), np.geomspace(15, 1500, rows)
    values, title = np.full((3, rows, columns), np.nan), ""
    for i, j in np.ndindex(rows, columns):
        mu = float(KINETIC * gamma[i] ** 2)
        with suppress(*REFUSALS):  # the point stays grey
            well = construct(kind, {**numbers, "De": 1.0, "re": 1.0, "alpha": float(x[j])}, mu)
            problem = Problem(
                DefinedPotential(well), mu, model_potential=well, form_spec=with_approximation(ClosedFormSpec(), model)
            )
            form = closed_form(problem)
            values[:, i, j], title = _measures(problem, form, round(float(gamma[i]) / 2)), f"{form.title} closed form"
    return ErrorPlane(f"{title} for the {kind.title} potential", x, gamma, *values) if title else None


def _measures(problem: Problem, form: Approximation, ell: int) -> tuple[float, float, float]:
    exact = find_levels(problem, NUMEROV, LevelRequest(ell=[0, ell], tolerance_cm1=1e-5, threads=1))
    energy, exists = form.evaluate(exact.n, exact.ell)
    closed, ladder = np.where(exists, energy, np.nan), exact.ell == 0
    passing = np.logical_and.accumulate(np.abs(closed / exact.energy - 1)[ladder] <= 0.01)
    have, steps = keys(exact.n, exact.ell), keys(np.array([1, 0]), np.array([0, ell]))
    ratios = (pick(closed, have, steps) - closed[0]) / (pick(exact.energy, have, steps) - exact.energy[0])
    return 100 * (ratios[0] - 1), 100 * (ratios[1] - 1), 100 * exact.energy[ladder][passing].max(initial=0.0)
