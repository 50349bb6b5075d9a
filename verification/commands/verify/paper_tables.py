"""The tables that a paper's TOML file names, each checked as `check` does it."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from analytic import PRESETS
from verification.calls import call
from verification.commands.check.checking import CheckedTable, check_table
from verification.commands.check.finding import Finding, follows_in_words
from verification.errors import REFUSALS, InputError, caution, diagnostic_of
from verification.molecules.catalogue import NAMES
from verification.molecules.definition import read_files
from verification.molecules.model import FORMULAS
from verification.molecules.molecule_file import PaperFile
from verification.molecules.presets import preset_name
from verification.molecules.problem import Problem
from verification.molecules.specification import CLOSED_FORM, CONSTANTS, STATISTICS, Specification
from verification.readers.choice import split_choice
from verification.readers.inputs import read_bytes
from verification.readers.labels import KnownNames
from verification.readers.text import shown
from verification.readers.units import hyphenated
from verification.referee.tables.matching import ZEROS
from verification.types import FilePath

#: The options of `check` that an entry of `tables` may have, beside the keywords of a molecule.
_OPTIONS = ("column", "unit", "zero", "constants", "sum_limit")
#: An entry with one of these has no use for the paper's α, its table of constants or its closed form.
_OTHER_POTENTIAL = {"potential", "V"}


@dataclass(frozen=True, eq=False)
class TableVerdict:
    """One of a paper's tables."""

    #: As the TOML file names it.
    name: str
    #: None where it could not be checked at all; `refusal` then says why.
    checked: CheckedTable | None
    refusal: str = ""

    @property
    def passed(self) -> bool | None:
        """None if none of its columns is judged."""
        return False if self.first_failure else True if self._judged else None

    @property
    def first_failure(self) -> str:
        """The first value that follows no model; or among measured ones, the first that breaks their run."""
        every = self.checked.findings if self.checked else []
        failures = ((each, each.first_failure if each in self._judged else each.first_outlier) for each in every)
        return next((f"{each.printed.heading}: {text}" for each, text in failures if text), "")

    @property
    def unjudged(self) -> list[str]:
        """Whatever has no verdict, and why."""
        if self.checked is None:
            return [self.refusal]
        aside = (self._set_aside(each) for each in self.checked.findings)
        return [*filter(None, aside), *self.checked.unjudged]

    def findings(self) -> list[str]:
        """The verdict, and what is not judged."""
        rest = [f"Not judged: {'; '.join(self.unjudged)}."] if self.unjudged else []
        if self.passed is None:
            return rest
        right = [f"{each.printed.heading} follows {follows_in_words(each.match)}" for each in self._judged]
        return [f"WRONG. In {self.first_failure}." if self.first_failure else f"Right. {right.pop(0)}", *right, *rest]

    def summary(self) -> dict[str, Any]:
        """The table's entry in `summary.json`."""
        columns = [
            {"column": each.printed.heading, "rows": len(each.step), "failed": each.match.verdicts.count("neither")}
            for each in self._judged
        ]
        said = {"table": self.name, "passed": self.passed, "first_failure": self.first_failure or None}
        return said | {"columns": columns, "not_judged": self.unjudged}

    @property
    def _judged(self) -> list[Finding]:
        return [each for each in (self.checked.findings if self.checked else []) if not self._set_aside(each)]

    def _set_aside(self, finding: Finding) -> str:
        """Why a column that follows no model is not the paper's fault; empty if it is, or if it follows one."""
        assert self.checked is not None
        first = self.checked.problems[0]
        assert isinstance(first, Problem)
        heading, own = finding.printed.heading, preset_name(type(first.model_potential))
        if {*finding.match.verdicts} != {"neither"}:
            return ""
        if finding.printed.is_measured:
            return f"{heading} is measured, and so follows no model"
        others = [name for name in PRESETS if name != own and re.search(rf"\b{name}\b", hyphenated(heading))]
        if others and len(self.checked.findings) > 1:
            return f'{heading} is of another potential, so list it apart, with its column and potential = "{others[0]}"'
        return ""


