"""Seeded tables of states and of levels in every form, of which half have one slip of the kinds that people make.

A trial ends in the clean result, a question, a warning that names the slip, or a number that is silently wrong.
"""

import math
import random
import re
import warnings
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy.linalg import eigvalsh

from tests.support import CM1, KINETIC, problem
from tests.verification.readers import every_form as forms
from verification import InputError, fit
from verification.thermodynamics.spin_weights import spin_weights

#: Two isotopologues with their nuclei's masses, and the ground state's term, ωe, re and D0, all rounded.
MOLECULES = [
    (("27Al16O", 26.9815384, 15.9949146), ("27Al18O", 26.9815384, 17.9991596), "2Σ+", 979, 1.618, 5.2),
    (("28Si14N", 27.9769265, 14.003074), ("28Si15N", 27.9769265, 15.0001089), "2Σ+", 1151, 1.572, 4.5),
    (("24Mg1H", 23.9850417, 1.00782503), ("24Mg2H", 23.9850417, 2.01410178), "2Σ+", 1495, 1.73, 1.3),
    (("35Cl16O", 34.9688527, 15.9949146), ("37Cl16O", 36.9659026, 15.9949146), "2Πi", 854, 1.57, 2.75),
    (("32S2", 31.9720712, 31.9720712), ("34S2", 33.967867, 33.967867), "3Σg-", 726, 1.889, 4.4),
    (("63Cu19F", 62.9295972, 18.9984032), ("65Cu19F", 64.9277895, 18.9984032), "1Σ+", 623, 1.745, 4.4),
    (("11B1H", 11.0093052, 1.00782503), ("10B1H", 10.0129369, 1.00782503), "1Σ+", 2367, 1.232, 3.4),
    (("28Si32S", 27.9769265, 31.9720712), ("28Si34S", 27.9769265, 33.967867), "1Σ+", 750, 1.929, 6.4),
]
SPELLINGS = [
    {},
    {"Σ": "Sigma", "Π": "Pi", "Δ": "Delta"},
    {"Σ": "Sig", "Π": "Pi", "Δ": "Del"},
    {"Σ": "∑", "Π": "∏", "Δ": "∆"},
    dict(zip("1234", "¹²³⁴", strict=True)),
]
RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
#: Warnings that only name the lines and the columns that a form has added.
SKIPPED = r"is skipped|are skipped|and skipped|(is|are) not used"


class Outcome(NamedTuple):
    kind: str
    form: str
    #: Empty for a clean table.
    slip: str
    #: "clean", "question", "warning" or "wrong"; for a clean table an alarm is a question or a warning.
    end: str
    said: str
    #: Did a warning name a line or a column that is skipped?
    names_skipped: bool


def mass(isotopologue):
    return isotopologue[1] * isotopologue[2] / (isotopologue[1] + isotopologue[2])


def spelled(isotopologue, rng):
    name = isotopologue[0]
    after = re.sub(r"([0-9]+)([A-Z][a-z]?)", r"\2(\1)", name)
    raised = re.sub(r"[0-9]+(?=[A-Z])", lambda found: found[0].translate(RAISED), name)
    return rng.choice([name, raised, after, re.sub(r"([0-9]+)(?=[A-Z])", r"(\1)", name)])


@dataclass
class Case:
    """A draft, and what to ask of it."""

    draft: forms.Draft
    own: tuple
    other: tuple
    right: list
    keywords: dict = field(default_factory=dict)
    #: For levels, the Morse well and the labels that they come from.
    well: tuple = ()
    labels: tuple = ()

    def change(self, column, how, rows=slice(None)):
        for row in self.draft.rows[rows]:
            row[column] = f"{how(float(row[column])):.10g}"

    def add_set(self, rows, rng, names):
        """Further rows, told apart by a column or by titles, before or after the others."""
        draft, order = self.draft, rng.choice([1, -1])
        sets = list(zip(names, [draft.rows, rows], strict=True))[::order]
        if rng.random() < 0.5:
            draft.header.insert(0, "species" if names[0][-1] != "t" else "method")
            draft.rows = [[name, *row] for name, each in sets for row in each]
        else:
            draft.rows = [row for _, each in sets for row in each]
            draft.text = {-1: [f"Results for {sets[0][0]}"], len(rows): ["", f"Results for {sets[1][0]}"]}


