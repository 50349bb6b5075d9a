"""A preset potential from its parameters, a molecule's spectroscopic constants, or the catalogue's."""

import math
import re
from collections.abc import Collection, Mapping
from dataclasses import MISSING, fields, replace
from typing import Any

from analytic import PRESETS, FrostMusulin, Potential, Well
from analytic.toolkit import canonical, harmonic_wavenumber, with_wavenumber
from numerical.constants import EV_PER_CM1
from numerical.diagnostics import Diagnostic, spelled
from verification.errors import InputError
from verification.molecules.catalogue import CatalogueEntry
from verification.molecules.electronic import SYMBOLS, ElectronicState, zero_point
from verification.molecules.identity import isotopes
from verification.molecules.parameters import ANHARMONIC, MissingParameters
from verification.readers.text import shown
from verification.readers.units import hyphenated

#: The constants that a well is matched to, though they are no parameters of it.
SPECTROSCOPIC = ("D0", "omega", "omega_chi")


def potential_named(name: object) -> type[Potential]:
    """A preset; Frost–Musulin for None."""
    if isinstance(name, type) and issubclass(name, Potential):
        return name
    kind = FrostMusulin if name is None else PRESETS.get(hyphenated(str(name)))
    if kind is None:
        raise InputError(
            "the potential {name} is unknown",
            "type it with {V}",
            "use {presets}",
            name=shown(str(name)),
            presets=", ".join(PRESETS),
        )
    return kind


def preset_name(kind: type) -> str | None:
    """The name that `--potential` takes; None for a user's own."""
    return next((name for name, each in PRESETS.items() if each is kind), None)


def field_of(kind: type[Potential], name: str) -> tuple[str, int | None] | None:
    """The field that a parameter sets, and its position if the field is a tuple, as `beta` is for `beta2`."""
    for each in fields(kind):
        if "tuple" in str(each.type):
            if found := re.fullmatch(rf"{canonical(each.name)}([0-9]{{1,2}})", canonical(name)):
                return each.name, int(found[1])
        elif canonical(each.name) == canonical(name) != "mu":
            return each.name, None
    return None


def has_depth_and_distance(kind: type[Potential]) -> bool:
    """Has it a depth and a distance, which a molecule's constants can give?"""
    return bool(field_of(kind, "De") and field_of(kind, "re"))


def is_anharmonic(kind: type[Potential]) -> bool:
    """Has it ωeχe and αe, which a molecule's measured constants can give?"""
    return all(field_of(kind, name) for name in ANHARMONIC)


def construct(kind: type[Potential], numbers: Mapping[str, float], mu: float) -> Potential:
    """The preset with these parameters."""
    arguments: dict[str, float | tuple[float, ...]] = {each.name: mu for each in fields(kind) if each.name == "mu"}
    series: dict[str, dict[int, float]] = {}
    for name, value in numbers.items():
        if (place := field_of(kind, name)) and place[1] is not None:
            series.setdefault(place[0], {})[place[1]] = value
        elif place:
            arguments[place[0]] = value
    arguments |= {name: tuple(terms.get(k, 0.0) for k in range(max(terms) + 1)) for name, terms in series.items()}
    return kind(**arguments)


def catalogue_constants(entry: CatalogueEntry, mu: float) -> dict[str, float]:
    """De, re and ωe of a catalogue molecule's isotopologue with the reduced mass `mu`."""
    well = _match(FrostMusulin, _listed(entry), _parent_mass(entry))
    assert isinstance(well, Well)
    return {"De": well.De, "re": well.re, "omega": well.omega(mu)}


def listed_states(entry: CatalogueEntry, mu: float) -> tuple[ElectronicState, ...]:
    """The states of its isotopologue with the reduced mass `mu`, the first always with a depth."""
    ground, *others = (each.scaled(mu / _parent_mass(entry)) for each in entry.states)
    return replace(ground, depth=ground.depth or catalogue_constants(entry, mu)["De"] / EV_PER_CM1), *others


