"""Every unit that a user may type, against SciPy's table of constants."""

import pytest
from scipy import constants as si

from numerical.diagnostics import Diagnostic, Quantity, audience
from tests.support import CM1
from verification import InputError
from verification.molecules.systems import labelled, system_named
from verification.readers.units import ENERGY, INVERSE_LENGTH, LENGTH, MASS, is_unit, quantity

HARTREE, BOHR, DALTON = (si.value(name) for name in ("Hartree energy", "Bohr radius", "atomic mass constant"))
#: Each unit's size in SI, under its proper name and then under other spellings.
JOULES = {
    ("eV", "ev", "electronvolt", "electron volts"): si.eV,
    ("meV",): si.milli * si.eV,
    ("MeV",): si.mega * si.eV,
    ("cm-1", "cm⁻¹", "cm^{-1}", "1/cm", "/cm", "per cm", "cm1", "wavenumber", "wavenumbers", "invcm"): (
        si.h * si.c / si.centi
    ),
    ("hartree", "Hartrees", "E_h", "Ha", "a.u.", "atomic unit", "atomic units"): HARTREE,
    ("millihartree", "millihartrees", "mEh", "mHa", "mhartree"): si.milli * HARTREE,
    ("microhartree", "microhartrees", "μEh", "µHa", "μhartree"): si.micro * HARTREE,
    ("rydberg", "Ry", "Ryd"): si.Rydberg * si.h * si.c,
    ("J/mol", "J mol-1", "J/mole"): 1 / si.N_A,
    ("kJ/mol", "kJ·mol⁻¹", "kJ per mol", "kJ mole-1"): si.kilo / si.N_A,
    ("kcal/mol", "kcal mol-1", "kcal/mole"): si.kilo * si.calorie_th / si.N_A,
    ("K", "kelvin"): si.k,
    ("MHz",): si.mega * si.h,
    ("GHz",): si.giga * si.h,
    ("THz",): si.tera * si.h,
}
METRES = {
    ("angstrom", "Å", "A", "AA", "Ang", "angs", "angst", "Ångströms", "angstroem"): si.angstrom,
    ("bohr", "Bohrs", "a₀", "a_o", "au"): BOHR,
    ("nm",): si.nano,
    ("pm",): si.pico,
    ("fm",): si.femto,
}
PER_METRE = {
    ("1/angstrom", "Å⁻¹", "1/A", "/Å"): 1 / si.angstrom,
    ("1/bohr", "a0^-1", "a.u."): 1 / BOHR,
    ("1/nm", "nm-1"): 1 / si.nano,
    ("1/pm",): 1 / si.pico,
    ("1/fm",): 1 / si.femto,
}
KILOGRAMS = {
    ("u", "amu", "Da", "dalton", "daltons", "g/mol", "g mol⁻¹"): DALTON,
    ("me", "m_e"): si.m_e,
    ("kg",): 1.0,
    ("g",): si.gram,
}


@pytest.mark.parametrize(
    ("kind", "sizes", "inner"),
    [
        pytest.param(ENERGY, JOULES, si.eV, id="energy"),
        pytest.param(LENGTH, METRES, si.angstrom, id="length"),
        pytest.param(INVERSE_LENGTH, PER_METRE, 1 / si.angstrom, id="inverse length"),
        pytest.param(MASS, KILOGRAMS, DALTON, id="mass"),
    ],
)
def test_every_unit_has_its_size(kind, sizes, inner):
    """The tolerance allows for a SciPy that still has CODATA 2018."""
    assert kind.sizes == pytest.approx({names[0]: size / inner for names, size in sizes.items()}, rel=1e-8, abs=0)
    default, default_size = list(sizes.items())[-1]
    for names, size in sizes.items():
        for name in names:
            found = quantity(f"2.5 {name}", "it", kind, default[0])
            assert found == pytest.approx(2.5 * size / default_size, rel=1e-8, abs=0), name


@pytest.mark.parametrize("given", [1500, 1500.0, "1500", " +1.5e3 ", "1.5D+03", "1500cm-1", "1500 1/cm"])
def test_a_number_without_a_unit_is_in_the_usual_one(given):
    assert quantity(given, "omega", ENERGY, "cm-1") == 1500


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ("4,7", "De is '4,7'; give a number with a decimal point, and a unit if not eV"),
        ("deep", "De is 'deep'; give a number"),
        ("4.7.1 eV", "De is '4.7.1 eV'; give a number"),
        ("4.7 kcal", "'kcal' is not a known unit here; use one of eV, meV, "),
        ("-4.7 eV", "De .*above zero"),
        (0, "De .*above zero"),
        ("1e308 hartree", "De "),
        pytest.param(10**400, "De has hundreds of digits", id="huge"),
    ],
)
def test_what_is_no_quantity_is_refused(given, message):
    with pytest.raises(InputError, match=message):
        quantity(given, "De", ENERGY, "eV")


def test_a_lone_letter_is_a_heading_and_no_unit():
    assert all(map(is_unit, ["eV", "nm", "bohr", "Å", "amu", "mol-1"]))
    assert not any(map(is_unit, ["K", "A", "energy", "re"]))


@pytest.mark.parametrize(
    ("heading", "unit"),
    [
        ("eV", "eV"),
        ("K", None),
        ("E v", None),
        ("E, e V", "eV"),
        ("E/K", "K"),
        ("E(K=0)", None),
        ("E [kJ per mol]", "kJ/mol"),
        ("Ha basis, eV", "eV"),
    ],
)
def test_the_unit_of_a_heading(heading, unit):
    assert ENERGY.in_heading(heading) == unit


@pytest.mark.parametrize(
    ("name", "columns", "tolerance", "message"),
    [
        ("molecular", ["E_eV", "E_cm-1", "r_angstrom"], 0.01, "2 eV at 3 Å, by 8065.5 cm⁻¹"),
        ("nuclear", ["E_MeV", "E_MeV", "r_fm"], 0.01 / CM1, "2 MeV at 3 fm, by 1 MeV"),
        (" Atomic", ["E", "E", "r"], 0.01 / CM1, "2 at 3, by 1"),
    ],
)
def test_each_system_has_its_own_labels(name, columns, tolerance, message):
    system = system_named(name)
    assert [system.energy_column("E"), system.fine_column("E"), system.length_column("r")] == columns
    assert labelled("r", system.length) == {"molecular": "r (Å)", "nuclear": "r (fm)"}.get(name, "r")
    assert system.solver_tolerance(0.01) == pytest.approx(tolerance, rel=1e-12)
    amounts = {"E": Quantity(2, "energy"), "r": Quantity(3, "length"), "miss": Quantity(1, "error")}
    with audience(units=system.units):
        assert str(Diagnostic("{E:g} at {r:g}, by {miss:.5g}", **amounts)) == message
