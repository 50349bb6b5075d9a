"""A typed formula with its parameters and named parts."""

import graphlib
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from numbers import Real

from analytic.arithmetic import DOUBLE, Context, Number, RoundedFloat, rounded
from analytic.errors import ModelError, require_finite
from analytic.formulas.compiler import Compiler
from analytic.formulas.grammar import Parser
from analytic.formulas.left_side import solved
from analytic.formulas.notation import stated_starts
from analytic.formulas.program import Program
from analytic.formulas.special import SPECIAL, Function
from analytic.formulas.statements import SQUARED, Statement, expression, main_and_parts
from analytic.formulas.statements import statements as statements
from analytic.formulas.tokens import canonical
from analytic.formulas.tree import Node, factors, names, written
from analytic.formulas.vocabulary import CALLS, CONSTANTS, Vocabulary, unknown

#: Each is a number, or a formula in the others.
Values = Mapping[str, float | str]
#: The names that stand for the same variable.
_SYNONYMS = {"n": ("v", "nr", "nu"), "l": ("J", "j"), "r": ("R",)}
#: Planck's h, where that name has no other meaning.
_PLANCK = "2*pi*hbar"
#: The start of a name where it stands outside every exponential.
_OUTSIDE = "outside "


class Formula:
    """Arithmetic typed as a paper prints it, such as "De (1 − y)² where y = exp(−α(r − r_e))".

    Args:
        text: The formula, in plain text, Unicode or LaTeX. Parts may be named before or after it.
        variables: What it is a function of.
        values: Its parameters. Each is a number, or a formula in the others.
        mu: The reduced mass in u, if the formula has `mu` or `hbar` in it.
        functions: Further functions of one argument, by name. Each is called with the arithmetic and that argument.

    Raises:
        ModelError: The text is not arithmetic, has an unknown name, or could be read in two ways.
    """

    def __init__(
        self,
        text: str,
        variables: Sequence[str] = ("r",),
        values: Values | None = None,
        mu: float | None = None,
        *,
        functions: Mapping[str, Function] | None = None,
    ) -> None:
        given = {canonical(name): _given(name, value) for name, value in (values or {}).items()}
        main, parts = main_and_parts(text, [*variables[:1], *_SYNONYMS.get("".join(variables[:1]), ())], given)
        defined = given | parts
        own = _variables(variables, defined)
        if twice := sorted(parts.keys() & given.keys()) or sorted({*own, *CALLS} & defined.keys()):
            raise ModelError(f"{twice[0]} has two meanings in {text[:60]!r}; define it once, or rename it")
        for square in [name for name in defined if name.endswith(SQUARED)]:
            defined.setdefault(root := square.removesuffix(SQUARED), _given(root, f"sqrt({square})"))
        pieces = [piece for each in (main, *defined.values()) for piece in each.pieces]
        # In V a lone h is likelier a parameter whose value was forgotten.
        has_h = any("h" in piece.text for piece in pieces) and "h" not in (*variables, *defined)
        if has_h and (tuple(variables) != ("r",) or any("pi" in piece.text for piece in pieces)):
            defined["h"] = _given("h", _PLANCK)
        indices = {piece.text for piece in pieces if piece.kind.endswith("sum")}
        synonyms = {other: name for name in variables for other in _SYNONYMS.get(name, ()) if other not in defined}
        synonyms = {other: name for other, name in synonyms.items() if other not in indices}
        arguments = {name: part.arguments for name, part in parts.items()}
        known = {*variables, *synonyms, *defined, *indices, *CONSTANTS}
        trees = _trees(main, defined, Vocabulary(known, {*own, *synonyms}, arguments, functions or ()))
        uses = [(use, defined.get(name, main).formula) for name, tree in trees.items() for use in names(tree)]
        _require_one_spelling([each for each in uses if each[0].text not in defined], synonyms)
        used = {use.text for use, _ in uses}
        if mu is None and (used - defined.keys()) & {"mu", "hbar"}:
            raise ModelError(f"the formula {text[:60]!r} has mu or hbar in it; give the reduced mass too")
        positions = {name: k for k, name in enumerate(own)}
        positions |= {other: list(variables).index(name) for other, name in synonyms.items()}
        sources = {name: defined.get(name, main).formula for name in trees}
        self._functions = {**SPECIAL, **(functions or {})}
        longer = {canonical(name): value for name, value in (values or {}).items() if isinstance(value, RoundedFloat)}
        #: The value of each named quantity that does not depend on a variable.
        self.constants: dict[str, float] = {}
        compiler = Compiler(positions, mu, sources, longer, self._functions, self.constants)
        self._program, self._outside_sums = compiler.compile(trees)
        self._trees = trees
        #: The first value of each variable that the text gives a range for, as in "n = 1, 2, …".
        self.starts = {
            synonyms.get(name, name): first
            for label, first in stated_starts(text).items()
            if (name := canonical(label)) in used & positions.keys()
        }
        #: The variables, as it spells them.
        self.variables = frozenset(used & positions.keys())
        #: Every name that the formula depends on.
        self.names = frozenset(synonyms.get(name, name) for name in used)
        #: The parts that the text names, as they were typed.
        self.parts = {name: part.text for name, part in parts.items()}

    def __call__(self, *arguments: Number, ctx: Context = DOUBLE) -> Number:
        """Its value on arrays, with NaN where it is not real; or on numbers of the mpmath context `ctx`."""
        return self._program(arguments, ctx)

    def with_inverse_r(self, stand_in: "Formula", mu: float, power: float = 1.0, sign: int = 1) -> Program:
        """This V(r) with sign · stand_in^power in place of 1/r, wherever r stands outside an exponential.

        That is what papers get by multiplying V out first. The result is one program, so that a stand-in which grows
        without end may meet a factor of V that falls.
        """
        program = Program(("r",), mu, self._functions | stand_in._functions)
        inner, borrowed = (dict.fromkeys({"r", *each.variables}, 0) for each in (self, stand_in))
        for name, tree in stand_in._outside_sums.items():
            borrowed[name] = program.add(tree, borrowed, "")
        inverse = Formula(f"{sign}/s^({power})", ("s",))._trees[""]
        outer = dict.fromkeys(self.variables, program.add(inverse, {"s": borrowed[""]}, ""))
        for name, tree in self._outside_sums.items():
            inner[name] = program.add(tree, inner, "")
            named = inner | {_OUTSIDE + key: step for key, step in outer.items()}
            outer[name] = program.add(_marked(tree, outer), named, "")
        program.result = outer[""]
        return program

    def constant_factors(self, variable: str) -> list[str]:
        """The factors of the formula that do not depend on one of its variables, as they were understood."""
        varying = {variable, *_SYNONYMS.get(variable, ())} & self.variables
        for name, tree in self._trees.items():
            if any(use.text in varying for use in names(tree)):
                varying |= {name}
        found, waiting = [], list(factors(self._trees[""]))
        for node in waiting:
            if not any(use.text in varying for use in names(node)):
                found.append(written(node))
            elif node.kind == "name" and node.text in self._trees:
                waiting += factors(self._trees[node.text])
        return found

    def __str__(self) -> str:
        """The formula as it was understood, which reads back to the same thing."""
        parts = [f"{name} = {written(tree)}" for name, tree in self._trees.items() if name]
        return written(self._trees[""]) + (f" where {', '.join(parts)}" if parts else "")

    def __repr__(self) -> str:
        return f"Formula({str(self)!r})"


