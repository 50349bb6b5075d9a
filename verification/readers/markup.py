"""LaTeX, Markdown and HTML markup, turned into the text that it prints."""

import html
import logging
import re
from collections.abc import Iterator
from functools import cache, lru_cache
from typing import Any

from verification.readers.numbers import is_number
from verification.readers.text import plain

#: A braced argument, with two levels of braces within it.
_GROUP = r"\s*\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\}"
_OPTION = r"(?:\s*\[[^\]]*\])?"
#: Commands that print nothing in a cell, with their arguments.
_LAYOUT = re.compile(
    rf"\\begin\s*\{{(?:tabular[x*]|tabulary)\}}{_OPTION}{_GROUP}{_GROUP}"
    rf"|\\begin\s*\{{(?:tabular|array|longtable|deluxetable\*?|tblr)\}}{_OPTION}(?:{_GROUP})?"
    rf"|\\(?:begin|end){_GROUP}{_OPTION}"
    rf"|\\(?:rule|setlength|renewcommand|multirow\*?){_OPTION}{_GROUP}{_OPTION}(?:{_GROUP}|\*)"
    rf"|\\(?:[hv]?phantom|[hv]space\*?|noalign|label|cline|hhline|(?:cell|row|text)?color|tablewidth){_OPTION}{_GROUP}"
    rf"|\\cmidrule{_OPTION}(?:\([a-z]*\))?{_GROUP}"
    rf"|\\(?:(?:top|mid|bottom|col|bot)rule|addlinespace)(?![a-zA-Z]){_OPTION}"
    r"|(?<![0-9])(?<![0-9]\{)\\(?:small|footnotesize|scriptsize|tiny)(?![a-zA-Z])"  # after a digit it may set a mark
    r"|\\(?:[hH]line|tableline|[bm]r|ns|ms|centering|end(?:first)?head"
    r"|end(?:last)?foot|(?:start|end)data|rm|bf|it|em|sf|tt|bfseries|boldmath|displaystyle|left|right|strut|hfill?|ph[nds])"
    r"(?![a-zA-Z])|\\!"
)
_ROW_END = re.compile(r"(?:\\\\\*?|\\tabularnewline|\\cr(?![a-z]))(?:\[[-0-9. ]+[a-z]{2}\])?")
_SPANNING = re.compile(rf"\s*\\multicolumn\s*\{{?([0-9]{{1,2}})\}}?{_GROUP}(.*)", re.DOTALL)
_FOOTNOTE = re.compile(rf"\\(?:footnotemark{_OPTION}|(?:footnote|tnote|tablenotemark|tablefootmark){_OPTION}{_GROUP})")
#: Commands of siunitx and other packages that pylatexenc lacks, and those that it would drop.
_WORDS = {
    "angstrom": "Å",
    "electronvolt": "eV",
    "hartree": "hartree",
    "bohr": "bohr",
    "per": "/",
    "centi": "c",
    "milli": "m",
    "kilo": "k",
    "nano": "n",
    "pico": "p",
    "metre": "m",
    "meter": "m",
    "joule": "J",
    "mole": "mol",
    "kelvin": "K",
    "textminus": "-",
    "nodata": "...",
    "dagger": "†",
    "ddagger": "‡",
    "ast": "*",
    "textsuperscript": "^",
    "textsubscript": "_",
}
#: Commands that print their argument as it is, in some font or box.
_WRAPPERS = {"mbox", "hbox", "fbox", "boxed", "llap", "rlap", "ensuremath", "text", "emph", "underline", "makecell"}
_WRAPPERS |= {"bm", "boldsymbol", "num", "tablenum", "SI", "si", "qty", "textnormal", "colhead", "thead"}
_WRAPPERS |= {kind + font for kind in ("text", "math") for font in ("rm", "bf", "it", "sf", "tt", "sl", "up")}
_COMMAND = re.compile(r"\\([a-zA-Z]+)\s*")
#: An author's own macro round a whole value, as in \best{0.27}, sets it in a style.
_STYLED_DECIMAL = re.compile(r"\\(?!neg|minus)[a-zA-Z]+\{-?[0-9]*\.[0-9]+\}")
_HAS_MARKUP = re.compile(r"[\\${}~`<*]|&\w+;|^_.+_$")
#: A longer cell is prose, which nothing is read from.
_LONGEST = 500


