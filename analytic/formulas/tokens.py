"""The numbers, names and signs of a formula, in plain text, Unicode or LaTeX."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import accumulate

from analytic.errors import ModelError

#: Ten times the longest printed energy that we know of.
MAX_LENGTH = 4000

_SIGNS = {"**": "^", "[": "(", "{": "(", "]": ")", "}": ")", r"\{": "(", r"\}": ")", "√": "√", r"\\": "\n"}
_SIGNS |= dict.fromkeys("−–—‐‑", "-") | dict.fromkeys("·⋅×∗•", "*") | dict.fromkeys("÷∕⁄", "/")
_SIGNS |= dict.fromkeys([":=", *"≈≃≅≡", r"\approx", r"\simeq", r"\cong", r"\equiv"], "=")
_SIGNS |= dict.fromkeys([r"\cdot", r"\times"], "*") | dict.fromkeys(["where", "with", "and"], ";")
_SIGNS |= {r"\over": "over", r"\lbrack": "(", r"\lbrace": "(", r"\rbrack": ")", r"\rbrace": ")"}
#: The kinds of piece that are signs.
_OPERATORS = {*"+-*/^()=;,.√\n", "over"}
_SPELLINGS = {"ħ": "hbar", "hslash": "hbar", "ℓ": "l", "ell": "l", "lamda": "lambda", "Lamda": "Lambda", "′": "'"}
_SPELLINGS |= {"ɑ": "alpha", "varepsilon": "epsilon", "varphi": "phi", "dfrac": "frac", "tfrac": "frac"}
_SPELLINGS |= {"cfrac": "frac"}

_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻᵅᵝᵞᵟ"
_FRACTIONS = "½⅓⅔¼¾⅕⅙⅛⅜"
_FONT = r"\\(?:mathrm|mathit|textrm|text|mbox|operatorname|rm|it)(?![a-zA-Z])"
_LETTER = rf"(?:(?![{_RAISED}{_FRACTIONS}])[^\W_])"
_SUBSCRIPT = rf"(?:_(?:{_FONT}\s*)?\{{(?:[\w\\, ]|\{{\w+\}})+\}}|_\\[a-zA-Z]+|_{_LETTER}|[₀-₉ₐ-ₜᵢ-ᵪ'′])"
#: A word with all of these letters is never taken for a product of shorter names.
_GREEK = "alpha|beta|gamma|delta|epsilon|zeta|theta|kappa|lambda|sigma|omega|hbar"
_SYMBOL = re.compile(rf"(?:\\[a-zA-Z]+|{_GREEK}|{_LETTER}){_SUBSCRIPT}*")
#: Arai's deformed hyperbolic functions, such as sinh_q.
_HYPERBOLIC = "sinh|cosh|tanh|coth|cosech|sech|csch"
_DISPLAY = r"(?:equation|align|alignat|eqnarray|gather|multline|displaymath)\*?"
_PIECE = re.compile(
    rf"(?P<deformed>(?:{_FONT}\{{(?:{_HYPERBOLIC})\}}|\\?(?:{_HYPERBOLIC}))_(?:q|\{{q\}}))"
    r"|(?P<module>(?:(?:np|numpy|math|mp|mpmath|sp|sympy|scipy|special)\.)+(?=[a-z]))"
    r"|(?P<mathematica>\\\[[A-Z][a-z]+\])"
    rf"|(?P<line>\\\\(?:\[[0-9.]+(?:pt|mm|cm|ex|em)\])?|\\end\{{{_DISPLAY}\}}|\\q?quad(?![a-zA-Z])|\\\]|\$\$)"
    rf"|(?P<stop>{_FONT}\{{\s*[.,;]\s*\}})"
    rf"|(?P<word>(?:{_FONT}\s*\{{\s*[a-zA-Z]+\s*\}}|\{{\s*\\rm\s+[a-zA-Z]+\s*\}}){_SUBSCRIPT}*)"
    r"|(?P<space>[^\S\n]+|[$&~\u200b\u2061\u2062\ufeff]|\\[,;:! ()\[\]]|\{\}"
    r"|\\begin\{(?:array|alignat\*?)\}\{\w+\}|\\(?:begin|end|label|tag|[hv]space|[hv]?phantom)\*?\{[^{}]*\}"
    r"|\\(?:left|right|[bB]igg?[lr]?)(?![a-zA-Z])(?:\s*\.(?![0-9]))?"
    rf"|\\(?:displaystyle|textstyle|nonumber|notag)(?![a-zA-Z])|{_FONT})"
    r"|(?P<sign>\\(?:cdot|times|approx|simeq|cong|equiv|over|[lr]brack|[lr]brace)(?![a-zA-Z])|\*\*|:=|\\[{}])"
    r"|(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:(?:[eE]|\*\^)[-+−]?[0-9]+)?)"
    rf"|(?P<raised>[{_RAISED}]+(?:[⁄ᐟ·˙][{_RAISED}]+)?)"
    rf"|(?P<fraction>[{_FRACTIONS}]|\\[dt]?frac\s*[0-9]\s*[0-9])"
    r"|(?P<root>\\sqrt(?=\s*\[))"
    rf"|(?P<name>\\[a-zA-Z]+{_SUBSCRIPT}*|(?!\d)(?:{_LETTER}{_SUBSCRIPT}*)+)"
    r"|(?P<other>.|\n)"
)
#: A power that is typed before the subscript, as in r^2_e.
_POWER_FIRST = re.compile(rf"(?<=[^\W\d_])(\^(?:\{{[^{{}}]*\}}|[0-9a-zA-Z])|[²³⁴])({_SUBSCRIPT})")
#: A number with a power of ten that a factor follows. Text from a PDF has 2 exp(−2αr) in the same form, as 2e−2αr.
#: No paper prints a factor of 1, before an exponential or in it, so 1e-3r and 5e-1r are beyond doubt.
_NUMBER_OR_EXPONENTIAL = re.compile(
    r"(?<![\w.])(?!1e)(?P<factor>[0-9.]+)e(?![-−]?1(?![0-9]))(?:[-+]?[0-9]+|(?P<typeset>−)[0-9]+ *)"
    rf"(?!where|with|and)(?=(?P<greek>(?:[α-ω]|\\(?:{_GREEK})) ?[rx(])|[^\W\d_]|[(\[]|\\(?:left|{_GREEK}))"
)
_FLATTENED_POWER = re.compile(r"(?<=[×·⋅]) *10[-−–][0-9]")
#: A sign after a minus, with a line end between them or a space after it. Programs write a - -b.
_SECOND_SIGN = re.compile(r"(?<=[-−])(?:[^\S\n]*\n\s*(?P<wrapped>[-−+])|\s*[-−](?=\s))")


@dataclass(frozen=True)
class Token:
    """One piece of a formula."""

    #: "number", "name", "end", or the sign itself.
    kind: str
    text: str
    #: Where it starts in the formula.
    place: int
    #: Does a space come before it? The one that ends a LaTeX command does not count.
    spaced: bool = False
    #: Where a name may be cut into the factors of a product: not before a subscript, nor inside a Greek letter.
    joints: tuple[int, ...] = ()


def refusal(formula: str, place: int, problem: str) -> ModelError:
    """An error that points at a place in the formula."""
    return ModelError(f"{pointer(formula, place)}: {problem}")


def pointer(formula: str, place: int) -> str:
    """A place in the formula in words, with the text around it."""
    before, after = formula[max(place - 25, 0) : place], formula[place : place + 25]
    marked = f"{'…' if place > 25 else ''}{before}▸{after}{'…' if place + 25 < len(formula) else ''}"
    shown = "".join(each if each.isprintable() else "?" for each in " ".join(marked.split()))
    return f"in the formula '{shown}', at character {place + 1}"


@lru_cache(maxsize=1024)
def canonical(name: str) -> str:
    """One spelling for each name: `D_e`, `D_{\\rm e}` and `Dₑ` are `De`, and `α` is `alpha`."""
    plain = re.sub(_FONT, "", unicodedata.normalize("NFKC", name.strip()))
    plain = re.sub(r"\\([a-zA-Z]+)", lambda command: _SPELLINGS.get(command[1], command[1]), plain)
    plain = re.sub(r"(?<=[_,])\s+|\s+(?=\})|[\\_{},]", "", plain)
    return _SPELLINGS.get(plain) or "".join(map(_spelled, plain.replace(" ", "") if "{" in name else plain))


def _spelled(letter: str) -> str:
    words = unicodedata.name(letter, "").split()
    if words[:1] == ["GREEK"]:
        letter = words[-1].capitalize() if "CAPITAL" in words else words[-1].lower()
    return _SPELLINGS.get(letter, letter)


def tokens(formula: str) -> list[Token]:
    """The pieces of a formula. A run of letters is one name until it is known which names there are."""
    if len(formula) > MAX_LENGTH:
        raise refusal(formula, MAX_LENGTH, f"it is longer than {MAX_LENGTH:,} characters; name the parts that repeat")
    text = _tidied(formula)
    if flattened := next(filter(_is_pasted, _NUMBER_OR_EXPONENTIAL.finditer(text)), _FLATTENED_POWER.search(text)):
        problem = "this may be an exponent that has lost its place, as in text from a PDF"
        raise refusal(formula, flattened.start(), f"{problem}; write exp(…) or 10^(…), or * after a number")
    found, spaced, before = [], False, ""
    for piece in _PIECE.finditer(text):
        if piece.lastgroup == "module":
            continue
        if piece.lastgroup != "space":
            first, *rest = _meaning(formula, piece)
            found += [replace(first, spaced=spaced), *rest]
        spaced = piece.lastgroup == "space" and not (before[:1] == "\\" and before[1:].isalpha() and not spaced)
        before = piece[0]
    return [*found, Token("end", "", len(formula))]


def _is_pasted(number: re.Match[str]) -> bool:
    """True if it has two of the three marks of a printed exponential: a whole factor, a true minus, and αr."""
    return number["factor"].isdecimal() + bool(number["typeset"]) + bool(number["greek"]) >= 2


def possible_slips(formula: str) -> list[str]:
    """A warning for each piece of plain arithmetic that a paste from a paper would also give."""
    text, found = _tidied(formula), []
    for number in _NUMBER_OR_EXPONENTIAL.finditer(text):
        reading = f"{number[0].strip()} is read as a number; write * after it, or exp(…) if it is an exponential"
        found.append(f"{pointer(formula, number.start())}: {reading}")
    for sign in _SECOND_SIGN.finditer(text):
        reading = "a minus on both sides of a line end counts once" if sign["wrapped"] in ("-", "−") else "both count"
        found.append(f"{pointer(formula, sign.end() - 1)}: two signs meet, and {reading}; keep one, or add brackets")
    return found


def _tidied(formula: str) -> str:
    """Without LaTeX's comments, and with each subscript before its power. It keeps its length, for the places."""
    if "\\" in formula:
        formula = re.sub(r"%.*", lambda comment: " " * len(comment[0]), formula)
    return _POWER_FIRST.sub(r"\2\1", formula)


