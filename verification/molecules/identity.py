"""Which molecule a name stands for: its entry in the catalogue, its isotopes and its masses."""

import difflib
import unicodedata

from verification.errors import InputError
from verification.molecules.catalogue import ENTRIES, NAMES, CatalogueEntry
from verification.molecules.nuclei import Composition, parse_formula
from verification.molecules.plausibility import is_possible_mass
from verification.readers.text import shown


def identify(name: str, has_mass: bool, catalogue: bool) -> tuple[str, CatalogueEntry | None, Composition | None]:
    """The proper name, the catalogue's entry for it or its parent, and its isotopes if the entry lacks masses."""
    name = unicodedata.normalize("NFKC", name)  # H₂ is H2
    entries = ENTRIES if catalogue else ()
    listed = next((each for each in NAMES if each.casefold() == name.casefold()), name)
    if listed != name and parse_formula(name) is None:
        name = listed
    entry = next((each for each in entries if each.name == name), None)
    if entry is not None and entry.mu is not None:
        return name, entry, None
    formula = parse_formula(name) if name else None
    if formula is not None:
        return (
            name,
            entry or next((each for each in entries if isotopes(each).species == formula.species), None),
            formula,
        )
    if name and not has_mass:
        raise unknown(name)
    return name, None, None


def unknown(name: str) -> InputError:
    """The refusal of a name that has no constants."""
    close = difflib.get_close_matches(name, NAMES, 1)
    hint = f" (did you mean {close[0]}?)" if close else ""
    return InputError(
        "the molecule {name} is not in the catalogue{hint}",
        "see `pekeris molecules`",
        "give {De}, {re}, {mu} and {omega}",
        name=shown(name),
        hint=hint,
    )


def isotopes(entry: CatalogueEntry) -> Composition:
    """The nuclei of a molecule of the catalogue."""
    formula = parse_formula(entry.name)
    assert formula is not None
    return formula


def masses_of(
    name: str, entry: CatalogueEntry | None, formula: Composition | None, stated: dict[str, float]
) -> dict[str, float]:
    """The reduced and the total mass: those that are stated, or else as far as the name gives them.

    The name's total mass is left out where the stated reduced mass rules it out. Only an entropy will miss it.
    """
    named = {"mu": formula.mu, "mass": formula.mass} if formula else {}
    if entry is not None and entry.name == name and entry.mu and entry.mass:
        named = {"mu": entry.mu, "mass": entry.mass}
    return named | stated if not named or is_possible_mass(named["mass"], (named | stated)["mu"]) else stated
