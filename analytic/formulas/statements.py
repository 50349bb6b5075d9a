"""From a text to the formula in it and the parts that it names."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain

from analytic.formulas.tokens import Token, refusal, tokens
from analytic.formulas.vocabulary import CALLS

#: What may stand before an equals sign: a name, with or without its arguments; or what a stand-in replaces.
_DEFINED = re.compile(r"name(?P<mark> \^ (name|\( name \)|\( \( (name|number) \) \)))?( \( name( [,;] name)* \))?")
_REPLACED = re.compile(r"(1/|frac1)r(\^2)?|r\^-[12]")
_BINARY = ("+", "-", "*", "/", "^", "=")
#: The end of the name that `β² = …` defines.
SQUARED = "^2"
_ONLY_A_NAME = "only a name can be defined; write it as name = value"


@dataclass(frozen=True)
class Statement:
    """An expression, and the name that it defines if it has one."""

    name: str | None
    formula: str
    pieces: list[Token]
    #: The r of `z(r) = …`.
    arguments: tuple[str, ...] = ()
    #: Where its left side starts; None if it has none.
    start: int | None = None
    #: The pieces of a left side that is more than a name.
    left: tuple[Token, ...] = ()

    @property
    def text(self) -> str:
        """The expression as it was typed."""
        return self.formula[self.pieces[0].place : self.pieces[-1].place].strip()


def statements(formula: str) -> Iterator[Statement]:
    """The parts between semicolons, commas, full stops and the word "where"; and each line that defines something."""
    lines = list(_lines(formula, _across_breaks(formula, tokens(formula))))
    goes_on, found = "\\begin" in formula or _has_main(lines), list[Statement]()
    for before, line in zip([None, *lines], lines, strict=False):
        if goes_on and before and before.pieces[-1].text == "\n" and line.start is None:
            found[-1] = replace(found[-1], pieces=[*found[-1].pieces[:-1], *line.pieces])
        else:
            found.append(line)
    yield from found


def expression(text: str) -> list[Token]:
    """The pieces of a text that is one expression, however many lines it has."""
    return [each for each in _across_breaks(text, tokens(text)) if each.kind != "\n"]


def _across_breaks(formula: str, pieces: Sequence[Token]) -> list[Token]:
    """Without the line ends inside brackets or beside an operator. An operator on both sides of one counts once."""
    kept: list[Token] = []
    depth, ended = 0, None
    for piece, following in zip(pieces, [*pieces[1:], pieces[-1]], strict=True):
        if piece.kind == "\n":
            ended = ended or piece
            continue
        last = kept[-1].kind if kept else ";"
        is_repeated = ended is not None and piece.kind in _BINARY and piece.kind == last
        is_typeset = piece.kind == "-" and formula[piece.place] != "-" and following.spaced
        if last == "-" and is_typeset and not is_repeated:  # a paste of a − − b may have lost the line end
            raise refusal(formula, piece.place, "this sign may only repeat the last; keep one, or add brackets")
        if ended and depth <= 0 and last not in _BINARY and piece.kind not in _BINARY:
            kept.append(ended)
        if not is_repeated:
            kept.append(replace(piece, spaced=True) if ended else piece)
        depth, ended = depth + (piece.kind == "(") - (piece.kind == ")"), None
    return kept


def _lines(formula: str, pieces: Sequence[Token]) -> Iterator[Statement]:
    """A statement for each stretch between two separators. Its last piece has the text of the one that ends it."""
    part: list[Token] = []
    depth = 0
    for k, piece in enumerate(pieces):
        depth += (piece.kind == "(") - (piece.kind == ")")
        if piece.kind == "," and depth <= 0 and re.match(r"[0-9],[0-9]", formula[max(piece.place - 1, 0) :]):
            raise refusal(formula, piece.place, "a decimal mark is a point; write 0.5, and 1000 without a comma")
        if piece.kind == "." and (depth > 0 or pieces[k + 1].kind not in (";", "\n", "end")):
            raise refusal(formula, piece.place, "'.' is not arithmetic; write * for a product")
        if piece.kind != "end" and (piece.kind not in (";", ",", ".", "\n") or depth > 0):
            part.append(piece)
        elif part:
            yield _statement(formula, [*part, replace(piece, kind="end")])
            part = []


def _has_main(lines: Sequence[Statement]) -> bool:
    """Is it plain which line starts the formula itself? Then no other line without a left side can be it."""
    if lines and lines[0].start is None:
        return True
    stand_ins = [each for each in lines if each.start is not None and each.name is None]
    unused = [each for each in _unused(lines) if [piece.kind for piece in each.pieces] != ["number", "end"]]
    return bool(stand_ins) or any(each.arguments or _is_titled(each) for each in unused)


def _statement(formula: str, part: Sequence[Token]) -> Statement:
    sign = next((k for k, each in enumerate(part) if each.kind == "="), -1)
    if sign < 0:
        return Statement(None, formula, list(part))
    left, right, start = part[:sign], list(part[sign + 1 :]), part[0].place
    bare = [each.text for each in left if each.kind not in "()"]
    if _REPLACED.fullmatch("".join(bare)):
        return Statement(None, formula, right, start=start)
    if part[0].kind == "name" and "".join(bare[1:]) == SQUARED:
        return Statement(left[0].text + SQUARED, formula, right, start=start)
    if not (defined := _DEFINED.fullmatch(" ".join(each.kind for each in left))):
        return Statement(None, formula, right, start=start, left=(*left, replace(part[sign], kind="end")))
    name = 1 + (defined["mark"] or "").count(" ")  # a superscript only marks it, as in E^{NR}
    mark = "".join(each.text for each in left[1:name] if each.kind in ("name", "number"))
    return Statement(left[0].text + mark, formula, right, tuple(each.text for each in left[name + 1 :: 2]), start)


def main_and_parts(
    text: str, variable: Collection[str], given: Collection[str]
) -> tuple[Statement, dict[str, Statement]]:
    """The formula is the statement without a name; or where all have one, the one that no other uses.

    Among several such it is the one that depends on the `variable`, by any of its names. The `given` names do not.
    """
    found = list(statements(text))
    candidates = _could_be_main(found, variable, given)
    if len(candidates) != 1:
        place = candidates[1].pieces[0].place if candidates else 0
        raise refusal(text, place, "give one expression, and its parts as name = value")
    if str(candidates[0].name).endswith(SQUARED):
        raise refusal(text, candidates[0].start or 0, _ONLY_A_NAME)
    parts: dict[str, Statement] = {}
    for each in found:
        if each is not candidates[0] and parts.setdefault(str(each.name), each) is not each:
            raise refusal(text, each.pieces[0].place, f"{each.name} is defined twice; keep one")
    return candidates[0], parts


def _could_be_main(found: list[Statement], variable: Collection[str], given: Collection[str]) -> list[Statement]:
    """The statements that could be the formula itself. An unused one whose name starts with V, E or U is likeliest."""
    unused = _unused(found)
    titled = [each for each in unused if _is_titled(each)]
    if unnamed := [each for each in found if each.name is None]:
        return [each for each in titled if each is found[0]] + unnamed
    if len(found) == 1:
        return found
    varying, whole = set(variable), {*CALLS, *given, *(str(each.name) for each in found)}
    for _ in found if unused[1:] else ():
        varying |= {
            str(each.name).removesuffix(SQUARED) for each in found if any(_uses(each, name, whole) for name in varying)
        }
    unused = [each for each in unused if each.name in varying] or unused
    titled = [each for each in unused if _is_titled(each)]
    return titled if len(titled) == 1 else unused


def _is_titled(statement: Statement) -> bool:
    return str(statement.name)[0] in "VEU"


def _unused(found: Sequence[Statement]) -> list[Statement]:
    """The named statements that no other one uses."""
    return [
        each
        for each in found
        if each.name and not any(_uses(other, each.name.removesuffix(SQUARED)) for other in found if other is not each)
    ]


def _uses(statement: Statement, name: str, whole: Collection[str] = ()) -> bool:
    """Has it this name, alone or as a factor in a run of letters that is not among the `whole` names?"""
    return any(
        piece.text.startswith(name, start) and start + len(name) in (*piece.joints, len(piece.text))
        for outer in (*statement.left, *statement.pieces)
        for piece in (outer, *chain(*outer.scripts))
        if piece.kind == "name" and name in piece.text
        if piece.text == name or (piece.text not in whole and (len(name) > 1 or name not in "VEU"))
        for start in (0, *piece.joints)
    )
