"""The labels of measured levels, held against physics before any fit: a swap, an offset, and J in place of N."""

import math
import re

import numpy as np

from numerical.constants import EV_PER_CM1
from numerical.types import Floats, Ints
from verification.errors import InputError, caution
from verification.fitting.constants import dunham
from verification.fitting.data import MeasuredLevels
from verification.molecules.consistency import is_near
from verification.molecules.electronic import ElectronicState
from verification.readers.choice import by_adding
from verification.readers.level_table import PrintedLevels
from verification.readers.text_table import TextTable

#: In a bond B and ωeχe are below this part of ωe: H2 has 0.03, and Ar2 0.09. Labels are swapped if that holds only
#: the other way round, or holds so many times better.
_BOND, _STIFFER = 0.1, 4.0
#: The labels are judged by so many of the lowest n and ℓ, where few terms describe the levels.
_BANDS, _ROTATIONS = 8, 30
#: A label is tried as too low by up to this much, and ℓ as too high by up to the second.
_FURTHEST, _HIGHEST = 4, 20
#: An offset is named if it lowers χ² by this much, and the misses by the second factor. With the fewest levels to
#: spare that is a factor of 6, which noise gives once in 40 times even where ℓ cannot be told at all.
_CONVINCING, _CLOSER, _SPARE = 70.0, 1.5, 2
#: One level in so many is left out of the comparison, since it may be misassigned.
_SUSPECT = 7
#: A step of n changes the shown ωe by 2ωeχe. An offset is named if it accounts for the change to this part of a step.
_WHOLE = 0.2


def require_unswapped(levels: PrintedLevels, table: TextTable) -> None:
    """Refuse levels that are a molecule's only with n and ℓ exchanged."""

    def softness(n: Ints, ell: Ints) -> float:
        Y = dunham(n, ell, levels.value)
        B, D = abs(Y.get((0, 1), 0.0)), abs(Y.get((0, 2), 0.0))
        quantum = abs(Y[1, 0]) if (1, 0) in Y else np.sqrt(4 * B**3 / D) if D else np.inf  # by Kratzer's relation
        return float(max(B, abs(Y.get((2, 0), 0.0))) / quantum) if quantum else np.inf

    swapped = softness(levels.ell, levels.n)
    if swapped < _BOND and softness(levels.n, levels.ell) > max(_STIFFER * swapped, _BOND / 2):
        cause = (
            f"{table.path}: v and J seem to be swapped, since the energies are a molecule's only the other way round"
        )
        raise table.heading_error(cause, _renamed(table, v="J", n="J", ν="J", J="v", N="v", l="v") or "J,v")


def check_rotation(levels: MeasuredLevels, table: TextTable, orbital: int) -> bool:
    """Warn if the energies rise as J(J + 1) only with a constant taken from J, and return whether they do.

    Warn too if J starts just above the state's Λ, which is `orbital`, and the energies cannot show whether it should.
    """
    low = np.isin(levels.n, np.unique(levels.n)[:_BANDS]) & np.isin(levels.ell, np.unique(levels.ell)[:_ROTATIONS])
    n, ell, value, first = levels.n[low], levels.ell[low], levels.value[low], int(levels.ell.min())
    misses = {offset: _rotor_miss(n, ell - offset, value) for offset in range(-_FURTHEST, min(first, _HIGHEST) + 1)}

    def beats(offset: int, other: int) -> bool:
        miss, spare = misses[offset]
        return spare >= _SPARE and misses[other][0] > miss * max(_CLOSER, math.sqrt(1 + _CONVINCING / spare))

    offset = min(misses, key=misses.__getitem__)
    if is_off := beats(offset, 0):
        caution(
            f"{table.path}: J seems to be too {'high' if offset > 0 else 'low'} by {abs(offset)}, since the energies "
            f"follow J(J + 1) far better without that, and re then comes out wrong; if so, "
            f"{_shifted(table, 'JjNlℓ', offset)}"
        )
    elif first == orbital + 1 and np.ptp(ell) and not beats(0, 1):
        caution(
            f"{table.path}: J starts at {first}, and the levels are too few or too rough to show whether it is too "
            f"high by 1, which would spoil re; if it is, {_shifted(table, 'JjNlℓ', 1)}"
        )
    return is_off


