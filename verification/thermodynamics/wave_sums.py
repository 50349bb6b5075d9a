"""The partition sum over the levels of a `WaveEquation`."""

from dataclasses import dataclass, replace

import numpy as np

from numerical.types import Bools, Floats
from verification.errors import InputError, caution
from verification.molecules.systems import UnitSystem
from verification.molecules.wave_equation import WaveEquation
from verification.readers.temperatures import Temperatures
from verification.render.document import Column, Table, notes_column
from verification.spectra.paper_levels import paper_levels
from verification.spectra.spectrum import LevelRequest
from verification.spectra.wave_levels import WaveLevels, solve_wave
from verification.thermodynamics.functions import InternalFunctions, internal
from verification.thermodynamics.partition_sums import CoupledSum, degeneracies
from verification.thermodynamics.spin_weights import UNWEIGHTED
from verification.thermodynamics.summation import HEADROOM
from verification.thermodynamics.table import internal_columns, temperature_column
from verification.thermodynamics.temperatures import temperatures_for

#: The end of the window is remarked where one more level there would add this part to Z. It adds more to C.
_FELT = 1e-7


@dataclass(frozen=True, eq=False)
class WaveSum:
    """Z, U, F, S and C at each temperature."""

    functions: InternalFunctions
    #: The sum from the lowest level, and the number of levels.
    q: Floats
    count: int
    #: The temperatures at which levels above the window would count, if there are any.
    feels_top: Bools


def wave_temperatures(equation: WaveEquation, given: Temperatures | None) -> Floats:
    """The checked temperatures: in K, or outside molecular units as kT."""
    if given is None and not equation.system.molecular:
        raise InputError("such an equation has no default temperatures", "give the values of kT as {T}")
    return temperatures_for(equation.frame, given)


def wave_sum(equation: WaveEquation, T: Floats, choice: LevelRequest, by_paper: bool = False) -> WaveSum:
    """Sum over the exact levels or the paper's. Each ℓ has its degeneracy, and each signed m counts once."""
    kT, dimension = equation.system.boltzmann * T, equation.frame.dimension
    if is_open := not equation.has_top:
        low = solve_wave(equation, replace(choice, n=[0, 1], ell=0), by_paper)
        equation = equation.up_to(low.energy.max() + (HEADROOM + 2 * dimension) * kT.max()) if len(low) else equation
    levels = paper_levels(equation, choice).ladder if by_paper else solve_wave(equation, choice)
    _check(levels)
    weights = np.ones(len(levels)) if equation.is_signed else degeneracies(levels.ell, dimension)
    functions = internal(CoupledSum(levels.ell, levels.energy, UNWEIGHTED, weights), kT)
    is_cut = not is_open and _goes_on(equation)
    q = np.exp((levels.energy.min() - functions.F) / kT)
    return WaveSum(functions, q, len(levels), is_cut & ((functions.F - equation.window[1]) / kT > np.log(_FELT)))


def sum_table(T: Floats, system: UnitSystem, found: WaveSum, closed: WaveSum | None = None) -> Table:
    """Z, U, F, S and C at each temperature; or the exact and the `closed` form's Z, U and C, with the errors."""
    columns = internal_columns(found.functions, system)
    if closed is not None:
        both = zip(("exact", "closed_form"), (columns, internal_columns(closed.functions, system)), strict=True)
        columns = [replace(each[k], name=f"{model}_{each[k].name}") for model, each in both for k in (0, 1, 4)]
        ours, theirs = found.functions, closed.functions
        with np.errstate(all="ignore"):
            errors = np.expm1((ours.F - theirs.F) / (system.boltzmann * T)), theirs.C_per_k / ours.C_per_k - 1
        columns += [
            Column(f"{name}_error_percent", 100 * each, "+.3g") for name, each in zip("ZC", errors, strict=True)
        ]
    is_missing = np.array([None in row for row in Table(columns).rows()])
    reasons = notes_column(
        (found.feels_top, "the sum ends with the window, and levels above it would count"),
        (is_missing, "a function is zero, or beyond the range of a double: Z is exp(−F/kT)"),
    )
    return Table([temperature_column(T, system), *columns, reasons])


def _check(levels: WaveLevels) -> None:
    if not len(levels):
        raise InputError("there is no level to sum over", "check the parameters and {energies}")
    if np.ptp(levels.direction):
        caution(
            "the sum runs over two branches, such as a particle's levels and an antiparticle's",
            "narrow {energies} to one, unless both are meant",
        )


def _goes_on(equation: WaveEquation) -> bool:
    """True unless the continuum starts at the top of the window, or below it."""
    top = equation.window[1]
    with np.errstate(all="ignore"):
        far = equation.exact(np.array([1e9]), np.array([top + 1e-9 * (abs(top) or 1)]), 0)
    return equation.interval[1] < np.inf or not far[0] > 0
