"""The name of a column, such as `Cp_J_per_mol_K`, as a heading in LaTeX with its unit."""

import re

from verification.render.tex import GREEK, escaped

#: How the name of a column ends for each unit. One that ends another stands after it.
_UNITS = {
    "J_per_mol_K": "J/mol/K",
    "kJ_per_mol": "kJ/mol",
    "cm_per_molecule": "cm/molecule",
    "per_s": "s⁻¹",
    "cm-1": "cm⁻¹",
    "angstrom": "Å",
    "debye": "D",
    "percent": "%",
    **{unit: unit for unit in ("eV", "MeV", "fm", "K", "ms", "s", "u")},
}
_UNIT = re.compile(rf"(.+?)_({'|'.join(_UNITS)})(?:\^(\S+))?")
#: The parts of a name that are not written as they stand.
_TERMS = {
    "l": r"$\ell$",
    "n_upper": "$n'$",
    "l_upper": r"$\ell'$",
    "n_lower": "$n''$",
    "l_lower": r"$\ell''$",
    "pekeris": "closed form",
    "q_int": "$q$",
    "r^1": r"$\langle r\rangle$",
    "kT": "$kT$",
    "Cp": "$C_p$",
    "De": "$D_e$",
    "re": "$r_e$",
    "Te": "$T_e$",
    "R0": "R(0)",
    "richardson": "Richardson",
    "omega": r"$\omega_e$",
    "omega_chi": r"$\omega_e\chi_e$",
    "alpha_e": r"$\alpha_e$",
    "alpha_re": r"$\alpha\,r_e$",
    "C_per_k": "$C/k$",
    "S_per_k": "$S/k$",
    "H_minus_H298": "$H-H_{298.15}$",
    "gef": "Gibbs function",
    "log10": r"$\log_{10}$",
    "franck_condon": "Franck--Condon",
}
_PART = re.compile(rf"(?:{'|'.join(map(re.escape, sorted(_TERMS, key=len, reverse=True)))})(?=_|$)|[^_]+")
_SYMBOL = re.compile(rf"({'|'.join(GREEK)}|[A-Za-z])([0-9]*)")
_POWER_OF_R = re.compile(r"r\^([-0-9.]+)")


def heading(name: str) -> tuple[list[str], str]:
    """The words of a heading, and its unit in brackets. The name may have its unit in brackets already."""
    unit = power = ""
    if parts := re.fullmatch(r"(.+) \((.+)\)", name):
        name, unit = parts[1], parts[2]
    elif parts := _UNIT.fullmatch(name):
        name, unit, power = parts[1], _UNITS[parts[2]], f"$^{{{parts[3]}}}$" if parts[3] not in (None, "1") else ""
    words = [word for part in _PART.findall(name) for word in _in_latex(part)]
    return words, f"({escaped(unit)}{power})" if unit else ""


def _in_latex(part: str) -> list[str]:
    if part in _TERMS:
        return [_TERMS[part]] if "$" in _TERMS[part] else _TERMS[part].split()
    if symbol := _SYMBOL.fullmatch(part):
        letter = f"\\{symbol[1]}" if symbol[1] in GREEK else symbol[1]
        return [f"${letter}_{{{symbol[2]}}}$" if symbol[2] else f"${letter}$"]
    if power := _POWER_OF_R.fullmatch(part):
        return [rf"$\langle r^{{{power[1]}}}\rangle$"]
    return [escaped(part)]
