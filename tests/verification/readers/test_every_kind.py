"""Every kind of table in every form gives the numbers that were written, or a refusal where it has two readings."""

import logging
import random

import numpy as np
import pytest

from tests.support import CM1, K_EV
from tests.verification.readers import every_form as forms
from verification import InputError
from verification.molecules.constants_table import read_constants
from verification.molecules.curves.cells import points_of
from verification.molecules.curves.layouts import CURVE
from verification.readers.dipole_table import read_dipole
from verification.readers.function_table import function_series
from verification.readers.labels import KnownNames
from verification.readers.layout import read_entries
from verification.readers.level_table import level_series
from verification.readers.scans import read_scan
from verification.readers.units import ENERGY, quantity

pytestmark = pytest.mark.filterwarnings("ignore::verification.InputWarning")


def curve(path):
    scan, (r, V) = read_scan(path, CURVE, None, None)
    points = points_of(scan, r, V.size, (0, np.inf))
    return np.transpose([points.r, points.v / CM1])


def in_eV(series):
    return series.value * ENERGY.sizes[ENERGY.in_heading(series.quantity)]


def levels(path):
    found = level_series(read_entries(path, KnownNames()), "t")
    return sorted(row for each in found for row in zip(each.n, each.ell, in_eV(each) / CM1, strict=True))


def functions(path):
    found = function_series(read_entries(path, KnownNames()), "t", molecular=True)
    return [row for each in found for row in zip(each.kT / K_EV, in_eV(each), strict=True)]


def constants(path):
    rows = read_constants(path)
    if problems := [row.problem for row in rows if row.problem]:
        raise InputError(problems[0])
    given = [row.given for row in rows]
    return [
        [*(float(each[key].split()[0]) for key in ("re", "omega")), quantity(each["De"], "", ENERGY, "eV")]
        for each in given
    ]


READERS = {
    "curve": curve,
    "dipole": lambda path: np.transpose(read_dipole(path)),
    "levels": levels,
    "functions": functions,
    "constants": constants,
}


def written(draft):
    return np.array([[float(cell) for cell in row if not cell[0].isalpha()] for row in draft.rows])


def trial(path, kind, form, saved_as, seed):
    """What is read from one seeded table, or else the refusal, and what was written."""
    rng = random.Random(f"{kind} {form.__name__} {saved_as} {seed}")
    draft = forms.KINDS[kind](rng)
    right = written(draft)
    form(draft, rng)
    content = forms.FORMATS[saved_as](draft)
    if isinstance(content, str):
        content = content.replace("\n", rng.choice(["\n", "\r\n"])).encode(rng.choice(forms.forms.ENCODINGS))
    path.write_bytes(content)
    try:
        return np.array(READERS[kind](path)), right
    except InputError as refusal:
        return refusal, right


@pytest.mark.parametrize("form", forms.FORMS | forms.DOUBTFUL, ids=lambda form: form.__name__)
@pytest.mark.parametrize("kind", READERS)
def test_every_kind_in_every_form(tmp_path, kind, form):
    for saved_as in (forms.FORMS | forms.DOUBTFUL)[form]:
        found, right = trial(tmp_path / "t", kind, form, saved_as, 0)
        if isinstance(found, InputError):
            assert form in forms.DOUBTFUL, (saved_as, found)
        else:
            assert found == pytest.approx(right, rel=1e-6), saved_as


@pytest.mark.parametrize("kind", READERS)
def test_every_kind_as_a_script_prints_it(tmp_path, kind):
    draft = forms.KINDS[kind](random.Random(kind))
    (tmp_path / "t").write_text(forms.printed_lines(draft))
    assert np.array(READERS[kind](tmp_path / "t")) == pytest.approx(written(draft))


@pytest.mark.parametrize(
    ("kind", "columns"),
    [
        ("curve", "r from column 1 in angstrom, V from column 2 in cm-1"),
        ("dipole", "r from column 1 in angstrom, the dipole from column 2 in debye"),
        ("levels", "n from column 1, l from column 2, E from column 3 in cm-1"),
        ("functions", "T from column 1 in K, U from column 2 in eV"),
        (
            "constants",
            "name from column 1, re from column 2 in angstrom, omega from column 3 in cm-1, De from column 4 in eV",
        ),
    ],
)
def test_each_says_what_it_read(tmp_path, caplog, kind, columns):
    caplog.set_level(logging.INFO, "verification")
    draft, path = forms.KINDS[kind](random.Random(1)), tmp_path / "t"
    path.write_text(forms.FORMATS["commas"](draft))
    READERS[kind](path)
    count = len(draft.rows)
    assert caplog.messages == [f"t: the table on lines 2–{count + 1} is taken: {count} rows, with {columns}"]