def states(rng):
    own, other, term, omega, distance, D0 = rng.choice(MOLECULES)
    spin, parity = int(term[0]), "u" * ("g" in term)
    terms = [f"X {term}", f"A {spin}Π{parity}", f"B {spin}Σ{parity}+", f"a {spin + 2 if spin < 3 else 1}Δ{parity}"]
    rows, right, depth = [], [], D0 / CM1
    for k, label in enumerate(terms[: rng.randint(3, 4)]):
        quantum, r = omega * rng.uniform(0.97, 1.03) * 0.9**k, distance * rng.uniform(0.99, 1.01) * 1.03**k
        B, chi = KINETIC / CM1 / mass(own) / r**2, quantum**2 / (4 * depth) * rng.uniform(0.8, 1.4)
        alpha = 6 * (math.sqrt(chi * B**3) - B**2) / quantum * rng.uniform(0.8, 1.25)
        is_split = label[3] != "Σ" and label[2] != "1"
        A = rng.uniform(0.05, 0.25) * own[1] ** 2 * (-1 if "i" in label else 1) * is_split
        values = [float(f"{each:.7g}") for each in (k * rng.uniform(4000, 5000), quantum, chi, r, A, alpha)]
        spelling = str.maketrans(rng.choice(SPELLINGS))
        cells = [f"{each:.10f}".rstrip("0").rstrip(".") for each in values]
        rows.append([label.translate(spelling).replace(" ", rng.choice([" ", ""])), *cells])
        rows[-1][5] = cells[4] if A else "-"
        right.append([int(label[2]) * (1 if label[3] == "Σ" else 2), *values])
    header = rng.choice(
        [["state", "Te", "omega", "omega_chi", "re", "A", ""], ["State", "Te", "ωe", "ωexe", "re", "A", ""]]
    )
    return Case(forms.Draft(header, rows, "alpha_e", "cm-1", "MHz", 29979.2458), own, other, right, {"D0": D0})


def read_states(path, case):
    found = problem(case.own[0], electronic_states=path, **case.keywords)
    listed = [
        [each.label.degeneracy, each.Te, each.omega, each.omega_chi, each.re, each.A or 0, each.alpha_e]
        for each in found.species.states
    ]
    if found.species.nuclear_spin is not None:
        assert spin_weights(found) == (0, 1)  # a ³Σg⁻ state of two bosons with no spin has odd N alone
    return listed


def morse_levels(well, mu, labels, orbital=0):
    """In cm⁻¹, by Colbert and Miller's discrete variable representation."""
    De, distance, alpha = well
    r, step = np.linspace(distance - 1.0 / alpha, distance + 2.2 / alpha, 130, retstep=True)
    apart, B = np.subtract.outer(np.arange(len(r)), np.arange(len(r))), KINETIC / CM1 / mu
    kinetic = B / step**2 * np.where(apart, 2 * (-1.0) ** apart / np.maximum(apart**2, 1), np.pi**2 / 3)
    V = De * np.expm1(-alpha * (r - distance)) ** 2
    found = {J: eigvalsh(kinetic + np.diag(V + B * (J * (J + 1) - orbital**2) / r**2)) for J in {J for _, J in labels}}
    return [[str(v), str(J), f"{found[J][v]:.5f}"] for v, J in labels]


def levels(rng, orbital=0, step=None):
    own, other, _, omega, distance, D0 = rng.choice([each for each in MOLECULES if each[2] == "1Σ+"])
    De, distance = D0 / CM1 * rng.uniform(0.9, 1.1), distance * rng.uniform(0.98, 1.02)
    well = De, distance, omega / 2 * math.sqrt(mass(own) * CM1 / KINETIC / De)
    step = step or rng.choice([1, 2, 3, 5])
    labels = [(v, orbital + step * k) for v in range(rng.randint(5, 6)) for k in range(5)]
    draft = forms.Draft(["v", "J", ""], morse_levels(well, mass(own), labels, orbital), "E", "cm-1", "eV", CM1)
    keywords = {"state": f"1{'ΣΠΔ'[orbital]}"} if orbital else {}
    return Case(draft, own, other, [[De * CM1, distance]], keywords, well, labels)


def read_levels(path, case):
    found = fit(case.own[0], levels=path, potential="morse", **case.keywords).parameters
    return [[found["De"], found["re"]]]


def alpha_e_in_another_unit(case, rng):
    factor = rng.choice([100, 1000, 29979.2458, 29.9792458, CM1])
    case.change(-1, lambda alpha: alpha * factor, rng.choice([slice(None), slice(1)]))
    return "alpha_e|αe"


def re_in_bohr(case, _):
    case.change(4, lambda distance: distance / 0.529177210544)
    return "bohr"


def one_states_re_in_bohr(case, rng):
    row = rng.randrange(1, 3)
    case.change(4, lambda distance: distance / 0.529177210544, slice(row, row + 1))
    return "re = .* unlikely beside"


def A_in_MHz(case, _):
    case.draft.rows[1][5] = f"{29979.2458 * (case.right[1][5] or 20):.0f}"
    return "A = .* more than"


