"""What the numbers in a table are read as: their units, their labels and their last digit."""

import numpy as np
import pytest
from scipy import constants

from tests.verification.commands.morse import CM1, K_EV
from verification.readers.dipole_table import read_dipole
from verification.readers.function_table import function_series
from verification.readers.labels import KnownNames
from verification.readers.layout import read_entries
from verification.readers.level_table import level_series

pytestmark = pytest.mark.filterwarnings("ignore::verification.InputWarning")

BOHR = constants.value("Bohr radius") / constants.angstrom
E_ANGSTROM = constants.e * constants.angstrom / (1e-21 / constants.c)


@pytest.fixture
def saved(tmp_path):
    def call(text):
        (tmp_path / "t.txt").write_text(text, encoding="utf-8")
        return tmp_path / "t.txt"

    return call


@pytest.mark.parametrize(
    ("header", "row", "options", "sizes"),
    [
        ("", "{r} {d}", {}, (1, 1)),
        ("value,r (bohr)", "{d},{r}", {}, (BOHR, 1)),
        ("r (pm),dipole (au)", "{r},{d}", {}, (0.01, E_ANGSTROM * BOHR)),
        ("r (pm),dipole (au)", "{r},{d}", {"units": "bohr,e-angstrom"}, (BOHR, E_ANGSTROM)),
        ("a,b,c", "{d},7,{r}", {"columns": "3,1"}, (1, 1)),
    ],
)
def test_columns_and_units_of_a_dipole(saved, header, row, options, sizes):
    r, d = np.linspace(0.5, 3, 6), np.linspace(-1, 1.5, 6) ** 3
    text = "\n".join([header, *(row.format(r=x, d=y) for x, y in zip(r[::-1], d[::-1], strict=True))])
    assert np.array(read_dipole(saved(text), **options)) == pytest.approx(np.array([r * sizes[0], d * sizes[1]]))


@pytest.mark.parametrize(
    ("heading", "kT"),
    [("T", 4 * K_EV), ("kT", 4), ("kT (cm-1)", 4 * CM1), ("β", 0.25), ("β (cm)", CM1 / 4), ("β (1/K)", K_EV / 4)],
)
def test_a_temperature_in_any_form(saved, heading, kT):
    (series,) = function_series(read_entries(saved(f"{heading},Z\n0,1.0\n4,1.5\n"), KnownNames()), "t", molecular=True)
    assert (series.kT, series.value) == (pytest.approx([kT]), pytest.approx([1.5]))


@pytest.mark.parametrize(
    ("cells", "values", "steps"),
    [
        (["2170", "6331"], [2170, 6331], [1, 1]),
        (["0.2700", "7.9e-1"], [0.27, 0.79], [1e-4, 0.01]),
        (["0.27(3)", "0.79 ± 0.001"], [0.27, 0.79], [0.03, 0.01]),
        (["2.7(-1)", "1.25(1)"], [0.27, 12.5], [0.01, 0.1]),
    ],
)
def test_the_last_digit_of_a_level(saved, cells, values, steps):
    (series,) = level_series(read_entries(saved("n;E\n0;{}\n1;{}\n".format(*cells)), KnownNames()), "t")
    assert np.array([series.value, series.step]) == pytest.approx(np.array([values, steps]))


@pytest.mark.parametrize("labels", ["1s 2s 2p 4d", "1s 2s 1p 2d", "0s 1s 0p 1d"])
def test_labels_of_atoms_and_of_nuclei_give_the_number_of_nodes(saved, labels):
    text = "state,E\n" + "".join(f"{each},{k}.5\n" for k, each in enumerate(labels.split()))
    (series,) = level_series(read_entries(saved(text), KnownNames()), "t")
    assert (series.n.tolist(), series.ell.tolist()) == ([0, 1, 0, 1], [0, 0, 1, 2])


@pytest.mark.parametrize("text", ["n,b,E\n0,1/4,0.5\n1,1/4,1.5\n", "n,E (b = 1/4)\n0,0.5\n1,1.5\n"])
def test_a_parameter_as_a_fraction(saved, text):
    assert [each.where["b"].value for each in read_entries(saved(text), KnownNames(["b"]))] == [0.25, 0.25]


def test_uncertainties_and_differences_under_a_molecules_name_are_no_levels(saved):
    text = "n,H2,H2 error,LiH diff\n0,0.27,0.01,0.02\n1,0.79,0.01,0.03\n"
    assert [float(each.number.value) for each in read_entries(saved(text), KnownNames((), ["H2", "LiH"]))] == [
        0.27,
        0.79,
    ]


@pytest.mark.parametrize(
    "text", ["3 1 0.5\n4 1 0.7\n", ",n,l,E\na,3,1,0.5\nb,4,1,0.7\n", "H2;v;J;E\nx;3;1;0,5\ny;4;1;0,7\n"]
)
def test_labels_without_a_header_or_behind_a_column_of_text(saved, text):
    (series,) = level_series(read_entries(saved(text), KnownNames()), "t")
    assert (series.n.tolist(), series.ell.tolist(), series.value.tolist()) == ([3, 4], [1, 1], [0.5, 0.7])
