"""Units at the edge: everything inside is in eV, Å and u."""

import math
import re
import unicodedata
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

from analytic.toolkit import as_fraction, rounded
from numerical.constants import EV_PER_CM1
from verification.constants import AVOGADRO, BOHR, BOLTZMANN, CHARGE, DALTON, ELECTRON_MASS, HARTREE, K_EV, PLANCK
from verification.errors import InputError, positive
from verification.readers.choice import by_adding
from verification.readers.text import number, plain, shown

_KJ_PER_MOL = 1e3 / (AVOGADRO * CHARGE)
_H, _E, _MOLE, _HARTREE = (Fraction(repr(each)) for each in (PLANCK, CHARGE, AVOGADRO, HARTREE))
#: The sizes that are not the decimals which their doubles print as.
_EXACT_SIZES = {
    "cm-1": _H * 29979245800 / _E,
    "kJ/mol": 1000 / (_MOLE * _E),
    "kcal/mol": 4184 / (_MOLE * _E),
    "J/mol": 1 / (_MOLE * _E),
    "K": Fraction(repr(BOLTZMANN)) / _E,
    "millihartree": _HARTREE / 10**3,
    "microhartree": _HARTREE / 10**6,
    "rydberg": _HARTREE / 2,
    "MHz": 10**6 * _H / _E,
    "GHz": 10**9 * _H / _E,
    "THz": 10**12 * _H / _E,
    "1/bohr": 1 / Fraction(repr(BOHR)),
    "1/fm": Fraction(10**5),
    "kg": 1 / Fraction(repr(DALTON)),
    "g": 1 / Fraction(repr(DALTON)) / 1000,
}


def fold(text: str) -> str:
    """A name or a unit without its letter case, superscripts and accents: Å is a, and cm⁻¹ is cm-1."""
    letters = plain(unicodedata.normalize("NFKD", text)).casefold()
    return "".join(letter for letter in letters if not unicodedata.combining(letter)).strip()


def hyphenated(text: str) -> str:
    """A name as the command line spells it: Pöschl–Teller and poschl_teller are poschl-teller."""
    return re.sub(r"[\s_–-]+", "-", fold(text))


@lru_cache(1 << 12)
def _key(text: str) -> str:
    """A unit without what its spellings differ in: "a. u." is au, and "kJ per mol" is kj/mol."""
    return re.sub(r"[\s^*{}$._·⋅°˚()]", "", re.sub(r"(?<![a-z])per(?![a-z])", "/", fold(text)))


@dataclass(frozen=True)
class Dimension:
    """The units of one kind of quantity."""

    #: The size of each unit in the inner one, by its proper name.
    sizes: dict[str, float]
    #: Other spellings, in lower case and without spaces, dots or underscores.
    aliases: dict[str, str]

    def find(self, text: str) -> str | None:
        """The proper name of the unit that all of `text` spells."""
        if text.strip() in self.sizes:  # only the case tells MeV from meV
            return text.strip()
        key = _key(text)
        return self.aliases.get(key) or next((name for name in self.sizes if _key(name) == key), None)

    def name(self, text: str) -> str:
        """The proper name, or an error that lists the units."""
        found = self.find(text)
        if found is None:
            raise InputError(f"{shown(text)} is not a known unit here; use one of {', '.join(self.sizes)}")
        return found

    def converted(self, amount: float, unit: str, to: str | None = None) -> float:
        """An amount in the unit `to`, by default the inner one. The double remembers the exact product."""
        size, exact_size = self.sizes[unit], self._exact_size(unit)
        if to is not None:
            size, exact_size = size / self.sizes[to], exact_size / self._exact_size(to)
        if exact_size == 1 or (typed := as_fraction(amount)) is None:
            return amount if exact_size == 1 else amount * size
        return rounded(amount * size, typed * exact_size)

    def _exact_size(self, unit: str) -> Fraction:
        return _EXACT_SIZES.get(unit) or Fraction(repr(self.sizes[unit]))

    def in_heading(self, heading: str, strict: bool = True) -> str | None:
        """The unit in a column's heading, such as `E (cm-1)`, `r/bohr` or `De_eV`; None if it names none.

        Raises:
            InputError: If `strict`, and the heading has a unit that is not understood whole, such as 10³ cm⁻¹.
        """
        text = re.sub(r"[\^{}$]", "", plain(unicodedata.normalize("NFKC", heading)))
        unit, start, end = self._longest(text)
        rest = f"{text[:start]} {text[end:]}"
        altered = has_factor(heading) or _OTHER_UNITS.search(rest)
        if not (altered or (unit and (_BEFORE.search(text[:start]) or _AFTER.match(text[end:])))):
            return unit
        if strict:
            raise InputError(
                f"the unit in the heading {shown(heading)} is not understood; "
                f"give the column in one of {', '.join(self.sizes)}, with any power of ten just before the unit, "
                f"and {by_adding('#headings=COLUMN:HEADING')} to say so"
            )
        return None

    def _longest(self, text: str) -> tuple[str | None, int, int]:
        """The longest run of words that spells a unit, and where it stands; the last of several."""
        words = list(re.finditer(r"[^\W_]+", text[:200]))
        found = [
            (unit, first.start(), last.end())
            for i, first in enumerate(words)
            for last in words[i : i + 4]
            if (unit := self.find(text[first.start() : last.end()]))
            # A lone letter is a unit only after something else: a column may well be called K or A.
            and (last.end() - first.start() > 1 or (i and _may_be_unit(text, first.start(), last.end())))
            # Nor is E(v), E_v or Ev an electronvolt.
            and not re.fullmatch(r"[Ee]_[vV]|Ev|.*\(.*", text[first.start() : last.end()])
            and not (i == 0 and text[first.start() : last.end()] in ("E v", "E V"))
        ]
        return max(found, key=lambda each: (each[2], -each[1]), default=(None, 0, 0))


