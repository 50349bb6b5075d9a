"""Te is the distance between the two minima, wherever each potential has its own zero."""

import re

import numpy as np
import pytest

from tests.verification.commands.morse import CM1, ladder
from verification import lines, molecule, read_curve

X = {"De": 2.0, "re": 1.1, "alpha": 2.6, "mu": 0.5}
B = {"De": 1.5, "re": 1.25, "alpha": 2.4, "mu": 0.5}


def typed(well, bottom, _=None):
    return molecule(V="{De}*(1 - exp(-{alpha}*(r - {re})))^2 + ({0})".format(bottom, **well), mu=well["mu"])


def tabulated(well, bottom, folder):
    r, path = np.geomspace(0.55, 9, 150), folder / f"{well['De']}.dat"
    np.savetxt(path, np.transpose([r, well["De"] * np.expm1(-well["alpha"] * (r - well["re"])) ** 2 + bottom]))
    return molecule(curve=read_curve(path, "angstrom,eV"), mu=well["mu"])


@pytest.mark.parametrize(
    ("lower", "upper", "Te", "eV"),
    [
        (typed, typed, 20000, 20000 * CM1),
        (typed, typed, 0, 0),
        (typed, typed, None, 1.9),
        (tabulated, tabulated, None, 1.9),
        (tabulated, typed, "3 eV", 3),
        (typed, tabulated, None, None),
    ],
)
def test_band_origins_are_those_of_two_morse_ladders(tmp_path, lower, upper, Te, eV):
    found = lines(lower(X, -1.2, tmp_path), upper=upper(B, 0.7, tmp_path), Te=Te, n=[0, 2], n_upper=[0, 3], ell=0)
    assert len(found.n_upper) == 4
    if eV is None:  # a formula and a table cannot be taken to share a zero
        assert found.wavenumber is None
    else:
        origins = eV + ladder(**B)[found.n_upper] - ladder(**X)[found.n_lower]
        assert found.wavenumber == pytest.approx(origins / CM1, abs=1e-3)
    if Te is None and eV is not None:  # the Te that was taken is told
        assert pytest.approx(eV / CM1, abs=0.1) in map(float, re.findall(r"\d+\.\d+", " ".join(found.notes)))