def _rotor_miss(n: Ints, ell: Ints, value: Floats) -> tuple[float, int]:
    """The miss of bands with origins of their own, whose B and D change smoothly with n; and the levels to spare.

    With three values of ℓ a free D would absorb any offset, so Kratzer's D = 4B³/ωe² is taken out first.
    """
    x, bands, Y = ell * (ell + 1.0), np.unique(n), dunham(n, ell, value)
    if Y.get((1, 0), 0.0) > Y.get((0, 1), 0.0) > 0:
        value = value + 4 * Y[0, 1] ** 3 / Y[1, 0] ** 2 * x**2
    count, rotations = len(n) - len(n) // _SUSPECT, len(np.unique(ell))
    powers = [(i, j) for j in range(1, min(rotations - 1, 4)) for i in range(min(4 - j, len(bands)))]
    if powers[-1:] == [(0, 3)] and count < len(bands) + len(powers) + 2 * _SPARE:  # few levels cannot afford H
        powers.pop()
    terms = np.column_stack([n[:, None] == bands, *((n - n.min()) ** i * (x / x.max()) ** j for i, j in powers)])
    if not powers or count <= terms.shape[1]:
        return np.inf, 0
    kept = np.arange(len(n))
    for _ in range(3):
        misses = np.abs(value - terms @ np.linalg.lstsq(terms[kept], value[kept])[0])
        kept = np.argsort(misses)[:count]
    return float(np.sqrt(np.mean(misses[kept] ** 2)) + 1e-9 * np.ptp(value)), count - terms.shape[1]


def check_vibration(levels: MeasuredLevels, table: TextTable, ground: ElectronicState) -> None:
    """Warn if n seems to count from elsewhere than 0. Only the molecule's measured ωe and ωeχe can rule that out."""
    first, offset = int(levels.n.min()), _vibrational_offset(levels, ground)
    way = _shifted(table, "vnν", offset or first)
    if offset:
        caution(
            f"{table.path}: by the molecule's ωe and ωeχe, the level called n = {first} seems to be "
            f"n = {first - offset}; check the masses, or {way}"
        )
    elif first and offset is None:
        caution(f"{table.path} has no level with n = 0; if its n = {first} is the lowest of the well, {way}")


def _vibrational_offset(levels: MeasuredLevels, ground: ElectronicState) -> int | None:
    """By how much n is too high; None if the levels do not show it, or are not of this state."""
    low = levels.only(np.isin(levels.n, np.unique(levels.n)[:4]))
    Y = dunham(low.n, low.ell, low.value / EV_PER_CM1)
    if not (ground.omega and ground.omega_chi and (2, 0) in Y and is_near(-Y[2, 0], ground.omega_chi)):
        return None
    steps = (Y[1, 0] - ground.omega) / (2 * ground.omega_chi)
    is_whole = abs(steps - round(steps)) < _WHOLE and -_FURTHEST <= round(steps) <= low.n.min()
    return round(steps) if is_whole else None


def check_total_momentum(table: TextTable, multiplicity: int, is_split: bool) -> None:
    """With spin, a whole J is not the N of a potential. `is_split` says that most J have levels a rotation apart."""
    if not _renamed(table, J="N") or any(_renamed(table, **{name: "J"}) for name in "Nlℓ"):
        return
    cause, way = "with an electronic spin J is not the N that a potential's levels have", _renamed(table, J="N")
    if is_split:
        raise InputError(
            f"{table.path}: most J have several levels, as in a multiplet, and {cause}; choose the component with "
            f"J = N, by #HEADING=CELL or #skip=LINES, and {by_adding(f'#headings={way}')}"
        )
    if multiplicity > 1:
        caution(f"{table.path}: {cause}, but it is taken for N; if that is meant, {by_adding(f'#headings={way}')}")


def _renamed(table: TextTable, **names: str) -> str:
    """What to give as `#headings` to put other quantum numbers in place of these. Empty if no heading has them."""
    symbol = re.compile(rf"(?<![^\W_])[{''.join(names)}](?![^\W_]|/mol|[-+][0-9])")
    headings = ((i, symbol.sub(lambda found: names[found[0]], each)) for i, each in enumerate(table.header))
    return ",".join(f"{i + 1}:{heading}" for i, heading in headings if heading != table.header[i])


def _shifted(table: TextTable, symbols: str, offset: int) -> str:
    """How to say that a column of quantum numbers is too high by `offset`."""
    column = next((i for i, heading in enumerate(table.header, 1) if heading and heading in symbols), None)
    return by_adding(f"#headings={column}:{table.header[column - 1]}{offset:+d}") if column else "renumber it"
