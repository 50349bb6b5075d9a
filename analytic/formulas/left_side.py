"""An equation such as −2μE/ħ² = 1/N², solved for the one unknown on its left side."""

from dataclasses import replace
from itertools import pairwise

from analytic.formulas.grammar import Parser
from analytic.formulas.statements import Statement
from analytic.formulas.tokens import Token, refusal
from analytic.formulas.tree import Node, names
from analytic.formulas.vocabulary import Vocabulary

_INVERSES = {"+": "-", "-": "+", "*": "/", "/": "*"}


def solved(statement: Statement, right: Node, vocabulary: Vocabulary) -> Node:
    """The tree of the unknown, which must stand once, and in no power and no function other than a logarithm."""
    formula, pieces = statement.formula, list(statement.left)
    unknowns = [(k, name) for k, piece in enumerate(pieces) for name in _unknown_symbols(piece, vocabulary)]
    problem = "only a name can be defined, or a left side that is linear in one unknown; write it as name = value"
    if len(unknowns) != 1:
        raise refusal(formula, statement.start or 0, problem)
    ((k, subject),) = unknowns
    end = next((i for i in range(k + 2, len(pieces)) if pieces[i].kind not in ("name", ",")), k)
    if (pieces[k + 1].kind, pieces[end].kind) == ("(", ")") and pieces[k + 2].text in vocabulary.variables:
        del pieces[k + 1 : end + 1]  # the arguments of E(n, l)
    vocabulary = replace(vocabulary, known={*vocabulary.known, subject})
    left = Parser(formula, vocabulary.resolved(formula, pieces)).tree()
    while left.kind != "name":
        side = next(i for i, each in enumerate(left.operands) if any(use.text == subject for use in names(each)))
        if left.kind == "negative":
            right = Node("negative", "", (right,), left.place)
        elif left.text in ("ln", "log"):
            right = Node("call", "exp", (right,), left.place)
        elif left.kind == "-" and side:
            right = Node("-", "", (left.operands[0], right), left.place)
        elif left.kind in _INVERSES and not (left.kind == "/" and side):
            right = Node(_INVERSES[left.kind], "", (right, left.operands[1 - side]), left.place)
        else:
            raise refusal(formula, statement.start or 0, problem)
        left = left.operands[side]
    return right


def _unknown_symbols(piece: Token, vocabulary: Vocabulary) -> list[str]:
    """A run of letters such as μE has one, if μ is known."""
    if piece.kind != "name" or vocabulary.separated(piece.text, piece.joints):
        return []
    symbols = [piece.text[start:end] for start, end in pairwise((0, *piece.joints))]
    unknown = [each for each in symbols if each not in vocabulary.known]
    return unknown if len(unknown) == 1 else [piece.text]
