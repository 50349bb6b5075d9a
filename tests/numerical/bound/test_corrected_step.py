"""The step of the twelfth order, against exact levels."""

import numpy as np
import pytest

from numerical import solve
from numerical.bound.planning import plan_search
from numerical.constants import KINETIC
from numerical.cost import CostMeter
from numerical.numerov.grid import CORRECTED, PLAIN
from numerical.request import pose

DEPTH, SIZE, STRENGTH = 5.0, 1.2, 900.0
MU = STRENGTH * KINETIC / (DEPTH * SIZE**2)


def kratzer(r):
    return DEPTH * ((SIZE / r) ** 2 - 2 * SIZE / r)


def kratzer_levels(n, ell):
    return -DEPTH * STRENGTH / (n + 0.5 + np.sqrt((ell + 0.5) ** 2 + STRENGTH)) ** 2


def plan_for(potential, ell=None, max_energy=-0.5):
    request = pose(potential, MU, None, None, ell, max_energy)
    return request, plan_search(request, request.region, CostMeter(), 1e-10 / request.scan.kinetic)


@pytest.mark.parametrize("ell", [None, [40, 60]])
def test_each_step_has_its_order_at_every_ell(ell):
    request, plan = plan_for(kratzer, ell)
    search, kinetic = plan.search, request.scan.kinetic
    exact = (kratzer_levels(search.n, search.channels.ell[search.row]) - request.top) / kinetic
    clear = np.flatnonzero(exact < -0.01 / kinetic)

    def worst(m, order):
        return np.abs(search.roots(plan.grids.grid(m, order), clear, exact[clear])[0][0] - exact[clear]).max()

    assert np.log2(worst(6, PLAIN) / worst(12, PLAIN)) == pytest.approx(4, abs=0.3)
    assert np.log(worst(3, CORRECTED) / worst(5, CORRECTED)) / np.log(5 / 3) > 11.5


@pytest.mark.parametrize(("tolerance", "share"), [(1e-2, 1), (1e-6, 0.6), (1e-8, 0.5)])
def test_both_steps_find_the_exact_levels_within_their_errors(tolerance, share):
    """The tighter the tolerance, the smaller a share of the plain step's work is left."""
    options = {"max_energy": -0.5, "tolerance_cm1": tolerance, "interpolate": False}
    corrected, plain = solve(kratzer, MU, **options), solve(kratzer, MU, wavefunctions=True, **options)
    assert len(corrected) == np.count_nonzero(kratzer_levels(np.arange(99), np.arange(99)[:, None]) < -0.5)
    for levels in (corrected, plain):
        assert np.all(np.abs(levels.energy - kratzer_levels(levels.n, levels.ell)) <= levels.error)
    assert corrected.statistics.steps < share * plain.statistics.steps


@pytest.mark.parametrize(
    ("potential", "orders"),
    [
        (kratzer, [CORRECTED, PLAIN]),
        (lambda r: kratzer(r) + 1e-3 * np.abs(r - 1.5) * np.exp(-r), [PLAIN]),
        (lambda r: kratzer(r) - 2 * np.exp(-((r - 5) ** 2)), [PLAIN]),
    ],
    ids=["smooth", "a kink", "two wells"],
)
def test_only_one_smooth_well_gets_the_corrected_step(potential, orders):
    assert [scheme.order for scheme in plan_for(potential)[1].schemes] == orders
