"""A paper's LaTeX source, whose labels stand for its equations and its tables."""

import difflib
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from verification.errors import InputError, listed
from verification.readers.inputs import TableInMemory
from verification.readers.markup import without_markup
from verification.readers.text import read_lines, shown
from verification.types import FilePath

_GROUP = r"\{(?:[^{}]|\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\})*\}"
_MACRO = re.compile(
    rf"\\(?:(?:re)?newcommand|providecommand|def)\*?\s*\{{?\s*\\(?P<name>[a-zA-Z]+)\s*\}}?"
    rf"(?:\s*\[(?P<count>[1-9])\]|(?P<marks>(?:#[1-9])+))?\s*(?P<body>{_GROUP})"
    rf"|\\DeclareMathOperator\*?\s*\{{?\\(?P<operator>[a-zA-Z]+)\}}?\s*(?P<word>{_GROUP})"
)
_EQUATION = re.compile(
    r"\\begin\{((?:equation|align|alignat|flalign|eqnarray|gather|multline)\*?)\}(.*?)\\end\{\1\}", re.S
)
_TABLE = re.compile(r"\\begin\{((?:(?:sideways|long|deluxe)?table)\*?)\}.*?\\end\{\1\}", re.S)
_LABEL = re.compile(r"\\label\{([^{}]*)\}")
_INPUT = re.compile(r"\\(?:input|include)\{([^{}]+)\}")
#: Macros within macros are expanded this deep, and the text may grow to this many characters.
_DEPTH, _LONGEST = 6, 10_000_000


@dataclass(frozen=True)
class LatexSource:
    """One file, and those that it includes."""

    path: FilePath

    def is_label(self, text: str) -> bool:
        """True if the paper has this label anywhere."""
        return any(text.strip() in _LABEL.findall(each) for each in self._texts.values())

    def equation(self, label: str) -> str:
        """The equation with this label: its whole display, or in one with several labels its own lines."""
        for found in (each for text in self._texts.values() for each in _EQUATION.finditer(text)):
            for rows in _numbered(found[2]):
                if label.strip() in _LABEL.findall(rows):
                    return f"\\begin{{{found[1]}}}{rows}\\end{{{found[1]}}}"
        raise self.lacks(label, "equation")

    def table(self, label: str) -> tuple[TableInMemory, str]:
        """The table with this label, on the lines that it has in its file; and its caption."""
        for name, text in self._texts.items():
            for found in _TABLE.finditer(text):
                if label.strip() in _LABEL.findall(found[0]):
                    caption = re.search(rf"\\(?:table)?caption(?:\[[^\]]*\])?\s*({_GROUP})", found[0])
                    sentence = re.split(r"\.\s", caption[1][1:-1])[0] if caption else ""
                    body = found[0].replace(caption[0], "\n" * caption[0].count("\n")) if caption else found[0]
                    content = "\n" * text.count("\n", 0, found.start()) + body
                    return TableInMemory(f"{label} of {name}", content.encode()), without_markup(
                        " ".join(sentence.split())
                    )
        raise self.lacks(label, "table")

    def lacks(self, label: str, kind: str) -> InputError:
        """The refusal of a label that no equation or table has."""
        pattern = _EQUATION if kind == "equation" else _TABLE
        found = [
            each for text in self._texts.values() for part in pattern.finditer(text) for each in _LABEL.findall(part[0])
        ]
        close = difflib.get_close_matches(label, found, 6, 0) or ["none"]
        return InputError(f"{self.path} has no {kind} with the label {shown(label)}; the nearest are {listed(close)}")

    @cached_property
    def _texts(self) -> dict[str, str]:
        """By the name of each file: its text without comments, and with the authors' own macros expanded."""
        texts, waiting = {}, [Path(self.path)]
        for path in waiting:
            texts[path.name] = text = "\n".join(re.sub(r"(?<!\\)%.*", "", line) for line in read_lines(path))
            named = (waiting[0].parent / f"{name.removesuffix('.tex')}.tex" for name in _INPUT.findall(text))
            waiting += [each for each in dict.fromkeys(named) if each not in waiting and each.is_file()]
        macros = {}
        for found in _MACRO.finditer("\n".join(texts.values())):
            body = f"\\operatorname{found['word']}" if found["operator"] else " ".join(found["body"][1:-1].split())
            macros[found["name"] or found["operator"]] = int(found["count"] or len(found["marks"] or "") // 2), body
        return {name: self._expanded(text, macros) for name, text in texts.items()}

    def _expanded(self, text: str, macros: dict[str, tuple[int, str]]) -> str:
        """It keeps its lines."""
        text = _MACRO.sub(lambda found: "\n" * found[0].count("\n"), text)
        for _ in range(_DEPTH):
            for name, (count, body) in macros.items():
                use = re.compile(rf"(?<!\\)(?:\\\\)*\\{name}(?![a-zA-Z])" + rf"\s*({_GROUP}|\\[a-zA-Z]+|\S)" * count)
                if len(text) + text.count(f"\\{name}") * len(body) > _LONGEST:
                    raise InputError(f"{self.path}: the macro \\{name} grows without end; check its definition")
                text = use.sub(lambda found, body=body, name=name: _filled(found, name, body), text)  # type: ignore[misc]
        return text


def _filled(use: re.Match[str], name: str, body: str) -> str:
    arguments = [each[1:-1] if each[0] == "{" else each for each in use.groups()]
    text = re.sub(r"#([1-9])", lambda mark: " ".join("".join(arguments[int(mark[1]) - 1 :][:1]).split()), body)
    gap = " " if re.search(r"\\[a-zA-Z]+$", text) else ""
    return use[0][: use[0].index(f"\\{name}")] + text + gap + "\n" * use[0].count("\n")


def _numbered(display: str) -> Iterator[str]:
    """The lines of each numbered equation in a display. A line with no left side goes with the one before it."""
    equations = [""]
    rows = display.split("\\\\")
    for k, row in enumerate(rows):
        has_left_side = bool(re.match(r"[\s&]*[^\s&=][^=]*(?:=|\\approx|\\simeq)", _LABEL.sub("", row)))
        if has_left_side and _LABEL.search(equations[-1]) and any(map(_LABEL.search, rows[k:])):
            equations.append("")
        equations[-1] += f"\\\\{row}" if equations[-1] else row
    yield from equations
