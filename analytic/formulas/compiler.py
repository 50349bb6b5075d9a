"""From the trees of a formula to its program. The term of each sum gets a program of its own."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from analytic.arithmetic import DOUBLE, Context, Number
from analytic.errors import ModelError
from analytic.formulas.program import Program
from analytic.formulas.special import Function
from analytic.formulas.tree import Node, names, written
from analytic.formulas.vocabulary import CONSTANTS, unknown

#: The most terms of a sum; and of one that has another sum in each term.
_MOST_TERMS, _MOST_SUMS = 20_000, 100
#: An endless sum stops at a term that is this part of it, which leaves 16 digits in a second difference of step 1e-10.
_NEGLIGIBLE = 1e-36
#: A limit that is this near under a whole number is that number, rounded.
_ROUNDING = 1e-9


@dataclass(frozen=True)
class Compiler:
    """Makes the program of a formula from the trees of its quantities, of which the last is its own, named ""."""

    #: The position of each variable, under every name that it has.
    variables: Mapping[str, int]
    mu: float | None
    #: The text that each tree comes from.
    sources: Mapping[str, str]
    #: The parameters that have more digits than their doubles.
    longer: Mapping[str, float]
    #: The functions that are not the arithmetic's own. Each sum joins them.
    functions: dict[str, Function]
    #: Gets the value of each quantity that depends on no variable and no index.
    constants: dict[str, float]

    def compile(self, trees: Mapping[str, Node]) -> tuple[Program, dict[str, Node]]:
        """The program, and the trees of the quantities outside the sums, with a call for each sum."""
        lifted: dict[str, Node] = {}
        waiting = [""]
        while waiting:
            if (name := waiting.pop()) not in lifted:
                lifted[name] = self._lifted(trees[name], trees)
                for use in names(lifted[name]):
                    if use.text in trees:
                        waiting.append(use.text)
                    elif use.text not in self.variables and use.text not in CONSTANTS:  # an index outside its sum
                        raise unknown(self.sources[name], use.text, use.place, ())
        lifted = {name: lifted[name] for name in trees if name in lifted}
        program, steps = Program(self._arguments, self.mu, self.functions), dict(self.variables)
        for name, tree in lifted.items():
            if name in self.longer:
                steps[name] = program.given(name, self.longer[name])
            else:
                steps[name] = program.add(tree, steps, self.sources[name])
            if name and (value := program.constant(steps[name])) is not None:
                self.constants[name] = float(value)
        program.result = steps[""]
        return program, lifted

    @property
    def _arguments(self) -> list[str]:
        """One name for each variable."""
        named = {position: name for name, position in reversed([*self.variables.items()])}
        return [named[position] for position in sorted(named)]

    def _lifted(self, node: Node, trees: Mapping[str, Node]) -> Node:
        if not _has_sum(node):
            return node
        if node.kind != "sum":
            return replace(node, operands=tuple(self._lifted(each, trees) for each in node.operands))
        (term, *limits), index, count = node.operands, node.text, len(self._arguments)
        if index in trees or index in self.variables:  # the named parts keep their own meaning of that name
            term, index = _renamed(term, index, f"{index} {count}"), f"{index} {count}"
        program, inner = replace(self, variables={**self.variables, index: count}).compile({**trees, "": term})
        is_nested = any(_has_sum(trees[name] if name else term) for name in inner)
        key = f"{written(node)} in {self._arguments}"
        self.functions[key] = partial(_total, program, count, _MOST_SUMS if is_nested else _MOST_TERMS)
        arguments = (Node("name", name, (), node.place) for name in self._arguments)
        return Node("call", key, (*arguments, *(self._lifted(each, trees) for each in limits)), node.place)


def _has_sum(node: Node) -> bool:
    return node.kind == "sum" or any(map(_has_sum, node.operands))


def _renamed(node: Node, old: str, new: str) -> Node:
    text = new if node.text == old and node.kind in ("name", "sum") else node.text
    return replace(node, text=text, operands=tuple(_renamed(each, old, new) for each in node.operands))


def _total(term: Program, count: int, most: int, ctx: Context, *operands: Number) -> Number:
    """The operands are the `count` variables, the lower limit, and the upper one unless the sum is endless."""
    if ctx is DOUBLE and any(map(np.ndim, operands)):
        return np.vectorize(partial(_total, term, count, most, ctx), otypes=[float])(*operands)
    arguments, limits = operands[:count], [complex(each).real for each in operands[count:]]
    if not all(map(math.isfinite, limits)):
        return ctx.mpf("nan")
    if not limits[1:] and getattr(ctx, "proves", False):
        raise ModelError("an endless sum is cut off with no bound on its rest")
    first, total = round(limits[0]), ctx.mpf("0")
    terms = math.floor(limits[1] + _ROUNDING) + 1 - first if limits[1:] else most
    if terms > most:
        raise ModelError(f"a sum has {terms:.6g} terms, and the limit is {most:,}; check its upper limit")
    for k in range(first, first + terms):
        total = total + (last := term([*arguments, ctx.mpf(str(k))], ctx))
        if not limits[1:] and total != 0 and not abs(last) > _NEGLIGIBLE * abs(total):
            return total
    return total if limits[1:] else ctx.mpf("nan")
