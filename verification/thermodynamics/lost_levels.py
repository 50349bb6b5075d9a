"""Whether the levels that a series loses, where it stops converging, would count in a sum. It needs no solver."""

from dataclasses import replace

import numpy as np

from numerical.types import Bools, Floats, Ints
from verification.constants import K_EV
from verification.thermodynamics.partition_sums import CoupledSum

#: The levels by which one ladder is continued. Those further up count only where these have long done so.
_CONTINUED = 64


def lost_levels_count(levels: CoupledSum, top: float, kT: Floats, felt: float) -> Bools:
    """True at each kT where ladders that went on to `top` would change ln Z or C/k by more than `felt`."""
    if levels.ell.min() > 0:  # the ground level itself is lost
        return np.ones(len(kT), dtype=np.bool_)
    ell, energy = _continued(levels.ell, levels.energy, top)
    whole = replace(levels, ell=np.append(levels.ell, ell), energy=np.append(levels.energy, energy))
    ours, theirs = levels(kT / K_EV), whole(kT / K_EV)
    return np.asarray(np.maximum(np.abs(ours.ln_q - theirs.ln_q), np.abs(ours.variance - theirs.variance)) > felt)


def _continued(ell: Ints, energy: Floats, top: float) -> tuple[Ints, Floats]:
    """Each ladder's further levels, at its last spacing. They end a step below `top`, so a whole ladder gets none.

    A ladder of one level takes the spacing of the ladder before it.
    """
    ells, energies, step = [ell[:0]], [energy[:0]], np.inf
    for each in np.unique(ell):
        ladder = energy[ell == each]
        step = ladder[-1] - ladder[-2] if len(ladder) > 1 else step
        further = ladder[-1] + step * np.arange(1, _CONTINUED + 1)
        energies.append(further[further + step < top])
        ells.append(np.full(len(energies[-1]), each))
    return np.concatenate(ells), np.concatenate(energies)
