"""The numbers, names and signs of a formula, in plain text, Unicode or LaTeX."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import accumulate

from analytic.errors import ModelError
from analytic.formulas.notation import HYPERGEOMETRIC, rewritten

#: Ten times the longest printed energy that we know of.
MAX_LENGTH = 4000

_SIGNS = {"**": "^", "[": "(", "{": "(", "]": ")", "}": ")", r"\{": "(", r"\}": ")", "√": "√", r"\\": "\n"}
_SIGNS |= dict.fromkeys("−–—‐‑", "-") | dict.fromkeys("·⋅×∗•", "*") | dict.fromkeys("÷∕⁄", "/")
_SIGNS |= dict.fromkeys([":=", *"≈≃≅≡∝", r"\approx", r"\simeq", r"\cong", r"\equiv", r"\propto"], "=")
_SIGNS |= dict.fromkeys([r"\vert", r"\lvert", r"\rvert", r"\mid", "∣"], "|")
_SIGNS |= dict.fromkeys([r"\cdot", r"\times"], "*") | dict.fromkeys(["where", "with", "and"], ";")
_SIGNS |= {r"\over": "over", r"\lbrack": "(", r"\lbrace": "(", r"\rbrack": ")", r"\rbrace": ")"}
#: The kinds of piece that are signs.
_OPERATORS = {*"+-*/^()=;,.√!|\n", "over"}
_SPELLINGS = {"ħ": "hbar", "hslash": "hbar", "ℓ": "l", "ell": "l", "lamda": "lambda", "Lamda": "Lambda", "′": "'"}
_SPELLINGS |= {"ɑ": "alpha", "varepsilon": "epsilon", "varphi": "phi", "dfrac": "frac", "tfrac": "frac"}
_SPELLINGS |= {"cfrac": "frac", "dbinom": "binom", "tbinom": "binom", "widetilde": "tilde", "overline": "bar"}

_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻᵅᵝᵞᵟ"
_FRACTIONS = "½⅓⅔¼¾⅕⅙⅛⅜"
_FONT = r"\\(?:mathrm|mathit|textrm|text|mbox|operatorname|rm|it)(?![a-zA-Z])"
_BLANK = r"(?:[\s~]|\\[ ,;])*+"
_LETTER = rf"(?:(?![{_RAISED}{_FRACTIONS}])[^\W_])"
_SUBSCRIPT = rf"(?: *_ *(?:(?:{_FONT}\s*)?\{{(?:[\w\\, |'′]|\{{[\w\\ ]+\}})+\}}|\\[a-zA-Z]+|{_LETTER})|[₀-₉ₐ-ₜᵢ-ᵪ'′])"
#: A subscript or a superscript that may hold arithmetic.
_SCRIPT = r"\s*(?:\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\}|\((?:[^()]|\([^()]*\))*\)|\\[a-zA-Z]+|[0-9]+|[^\W_]|∞)"
_UPPER = rf"\s*(?:\^{_SCRIPT}|[{_RAISED}]+)"
#: The letter and the indices of L_n^a(x), P_n^(a, b)(x), C_n^a(x) or H_n(x). The degree has a quantum number in it.
_DEGREE = rf"\s*(?:_(?=\s*[{{(]?[-+0-9 ]*(?:[nvνNk]|\\nu)){_SCRIPT}|[ₙᵥ][₀-₎ₐ-ₜ]*)"
_POLYNOMIAL = (
    rf"(?:[LPH]|C(?=(?:{_DEGREE})?\s*\^\s*[{{(]*[-+0-9 ]*[^\s\d{{}}()/+-]))(?:{_DEGREE}(?:{_UPPER})?|{_UPPER}{_DEGREE})"
    r"(?=(?:\s|\\[,!;]|\\left|\\[bB]igg?l?)*(?:[(\[]|\\\{))"
)
_LIMITS = rf"(?:\s*_{_SCRIPT}|[ₐ-ₜ]₌[₀-₉])"
_SUM = rf"(?:\\sum|∑|(?:sum|Σ)(?=(?:{_UPPER})?\s*(?:_\s*[{{(][^{{}}]*=|[ₐ-ₜ]₌)))"
#: What stands for the upper limit of a sum that has none.
_LAST = "nmax"
#: A word with all of these letters is never taken for a product of shorter names.
_GREEK = "alpha|beta|gamma|delta|epsilon|zeta|theta|kappa|lambda|sigma|omega|hbar"
_SYMBOL = re.compile(rf"(?:\\[a-zA-Z]+|{_GREEK}|{_LETTER}){_SUBSCRIPT}*")
#: Arai's deformed hyperbolic functions, such as sinh_q.
_HYPERBOLIC = "sinh|cosh|tanh|coth|cosech|sech|csch"
_DISPLAY = r"(?:equation|align|alignat|eqnarray|gather|multline|displaymath)\*?"
_PIECE = re.compile(
    rf"(?P<deformed>(?:{_FONT}\{{(?:{_HYPERBOLIC})\}}|\\?(?:{_HYPERBOLIC}))_(?:q|\{{q\}}))"
    rf"|(?P<hypergeometric>{HYPERGEOMETRIC}[0-3]{{2}})|(?P<polynomial>{_POLYNOMIAL})|(?P<rising>(?<=\))_{_SCRIPT})"
    rf"|(?P<sum>{_SUM}(?:{_LIMITS}(?:{_UPPER})?|{_UPPER}{_LIMITS}))"
    r"|(?P<module>(?:(?:np|numpy|math|mp|mpmath|sp|sympy|scipy|special)\.)+(?=[a-z]))"
    r"|(?P<mathematica>\\\[[A-Z][a-z]+\])"
    rf"|(?P<line>\\\\(?:\[[0-9.]+(?:pt|mm|cm|ex|em)\])?|\\end\{{{_DISPLAY}\}}|\\q?quad(?![a-zA-Z])|\\\]|\$\$)"
    rf"|(?P<stop>{_FONT}\{{{_BLANK}(?:[.,;]{_BLANK})?(?:[.,;]|where|with|and){_BLANK}\}})"
    rf"|(?P<word>(?:{_FONT}\s*\{{\s*[a-zA-Z]+\s*\}}|\{{\s*\\rm\s+[a-zA-Z]+\s*\}}"
    rf"|\\(?:(?:wide)?tilde|bar|overline|hat|math(?:cal|scr|bb))(?:\s*\{{\s*\\?\w+\s*\}}|\s+\w)){_SUBSCRIPT}*)"
    rf"|(?P<space>{_FONT}\{{{_BLANK}\}}"
    r"|[^\S\n]+|[$&~\u200b\u2061\u2062\ufeff]|\\[,;:! ()\[\]]|\{\}"
    r"|\\begin\{(?:array|alignat\*?)\}\{\w+\}|\\(?:begin|end|label|tag|[hv]space|[hv]?phantom)\*?\{[^{}]*\}"
    r"|\\(?:left|right|[bB]igg?[lr]?)(?![a-zA-Z])(?:\s*\.(?![0-9]))?"
    rf"|\\(?:displaystyle|textstyle|nonumber|notag)(?![a-zA-Z])|{_FONT})"
    r"|(?P<sign>\\(?:cdot|times|approx|simeq|cong|equiv|propto|over|[lr]brack|[lr]brace|[lr]?vert|mid)(?![a-zA-Z])"
    r"|\*\*|:=|\\[{}])"
    r"|(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:(?:[eE]|\*\^)[-+−]?[0-9]+)?)"
    rf"|(?P<raised>[{_RAISED}]+(?:[⁄ᐟ·˙][{_RAISED}]+)?)"
    rf"|(?P<fraction>[{_FRACTIONS}]|\\[dt]?frac\s*[0-9]\s*[0-9])"
    r"|(?P<root>\\sqrt(?=\s*\[))"
    rf"|(?P<name>\\[a-zA-Z]+{_SUBSCRIPT}*|(?!\d)(?:(?!{_POLYNOMIAL}){_LETTER}{_SUBSCRIPT}*)+)"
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
    #: For what may be a polynomial, such as L_n^a: the pieces of its degree and of its upper index.
    scripts: tuple[tuple["Token", ...], ...] = ()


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
    plain = re.sub(r"(?<=[_,])\s+|\s+(?=[_}])|[\\_{},|]", "", plain)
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
        ends_command = before[:1] == "\\" and before[1:].isalpha() and not spaced
        is_exponent = len(found) > 2 and found[-2].kind == "^" and not found[-3].text.endswith("e")  # as in r^\ell e^x
        spaced, before = piece.lastgroup == "space" and (is_exponent or not ends_command), piece[0]
    return [*_with_moduli(found), Token("end", "", len(formula))]


def _with_moduli(pieces: list[Token]) -> Iterator[Token]:
    """With abs(x) for |x|. A bar closes where one is open, unless it follows an operator."""
    opened, last = [False], "("
    for piece in pieces:
        if piece.kind == "|" and not (opened[-1] and last in ("name", "number", ")", "!")):
            yield replace(piece, kind="name", text="abs")
            yield Token(last := "(", "(", piece.place)
        else:
            yield replace(piece, kind=")", text=")") if piece.kind == "|" else piece
            last = ")" if piece.kind == "|" else piece.kind
        opened = [*opened, piece.kind == "|"] if last == "(" else opened[: -1 if last == ")" else None] or [False]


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
    """In plainer notation, and with each subscript before its power. It keeps its length, for the places."""
    return _POWER_FIRST.sub(r"\2\1", rewritten(formula))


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
    elif group == "hypergeometric":
        yield Token("name", f"hyp{text[1]}f{text[2]}", place)
    elif group == "polynomial":
        degree, upper = _scripts(text[1:])
        scripts = _within(formula, degree, place), _within(formula, upper, place)
        yield Token("name", canonical(f"{text[0]}_{{{degree}}}"), place, scripts=scripts)
    elif group == "rising":
        yield Token("_", "_", place)
        yield from bracketed(_within(formula, _scripts(text)[0], place), place)
    elif group == "sum":
        yield from _sum(formula, text, place)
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
        if re.match(r"∂|∫|\\(?:partial|int)(?![a-zA-Z])", text):
            raise refusal(formula, place, "derivatives and integrals are not read; give the result of working it out")
        text = canonical(text) if group in ("word", "name") else text
        if (sign := _SIGNS.get(text, text if len(text) == 1 else "")) in _OPERATORS:
            yield Token(sign, sign, place)
        elif group in ("word", "name") and text[:1].isalpha():
            yield Token("name", text, place, joints=_joints(piece[0], text))
        else:
            raise refusal(formula, place, f"{piece[0]!r} is not arithmetic; use numbers, names and + - * / ^ ( )")


def _scripts(text: str) -> tuple[str, str]:
    """The subscript and the superscript that a text consists of, without their braces."""
    found = {"_": "", "^": ""}
    for script in re.finditer(rf"([_^])({_SCRIPT})|([{_RAISED}]+)|[₀-₎ₐ-ₜᵥ]+", text):
        inner = (script[2] or unicodedata.normalize("NFKC", script[0])).strip()
        found[script[1] or ("^" if script[3] else "_")] = inner[1:-1] if inner[0] in "{(" else inner
    return found["_"], found["^"]


def _within(formula: str, script: str, place: int) -> tuple[Token, ...]:
    """The pieces of a subscript or a superscript, without brackets round the whole of it."""
    try:
        pieces = [replace(each, place=place) for each in tokens(script)[:-1] if each.kind != "\n"]
    except ModelError:
        raise refusal(formula, place, "an index here is not arithmetic; check it against the paper") from None
    depths = list(accumulate((each.kind == "(") - (each.kind == ")") for each in pieces))
    return tuple(pieces[1:-1] if pieces[1:] and all(depths[:-1]) and pieces[-1].kind == ")" else pieces)


def bracketed(pieces: Iterable[Token], place: int) -> list[Token]:
    """The pieces within a pair of brackets."""
    return [Token("(", "(", place), *pieces, Token(")", ")", place)]


def _sum(formula: str, text: str, place: int) -> Iterator[Token]:
    """A piece with the index, and then each limit in brackets."""
    lower, upper = _scripts(text)
    index, _, first = lower.partition("=")
    name = _within(formula, index, place)
    if [each.kind for each in name] != ["name"]:
        raise refusal(formula, place, r"a sum needs one index; write it as \sum_{n=0}^{N}")
    is_endless = upper.strip() in ("∞", r"\infty", "inf", "infinity", "oo")
    yield Token("endless sum" if is_endless else "sum", name[0].text, place)
    for limit in (first or "0", upper or _LAST)[: 2 - is_endless]:
        yield from bracketed(_within(formula, limit, place), place)


def _joints(typed: str, name: str) -> tuple[int, ...]:
    symbols = [canonical(each) for each in _SYMBOL.findall(typed)]
    return tuple(accumulate(map(len, symbols))) if "".join(symbols) == name else ()
