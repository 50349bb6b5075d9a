"""ExoMol's `.states` and `.pf` files, in the widths that its own programs write."""

import numpy as np

from numerical.constants import EV_PER_CM1
from numerical.types import Floats
from verification.commands.export.state_list import StateList
from verification.errors import InputError


def _fixed(value: float, width: int, decimals: int) -> str:
    """Fortran's Fw.d, giving up decimals rather than overflowing the field."""
    return next(
        (text for places in range(decimals, -1, -1) if len(text := f"{value:#{width}.{places}f}") <= width),
        f"{value:{width}.{width - 7}E}",
    )


def states_file(states: StateList) -> str:
    """(I12, 1X, F12.6, 1X, I6, 1X, I7, 1X, F12.6, 1X, A1, 1X, I4): ID, E, g, J, uncertainty, parity and v."""
    if states.degeneracy.max() > 999_999:
        raise InputError("a degeneracy does not fit ExoMol's six digits; check the constants and the nuclear spin")
    columns = (
        states.energy / EV_PER_CM1,
        states.degeneracy,
        states.ell,
        np.maximum(states.error / EV_PER_CM1, 1e-6),
        states.n,
    )
    parities = "-+" if states.odd_reflection else "+-"
    return "".join(
        f"{i:12d} {_fixed(energy, 12, 6)} {g:6d} {ell:7d} {_fixed(error, 12, 6)} {parities[ell % 2]} {n:4d}\n"
        for i, (energy, g, ell, error, n) in enumerate(zip(*(column.tolist() for column in columns), strict=True), 1)
    )


def partition_file(T: Floats, Q: Floats) -> str:
    """(F8.1, 1X, F15.4): T in K, and Q."""
    if np.any(np.abs(T - T.round(1)) > 1e-9):
        raise InputError("ExoMol prints temperatures to 0.1 K", "give {T} in whole tenths, such as 1:5000:1")
    return "".join(
        f"{kelvin:8.1f} {_fixed(value, 15, 4)}\n" for kelvin, value in zip(T.tolist(), Q.tolist(), strict=True)
    )
