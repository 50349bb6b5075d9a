"""A formula as a tree, and the tree as text that can be read in only one way."""

from collections.abc import Iterator
from dataclasses import dataclass


@dataclass(frozen=True)
class Node:
    """A number, a name, an operation or a call."""

    #: "number", "name", "call", "negative", "sum", or one of + - * / ^. A sum has its term and its limits as operands.
    kind: str
    #: The number's digits, or the name of the quantity, the function or the index.
    text: str
    operands: tuple["Node", ...]
    #: Where it stands in the formula.
    place: int
    depth: int = 0


def names(node: Node) -> Iterator[Node]:
    """Each use of a name."""
    if node.kind == "name":
        yield node
    for operand in node.operands:
        yield from names(operand)


def factors(node: Node) -> Iterator[Node]:
    """What is multiplied or divided by in a product, without its sign."""
    if node.kind in ("*", "/", "negative"):
        for operand in node.operands:
            yield from factors(operand)
    else:
        yield node


_BINDING = {"+": 1, "-": 1, "*": 2, "/": 2, "negative": 2, "^": 3}


def written(node: Node, binding: int = 0) -> str:
    """With every product's sign, and the brackets that its meaning needs."""
    if node.kind == "call":
        return f"{node.text}({', '.join(map(written, node.operands))})"
    if node.kind == "sum":
        term, first, last = [*map(written, node.operands), "inf"][:3]
        text = f"sum_{{{node.text}={first}}}^{{{last}}} ({term})"
        return f"({text})" if binding else text
    if not node.operands:
        return node.text
    own = _BINDING[node.kind]
    if node.kind == "negative":
        text = f"-{written(node.operands[0], own)}"
    else:
        left, right = node.operands
        sign = f" {node.kind} " if own == 1 else node.kind
        first, second = written(left, own + (node.kind == "^")), written(right, own + 1)
        if node.kind == "^":  # e^x and re^(-x) would read as exponentials, and x^1/2 as a root
            is_unclear = (first.endswith("e") and right.kind != "number") or "^" in left.text
            first = f"({first})" if is_unclear else first
            second = "(1)" if second == "1" else second
        text = f"{first}{sign}{second}"
    return f"({text})" if own < binding else text
