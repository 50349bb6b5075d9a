"""The thermodynamic functions in a paper's table: Z, U, F, S, C, H, G or the Gibbs function against T or β."""

import re
from dataclasses import dataclass

import numpy as np

from numerical.types import Floats
from verification.constants import BOLTZMANN, GAS_CONSTANT, K_EV, STANDARD_TEMPERATURE
from verification.errors import InputError, caution, lines_named
from verification.readers.labels import TEMPERATURE_KEYS, Setting
from verification.readers.layout import TableValue
from verification.readers.level_table import LevelColumn, as_series, gathered
from verification.readers.text import shown
from verification.readers.units import ENERGY, Dimension, fold, has_factor

#: The headings of each function, as words and as symbols.
_FUNCTIONS = {
    "ln Z": (r"\bln ?\(?[zq]", ""),
    "log Z": (r"\b(log(_?10)?|lg) ?\(?[zq]", ""),
    "Z": ("partition", "ZQq"),
    "F": ("free energy|helmholtz", "FA"),
    "U": (r"(mean|internal|average) energy|[<⟨]e[>⟩]", "UE"),
    "S": ("entropy", "S"),
    "C": ("heat", "C"),
    "H": ("enthalpy|^δh", "H"),
    "G": ("gibbs|^δg", "G"),
}
#: The Gibbs function −[G − H(298.15 K)]/T, and the enthalpy over T.
GIBBS_FUNCTION, REDUCED_ENTHALPY = "gef", "H/T"
#: H or G less the enthalpy at another temperature, and perhaps over T, in a heading without spaces and marks.
_INCREMENT = re.compile(
    r"(?P<sign>-)?[(\[{]?(?P<function>[HG])(?:-H\(?(?P<from>Tr(?:ef)?|ref|298(?:\.15?)?|300|0)K?\)?)?[)\]}]?"
    r"(?P<over>/\(?R?T\)?)?(?![^\W\d]*=)"
)
_MARKS = re.compile(r"\(T\)|_\(?T\b(?!_?r)\)?|_m\b|\^?[°∘⊖º]|\^[o0θ]|[\s_]")
_SYMBOL = re.compile(r"(?<![^\W_β])([A-Zq])(?:[vVpP]|vib|rot|int)?(?![^\W_])")
_PER_KT = re.compile(r"/ ?\(?(k_?B? ?|R ?)T|^-?β ?[A-Z]")
#: The "cal" of S_cal is short for calculated.
_PART_OF_A_UNIT = re.compile(
    r"(?<![^\W_])(?!(?<=[A-Z]_)cal)([kmM]?(J|cal|eV)|mol|erg|cm|hartree)(?![^\W_])|10[\^⁻]|[(\[][^)\]]*$"
)
#: The units of an entropy or a heat capacity, in units of k.
PER_KELVIN = Dimension(
    {
        "k": 1.0,
        "J/mol/K": 1 / GAS_CONSTANT,
        "eV/K": 1 / K_EV,
        "cal/mol/K": 4.184 / GAS_CONSTANT,
        "meV/K": 1e-3 / K_EV,
        "kJ/mol/K": 1e3 / GAS_CONSTANT,
        "J/K": 1 / BOLTZMANN,
        "cm-1/K": ENERGY.sizes["cm-1"] / K_EV,
    },
    dict.fromkeys(("kb", "r", "nk", "nkb"), "k")
    | {
        energy.lower() + form: f"{energy}/mol/K"
        for energy in ("J", "kJ", "cal")
        for form in ("/molk", "/kmol", "/k/mol", "mol-1k-1", "k-1mol-1")
    }
    | {f"{energy.lower()}k-1": f"{energy}/K" for energy in ("eV", "meV", "J", "cm-1")},
)
#: No paper goes beyond these values of kT, in its unit of energy.
_LEAST, _MOST = 1e-12, 1e12