def dunhams_signs(case, rng):
    case.change(rng.choice([3, -1]), lambda value: -value, rng.choice([slice(None), slice(1), slice(1, 2)]))
    return "below zero"


def heights_from_elsewhere(case, rng):
    zero = rng.choice([0, 125668])
    case.draft.header[1] = "T0"
    for row in case.draft.rows:
        row[1] = f"{float(row[1]) + zero + float(row[2]) / 2 - float(row[3]) / 4:.6f}"
    return "count from"


def heights_in_eV(case, _):
    case.change(1, lambda Te: Te * CM1)
    return "Te or T0"


def inverted_with_a_positive_A(case, _):
    row = case.draft.rows[1]
    row[0] = f"A {case.right[1][0] // 2}Πi" + "u" * (case.right[0][0] == 3)
    case.right[1][5] *= -1
    return "inverted"


def sigma_without_its_sign(case, _):
    case.draft.rows[0][0] = case.draft.rows[0][0].rstrip("+-")
    return "sign"


def states_by_two_methods(case, rng):
    rows = [[row[0], f"{0.9 * float(row[1]):.1f}", f"{1.02 * float(row[2]):.1f}", *row[3:]] for row in case.draft.rows]
    case.add_set(rows, rng, ("expt", "MRCI"))
    return "expt"


def _of_the_other(case):
    ratio = mass(case.own) / mass(case.other)
    powers = {2: 0.5, 3: 1, 6: 1.5}
    return [
        [f"{float(c) * ratio ** powers[i]:.12f}" if i in powers else c for i, c in enumerate(row)]
        for row in case.draft.rows
    ]


def states_of_two_isotopologues(case, rng):
    case.add_set(_of_the_other(case), rng, (spelled(case.own, rng), spelled(case.other, rng)))
    return "isotopologue"


def title_of_another_isotopologue(case, rng):
    case.draft.rows = _of_the_other(case)
    title = rng.choice(["Table 2. Constants of {}", "{}: molecular parameters", "# for {}, from Ref. 3"])
    case.draft.text[-1] = [title.format(spelled(case.other, rng))]
    return "isotopologue"


def J_off_by_a_constant(case, rng):
    offset = rng.choice([1, 1, 2, -1])
    case.draft.rows = [[v, str(int(J) + offset), E] for v, J, E in case.draft.rows if int(J) + offset >= 0]
    return "J seems to be too"


def v_off_by_a_constant(case, rng):
    offset = rng.choice([1, 2])
    case.change(0, lambda v: v + offset)
    return "n = 0"


def v_and_J_swapped(case, _):
    case.draft.header[:2] = ["J", "v"]
    return "swapped"


def triplets_J(case, _):
    rows = case.draft.rows
    case.draft.rows = [
        [v, str(int(N) + k), f"{float(E) + 0.4 * (k * k - 0.6):.4f}"]
        for v, N, E in rows
        for k in (-1, 0, 1)
        if int(N) + k >= 0
    ]
    return "is not the N"


def lambda_not_given(case, _):
    case.keywords.clear()
    return "Λ"


def shifted_band(case, rng):
    band, shift = str(rng.randrange(5)), rng.choice([-1, 1]) * 10 ** rng.uniform(-0.5, 1.5)
    case.draft.rows = [[v, J, f"{float(E) + shift * (v == band):.5f}"] for v, J, E in case.draft.rows]
    return f"misassigned.*n = {band},"


def levels_by_two_methods(case, rng):
    case.add_set([[v, J, f"{1.004 * float(E):.4f}"] for v, J, E in case.draft.rows], rng, ("expt", "MRCI"))
    return "expt"


def computed_levels_beside(case, _):
    case.draft.header.insert(2, "E_calc (cm-1)")
    case.draft.name = "E_obs"
    case.draft.rows = [[v, J, f"{1.004 * float(E):.4f}", E] for v, J, E in case.draft.rows]
    return "could be the levels"


def levels_of_two_isotopologues(case, rng):
    rows, names = (
        morse_levels(case.well, mass(case.other), case.labels),
        [spelled(each, rng) for each in (case.own, case.other)],
    )
    if rng.random() < 0.6:
        case.add_set(rows, rng, names)
    else:
        case.draft.header.insert(2, f"{names[1]} (cm-1)")
        case.draft.name = names[0]
        case.draft.rows = [[*other, own[2]] for own, other in zip(case.draft.rows, rows, strict=True)]
    return "isotopologue"


