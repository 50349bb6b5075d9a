"""The places in a radial equation at which papers put their stand-ins for 1/r² and for 1/r."""

from collections.abc import Collection, Iterator
from dataclasses import replace

from analytic.formulas.formula import Formula
from analytic.formulas.tree import Node, names, written

#: The variables that take those places.
INVERSE_SQUARE, INVERSE = "invrsq", "invr"
_RADII = ("r", "R")


def with_marked_powers(formula: Formula, angular: Collection[str], has_inverse: bool) -> tuple[str, bool]:
    """The formula's text with variables in the stand-ins' places, and whether it has a centrifugal term.

    That is any product of 1/r² with a factor in one of the `angular` names. With `has_inverse`, every other r is
    marked too, wherever it stands outside an exponential.
    """
    trees, radii = formula._trees, formula.variables & {*_RADII}
    marked = _centrifugal(_written_out(trees[""], trees, {*formula.variables, *angular}), radii, angular)
    marked = _inverse(marked, radii) if has_inverse else marked
    parts = ", ".join(f"{name} = {written(tree)}" for name, tree in trees.items() if name and _is_fixed(tree, formula))
    is_found = any(use.text == INVERSE_SQUARE for use in names(marked))
    return written(marked) + (f" where {parts}" if parts else ""), is_found


def _is_fixed(tree: Node, formula: Formula) -> bool:
    return all(use.text not in _RADII or use.text not in formula.variables for use in names(tree))


def _written_out(node: Node, trees: dict[str, Node], kept: Collection[str]) -> Node:
    """With its definition in place of each named part that depends on one of the `kept` names."""
    if node.kind == "name" and node.text in trees and node.text not in kept:
        part = _written_out(trees[node.text], trees, kept)
        return part if any(use.text in kept for use in names(part)) else node
    return replace(node, operands=tuple(_written_out(each, trees, kept) for each in node.operands))


def _exponent(node: Node) -> float | None:
    if node.kind == "negative" and node.operands[0].kind == "number":
        return -float(node.operands[0].text)
    return float(node.text) if node.kind == "number" else None


def _powers(node: Node, power: float = 1.0) -> Iterator[tuple[Node, float]]:
    """The factors of a product, each with its power."""
    if node.kind in ("*", "/", "negative"):
        for k, operand in enumerate(node.operands):
            yield from _powers(operand, -power if k and node.kind == "/" else power)
    elif node.kind == "^" and (exponent := _exponent(node.operands[1])) is not None:
        yield from _powers(node.operands[0], power * exponent)
    else:
        yield node, power


def _without(node: Node, factors: list[Node]) -> Node:
    if any(node is each for each in factors):
        return Node("number", "1", (), node.place)
    return replace(node, operands=tuple(_without(each, factors) for each in node.operands))


def _centrifugal(node: Node, radii: Collection[str], angular: Collection[str]) -> Node:
    factors = list(_powers(node))
    own = [(each, power) for each, power in factors if each.kind == "name" and each.text in radii]
    if sum(power for _, power in own) == -2 and any(use.text in angular for use in names(node)):
        rest = _without(node, [each for each, _ in own])
        return Node("*", "", (rest, Node("name", INVERSE_SQUARE, (), node.place)), node.place)
    return replace(node, operands=tuple(_centrifugal(each, radii, angular) for each in node.operands))


def _inverse(node: Node, radii: Collection[str]) -> Node:
    if node.kind == "name" and node.text in radii:
        return Node("/", "", (Node("number", "1", (), node.place), replace(node, text=INVERSE)), node.place)
    if node.kind == "call" and node.text not in ("sqrt", "abs"):
        return node
    outside = node.operands[:1] if node.kind == "^" else node.operands
    return replace(node, operands=(*(_inverse(each, radii) for each in outside), *node.operands[len(outside) :]))
