"""The isotopologues that a title, a heading or a cell names, in any of the ways in which people write them."""

import re
import unicodedata
from contextlib import suppress
from dataclasses import replace

from verification.errors import InputError
from verification.molecules.nuclei import Composition, parse_formula

#: A mass number stands before its element, perhaps raised or in brackets; or after it, as in Cu(63), Cu-63 and
#: Herzberg's Cu⁶³.
_ATOM = r"(?:(?:\^|\()?([0-9]{1,3})\)?)?([A-Z][a-z]?)"
_ATOM_FIRST = r"(?:(?=[A-Z][a-z]?(?:\(|-|\^|(?=[0-9]{2}))([0-9]{1,3})))?([A-Z][a-z]?)"
_ATOM_FIRST += r"(?:\([0-9]{1,3}\)|[-^][0-9]{1,3}|[0-9]{2,3})?"
_FORMULAS = [
    re.compile(rf"(?<![^\W_]){atom}(?:_?2|{joint}{atom})(\^?[+-](?!\w))?(?![^\W_]|\([0-9]+\))")
    for atom, joint in ((_ATOM, r"(?:-?| ?-? ?(?=[\^(]?[0-9]))"), (_ATOM_FIRST, " ?-? ?"))
]
#: An isotope alone, as in the heading "37Cl", stands for our molecule with that nucleus.
_LONE_ISOTOPE = re.compile(r"(?<![^\W_])\^?([0-9]{1,3})([A-Z][a-z]?)(?!\w)")


def isotopologues_in(text: str, ours: Composition | None) -> dict[str, Composition]:
    """Each formula in a text, by the way it is written there once its raised digits are plain.

    One without mass numbers counts only if it is of our species, since HF may be a method and CI may be one too.
    """
    text, found = unicodedata.normalize("NFKC", text).replace("−", "-"), {}
    for match in (match for pattern in _FORMULAS for match in pattern.finditer(text)):
        mass, symbol, other_mass, other, charge = (each or "" for each in match.groups())
        with suppress(InputError):
            formula = parse_formula(f"{mass}{symbol}{other_mass}{other or 2}{charge[-1:]}")
            if formula and (mass or other_mass or (ours and formula.species == ours.species)):
                found[match[0]] = formula
    for match in _LONE_ISOTOPE.finditer(text) if ours else ():
        if ours and match[2] in (symbols := [each.symbol for each in ours.ordered]):
            nuclei = [
                match[1] + each if each == match[2] else str(own)
                for each, own in zip(symbols, ours.ordered, strict=True)
            ]
            with suppress(InputError):
                found[match[0]] = replace(parse_formula("".join(nuclei)) or ours, charge=ours.charge)
    return {
        written: each for written, each in found.items() if not any(written in other for other in {*found} - {written})
    }


def is_commonest(formula: Composition) -> bool:
    """True if both nuclei are their element's most abundant."""
    with suppress(InputError):
        usual = parse_formula(formula.first.symbol + formula.second.symbol)
        return usual is not None and usual.ordered == formula.ordered
    return False