def without_markup(cell: str) -> str:
    """The text of a cell. Subscripts and superscripts keep their `_` and `^`."""
    return _printed(cell) if len(cell) <= _LONGEST and _HAS_MARKUP.search(cell) else cell


@lru_cache(1 << 12)
def _printed(cell: str) -> str:
    text = re.sub(r"(?<![\w*])(\*{1,3}|_{1,2}|`)(?=[^\s*_])([^*`]+?)\1(?![0-9a-zA-Z*])", r"\2", cell)
    text = re.sub(r"</?(?:b|i|em|strong)>|</su[bp]>", "", text.replace("<sub>", "_").replace("<sup>", "^"))
    text = html.unescape(re.sub(r"<br ?/?>", " ", text))
    if re.search(r"[\\${}]|.~", text):
        text = _from_latex(text)
    return " ".join(plain(text).split())


def _from_latex(text: str) -> str:
    text = _FOOTNOTE.sub("†", _LAYOUT.sub("", text))
    text = re.sub(rf"\\(?:online)?cite[a-z]*{_OPTION}\s*\{{([^{{}}]*)\}}", r"[\1]", text)
    text = _COMMAND.sub(lambda found: "" if found[1] in _WRAPPERS else _WORDS.get(found[1], found[0]), text)
    text = re.sub(r"\\[,;: ]|~", " ", re.sub(r"(?<!\\)\$|\\[()]|\^\{\}", "", text))
    if "\\" not in text:
        return text.replace("{", "").replace("}", "").replace("--", "-")
    converter, source = _converter(), re.sub(r"(?<!\\)([%&#])", r"\\\1", text)
    try:
        printed = plain(converter.latex_to_text(source)).strip()
        silent = [name for name in _COMMAND.findall(text) if not converter.latex_to_text(f"\\{name}{{}}{{}}").strip()]
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):  # a command that lacks its arguments
        return text
    # pylatexenc drops a command that it does not know, though it may stand for a sign, a mark or a unit.
    is_argument = all(f"\\{name}{{" in text for name in silent)
    only_styles = _STYLED_DECIMAL.fullmatch(text) is not None
    return (
        text if silent and not only_styles and (is_number(printed) or not printed or not is_argument) else str(printed)
    )


@cache
def _converter() -> Any:
    from pylatexenc.latex2text import LatexNodes2Text

    # It would print complaints about a cell that the table's own message names better.
    logging.getLogger("pylatexenc").addHandler(logging.NullHandler())
    return LatexNodes2Text(strict_latex_spaces="based-on-source")


def latex_rows(lines: list[str]) -> Iterator[tuple[list[int], str]]:
    """The source of each row of a LaTeX table, and the lines that it stands on. Comments are left out."""
    numbers: list[int] = []
    pending = ""
    for line_number, line in enumerate(lines, 1):
        pieces = _ROW_END.split(_LAYOUT.sub("", re.sub(r"(?<!\\)%.*", "", line)))
        for k, piece in enumerate(pieces, 1):
            ended = k < len(pieces)
            if pending and piece.strip() and not _continues(pending, piece.strip(), ended):
                yield numbers, pending
                numbers, pending = [], ""
            if piece.strip():
                numbers, pending = [*numbers, line_number], f"{pending} {piece}".strip()
            if ended and pending:
                yield numbers, pending
                numbers, pending = [], ""
    if pending:
        yield numbers, pending


def _continues(row: str, piece: str, ended: bool) -> bool:
    """Does a new line carry on a row that has no end yet? A title has none either, and must stay apart."""
    if "&" not in row:
        return piece.startswith("&") and len(row.split()) == 1 and not row.startswith("\\caption")
    return row.endswith("&") or piece.startswith("&") or (ended and "&" not in piece)


def latex_cells(row: str) -> list[str]:
    r"""The cells of a row. The text of a `\multicolumn` stands in the first of its columns."""
    cells = []
    for cell in re.split(r"(?<!\\)&", row):
        spanning = _SPANNING.fullmatch(cell)
        cells += [spanning[2], *[""] * (int(spanning[1]) - 1)] if spanning else [cell]
    cells = [without_markup(cell.strip().removeprefix("\\caption").strip()) for cell in cells]
    return [cell[1:] if cell.startswith("--") and is_number(cell[1:]) else cell for cell in cells]  # a dash as a minus
