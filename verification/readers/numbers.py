"""A number as a table prints it: 4 161,2 or 0.790 07(2) or 2.69×10⁻¹ᵃ."""

import re
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from verification.readers.text import number

_MISSING = {"", ".", "-", "--", "---", "—", "——", "―", "...", "…", "⋯", "···", "na", "n/a", "n.a.", "#n/a", "nan"}
_MISSING |= {"none", "null"}
_FAILED = re.compile(r"[+-]?(nan\w?|inf(inity)?|∞|1\.#[a-z]+\d*)|\*{2,}|#[a-z/0]+[!?]|#{3,}|fail(ed)?|error", re.I)
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻", "0123456789+-")
#: Thousands set off by a space or an apostrophe, or by whichever of , and . is not the decimal mark.
_DIGITS = {
    mark: re.compile(
        rf"(?:[1-9][0-9]{{0,2}}([ '’{other}])[0-9]{{3}}(?:\1[0-9]{{3}})*|[0-9]*)"
        rf"(?:[{mark}](?:(?:[0-9]{{3}} )+[0-9]{{1,4}}|(?:[0-9]{{5}} )+[0-9]{{1,5}}|[0-9]*))?"
    )
    for mark, other in (".,", ",.")
}
_PRINTED = re.compile(
    r"(?P<sign>[+-]?) ?(?P<digits>[0-9.,](?:[0-9.,'’ ]*[0-9.,])?)"
    r"(?: ?\((?P<last_digits>[0-9]{1,4})\)| ?(?:±|\+/?-) ?(?P<spread>[0-9]+(?:[.,][0-9]+)?))?"
    r"(?: ?[eEdDqQ](?P<exponent>[+-]?[0-9]{1,3})"
    r"| ?[×xX*·⋅] ?10(?:(?:\^|\*\*) ?[({]?|(?=[+-]))(?P<power>[+-]?[0-9]{1,3})[)}]?"
    r"| ?[(\[](?P<bracketed>[+-][0-9]{1,2})[)\]])?"
    r"(?P<footnote> ?(?:[*†‡§¶ª\u02b0-\u02b8\u02e1-\u02e3\u1d43-\u1dbf\u2071\u207f,]{1,4}"
    r"|\^[({]?[\w*∗†‡,]{1,5}[)}]{0,2}"
    r"|\[[0-9a-z,-]{1,9}\]|\([a-h]\)|[a-h]\)?))?"
)
#: Older tables write 1.23×10⁻⁴ as 1.23(-4) or 1.23[-4].
POWER_IN_BRACKETS = re.compile(r"[0-9] ?[(\[][+-][0-9]{1,2}[)\]]")
#: No number that is meant has more characters.
_LONGEST = 120


class PrintedNumber(NamedTuple):
    """A number with its printed digits, and what stood beside it."""

    value: Decimal
    uncertainty: Decimal | None = None
    footnote: str = ""

    def scaled(self, power: int) -> "PrintedNumber":
        """Times a power of ten, with the same digits."""
        return PrintedNumber(
            self.value.scaleb(power), self.uncertainty and self.uncertainty.scaleb(power), self.footnote
        )


def is_missing(text: str) -> bool:
    """Is this one of the ways to leave a cell empty?"""
    return text.casefold() in _MISSING


def is_failed(text: str) -> bool:
    """Is this what a program writes where a calculation failed or a number overflowed its field?"""
    return _FAILED.fullmatch(text) is not None or is_formula(text)


def is_formula(text: str) -> bool:
    """Is this a spreadsheet's formula that stands in place of its value?"""
    return text.startswith("=") and not is_number(text[1:]) and len(text) > 2 and text[1] not in "= "


def is_whole(text: str) -> bool:
    """Is this a whole number, even if it is printed as 2.0?"""
    found = printed(text) or printed(text, ",")
    return found is not None and found.value == found.value.to_integral() and not found.footnote


def is_decimal(text: str) -> bool:
    """Is this a number that is printed with decimals or with a power of ten?"""
    return is_number(text) and not text.lstrip("+-").rstrip(".,").isdecimal()


@lru_cache(1 << 16)
def is_number(text: str) -> bool:
    """In any notation."""
    return printed(text) is not None or printed(text, ",") is not None


def printed(text: str, mark: str = ".", bracketed_powers: bool = False) -> PrintedNumber | None:
    """The number that all of `text` spells, or None.

    Args:
        text: One cell.
        mark: The decimal mark.
        bracketed_powers: 1.23(4) is 1.23×10⁴, as in a column that also has 1.23(-4). Else it is 1.23 ± 0.04.
    """
    if len(text) > _LONGEST:
        return None
    if (mark == "." or "." not in text) and (value := number(text)) is not None:
        return PrintedNumber(value)
    text = re.sub("[⁺⁻⁰¹²³⁴-⁹]+", lambda found: "^" + found[0].translate(_SUPERSCRIPTS), text)
    text = re.sub(r"^([+-]?)10\^", r"\g<1>1×10^", text)
    text = re.sub(r"^\(([^()]*(?:±|\+/?-)[^()]*)\)(?= ?[×xeE])", r"\1", text)
    if bracketed_powers:
        text = re.sub(r"([(\[])(?=[0-9]{1,2}[)\]])", r"\1+", text)
    parts = _PRINTED.fullmatch(text)
    if parts is None or not _DIGITS[mark].fullmatch(parts["digits"]):
        return None
    digits, footnote = re.sub(f"[^0-9{mark}]", "", parts["digits"]).replace(mark, "."), parts["footnote"] or ""
    power = int(parts["exponent"] or parts["power"] or parts["bracketed"] or 0)
    value = number(f"{parts['sign']}{digits}e{power}")
    # 2^3 is a power, and "2d" or "4f" a state's label.
    if value is None or footnote.startswith(",") or ("." not in digits and re.fullmatch(r"\^?\w", footnote, re.A)):
        return None
    if parts["last_digits"]:
        return PrintedNumber(value, Decimal(parts["last_digits"]).scaleb(int(value.as_tuple().exponent)), footnote)
    spread = Decimal(parts["spread"].replace(",", ".")).scaleb(power) if parts["spread"] else None
    return PrintedNumber(value, spread, footnote)
