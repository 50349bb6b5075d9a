"""How far a tabulated curve's points determine the partition sum, and at which temperatures."""

import functools
import warnings

import numpy as np

import numerical
from numerical.types import Floats, Ints
from verification.errors import caution, note
from verification.molecules.curves.curve import Curve, each_side_lowered
from verification.molecules.molecule import Molecule
from verification.render.document import Column, Table
from verification.thermodynamics.functions import evaluate
from verification.thermodynamics.gas import Coupled
from verification.thermodynamics.spin_weights import Component

#: The points support a temperature at which they leave q and Cp uncertain by no more than this part.
SUPPORTED = 1e-3
#: Round temperatures in K, about 5 % apart, among which the last supported one is sought.
_SCAN = np.unique([float(f"{T:.2g}") for T in np.geomspace(1, 1e5, 230)])


def sum_errors(molecule: Molecule, parts: tuple[Component, ...], T: Floats) -> Floats | None:
    """The relative errors of q and of Cp that the curve leaves, a row each. None for a molecule without a curve."""
    if molecule.curve is None:
        return None
    every = np.append(T, _SCAN)
    ours, *others = (
        evaluate(Coupled(ell, energy, parts), every, None) for ell, energy in _ladders(molecule.curve, molecule.mu)
    )
    errors = np.asarray(sum(np.abs([other.q / ours.q - 1, other.Cp / ours.Cp - 1]) for other in others))
    # A change can pass through zero by accident, so each temperature takes the largest change at or below it.
    order = np.argsort(every)
    errors[:, order] = np.maximum.accumulate(errors[:, order], axis=1)
    return errors[:, : len(T)]


def warn_of_unsupported(molecule: Molecule, parts: tuple[Component, ...], T: Floats) -> None:
    """Name the first of the temperatures that the points of the molecule's curve, if it has one, do not support."""
    errors = sum_errors(molecule, parts, np.append(T, _SCAN))
    if errors is None or (curve := molecule.curve) is None:
        return
    asked, scanned = np.split(errors.max(axis=0), [len(T)])
    highest = max([*_SCAN[scanned <= SUPPORTED], *T[asked <= SUPPORTED]], default=0)
    reach = f"q and Cp to {100 * SUPPORTED:g} % {f'up to {highest:g} K' if highest else 'at no temperature'}"
    if asked.max() > SUPPORTED:
        first = np.argmin(np.where(asked > SUPPORTED, T, np.inf))
        caution(
            f"from {T[first]:g} K the sums lean on what the points leave open: q is uncertain there by "
            f"{100 * errors[0, first]:.2g} % and Cp by {100 * errors[1, first]:.2g} %. The points fix {reach}; "
            f"give more points{'' if curve.limit_known else ', or --asymptote'}"
        )
    elif curve.ceiling < curve.De:
        note(f"the points fix {reach}")


def with_curve_errors(table: Table, errors: Floats | None) -> Table:
    """A table whose last column holds notes, with the `sum_errors` before that column."""
    if errors is None:
        return table
    *columns, notes = table.columns
    columns += map(Column, ("q_curve_error_percent", "Cp_curve_error_percent"), 100 * errors, [".2g"] * 2)
    doubts = np.where(errors.max(axis=0) > SUPPORTED, "the points do not support this temperature", "").tolist()
    joined = ["; ".join(filter(None, pair)) for pair in zip(map(str, notes.cells()), doubts, strict=True)]
    return Table([*columns, Column("note", joined)])


@functools.lru_cache(maxsize=1)  # the warning and the table both need them
def _ladders(curve: Curve, mu: float) -> list[tuple[Ints, Floats]]:
    """ℓ and E of the curve's levels, and of the curve with each side lowered in turn."""
    inner, outer = each_side_lowered(curve)
    top = curve.top_of_sums
    with warnings.catch_warnings():  # they would be about curves that are not the user's
        warnings.simplefilter("ignore", numerical.AccuracyWarning)
        solved = [
            numerical.solve(potential, mu, min(top, limit), tolerance_cm1=1e-3)
            for potential, limit in (
                (curve, top),
                (inner, top),
                (outer, outer.limit if top == curve.De else outer.ceiling),
            )
        ]
    ladders = [(levels.ell, levels.energy) for levels in solved]
    if top < curve.De:  # the levels above the top are missing: the last fifth below it shows what such levels add
        ell, energy = ladders[0]
        kept = energy <= max(0.8 * top, energy.min())
        ladders.append((ell[kept], energy[kept]))
    return ladders
