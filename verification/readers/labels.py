"""The words by which a paper's table says which level, parameter and molecule a number belongs to."""

import re
import unicodedata
from collections.abc import Callable, Collection
from dataclasses import dataclass
from typing import NamedTuple

from analytic.toolkit import canonical
from verification.readers.numbers import printed
from verification.readers.units import fold

#: The names of each quantum number, the surest first. N is a rotational number only beside a vibrational one.
N_NAMES = ("nr", "v", "ν", "υ", "vib", "n", "nu")
ELL_NAMES = ("l", "ł", "ell", "rot", "N", "j")
TEMPERATURE_KEYS = ("T", "kT", "1/kT")
_ORBITALS = "spdfghik"
_STATE = re.compile(rf"([0-9]{{1,2}}) ?([{_ORBITALS}])", re.IGNORECASE)
_PAIR = re.compile(r"[(|]? ?([0-9]{1,6}) ?[,;_ ] ?([0-9]{1,6}) ?[)⟩>]?")
_VALUE = r"[-+]?(?:[0-9]+/[1-9][0-9]*|[0-9]*\.?[0-9]+(?:[eE][-+]?[0-9]{1,2}| ?× ?10\^?-?[0-9]{1,2})?)"
_ASSIGNMENT = re.compile(rf"(?<![\w/])((?:1/)?[^\W\d]\w*)['′″]* ?(=| ) ?({_VALUE})(?![\w.]|,[0-9])")
#: The words that may stand before a parameter's name, as in "Screening parameter δ".
_DESCRIPTION = re.compile(
    r"^(?:(?:screening|parameters?|constant|range|strength|coupling|potential|charge|debye|length)(?:,? |$))+", re.I
)
#: What parts a state or a molecule from the symbol that it stands under, as in E_2p, E1s or E_H2.
_UNDER_A_SYMBOL = re.compile(rf"(?<=\S)_(?=[0-9][{_ORBITALS}]\b)|(?<=[Eε])(?=[0-9][{_ORBITALS}]\b)|(?<=E)_(?=[A-Z])")
_SUBSCRIPTS = re.compile(r"(?<=[EGT])[_(]\(?([0-9]+|[nv]), ?([0-9]+|[lℓJ])\)?|(?<=E)_([nv])([0-9])\b")


class OrbitalLabel(NamedTuple):
    """A label such as 3d, whose number may count in several ways."""

    number: int
    ell: int


class Setting(NamedTuple):
    """The value of a parameter as a table gives it."""

    value: float
    unit: str = ""


#: By "n", "l", "state", "molecule", "dimension", one of `TEMPERATURE_KEYS` or a parameter's name.
Coordinates = dict[str, int | str | OrbitalLabel | Setting]


def bare(heading: str) -> str:
    """A heading's letters and digits, in lower case."""
    return re.sub(r"[\W_]", "", fold(heading))


def state_in(cell: str) -> OrbitalLabel | None:
    """From a label such as 2p."""
    found = _STATE.fullmatch(cell)
    return found and OrbitalLabel(int(found[1]), _ORBITALS.index(found[2].lower()))


def pair_in(cell: str) -> tuple[int, int] | None:
    """From a label such as (0, 1)."""
    found = _PAIR.fullmatch(cell)
    return found and (int(found[1]), int(found[2]))


def shifted_label(heading: str) -> tuple[str, float] | None:
    """The quantum number, "n" or "l", in a heading such as J+1 or v+1/2, and what its cells have added to it."""
    found = re.fullmatch(r"(\w+) ?([-+]) ?([0-9]{1,2}|1/2|½)", heading)
    if found is None or bare(found[1]) not in (*N_NAMES, *ELL_NAMES):
        return None
    size = int(found[3]) if found[3].isdecimal() else 0.5
    return "l" if found[1] == "N" or bare(found[1]) in ELL_NAMES else "n", size if found[2] == "+" else -size


def pair_order(heading: str) -> tuple[str, str] | None:
    """Which quantum number comes first, for a heading that names both, such as "(n, l)" or "J/v"."""
    text = re.sub("states?|levels?", "", bare(heading))
    if text in {n + ell for n in N_NAMES for ell in ELL_NAMES}:
        return "n", "l"
    return ("l", "n") if text in {ell + n for n in N_NAMES for ell in ELL_NAMES} else None


