"""What each run of letters in a formula stands for: a quantity, a function, or a product of them."""

import difflib
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from analytic.arithmetic import FUNCTIONS
from analytic.errors import ModelError
from analytic.formulas.special import POLYNOMIALS, SPELLINGS
from analytic.formulas.tokens import Token, bracketed, pointer, refusal

#: Functions that are one over another.
RECIPROCALS = {"coth": "tanh", "sech": "cosh", "csch": "sinh", "cosech": "sinh"}
#: Those of printed partition functions.
ERROR_FUNCTIONS = ("erf", "erfc", "erfi")
CALLS = (*FUNCTIONS, *RECIPROCALS, *ERROR_FUNCTIONS, "ln", "tan", "abs", "frac", "root")
#: The names that need no value.
CONSTANTS = ("pi", "mu", "hbar")
#: The letters of a hypergeometric function whose kind shows only in the number of its arguments.
_HYPERGEOMETRIC, _BY_ARGUMENTS = ("F", "M", "Phi"), {3: "hyp1f1", 4: "hyp2f1"}
#: The end of a deformed hyperbolic function's name.
DEFORMED = "_q"
#: Longer runs of letters are not searched for the names that they might join.
_LONGEST_RUN = 40
_HINTS = {"M": " (the reduced mass is mu)", "e": " (Euler's number is exp(1))"}
_HINTS |= {"N": " (the dimension is D)", "m": " (the reduced mass is mu; m is ℓ only in two dimensions)"}