SLIPS = {
    states: [
        alpha_e_in_another_unit,
        re_in_bohr,
        one_states_re_in_bohr,
        A_in_MHz,
        dunhams_signs,
        heights_from_elsewhere,
        heights_in_eV,
        inverted_with_a_positive_A,
        sigma_without_its_sign,
        states_by_two_methods,
        states_of_two_isotopologues,
        title_of_another_isotopologue,
    ],
    levels: [
        J_off_by_a_constant,
        v_off_by_a_constant,
        v_and_J_swapped,
        triplets_J,
        lambda_not_given,
        shifted_band,
        levels_by_two_methods,
        computed_levels_beside,
        levels_of_two_isotopologues,
    ],
}


def plain(*_):
    """The table as it is."""


def multiplier(draft, rng):
    draft.header[-1] = rng.choice(["10^3 alpha_e", "10³αe", "αe×10^3", "alpha_e (x10^-3)", "1000*alpha_e"])
    draft.rewrite(lambda value: f"{value.scaleb(3):f}")


def web_marks(draft, rng):
    column = len(draft.header) - 5
    rng.choice(draft.rows)[column] += rng.choice([" Z", " 61Z", " H"])
    rng.choice(draft.rows)[column - 2] += rng.choice([" 12", " a", "*", " [3]"])
    draft.text[0] = [["Rydberg", "Many bands lie above 60000 cm-1."]]


def one_cell_for_both(draft, _):
    first = next(i for i, heading in enumerate(draft.header) if heading in "vJ")
    for cells in (draft.header, *draft.rows):
        cells[first : first + 2] = ["_".join(cells[first : first + 2])]


def _with_header(mark, separator):
    def save(draft):
        header = draft.lines()[len(draft.text.get(-1, []))]
        lines = (each if isinstance(each, str) else separator.join(each) for each in draft.lines())
        return "\n".join(lines).replace(separator.join(header), mark.join(header)) + "\n"

    return save


def _ruled(draft):
    cells = [line for line in draft.lines() if not isinstance(line, str)]
    widths = [max(len(row[i]) for row in cells if i < len(row)) for i in range(len(draft.header))]
    lines = [each if isinstance(each, str) else "  ".join(map(str.ljust, each, widths)) for each in draft.lines()]
    lines.insert(len(draft.text.get(-1, [])) + 1, "  ".join("-" * width for width in widths))
    return "\n".join(lines) + "\n"


FORMATS = forms.FORMATS | {
    "spaces over tabs": _with_header("  ", "\t"),
    "pluses": _with_header(" + ", "   "),
    "ruled": _ruled,
}
#: Each form, and the formats that can hold it.
FORMS = {form: tuple(FORMATS) if len(each) > 3 else each for form, each in forms.FORMS.items()} | {
    plain: tuple(FORMATS)
}
OWN_FORMS = {
    states: {multiplier: tuple(FORMATS), web_marks: ("tabs", "semicolons", "workbook")},
    levels: {one_cell_for_both: tuple(FORMATS)},
}


def trial(seed: int, path: Path) -> Outcome:
    """Seeds give states and levels in turn, and two with a slip after two without."""
    rng = random.Random(seed)
    kind = (states, levels)[seed % 2]
    slip = rng.choice(SLIPS[kind]) if seed % 4 > 1 else None
    orbital = rng.choice([1, 2] if slip is lambda_not_given else [0] if slip else [0, 0, 1, 2])
    case = (
        states(rng) if kind is states else levels(rng, orbital, 1 if slip in (lambda_not_given, triplets_J) else None)
    )
    names = slip(case, rng) if slip else None
    form, formats = rng.choice([*(FORMS | OWN_FORMS[kind]).items()])
    text, case.draft.text = case.draft.text, {}
    form(case.draft, rng)
    case.draft.text = {k: [*case.draft.text.get(k, []), *text.get(k, [])] for k in {*text, *case.draft.text}}
    content = FORMATS[saved_as := rng.choice(formats)](case.draft)
    if isinstance(content, str):
        content = content.replace("\n", rng.choice(["\n", "\r\n"])).encode(rng.choice(forms.forms.ENCODINGS))
    path.write_bytes(content)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            found, refusal = (read_states if kind is states else read_levels)(path, case), None
        except InputError as error:
            found, refusal = None, str(error)
    every = [str(each.message) for each in caught]
    said = " | ".join(each for each in every if not re.search(f"{SKIPPED}|not determined", each))
    is_right = np.shape(found) == np.shape(case.right) and np.allclose(np.array(found, float), case.right, 2e-5, 1e-9)
    if refusal:
        end = "question"
    elif said and re.search(names or ".", said):
        end = "warning" if slip or is_right else "wrong"
    else:
        end = "clean" if is_right else "wrong"
    skips = any(re.search(SKIPPED, each) for each in every)
    return Outcome(
        kind.__name__, f"{form.__name__}, {saved_as}", slip.__name__ if slip else "", end, refusal or said, skips
    )
