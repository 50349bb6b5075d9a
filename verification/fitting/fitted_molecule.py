"""A fitted potential as the keywords of `molecule`, and as the text of a TOML file."""

import json
from pathlib import Path
from typing import Any

from analytic.toolkit import TypedPotential
from numerical import toolkit
from numerical.diagnostics import muted
from verification.errors import REFUSALS, InputWarning
from verification.fitting.data import MeasuredLevels
from verification.fitting.regression import Fit
from verification.molecules.definition import define
from verification.molecules.presets import preset_name
from verification.molecules.specification import CLOSED_FORM, CURVE, MODEL, Specification
from verification.spectra.closed_forms import closed_form, is_series

#: An endless spectrum is listed up to this part of the data's span above the highest of them.
_HEADROOM = 0.02


def keywords_of(fit: Fit, asked: Specification) -> dict[str, Any]:
    """All that the user said of the molecule and of a closed form, with the fitted potential in place of theirs."""
    problem, data = fit.trial.problem, fit.trial.data
    well, closed = problem.well, isinstance(data, MeasuredLevels) and data.closed
    said = asked.without(*MODEL, *CURVE, "max_energy", *(() if closed else CLOSED_FORM))
    if not (closed and is_series(type(closed_form(problem)))):
        said = said.without("terms")
    # What a typed formula uses is in the specification that each of its trials was defined from.
    stated = problem.specification.stated_parameters
    parameters = {name: value for name, value in stated.items() if name != "mu" or name in asked.stated_parameters}
    keywords = {name: value for name, value in said.given.items() if value != ""}
    if asked.electronic_states is not None:  # the file may be read from any folder
        keywords["electronic_states"] = str(Path(asked.electronic_states).absolute())
    if isinstance(well, TypedPotential):
        return keywords | {"V": asked.V, **_top(fit), "parameters": parameters}
    name = preset_name(type(well))
    rest = {**_top(fit), "parameters": parameters | well.parameters}
    if name is not None and _is_taken(keywords | {"potential": name} | rest):
        return keywords | {"potential": name} | rest
    # A fit may need a value, such as Kratzer's De for CO, that a preset refuses as a slip of units.
    return keywords | ({"V": well.formula} if well.formula and "…" not in well.formula else {"potential": well}) | rest


def _is_taken(keywords: dict[str, Any]) -> bool:
    try:
        with muted(InputWarning):
            define(Specification(**keywords))
    except REFUSALS:
        return False
    return True


def _top(fit: Fit) -> dict[str, float]:
    """The `max_energy` keyword for an endless spectrum, whose end other commands need to be told."""
    problem, data = fit.trial.problem, fit.trial.data
    if not toolkit.scan_potential(problem.well, problem.mu, problem.limit).is_endless(0):
        return {}
    values = fit.trial.prediction.value[fit.kept]
    highest = float(values.max()) + data.origin(problem)
    return {"max_energy": highest + min(_HEADROOM * float(values.max() - values.min()), (problem.limit - highest) / 2)}


def is_plain(keywords: dict[str, Any]) -> bool:
    """True if a file can hold the keywords. It cannot hold a Python function or class."""
    return not any(map(callable, keywords.values()))


def as_toml(keywords: dict[str, Any], comments: list[str]) -> str:
    """The keywords as TOML text. Values are written as JSON, whose numbers, strings and lists are TOML's too."""

    def written(value: Any) -> str:
        return json.dumps(value, ensure_ascii=False, default=str).replace("\x7f", "\\u007f")  # which JSON allows bare

    def lines(table: dict[str, Any]) -> list[str]:
        return [f"{key if key.isascii() else written(key)} = {written(value)}" for key, value in table.items()]

    top = {key: value for key, value in keywords.items() if key != "parameters"}
    remarks = ["# " + "".join(each if each.isprintable() else " " for each in text) for text in comments]
    return "\n".join([*remarks, *lines(top), "", "[parameters]", *lines(keywords["parameters"]), ""])