def check_tables(paper: PaperFile, problem: Problem, sum_limit: float | str | None) -> list[TableVerdict]:
    """A table that cannot be judged does not stop the rest. One that is not there is refused."""
    found = []
    for (table, caption), name, options, keywords in [(_located(paper, each[0]), *each) for each in _entries(paper)]:
        constants = None if keywords.keys() & _OTHER_POTENTIAL else paper.further.get("constants")
        options = {"constants": constants, "sum_limit": sum_limit} | options
        if options["constants"] is not None:
            options["constants"] = _located(paper, str(options["constants"]))[0]
        try:
            base = _base(problem.specification, keywords, caption, options["constants"] is not None)
            with call(()):  # what a table leaves idle may serve the formulas
                found.append(TableVerdict(name, check_table(table, base, **options)))
        except REFUSALS as refusal:
            cause = str(diagnostic_of(refusal))
            caution("{name} is not judged: {cause}", name=name, cause=cause)
            found.append(TableVerdict(name, None, cause))
    return found


def _entries(paper: PaperFile) -> Iterator[tuple[str, dict[str, Any], dict[str, Any]]]:
    """Each table's name, its options of `check`, and the keywords in which it differs from the rest of the paper."""
    entries = paper.further.get("tables", [])
    for entry in entries if isinstance(entries, list) else [entries]:
        keys = dict(entry) if isinstance(entry, Mapping) else {"table": entry}
        name, options = keys.pop("table", None), {key: keys.pop(key) for key in _OPTIONS if key in keys}
        if not isinstance(name, str) or not all(isinstance(each, str | int | float) for each in options.values()):
            example = '"tab:2", "levels.txt" or {table = "tab:2", column = "FM"}'
            raise InputError(f"{paper.path}: tables has {shown(str(entry))}; give entries such as {example}")
        if options.get("zero", "ground") not in ZEROS:
            raise InputError(f"{paper.path}: the zero of {name} is unknown; give one of {', '.join(ZEROS)}")
        options |= {"unit": str(options["unit"])} if "unit" in options else {}
        keywords = paper.keywords(keys)
        typed = {key: paper.formula(key, text) for key, text in keywords.items() if key in FORMULAS}
        yield name, options, keywords | typed


def _located(paper: PaperFile, name: str) -> tuple[FilePath, str]:
    """The table with this label, and the start of its caption; or the file with this name."""
    file = split_choice(paper.beside(name))[0]
    if (
        paper.source
        and not Path(file).exists()
        and (paper.source.is_label(name) or not Path(name).suffix[1:].isalpha())
    ):
        return paper.source.table(name)
    read_bytes(file)
    return paper.beside(name), ""


def _base(paper: Specification, keywords: dict[str, Any], caption: str, has_constants: bool) -> Specification:
    """The paper's own problem, or that of a table of another molecule or another potential."""
    words = KnownNames(molecules=NAMES)
    named = {name for word in re.split(r"[\s,;:()]+", caption) if (name := words.molecule(word.rstrip(".")))}
    if "name" not in keywords and len(named) == 1 and (has_constants or paper.name in NAMES):
        if not has_constants and named != {paper.name} and (paper.given.keys() & CONSTANTS or paper.stated_parameters):
            cause = f"it is of {named.pop()}, and the constants are {paper.name}'s"
            raise InputError(f"{cause}; name the paper's table of them as constants")
        keywords = {"name": named.pop(), **keywords}
    if keywords.get("name", paper.name) != paper.name:
        paper = paper.without(*CONSTANTS, *STATISTICS, "alpha_re")
    if keywords.keys() & _OTHER_POTENTIAL:
        paper = paper.without("alpha", "alpha_re", *CLOSED_FORM)
    return read_files(paper.overlaid(**keywords), real=True)
