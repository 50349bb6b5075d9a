"""A printed Z, U, C, S or F as a function of kT, with the names that it may use."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from analytic import Approximation, Formula
from analytic.toolkit import Context, Number, PrintedEnergy, statements
from verification.errors import InputError, note
from verification.molecules.model import typed_formula
from verification.molecules.problem import Problem
from verification.referee.conventions import N_NAMES, energy_names

#: What papers call the limit of the sum.
LIMIT_NAMES = ("lambda", "nmax", "Nmax", "vmax", "Vmax", "numax")
#: Boltzmann's constant. Per molecule it is the gas constant too.
_BOLTZMANN = ("kB", "KB", "kb", "kappaB", "k", "K", "R")
#: The other names of what a formula may take from Z.
_OTHER_NAMES = {"Z": ("Q", "Zvib", "Qvib", "qvib", "Zv"), "U": ("Uvib",), "S": ("Svib",), "F": ("Fvib",)}
#: The arguments in Z(β), U(T) or E(n, ℓ), which say nothing.
_ARGUMENTS = re.compile(
    r"((?<![a-zA-Z\\])[EZQUSF](?:_(?:\{[^{}]*\}|\w))?)"
    r"((?:\\left)?\(\s*(?:\\beta|β|beta|T|n)\s*(?:,\s*(?:\\lambda|λ|l|ℓ|\\ell)\s*)?(?:\\right)?\))"
)
#: A kT is one quantity in a denominator, even with a space in it.
_KT = re.compile(r"((?<![a-zA-Z])[kK](?:_?B|_\{(?:[^{}]|\{B\})*\})?)((?: |\\,)+)T(?![a-zA-Z])")


@dataclass(frozen=True)
class SummedLadder:
    """The levels that a formula sums: one ℓ of the closed form, up to a limit in the paper's own n."""

    problem: Problem
    form: Approximation
    ell: int
    limit: float | None

    @property
    def labels(self) -> tuple[float, float]:
        """The paper's n and ℓ for the lowest level."""
        shifted = self.form.shifted(self.ell)
        return self.form.own_labels(0, shifted) if isinstance(self.form, PrintedEnergy) else (0, shifted)

    def energy(self, ctx: Context, n: Number) -> Number:
        """The paper's energy at its own n, and from its own zero."""
        level = self.form.level(ctx.mpf("1") * n - self.labels[0], self.form.shifted(ctx.mpf(str(self.ell))), ctx)[0]
        return level - (self.form.zero if isinstance(self.form, PrintedEnergy) else 0)


@dataclass(frozen=True)
class ThermalFormula:
    """A formula in β = 1/kT, in T, or in both."""

    formula: Formula
    variables: tuple[str, ...]
    #: The value that it has for k. Without one it is 1.
    boltzmann: float
    #: True if it names ℓ itself, and not only through the parts of other formulas.
    names_ell: bool

    def __call__(self, ctx: Context, beta: Number) -> Number:
        arguments = {"beta": beta, "T": 1 / (beta * ctx.mpf(self.boltzmann))}
        return ctx.mpc(self.formula(*(arguments[each] for each in self.variables), ctx=ctx))

    def __str__(self) -> str:
        return str(self.formula)


def thermal_formula(
    ladder: SummedLadder,
    keyword: str,
    text: str,
    from_Z: Mapping[str, Callable[[Context, Number], Number]] | None = None,
) -> ThermalFormula:
    """Parse a formula, which may use the parameters and the parts of the others, and the functions `from_Z` of β."""
    problem, found = ladder.problem, list(statements(text))
    text = _KT.sub(r"\1T\2", _ARGUMENTS.sub(lambda each: each[1].ljust(len(each[0])), text))
    own, pieces = {each.name for each in found}, [piece for each in found for piece in each.pieces]
    variables = tuple(each for each in ("beta", "T") if each not in own) or ("T",)
    values = _borrowed(problem, keyword, ["beta", "T", *(["k"] if re.search(r"\bkT\b", text) else [])])
    usual: dict[str, float | str] = {**dict.fromkeys(_BOLTZMANN, problem.system.boltzmann), "NA": 1.0, "J": "l"}
    if ladder.limit is not None:  # an upper limit that is one letter is the limit too
        sums = (k for k, piece in enumerate(pieces) if piece.kind == "sum")
        uppers = [pieces[k + 5].text for k in sums if pieces[k + 5].kind == "name" and pieces[k + 6].kind == ")"]
        usual |= dict.fromkeys([*LIMIT_NAMES, *uppers], ladder.limit)
    for name in from_Z or ():
        argument = "beta" if "beta" in variables else f"1/({problem.system.boltzmann!r} T)"
        usual |= dict.fromkeys([name, *_OTHER_NAMES[name]], f"own{name}({argument})")
    usual |= dict.fromkeys(("E0", "E00"), f"level({ladder.labels[0]:g})")
    values |= {"l": ladder.labels[1]}
    if indices := [piece.text for piece in pieces if piece.kind.endswith("sum")]:
        usual |= {name: indices[0] for name in N_NAMES if name not in indices}
        levels = {*energy_names(), *(f"E{name}0" for name in N_NAMES)} - (
            {"E"} if re.search(r"\bE ?\(", text) else {""}
        )
        values = {name: value for name, value in values.items() if name not in indices}
        values |= dict.fromkeys(levels - problem.specification.stated_parameters.keys(), f"level({indices[0]})")
    functions = {f"own{name}": each for name, each in (from_Z or {}).items()} | dict.fromkeys(
        ("level", "E"), ladder.energy
    )
    usual = {name: value for name, value in usual.items() if name not in indices}
    formula = typed_formula(text, variables, usual | values, problem.specification, {}, problem.mu, functions)
    if not formula.names & {"beta", "T"} and keyword == "Z":
        raise InputError("{Z} does not depend on β", "write 1/kT as beta")
    named = [name for name in _BOLTZMANN if name.lower().endswith("b") or name not in values.keys() | own]
    boltzmann = next((formula.constants[name] for name in named if name in formula.constants), 1.0)
    typed = [each for each in statements(str(formula)) if each.name is None or each.name in own]
    names_ell = any(piece.text in ("l", "J") for each in typed for piece in each.pieces)
    return ThermalFormula(formula, variables, boltzmann, names_ell)


def _borrowed(problem: Problem, keyword: str, thermal: list[str]) -> dict[str, float | str]:
    """The other formulas' quantities. Here β is 1/kT, whatever theirs is, and they must not come to depend on it."""
    values, energy = dict(problem.values), problem.form_spec.energy
    for name in (each for each in thermal if each in problem.values):
        pattern = "beta|β" if name == "beta" else rf"\b{name}\b"
        values = {key: value for key, value in values.items() if key != name and not re.search(pattern, str(value))}
        values = {**(energy.constants if isinstance(energy, Formula) else {}), **values}
        meaning = {"beta": "β is 1/kT", "T": "T is the temperature", "k": "k is Boltzmann's constant"}[name]
        note(f"in the printed {keyword}, {meaning} and not the parameter of that name")
    return {name: value for name, value in values.items() if name not in thermal}
