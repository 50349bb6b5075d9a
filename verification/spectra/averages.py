"""Averages over each level's wavefunction."""

from collections.abc import Sequence
from functools import partial

import numpy as np

import numerical
from numerical.diagnostics import audience
from numerical.types import Floats
from verification.errors import caution
from verification.molecules.systems import UnitSystem
from verification.spectra.closed_states import ClosedFormWavefunctions
from verification.spectra.spectrum import Spectrum
from verification.types import Progress

#: Averages that converge are good to about 1e-8 of themselves, and the mildest divergence leaves an error of some %.
_DIVERGENT = 1e-3


def powers_of_r(
    found: Spectrum, powers: Sequence[float], system: UnitSystem, progress: Progress | None = None
) -> "dict[str, numerical.Estimate]":
    """⟨r^k⟩ for each k, by the name of its column. Over a closed form the error is only that of the integral."""
    functions = [partial(_power, k) for k in powers]
    with audience(units=system.units):
        if isinstance(
            states := found.wavefunctions[0], ClosedFormWavefunctions
        ):  # its wavefunctions are sampled once for all
            every = np.arange(len(found))
            rows = states.matrix_elements(functions, every, every, progress=progress)
            averages = list(map(numerical.Estimate, rows.value, rows.error))
        else:
            averages = [_joined([each.expectation(f) for each in found.wavefunctions]) for f in functions]
    for k, average in zip(powers, averages, strict=True):
        _warn_if_divergent(found, k, average)
    names = (system.length_column(f"r^{k:g}") + (f"^{k:g}" if system.length else "") for k in powers)
    return dict(zip(names, averages, strict=True))


def rotation_and_distortion(found: Spectrum, system: UnitSystem) -> "dict[str, numerical.Estimate]":
    """B and the centrifugal distortion of the solver's levels, by the names of their columns."""
    constants = {
        "B": [each.rotational_constant() for each in found.wavefunctions],
        "centrifugal_D": [each.centrifugal_distortion() for each in found.wavefunctions],
    }
    return {system.fine_column(name): _joined(parts, system.fine_size) for name, parts in constants.items()}


def _power(k: float, r: Floats) -> Floats:
    return r**k


def _joined(parts: "Sequence[numerical.Estimate]", unit: float = 1.0) -> "numerical.Estimate":
    return numerical.Estimate(
        np.concatenate([each.value for each in parts]) / unit, np.concatenate([each.error for each in parts]) / unit
    )


def _warn_if_divergent(found: Spectrum, k: float, average: "numerical.Estimate") -> None:
    """Warn of an average that diverges at r = 0, which shows in its error."""
    if k < 0 and (loose := average.error > _DIVERGENT * np.abs(average.value)).any():
        first = int(np.argmax(loose))
        caution(
            f"⟨r^{k:g}⟩ does not converge at r = 0 for {loose.sum():,} of the levels, the first at "
            f"n = {found.n[first]}, ℓ = {found.ell[first]}: it is probably infinite there, whatever is printed"
        )
