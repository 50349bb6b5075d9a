import periodictable
import pytest

from verification import InputError
from verification.molecules.nuclei import nuclear_spins, parse_formula


def test_every_spin_suits_its_mass_number():
    for element in periodictable.elements:
        for mass_number in element.isotopes if element.number else ():
            spin = parse_formula(f"{mass_number}{element.symbol}H").first.spin
            if spin is None:
                assert not element[mass_number].abundance
            else:
                assert spin >= 0
                assert 2 * spin % 2 == mass_number % 2


@pytest.mark.parametrize(("name", "spin"), [("199HgH", 0.5), ("77SeH", 0.5), ("177HfO", 3.5), ("235UO", 3.5)])
def test_spins_from_nubase(name, spin):
    assert parse_formula(name).first.spin == spin


def test_uranium_is_natural_and_technetium_is_not():
    assert parse_formula("UO").first.mass_number == 238
    with pytest.raises(InputError, match="no natural isotope"):
        parse_formula("TcO")


@pytest.mark.parametrize("name", ["3D2", "1DH", "H2T"])
def test_deuterium_and_tritium_have_one_mass(name):
    with pytest.raises(InputError, match="is hydrogen of mass"):
        parse_formula(name)


@pytest.mark.parametrize("name", ["HCl", "HF", "LiH", "OH", "SH", "CO", "CN", "NO", "SiO", "PN", "NaCl", "HeH", "HD"])
def test_the_order_of_a_formula_does_not_depend_on_the_typing(name):
    formula = parse_formula(name)
    assert parse_formula(f"{formula.second}{formula.first}").ordered == (formula.first, formula.second)


@pytest.mark.parametrize(
    ("name", "given", "expected"),
    [
        ("26AlH", "5, 1/2", (None, (5, 0.5))),
        ("H26Al", [0.5, 5], (None, (0.5, 5))),
        ("26AlH", None, (None, (None, 0.5))),
        ("26Al2", "5,5", (5, (5, 5))),
        ("D2", None, (1, (1, 1))),
        ("mine", 1.5, (1.5, (1.5, 1.5))),
        ("mine", "1,1", (None, (1, 1))),
    ],
)
def test_one_or_two_spins(name, given, expected):
    assert nuclear_spins(given, name, parse_formula(name)) == expected


@pytest.mark.parametrize(
    ("name", "given", "words"),
    [
        ("26AlH", "1/2,5", "26Al needs a whole spin"),
        ("26AlH", "5", "two values"),
        ("H2", "0.5,1.5", "one value"),
        ("26AlH", "5,0.5,1", "give 0, 1/2"),
        ("26AlH", "5,0.3", "give 0, 1/2"),
        ("26Al2", None, "not on record"),
    ],
)
def test_impossible_spins(name, given, words):
    with pytest.raises(InputError, match=words):
        nuclear_spins(given, name, parse_formula(name))