def _meaning(formula: str, piece: re.Match[str]) -> Iterator[Token]:
    text, place, group = piece[0], piece.start(), piece.lastgroup
    if group == "number":
        text = text.replace("*^", "e")
        if re.search(r"[eE]\D?0*[1-9][0-9]{3}", text) or formula[piece.end() : piece.end() + 1] in tuple(_FRACTIONS):
            raise refusal(formula, place, "this is no ordinary number; write it as 1.5 or 1.5e-3")
        yield Token("number", text.replace("−", "-"), place)
    elif group in ("raised", "fraction"):
        plain = unicodedata.normalize("NFKC", text.replace("ᐟ", "/").replace("·", ".").replace("˙", "."))
        plain = f"^({plain})" if group == "raised" else f"({'/'.join(re.findall('[0-9]', plain))})"
        yield from (replace(each, place=place) for each in tokens(plain)[:-1])
    elif group == "root":
        yield Token("name", "root", place)
    elif group == "line":
        yield Token("\n", "\n", place)
    elif group == "stop":
        yield Token(";", ";", place)
    elif group == "deformed":
        yield Token("name", f"{canonical(text)[:-1]}_q", place)
    elif group == "mathematica":
        yield Token("name", text[2:-1].lower(), place)
    else:
        text = canonical(text) if group in ("word", "name") else text
        if (sign := _SIGNS.get(text, text if len(text) == 1 else "")) in _OPERATORS:
            yield Token(sign, sign, place)
        elif group in ("word", "name") and text[:1].isalpha():
            yield Token("name", text, place, joints=_joints(piece[0], text))
        else:
            remedy = "write abs(x) for |x|" if text == "|" else "use numbers, names and + - * / ^ ( )"
            raise refusal(formula, place, f"{piece[0]!r} is not arithmetic; {remedy}")


def _joints(typed: str, name: str) -> tuple[int, ...]:
    symbols = [canonical(each) for each in _SYMBOL.findall(typed)]
    return tuple(accumulate(map(len, symbols))) if "".join(symbols) == name else ()