def _formula(name: str) -> str:
    return re.sub(r"[\s_^]", "", unicodedata.normalize("NFKC", name)).replace("−", "-")


@dataclass(frozen=True)
class KnownNames:
    """What a table may name besides quantum numbers."""

    parameters: Collection[str] = ()
    molecules: Collection[str] = ()
    #: Finds the isotopologues in a text, and gives each one's name by the way it is written there.
    isotopologues: Callable[[str], dict[str, str]] = lambda _: {}
    #: True where ℓ is the m of two dimensions, which may be negative.
    is_signed: bool = False

    def molecule(self, text: str) -> str | None:
        """The molecule that `text` is, however its subscripts are written."""
        listed = (name for name in self.molecules if _formula(name) == _formula(text))
        return self.isotopologues(text).get(unicodedata.normalize("NFKC", text)) or next(listed, None)

    def parameter(self, heading: str) -> tuple[str, str] | None:
        """The parameter that a heading names, as "b" or "1/b", and the text of its unit."""
        text = _DESCRIPTION.sub("", heading.strip())
        if text != heading.strip():
            text = re.sub(r"^\((\w+)\)$", r"\1", text) or ("delta" if "screening" in heading.casefold() else "")
        parts = re.fullmatch(r"(1 ?/ ?)?([^\s(\[/]+) ?(?:[(\[](.*)[)\]]|/(.+))?", text)
        if parts is None:
            return None
        name = canonical(parts[2])
        name = next((each for each in (name, name.replace("_", "")) if each in self.parameters), "")
        if not name and parts[2] in ("D", "dim", "dimension", "Dimension") and not any(parts.group(1, 3, 4)):
            name = "dimension"
        return (f"1/{name}" if parts[1] else name, parts[3] or parts[4] or "") if name else None

    def coordinates(self, text: str) -> tuple[Coordinates, str]:
        """What a heading or a caption says of the values under it, as in "LiH, l = 2", and the rest of its text."""
        found: Coordinates = {}

        def take_assignment(match: re.Match[str]) -> str:
            name, value = match[1], _amount(match[3])
            if value is None:
                return match[0]
            if parameter := self.parameter(name):
                found[parameter[0]] = Setting(value)
            elif name in ("T", "β") and match[2] == "=":
                found["T" if name == "T" else "1/kT"] = Setting(value)
            elif (
                bare(name) in (*N_NAMES, *ELL_NAMES)
                and value.is_integer()
                and name != "NU"
                and (value >= 0 or (self.is_signed and bare(name) in ELL_NAMES))
            ):
                found["n" if bare(name) in N_NAMES else "l"] = int(value)
            else:
                return match[0]
            return ""

        def take_subscripts(match: re.Match[str]) -> str:
            pair = (match[1] or match[3], match[2] or match[4])
            found.update({key: int(each) for key, each in zip("nl", pair, strict=True) if each.isdecimal()})
            return ""

        def take_word(match: re.Match[str]) -> str:
            if name := self.molecule(match[0].rstrip(".")):
                found["molecule"] = name
            elif match[0].islower() and (state := state_in(match[0])):
                found["state"] = state
            else:
                return match[0]
            return ""

        if (pair := pair_in(text)) and text.startswith("("):
            return {"n": pair[0], "l": pair[1]}, ""
        rest, named = text[:500], self.isotopologues(text[:500])
        for written in named:  # they are taken out even where there are several, which say nothing
            rest = unicodedata.normalize("NFKC", rest).replace(written, "")
        if len({*named.values()}) == 1:
            found["molecule"] = next(iter(named.values()))
        rest = _SUBSCRIPTS.sub(take_subscripts, _ASSIGNMENT.sub(take_assignment, rest))
        rest = re.sub(r"[^\s(),;:/\[\]]+", take_word, _UNDER_A_SYMBOL.sub(" ", rest))
        return found, " ".join(re.sub(r"\([\s,;]*\)", "", rest).split()).strip(",;: ") if found else text


def unknown_assignment(text: str) -> str | None:
    """Something like "q = 2" that is left in a heading or a caption once all that is known has been taken."""
    return next((match[0] for match in _ASSIGNMENT.finditer(text) if match[2] == "="), None)


def _amount(text: str) -> float | None:
    above, _, below = text.partition("/")
    found = printed(above)
    return None if found is None or len(below) > 9 else float(found.value) / int(below or 1)
