"""A TOML file, whose keys are the keywords of `molecule`, and for `verify` the rest of what a paper prints."""

import re
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal
from pathlib import Path
from typing import Any

from analytic.toolkit import rounded, statements
from verification.errors import InputError
from verification.molecules.model import FORMULAS
from verification.molecules.parameters import finite
from verification.molecules.specification import Specification
from verification.options import Group, Keyword, declared
from verification.readers.latex_source import LatexSource
from verification.readers.text import read_lines, shown

_KEYS = [each for each in declared(Specification).values() if each.option.group is not Group.PYTHON]
#: The keywords of `verify` that hold a formula, and all of its keywords that a file may give.
FURTHER_FORMULAS = ("psi", "Z", "U", "C", "S", "F")
FURTHER_KEYS = (*FURTHER_FORMULAS, "series_in", "overlaps", "sum", "sum_limit")
_PAPER_KEYS = ("source", "tables", "constants", *FURTHER_KEYS)
#: What is no formula, and so must be meant as a label: a23 or eq:energy.
_LIKE_A_LABEL = re.compile(r"[a-zA-Z][\w.-]*:[\w:.-]+|[a-zA-Z][a-zA-Z_.]*[0-9]\w*")


@dataclass(frozen=True)
class PaperFile:
    """What a TOML file says, with labels still in place of formulas."""

    path: str = ""
    #: The keywords of `molecule`, and the keys that are about the rest of a paper.
    definition: Mapping[str, Any] = field(default_factory=dict)
    further: Mapping[str, Any] = field(default_factory=dict)
    source: LatexSource | None = None

    def formula(self, key: str, given: Any) -> str:
        """The text of a formula that is given as one, as a label, or as a list of both."""
        parts = given if isinstance(given, list) else [given]
        if not (parts and all(isinstance(each, str) for each in parts)):
            if key in FORMULAS and isinstance(given, int | float):
                return str(given)
            remedy = "give a formula or a label in quotes, or a list of them; a parameter's value goes under [set]"
            raise InputError(f"{self.path}: {key} is {shown(str(given))}; {remedy}")
        return "\n;\n".join(
            self.source.equation(each) if self.source and self._is_label(each) else each for each in parts
        )

    def further_keywords(self, given: Mapping[str, Any]) -> dict[str, Any]:
        """Those of the keys that are keywords of `verify`, checked, and with each label's equation in its place."""
        found = {key: given[key] for key in FURTHER_KEYS if key in given}
        found |= {key: self.formula(key, found[key]) for key in FURTHER_FORMULAS if key in found}
        found |= {key: str(found[key]) for key in ("sum", "series_in") if key in found}
        if self.source and self.source.is_label(str(found.get("sum_limit"))):
            found["sum_limit"] = next(statements(self.source.equation(found["sum_limit"]))).text
        if not isinstance(found.get("overlaps", False), bool):
            raise InputError(f"{self.path}: overlaps is {shown(str(found['overlaps']))}; give true or false")
        return found

    def labels(self, given: Any) -> list[str]:
        """The labels among the parts of a formula."""
        return [each for each in (given if isinstance(given, list) else [given]) if self._is_label(each)]

    def keywords(self, table: Mapping[str, Any]) -> dict[str, Any]:
        """The keywords of `molecule` among a TOML table's keys, checked. Other files are looked for beside this one."""
        known = {_plain(spelling): each for each in _KEYS for spelling in (each.name, *each.flags)}
        given: dict[str, Any] = {}
        for key, value in table.items():
            keyword = known.get(_plain(key))
            if keyword is None or keyword.name in given:
                names = ", ".join([*(each.name for each in _KEYS), *_PAPER_KEYS])
                raise InputError(f"{self.path}: the key {shown(key)} is unknown or repeated; use {names}")
            given[keyword.name] = value if keyword.name in FORMULAS else _checked(keyword, value, self.path)
        return given | {key: self.beside(given[key]) for key in ("curve", "electronic_states") if key in given}

    def beside(self, name: object) -> Path:
        """A file that this one names."""
        return Path(self.path).parent / str(name)

    def _is_label(self, text: object) -> bool:
        if self.source is None or not isinstance(text, str):
            return False
        return self.source.is_label(text) or _LIKE_A_LABEL.fullmatch(text.strip()) is not None


def with_file(specification: Specification) -> Specification:
    """The keywords, laid over those of the TOML file if the name is one. Labels give way to their equations."""
    paper = read_paper(specification.name)
    if not paper.path:
        return Specification(**{**specification.given, "name": str(specification.name or "").strip()})
    whole = Specification(**paper.definition).overlaid(**specification.without("name").given)
    formulas: dict[str, Any] = {key: paper.formula(key, text) for key, text in whole.given.items() if key in FORMULAS}
    return replace(whole, **formulas)


def read_paper(name: object) -> PaperFile:
    """The file with this name, which is empty unless that ends in .toml. It is the molecule's name by default."""
    path = str(name or "").strip()
    if not path.lower().endswith(".toml"):
        return PaperFile()
    lines = read_lines(path)
    try:
        table = tomllib.loads("\n".join(lines), parse_float=lambda text: rounded(float(text), Decimal(text)))
    except (ValueError, RecursionError) as error:  # also a number of thousands of digits
        raise InputError(f'{path} is not valid TOML: {error}; write lines such as re = "1.4 bohr"') from None
    known = {_plain(each): each for each in _PAPER_KEYS}
    further = {known.pop(_plain(key)): table.pop(key) for key in [*table] if _plain(key) in known}
    paper = PaperFile(path)
    source = LatexSource(paper.beside(further.pop("source"))) if "source" in further else None
    for key in further.keys() & {*FURTHER_FORMULAS}:
        paper.formula(key, further[key])  # a number here is a parameter that has strayed
    return PaperFile(path, {"name": Path(path).stem, **paper.keywords(table)}, further, source)


def _plain(key: str) -> str:
    return key.casefold().lstrip("-").replace("-", "_")


def _checked(keyword: Keyword, value: Any, path: str) -> Any:
    kind = keyword.option.kind
    if kind is bool and not isinstance(value, bool):
        raise InputError(f"{path}: {keyword.name} is {shown(str(value))}; give true or false")
    if kind is float:
        return finite(value, f"{path}: {keyword.name}")
    return str(value) if kind is str else value