def _may_be_unit(text: str, start: int, end: int) -> bool:
    """Is this lone letter a unit? Those of E(v, K), "r (state A)", "r (a_e)" and r/a are none."""
    labels = re.search(r",\s*$|state\s*$", text[:start], re.IGNORECASE)
    return text[start:end] != "a" and not labels and not re.match(r"\s*[=,]|_| ?[0-9]", text[end:])


def split_factor(heading: str) -> tuple[str, int]:
    """A heading without a power of ten that plainly belongs to its unit, as in "E (10³ cm⁻¹)", and that power.

    One that multiplies the quantity, as in "E×10³", is meant both ways in print. It stays, and is refused.
    """
    found = _PLAIN_FACTOR.search(heading)
    if found is None:
        return heading, 0
    return f"{heading[: found.start()]}{heading[found.end() :]}".replace("()", "").strip(" /"), _exponent(found)


def split_multiplier(heading: str) -> tuple[str, int, bool]:
    """A heading without a power of ten that multiplies its quantity, that power, and whether it stood in front."""
    found = LEADING_FACTOR.match(heading) or _TRAILING_FACTOR.search(heading)
    if found is None:
        return heading, 0, False
    rest = f"{heading[: found.start()]} {heading[found.end() :]}"
    return re.sub(r"[(\[] *[)\]]|(?<=[(\[]) ", "", rest).strip(), _exponent(found), found.start() == 0


def _exponent(found: re.Match[str]) -> int:
    exponent = found["raised"] or found["lowered"] or found["e"]
    return int(plain(unicodedata.normalize("NFKC", exponent))) if exponent else round(math.log10(float(found["all"])))


def has_factor(heading: str) -> bool:
    """Does a power of ten stand anywhere in the heading?"""
    return _FACTOR.search(heading) is not None


_POWER_OF_TEN = (
    r"(?:10 ?(?:\^|\*\*)[({]?(?P<raised>[-+]?[0-9]{1,2})(?:(?<=[({].)[)}]|(?<=[({]..)[)}])?"
    r"|10(?P<lowered>-[0-9]{1,2}|⁻?[⁰¹²³⁴-⁹]{1,2})|1[eE](?P<e>[-+]?[0-9]{1,2})"
    r"|(?P<all>10{1,6}|0\.0{0,6}1))(?![0-9.])"
)
_PLAIN_FACTOR = re.compile(
    rf"(?:(?<=[(\[/_])|(?<=[(\[/,] )|(?<=\bin )|(?<=units of )){_POWER_OF_TEN}"
    r"(?(all)(?= ))[ ×*·_]*(?=[^\W\d]|1/|[)\]]|$)"
)
LEADING_FACTOR = re.compile(rf"{_POWER_OF_TEN}(?(all)(?<=00))[ ×*·_]*(?:x )?")
_TRAILING_FACTOR = re.compile(rf"(?<=.)(?:[×*·]|(?<![a-zωχ])x) ?{_POWER_OF_TEN}")
#: What changes a unit beside it: a power of ten, a prefix, a divisor or an exponent.
_FACTOR = re.compile(
    r"10\s*(\^|\*\*|[⁺⁻⁰¹²³⁴-⁹])|[×*]\s*10|\bx\s*10|\b1[eE][+-]?[0-9]|/\s*100|\b1000*\s*[×*]|^1000*\b|\b10-[0-9]"
)
_BEFORE = re.compile(r"(\b1\s*/|([(\[/]|\bin )\s*[0-9][-0-9.]*|\b(milli|micro|kilo|mega|per)-?)\s*$", re.IGNORECASE)
_AFTER = re.compile(r"\.?\s*(/\s*\w|per\b|mol|[^\W\d]+-[0-9])|\.?[-+][0-9]|\s+-[0-9]", re.IGNORECASE)
#: Units of energy or length, of which a heading must have none left over.
_OTHER_UNITS = re.compile(
    r"(?<![^\W_])([kGTμun]eV|[kMGTP]?Hz|ergs?|kcal|(?<![A-Z]_)cal|cal(?=.?(?:per|mol))|kJ|[mμu]Ry|[nμu](Eh|Ha)|kK|m[KD]|[cmμuf]m"
    r"|[ÅA][0-9]|bohr[0-9])(?![^\W_])"
)

