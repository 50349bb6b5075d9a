"""The pieces that steer a fit, each against another way to the same numbers."""

from dataclasses import replace

import numpy as np
import pytest

from analytic import PRESETS
from analytic.toolkit import harmonic_wavenumber, linear_exponent
from reports.calibrations import fits
from tests.support import problem
from verification import InputError
from verification.fitting.constants import WellConstants
from verification.fitting.data import MeasuredLevels, with_well
from verification.fitting.exponent import EMO, ExponentRequest
from verification.fitting.presets import RECAST, SAME_FUNCTION, matched_well
from verification.molecules.presets import construct

CO = WellConstants(11.2, 1.128, 2170.0)


@pytest.mark.parametrize("kind", RECAST)
def test_a_recast_preset_has_the_constants(kind):
    well = matched_well(kind, CO, {}, 6.856)
    assert (well.depth, well.minimum.r, harmonic_wavenumber(well, 6.856)) == pytest.approx(CO, rel=1e-6)


def test_the_presets_that_are_one_function():
    r = np.linspace(0.8, 4, 9)
    first, *others = (matched_well(PRESETS[name], CO, {}, 6.856) for name in SAME_FUNCTION[0])
    for well in others:
        assert well(r) - well.minimum.energy == pytest.approx(first(r), rel=1e-6)
    hua, improved = (PRESETS[name] for name in SAME_FUNCTION[1])
    assert improved(3.0, 1.2, 2.0, -0.3 * np.exp(2.4))(r) == pytest.approx(hua(3.0, 1.2, 2.0, 0.3)(r))


@pytest.mark.parametrize("name", ["emo", "mlr"])
def test_the_linear_exponent_gives_the_potential(name):
    well = PRESETS[name].from_example()
    r = well.re * np.linspace(0.7, 5, 12)
    fixed, matrix = linear_exponent(well, r, len(well.beta))
    assert well.De * np.expm1(-fixed - matrix @ well.beta) ** 2 == pytest.approx(well(r), rel=1e-12)


@pytest.mark.parametrize(("dimension", "zero"), [(3, "any"), (3, "dissociation"), (4, "minimum")])
def test_averages_give_the_change_of_each_level(dimension, zero):
    """One level is quasibound in three dimensions, and one is never bound."""
    well = PRESETS["morse"](0.5, 1.3, 2.0)
    other, base = replace(well, De=0.50001, alpha=2.00002), problem(potential=well, mu=1, dimension=dimension)
    n, ell = np.array([0, 3, 3, 1, 2, 40]), np.array([0, 4, 4, 9, 18, 0])
    data = MeasuredLevels(n, ell, 0.1 * n, zero=zero, quasibound=dimension == 3)
    before, after = (data.predict(with_well(base, each)) for each in (well, other))
    assert (before.quasibound.sum(), before.unbound[-1]) == (dimension == 3, True)
    averages = before.response(lambda r: (other(r) - well(r))[:, None])[:, 0]
    assert averages[~before.quasibound] == pytest.approx((after.value - before.value)[~before.quasibound], rel=1e-3)
    assert averages == pytest.approx(after.value - before.value, rel=0.05)


def test_a_well_with_a_second_minimum_is_not_sound():
    values = {"De": 4.0, "re": 1.2, "p": 2, "beta0": 2.0, "beta1": -4.9, "beta2": 3.2}
    assert np.diff(construct(EMO, values, 1.0)(np.linspace(1.2, 4))).min() < 0
    with pytest.raises(InputError, match="does not rise steadily"):
        ExponentRequest(EMO, problem("HCl"), (), {}, 1.2).build(values)


def test_a_sample_of_the_calibration():
    trials = [fits.trial(seed) for seed in fits.SEEDS[:4]]
    errors = np.abs([error for each in trials for error in each.errors.values()])
    assert 0.3 < np.median(errors) < errors.max() < 3.5
    assert [(each.found, each.accused) for each in trials] == [(each.misassigned, 0) for each in trials]