def value_of(text: str, values: Values, mu: float | None) -> float:
    """The double that a formula without variables comes to, which remembers the formula."""
    formula = Formula(text, (), values, mu)
    program = formula._program
    fraction = program.fraction(program.result)
    return rounded(float(formula()), formula if fraction is None else fraction)


def _variables(variables: Sequence[str], defined: Mapping[str, Statement]) -> list[str]:
    """Where the text defines n = n_r + ℓ + 1, the variable is n_r."""
    within = {name: {piece.text for piece in defined[name].pieces} for name in variables if name in defined}
    return [
        next((each for each in _SYNONYMS.get(name, ()) if each in within.get(name, ())), name) for name in variables
    ]


def _marked(node: Node, known: Collection[str]) -> Node:
    """With `_OUTSIDE` before each known name that is in no exponent, and in no function other than a root."""
    if node.kind == "name" and node.text in known:
        return replace(node, text=_OUTSIDE + node.text)
    if node.kind == "call" and node.text not in ("sqrt", "abs"):
        return node
    outside = node.operands[:1] if node.kind == "^" else node.operands
    return replace(node, operands=(*(_marked(each, known) for each in outside), *node.operands[len(outside) :]))


def _with_squares(node: Node, defined: Collection[str]) -> Node:
    """With the name that `β² = …` defines in each even power of β, since that may well be negative."""
    if node.kind == "^" and (square := node.operands[0].text + SQUARED) in defined:
        base, exponent = node.operands
        if exponent.text == "2":
            return replace(base, text=square)
        if exponent.text in ("4", "6", "8"):
            half = replace(exponent, text=str(int(exponent.text) // 2))
            return replace(node, operands=(replace(base, text=square), half))
    return replace(node, operands=tuple(_with_squares(each, defined) for each in node.operands))


def _given(name: str, value: float | str) -> Statement:
    if isinstance(value, Real) or not isinstance(value, str):
        require_finite(**{name: value})
        typed = getattr(value, "source", None)
        value = f"{typed:f}" if isinstance(typed, Decimal) else repr(float(value)).removesuffix(".0")
    return Statement(name, value, expression(value))


def _require_one_spelling(uses: Sequence[tuple[Node, str]], synonyms: Mapping[str, str]) -> None:
    """R stands for r only in a formula that has no r. In (r − R)/a it is a parameter whose value was forgotten."""
    used = {use.text for use, _ in uses}
    for use, formula in uses:
        spellings = {name for name in used if use.text in synonyms and synonyms.get(name, name) == synonyms[use.text]}
        if len(spellings) > 1:
            raise unknown(formula, use.text, use.place, ())


def _trees(main: Statement, defined: Mapping[str, Statement], vocabulary: Vocabulary) -> dict[str, Node]:
    """The tree of each quantity that the formula needs, after those that it needs itself. Its own is named ""."""
    trees: dict[str, Node] = {}
    needs: dict[str, list[str]] = {}
    waiting = [""]
    while waiting:
        if (name := waiting.pop()) not in trees:
            statement = defined.get(name, main)
            tree = Parser(statement.formula, vocabulary.resolved(statement.formula, statement.pieces)).tree()
            tree = solved(statement, tree, vocabulary) if statement.left else tree
            trees[name] = _with_squares(tree, defined) if any(key.endswith(SQUARED) for key in defined) else tree
            needs[name] = [use.text for use in names(trees[name]) if use.text in defined]
            waiting += needs[name]
    try:
        return {name: trees[name] for name in graphlib.TopologicalSorter(needs).static_order()}
    except graphlib.CycleError as error:
        raise ModelError(f"the definitions go in a circle, {' → '.join(error.args[1])}; give one a number") from None