_PER_MOLE = {
    f"{unit}{form}": f"{name}/mol"
    for unit, name in (("kj", "kJ"), ("kcal", "kcal"), ("j", "J"))
    for form in ("mol-1", "/mole", "mole-1")
}
_ATOMIC = ("au", "atomicunit", "atomicunits")
ENERGY = Dimension(
    {
        "eV": 1.0,
        "meV": 1e-3,
        "cm-1": EV_PER_CM1,
        "hartree": HARTREE,
        "kJ/mol": _KJ_PER_MOL,
        "kcal/mol": 4.184 * _KJ_PER_MOL,
        "K": K_EV,
        "millihartree": 1e-3 * HARTREE,
        "microhartree": 1e-6 * HARTREE,
        "rydberg": HARTREE / 2,
        "J/mol": 1e-3 * _KJ_PER_MOL,
        "MHz": 1e6 * PLANCK / CHARGE,
        "GHz": 1e9 * PLANCK / CHARGE,
        "THz": 1e12 * PLANCK / CHARGE,
        "MeV": 1e6,
    },
    dict.fromkeys(("1/cm", "/cm", "cm1", "wavenumber", "wavenumbers", "invcm"), "cm-1")
    | dict.fromkeys(("eh", "ha", "hartrees", *_ATOMIC), "hartree")
    | dict.fromkeys(("meh", "mha", "mhartree", "millihartrees"), "millihartree")
    | dict.fromkeys(("μeh", "μha", "μhartree", "microhartrees"), "microhartree")
    | dict.fromkeys(("ry", "ryd"), "rydberg")
    | dict.fromkeys(("electronvolt", "electronvolts"), "eV")
    | {"kelvin": "K"}
    | _PER_MOLE,
)
LENGTH = Dimension(
    {"angstrom": 1.0, "bohr": BOHR, "pm": 0.01, "nm": 10.0, "fm": 1e-5},
    dict.fromkeys(("a", "aa", "ang", "angs", "angst", "angstroms", "angstroem", "10-10m", "10-8cm"), "angstrom")
    | dict.fromkeys(("a0", "ao", "ab", "abohr", "bohrs", *_ATOMIC), "bohr"),
)
INVERSE_LENGTH = Dimension(
    {f"1/{name}": 1 / size for name, size in LENGTH.sizes.items()},
    {
        form.format(spelling): f"1/{name}"
        for spelling, name in (LENGTH.aliases | {name: name for name in LENGTH.sizes}).items()
        for form in ("1/{}", "/{}", "{}-1")
    }
    | dict.fromkeys(("1010m-1", "108cm-1"), "1/angstrom")
    | dict.fromkeys(_ATOMIC, "1/bohr"),
)
MASS = Dimension(
    {"u": 1.0, "me": ELECTRON_MASS, "kg": 1 / DALTON, "g": 1e-3 / DALTON},
    dict.fromkeys(("amu", "da", "dalton", "daltons", "g/mol", "gmol-1"), "u"),
)


@lru_cache(1 << 12)
def is_unit(word: str) -> bool:
    """Is this word of a header a unit, and so no heading of its own? A lone letter counts as a heading."""
    return (len(word) > 1 and any(each.find(word) for each in (ENERGY, LENGTH))) or word in (
        "Å",
        "Å",
        "amu",
        "mol-1",
        "debye",
        "Debye",
    )


def is_unit_symbol(word: str) -> bool:
    """Is this word after a number its unit? There a lone A or D is one too."""
    return is_unit(word) or word in ("A", "D", "K")


def quantity(value: float | str, name: str, dimension: Dimension, default: str, signed: bool = False) -> float:
    """A number, or text such as "38267 cm-1", in the unit `default`. It must be positive unless it is `signed`."""
    if isinstance(value, int) and value.bit_length() > 1000:
        raise InputError(f"{name} has hundreds of digits; give a number of the usual size")
    if not isinstance(value, str):
        return (value if isinstance(value, float) else float(value)) if signed else positive(value, name)
    parts = re.fullmatch(r"([+-]?[0-9.]+(?:[eEdD][+-]?[0-9]+)?)\s*((?![,0-9.]).*|1/.*)", plain(value).strip())
    amount = number(parts[1]) if parts else None
    if parts is None or amount is None:
        raise InputError(f"{name} is {shown(value)}; give a number with a decimal point, and a unit if not {default}")
    unit, typed = dimension.name(parts[2]) if parts[2] else default, rounded(float(amount), amount)
    found = dimension.converted(typed if signed else positive(typed, name), unit, default)
    return found if signed else positive(found, name)
