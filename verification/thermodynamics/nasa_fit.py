"""NASA nine-coefficient polynomials for a gas, continuous at their joints."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy.linalg import null_space

from numerical.types import Floats
from verification.constants import GAS_CONSTANT, STANDARD_TEMPERATURE
from verification.errors import InputError
from verification.readers.temperatures import temperatures
from verification.thermodynamics.functions import evaluate, stack
from verification.thermodynamics.partition_sums import PartitionSum
from verification.thermodynamics.references import nasa9, nasa9_basis

_POINTS = 120


@dataclass(frozen=True, eq=False)
class NasaFit:
    """The polynomials, and their largest errors."""

    joints: Floats
    #: A row of a₁…a₇, b₁, b₂ for each range.
    coefficients: Floats
    #: In J/mol/K, J/mol/K and kJ/mol.
    Cp_error: float
    S_error: float
    H_error: float


def checked_joints(given: str) -> Floats:
    """Read and check the temperatures at which the polynomials' ranges end."""
    joints = temperatures(given)
    if not (2 <= len(joints) <= 12 and np.all(joints[1:] > 1.2 * joints[:-1])):
        raise InputError("give 2 to 12 temperatures for the ranges, each 20 % or more above the last, as 200,1000,6000")
    return joints


def fit_nasa(partition: PartitionSum, mass: float, formation: float, joints: Floats) -> NasaFit:
    """Least squares in Cp, S and H/T. `formation` is H(298.15 K) in kJ/mol.

    Cp, S and H are held continuous at each joint, and exact at 298.15 K if it is in range.
    """
    if not math.isfinite(formation):
        raise InputError(f"the enthalpy of formation is {formation}; give a number, in kJ/mol")
    count = len(joints) - 1

    def target(T: Floats) -> Floats:
        values = stack(evaluate(partition, T, mass))[1:]
        values[2] *= 1000 / T
        return values / GAS_CONSTANT

    def design(T: Floats, k: int) -> Floats:
        rows = np.zeros((3, len(T), count, 9))
        rows[:, :, k] = nasa9_basis(T)
        rows[2] /= T[:, None, None]
        return rows.reshape(3 * len(T), -1)

    grids = [np.geomspace(low, high, _POINTS) for low, high in pairwise(joints)]
    matrix = np.vstack([design(T, k) for k, T in enumerate(grids)])
    wanted = np.concatenate([target(T).ravel() for T in grids])
    scale = np.abs(matrix).max(axis=0)
    ties = [(design(joints[k : k + 1], k) - design(joints[k : k + 1], k - 1), np.zeros(3)) for k in range(1, count)]
    anchor = np.clip([STANDARD_TEMPERATURE], joints[0], joints[-1])
    ties.append((design(anchor, max(int(np.searchsorted(joints, anchor[0])) - 1, 0)), target(anchor).ravel()))
    constraints, values = np.vstack([rows for rows, _ in ties]) / scale, np.concatenate([value for _, value in ties])
    particular, free = np.linalg.lstsq(constraints, values)[0], null_space(constraints)
    solution = particular + free @ np.linalg.lstsq(matrix / scale @ free, wanted - matrix / scale @ particular)[0]
    coefficients = (solution / scale).reshape(count, 9)
    coefficients[:, 7] += 1000 * formation / GAS_CONSTANT
    misses = [
        np.abs(nasa9(row, 1000 * formation, T) - stack(evaluate(partition, T, mass))[1:]).max(axis=1)
        for row, T in zip(coefficients, (np.geomspace(*ends, 4 * _POINTS) for ends in pairwise(joints)), strict=True)
    ]
    return NasaFit(joints, coefficients, *map(float, np.max(misses, axis=0)))
