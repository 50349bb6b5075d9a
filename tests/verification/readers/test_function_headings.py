import pytest

from verification.constants import K_EV
from verification.readers.function_table import function_series
from verification.readers.labels import KnownNames
from verification.readers.layout import read_entries


@pytest.mark.parametrize("heading", ["t (k)", "t/K", "T （K）", "T［K］"])
def test_a_temperature_is_known_in_lower_case_and_in_wide_brackets(tmp_path, heading):
    path = tmp_path / "sums.csv"
    path.write_text(f"{heading},Z\n1000,0.029443\n2000,0.175204\n", encoding="utf-8")
    (series,) = function_series(read_entries(path, KnownNames()), "sums.csv", molecular=True)
    assert series.kT / K_EV == pytest.approx([1000, 2000])