@dataclass(frozen=True)
class Vocabulary:
    """The names that a formula may use."""

    known: Collection[str]
    variables: Collection[str]
    #: The arguments of each part that was defined as `z(r) = …`.
    arguments: Mapping[str, tuple[str, ...]]
    #: The caller's own functions of one argument.
    functions: Collection[str] = ()

    def resolved(self, formula: str, pieces: Sequence[Token]) -> list[Token]:
        """The pieces, in which each run of letters has become known names, "call"s, and "e^" for an exponential."""
        found: list[Token] = []
        k = 0
        while k < len(pieces):
            piece, k = pieces[k], k + 1
            if piece.kind != "name":
                found.append(piece)
                continue
            if piece.scripts:
                found += self._polynomial(formula, piece)
                continue
            if special := self._special(piece, pieces[k:]):
                before = replace(piece, text=piece.text.removesuffix(special[0]))
                found += self._factors(formula, before, ()) if before.text else ()
                found.append(replace(piece, kind="function", text=special[1], spaced=piece.spaced and not before.text))
                continue
            found += self._factors(formula, piece, pieces[k : k + 5])
            if found[-1].kind == "e^":
                k += 1
            elif found[-1].kind == "name" and pieces[k].kind == "(" and not pieces[k].spaced:
                k += self._argument_list(formula, found[-1], pieces[k:])
        return found

    def _polynomial(self, formula: str, piece: Token) -> list[Token]:
        """L_n^a as a function and a bracket with its indices; or as a power, if there is a quantity L_n."""
        end, place = Token("end", "", piece.place), piece.place
        degree, upper = piece.scripts
        if piece.text in self.known:
            power = [Token("^", "^", place), *bracketed(self.resolved(formula, [*upper, end])[:-1], place)]
            return [replace(piece, scripts=()), *(power if upper else ())]
        zero, comma = Token("number", "0", place), Token(",", ",", place)
        upper = upper or {"L": (zero,), "P": (zero, comma, zero)}.get(piece.text[0], ())
        indices = self.resolved(formula, [*degree, *([comma, *upper] if upper else ()), end])[:-1]
        return [replace(piece, kind="function", text=POLYNOMIALS[piece.text[0]]), *bracketed(indices, place)]

    def _special(self, word: Token, after: Sequence[Token]) -> tuple[str, str] | None:
        """The special function that a word ends in, as it is spelled and by its own name. A quantity goes first."""
        if after[0].kind not in ("(", "^") or word.text in self.arguments:
            return None
        spellings = {name: own for name, own in SPELLINGS.items() if name not in self.known}
        spellings |= {name: name for name in self.functions}
        if (count := _count_arguments(after)) in _BY_ARGUMENTS:
            spellings |= dict.fromkeys(_HYPERGEOMETRIC, _BY_ARGUMENTS[count])
        elif word.text in self.known or (after[0].kind == "^" and not word.text.endswith("Gamma")):
            return None
        ends = (word.text[start:] for start in (0, *word.joints))
        return next(((end, spellings[end]) for end in ends if end in spellings), None)

    def _factors(self, formula: str, word: Token, after: Sequence[Token]) -> Iterator[Token]:
        """e to the power of a plain number is left to be the charge, as in −Ze²/r. Any other power of e is exp."""
        names, kinds = self.separated(word.text, word.joints), " ".join(each.kind for each in after)
        if word.text.endswith(DEFORMED):
            if "q" not in self.known:
                raise unknown(formula, "q", word.place, ())
            names = [word.text]
        if names is None and (word.text == "Pi" or (word.text == "E" and kinds.startswith("^"))):  # Mathematica's
            names = ["pi" if word.text == "Pi" else "e^"]
        if kinds.startswith("^") and not kinds.startswith(("^ number", "^ ( number )", "^ ( - number )")):
            ends_in_e = word.text == "e" or (word.text[-1] == "e" and len(word.text) - 1 in word.joints)
            before = self.separated(word.text[:-1], word.joints) if ends_in_e else None
            if before is not None and (names is None or names[-1] == "e"):
                names = [*before, "e^"]
            elif before is not None and kinds.startswith(("^ -", "^ ( -")):
                problem = f"this may be {word.text[:-1]} times an exponential, or a power of {word.text}"
                raise refusal(formula, word.place, f"{problem}; write exp(…), or ({word.text})^")
        if names is None:
            raise unknown(formula, word.text, word.place, self.known)
        for k, name in enumerate(names):
            kind = name if name == "e^" else "name" if name in self.known else "call"
            yield replace(word, kind=kind, text=name.lower() if kind == "call" else name, spaced=word.spaced and not k)

    def separated(self, word: str, joints: Collection[int]) -> list[str] | None:
        """The fewest known names that make up a word, as `alpha` and `r` do `alphar`; None unless there is one way."""
        known = {*self.known, *CALLS}
        if word in known or (word.istitle() and word.lower() in CALLS):
            return [word]
        if len(word) > _LONGEST_RUN:
            return None
        readings: list[list[list[str]]] = [[[]]]
        for end in range(1, len(word) + 1):
            names = [name for name in known if word.endswith(name, 0, end)] if end in joints else []
            found = [[*start, name] for name in names if name for start in readings[end - len(name)]]
            fewest = min(map(len, found), default=0)
            readings.append([each for each in found if len(each) == fewest][:2])
        return readings[-1][0] if len(readings[-1]) == 1 else None

    def _argument_list(self, formula: str, name: Token, after: Sequence[Token]) -> int:
        """How many of the pieces after a name only repeat its arguments. They are none of a product, such as l(l+1)."""
        if arguments := self.arguments.get(name.text):
            expected = ["(", *",".join(arguments).replace(",", " , ").split(), ")"]
            if [each.text for each in after[: len(expected)]] == expected:
                return len(expected)
            problem = f"{name.text} can be taken only at ({', '.join(arguments)}); write * if this is a product"
            raise refusal(formula, name.place, problem)
        if after[1].text in self.variables and after[2].kind == ")":
            problem = f"this may be a function or a product; write {name.text} alone, or {name.text}*{after[1].text}"
            raise refusal(formula, name.place, problem)
        return 0


def _count_arguments(pieces: Sequence[Token]) -> int:
    """How many arguments the bracket has that the pieces start with."""
    depth, count = 0, 1
    for piece in pieces:
        depth += (piece.kind == "(") - (piece.kind == ")")
        if not depth:
            break
        count += depth == 1 and piece.kind in (",", ";")
    return count


class UnknownName(ModelError):
    """A formula has a name with no value."""

    @property
    def name(self) -> str:
        """In its canonical spelling."""
        return str(self.values["name"])


def unknown(formula: str, name: str, place: int, known: Collection[str]) -> UnknownName:
    """The refusal of a name that has no value."""
    shown = name[:_LONGEST_RUN]
    close = [each for each in known if each != shown and each.lower() == shown.lower()]
    close = close or difflib.get_close_matches(shown, sorted({*known, *CALLS} - {shown}), 1, 0.7)
    return UnknownName(
        "{where}: the name '{shown}' is unknown{hint}",
        "give its value with {parameters:{shown}=…}",
        *(["write * in a product"] if len(name) > 1 else []),
        where=pointer(formula, place),
        name=name,
        shown=shown,
        hint=_HINTS.get(name) or (f" (did you mean {close[0]}?)" if close else ""),
    )
