"""From a text to the formula in it and the parts that it names."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from analytic.formulas.tokens import Token, refusal, tokens

#: What may stand before an equals sign: a name, with or without its arguments; or the 1/r² that a stand-in replaces.
_DEFINED = re.compile(r"name( \( name( , name)* \))?")
_INVERSE_SQUARE = re.compile(r"1/r\^2|frac1r\^2")
_BINARY = ("+", "-", "*", "/", "^", "=")


@dataclass(frozen=True)
class Statement:
    """An expression, and the name that it defines if it has one."""

    name: str | None
    formula: str
    pieces: list[Token]
    #: The r of `z(r) = …`.
    arguments: tuple[str, ...] = ()

    @property
    def text(self) -> str:
        """The expression as it was typed."""
        return self.formula[self.pieces[0].place : self.pieces[-1].place].strip()


def statements(formula: str) -> Iterator[Statement]:
    """The parts between semicolons, commas, line ends and the word "where". A line goes on across an operator."""
    part: list[Token] = []
    depth, pieces = 0, tokens(formula)
    for k, piece in enumerate(pieces):
        depth += (piece.kind == "(") - (piece.kind == ")")
        if piece.kind == "\n" and (depth > 0 or _operator_joins(part, pieces[k:])):
            continue
        if piece.kind == "," and depth <= 0 and re.match(r"[0-9],[0-9]", formula[max(piece.place - 1, 0) :]):
            raise refusal(formula, piece.place, "a decimal mark is a point; write 0.5, and 1000 without a comma")
        if piece.kind != "end" and (piece.kind not in (";", ",", "\n") or depth > 0):
            part.append(piece)
        elif part:
            yield _statement(formula, [*part, replace(piece, kind="end")])
            part = []


def _operator_joins(before: Sequence[Token], after: Sequence[Token]) -> bool:
    """Does a line end with an operator, or the next one start with one?"""
    following = next(each for each in after if each.kind != "\n")
    return following.kind in _BINARY or (bool(before) and before[-1].kind in _BINARY)


def _statement(formula: str, part: Sequence[Token]) -> Statement:
    sign = next((k for k, each in enumerate(part) if each.kind == "="), -1)
    left, right = part[: max(sign, 0)], list(part[sign + 1 :])
    if sign < 0 or _INVERSE_SQUARE.fullmatch("".join(each.text for each in left if each.kind not in "()")):
        return Statement(None, formula, right)
    if not _DEFINED.fullmatch(" ".join(each.kind for each in left)):
        raise refusal(formula, part[0].place, "only a name can be defined; write it as name = value")
    return Statement(left[0].text, formula, right, tuple(each.text for each in left[2::2]))


def main_and_parts(text: str) -> tuple[Statement, dict[str, Statement]]:
    """The formula is the statement without a name; or where all have one, the one that no other uses."""
    found = list(statements(text))
    candidates = _could_be_main(found)
    if len(candidates) != 1:
        place = candidates[1].pieces[0].place if candidates else 0
        raise refusal(text, place, "give one expression, and its parts as name = value")
    parts: dict[str, Statement] = {}
    for each in found:
        if each is not candidates[0] and parts.setdefault(str(each.name), each) is not each:
            raise refusal(text, each.pieces[0].place, f"{each.name} is defined twice; keep one")
    return candidates[0], parts


def _could_be_main(found: list[Statement]) -> list[Statement]:
    """The statements that could be the formula itself. An unused one whose name starts with V, E or U is likeliest."""
    unused = [each for each in found if each.name and not any(_uses(other, each.name) for other in found)]
    titled = [each for each in unused if str(each.name)[0] in "VEU"]
    if unnamed := [each for each in found if each.name is None]:
        return [each for each in titled if each is found[0]] + unnamed
    if len(found) == 1:
        return found
    return titled if len(titled) == 1 else unused


def _uses(statement: Statement, name: str) -> bool:
    """Has it this name, alone or as a factor in a run of letters?"""
    return any(
        piece.text.startswith(name, start) and start + len(name) in (*piece.joints, len(piece.text))
        for piece in statement.pieces
        if piece.kind == "name" and name in piece.text and (piece.text == name or len(name) > 1 or name not in "VEU")
        for start in (0, *piece.joints)
    )