def preset(kind: type[Potential], numbers: Mapping[str, float], entry: CatalogueEntry | None, mu: float) -> Potential:
    """The preset with these parameters and `SPECTROSCOPIC` constants. What they lack comes from the `entry`."""
    if entry is not None and is_anharmonic(kind):
        ground = listed_states(entry, mu)[0]
        measured = {key: value for key in SYMBOLS if (value := getattr(ground, key)) is not None}
        numbers = measured | ({} if "D0" in numbers else {"De": (ground.depth or 0) * EV_PER_CM1}) | dict(numbers)
    elif entry is not None and has_depth_and_distance(kind):
        if not numbers.keys() & {"De", "re", kind.stiffness_parameter, *SPECTROSCOPIC}:
            # Every isotopologue has its parent's potential, to the last bit.
            printed = {"alpha": entry.alpha} if entry.alpha and kind is FrostMusulin else {}
            numbers, mu = {**_listed(entry), **printed, **numbers}, _parent_mass(entry)
        else:
            inherited = catalogue_constants(entry, mu)
            displaced = {key for key, other in (("De", "D0"), ("omega", kind.stiffness_parameter)) if other in numbers}
            numbers = {key: value for key, value in inherited.items() if key not in displaced} | dict(numbers)
    _require_all(kind, numbers)
    return _match(kind, numbers, mu) if has_depth_and_distance(kind) else construct(kind, numbers, mu)


def _listed(entry: CatalogueEntry) -> dict[str, float]:
    known = {key: getattr(entry, key) for key in ("De", "D0", "re", "omega")} | {"omega_chi": entry.states[0].omega_chi}
    return {key: value for key, value in known.items() if value}


def _parent_mass(entry: CatalogueEntry) -> float:
    return entry.mu or isotopes(entry).mu


def _require_all(kind: type[Potential], names: Collection[str]) -> None:
    substitutes = {"De": "D0", kind.stiffness_parameter: "omega"} if has_depth_and_distance(kind) else {}
    known = [*names, *(name for name, other in substitutes.items() if name and other in names)]
    present = {"mu", *(place[0] for name in known if (place := field_of(kind, name)))}
    missing = [each.name for each in fields(kind) if each.default is MISSING and each.name not in present]
    if missing:
        raise _lacking(kind, missing)


def _lacking(kind: type[Potential], missing: list[str]) -> MissingParameters:
    """The refusal names a constant's own keywords where it has any, and `parameters` for the rest."""
    keywords = {"De": ("De", "D0"), "re": ("re",)} if has_depth_and_distance(kind) else {}
    if keywords and kind.stiffness_parameter == "alpha":
        keywords["alpha"] = ("omega", "alpha")
    if is_anharmonic(kind):
        keywords |= {name: (name,) for name in ("omega", *ANHARMONIC)}
    remedies: list[object] = [" or ".join(map(spelled, keywords[name])) for name in missing if name in keywords]
    if others := [f"{_first_name(kind, name)}=…" for name in missing if name not in keywords]:
        remedies.append(Diagnostic("{parameters:{names}}", names=",".join(others)))
    what = "the well lacks a constant" if keywords else f"the {kind.title} potential lacks a parameter"
    refusal = MissingParameters(f"{what}; give {', and '.join(map(str, remedies))}")
    refusal.names = tuple(missing)
    return refusal


def _first_name(kind: type[Potential], field: str) -> str:
    """A field's name; or for a tuple, that of its first term in the preset's example, such as C6."""
    if field_of(kind, field):
        return field
    terms: Any = kind.example.fields.get(field, ()) if hasattr(kind, "example") else ()
    return f"{field}{next((k for k, term in enumerate(terms) if term), 0)}"


def _match(kind: type[Potential], numbers: Mapping[str, float], mu: float) -> Potential:
    """The well with these constants. De = D0 + ωe/2 − ωeχe/4, with Morse's ωe²/4De if ωeχe is not given."""
    free = kind.stiffness_parameter if "omega" in numbers and kind.stiffness_parameter not in numbers else None

    def with_depth(De: float) -> Potential:
        known, distance = {**numbers, "De": De}, numbers["re"]
        if free is None:
            return construct(kind, known, mu)
        if issubclass(kind, Well):
            return kind.from_constants(De, distance, mu, numbers["omega"])
        return with_wavenumber(lambda x: construct(kind, known | {free: x}, mu), distance, mu, numbers["omega"])

    if "De" in numbers:
        return with_depth(numbers["De"])
    D0 = De = numbers["D0"]
    for _ in range(1 if "omega" in numbers else 40):  # without ωe given, it depends on De itself
        quantum = (numbers.get("omega") or harmonic_wavenumber(with_depth(De), mu)) * EV_PER_CM1
        if "omega_chi" in numbers:
            De = D0 + zero_point(quantum, numbers["omega_chi"] * EV_PER_CM1)
        else:
            De = (math.sqrt(D0) + math.sqrt(D0 + quantum)) ** 2 / 4
    return with_depth(De)
