"""Each guard on the error estimate, on made-up grid energies whose limit is −1."""

import numpy as np
import pytest

from numerical.numerov import richardson
from numerical.numerov.extrapolation import LEVELS, richardson_weights, weight_table
from numerical.numerov.grid import DENSITIES


def energies(errors, coefficient=1.0):
    """Grid energies with an error in 1/m⁴, whose extrapolations from the second on are wrong by `errors`."""
    found = [-1 + coefficient / DENSITIES[0] ** 4]
    for error in errors:
        weights = richardson_weights(DENSITIES[: len(found) + 1])
        found.append((-1 + error - weights[:-1] @ found) / weights[-1])
    return found


def extrapolated(values, rough=False, residual=0.0):
    record = np.zeros((1, richardson.RECORD))
    for stage, value in enumerate(values):
        roots, residuals = np.array([value]), np.array([residual])
        richardson.extrapolate(
            roots, residuals, np.array([0]), weight_table(DENSITIES[: stage + 1]), 1e-15, rough, LEVELS, record
        )
    return abs(record[0, richardson.BEST] + 1), record[0, richardson.ERROR]


@pytest.mark.parametrize(
    ("errors", "rough"),
    [
        pytest.param([1e-5, 1e-7, 1e-7], False, id="the last two agree by accident"),
        pytest.param([1e-5, 3e-6, 1e-6, 1e-6], False, id="and the changes were falling slowly"),
        pytest.param([1e-5, 1e-9, 1e-9, 1e-9], False, id="the last three agree by accident"),
        pytest.param([1e-6, 1e-6, 2e-7, 2e-7, 2e-7], True, id="the last three agree on a spline"),
    ],
)
def test_accidents_do_not_hide_the_error(errors, rough):
    error, estimate = extrapolated(energies(errors), rough)
    assert error == pytest.approx(errors[-1], rel=1e-3)
    assert error <= 3 * estimate < 10 * errors[0]


def test_slow_convergence_is_not_taken_for_fourth_order():
    error, estimate = extrapolated([-1 + 1e-3 / m**0.5 for m in DENSITIES[:6]])
    assert error <= estimate


def test_what_the_root_search_left_over_counts():
    wrong = np.array(energies([0, 0, 0], 1e-3)) + 1e-9 * np.sign(richardson_weights(DENSITIES[:4]))
    assert extrapolated(wrong, residual=1e-9)[1] - extrapolated(wrong)[1] == pytest.approx(extrapolated(wrong)[0], 1e-3)