@dataclass(frozen=True, eq=False)
class PrintedFunction(LevelColumn):
    """A series of values of one function, in the table's own unit."""

    #: In the potential's unit of energy.
    kT: Floats

    @property
    def function(self) -> str | None:
        """Which function the heading names, if any."""
        if increment := self._increment:
            over_T = GIBBS_FUNCTION if increment["function"] == "G" else REDUCED_ENTHALPY
            return over_T if increment["over"] else increment["function"]
        if re.search(r"gibbs.*function|reduced.*gibbs|free.energy function|\b[gf]ef\b|^φ", fold(self.quantity)):
            return GIBBS_FUNCTION
        functions = sorted(_FUNCTIONS.items(), key=lambda each: each[0] != "G")  # Gibbs's is a free energy too
        by_word = (name for name, (words, _) in functions if re.search(words, fold(self.quantity)))
        symbols = _SYMBOL.findall(self.quantity)
        by_symbol = (name for symbol in symbols[:1] for name, (_, own) in _FUNCTIONS.items() if symbol in own)
        return next(by_word, None) or next(by_symbol, None)

    @property
    def sign(self) -> int:
        """−1 for a heading such as −F; or for a Gibbs function that is printed without its minus."""
        if self.function == GIBBS_FUNCTION:
            return -1 if self._increment and not self._increment["sign"] else 1
        return -1 if self.quantity.startswith("-") else 1

    @property
    def reference_T(self) -> float | None:
        """The temperature in K of the enthalpy that the heading subtracts, if it names one."""
        text = self._increment and self._increment["from"]
        return None if not text else float(text) if text[0].isdecimal() else STANDARD_TEMPERATURE

    @property
    def _increment(self) -> re.Match[str] | None:
        found = _INCREMENT.finditer(_MARKS.sub("", self.quantity))
        return next((each for each in found if each["from"] or each["over"]), None)

    def energy_unit(self) -> str | None:
        """The unit of an energy that the heading names, which may be kT."""
        text = re.sub(r"[(_] ?(?:298(?:\.15?)?|300|0) ?K\)?", "", self.quantity)  # that K is no unit of energy
        return "kT" if _PER_KT.search(text) else ENERGY.in_heading(text)

    def entropy_unit(self) -> str | None:
        """The unit of S or C that the heading names."""
        text = self.quantity.replace("_per_", "/")
        if self._increment and "R" in (self._increment["over"] or ""):
            return "k"
        if (end := re.search(r"(?<=[)\]]) [^()\[\]/]*$", text)) and not _PART_OF_A_UNIT.search(end[0]):
            text = text[: end.start()]  # without a word after the unit, such as "Theor."
        for start in re.finditer(r"[(\[/_ ]", text):
            unit = PER_KELVIN.find(text[start.end() :].strip("[]"))
            if unit and not _PART_OF_A_UNIT.search(text[: start.start()]):
                return unit
        if _PART_OF_A_UNIT.search(text):
            units = ", ".join(PER_KELVIN.sizes)
            raise InputError(f"the unit in the heading {shown(self.quantity)} is not understood; use one of {units}")
        return None


def is_of_functions(entries: list[TableValue]) -> bool:
    """Do the values depend on a temperature, rather than belong to levels?"""
    return all(entry.where.keys() & TEMPERATURE_KEYS for entry in entries)


def function_series(entries: list[TableValue], name: str, molecular: bool) -> list[PrintedFunction]:
    """The series of a table. Outside `molecular` units k is 1. `name` is the file's."""
    limits = [entry for entry in entries if not _temperature(entry)[1].value]
    if len(limits) == len(entries):
        raise InputError(f"{name} has no temperature above zero; check its column")
    if limits:
        caution(f"{name}: T or β is 0 on {lines_named(entry.line for entry in limits)}, which is skipped")
    found = []
    for group in gathered([entry for entry in entries if _temperature(entry)[1].value]):
        if has_factor(heading := group[0].quantity):
            raise InputError(f"{name}: the factor in {shown(heading)} could multiply or divide; write it as in Z/10^3")
        kT = np.array([_kT(entry, name, molecular) for entry in group])
        found.append(PrintedFunction(**vars(as_series(group)), kT=kT))
    return found


def _temperature(entry: TableValue) -> tuple[str, Setting]:
    return next((key, each) for key in TEMPERATURE_KEYS if isinstance(each := entry.where.get(key), Setting))


def _kT(entry: TableValue, name: str, molecular: bool) -> float:
    key, (value, unit) = _temperature(entry)
    size = 1.0
    if molecular:
        own = re.sub(r"^1 ?/|\^?\(?-1\)?$", "", fold(unit)) if key == "1/kT" else unit
        found = ENERGY.find("cm-1" if key == "1/kT" and fold(unit) == "cm" else own or ("K" if key == "T" else "eV"))
        if found is None:
            raise InputError(f"{name}: the unit {shown(unit)} is not understood; give T in K, or β in 1/eV")
        size = ENERGY.sizes[found]
    kT = size / value if key == "1/kT" else size * value
    if not _LEAST < kT < _MOST:
        raise InputError(f"{name}, line {entry.line}: {key} = {value:g} is no temperature; mend it")
    return kT
