"""`potentials`, and its result."""

from dataclasses import dataclass
from typing import Annotated

from analytic import APPROXIMATIONS, PRESETS
from verification.commands.options import command
from verification.commands.potentials.listing import Listing
from verification.molecules.presets import potential_named
from verification.options import Group, Option
from verification.render.document import CommandLine, Document, Facts, Heading, Table, from_rows
from verification.render.result import Result, Tables

_COLUMNS = (
    "potential",
    "formula",
    "parameters",
    "from_molecule",
    "usual",
    "approximations",
    "about",
    "source",
    "example",
)


def _overview(listings: tuple[Listing, ...]) -> Document:
    lines = []
    for each in listings:
        usual, *others = each.approximations
        lines += [
            (each.name, f"V = {each.kind.formula}"),
            ("", f"parameters: {', '.join(each.parameters)}"),
            ("", f"approximations: {', '.join([f'{usual} (usual)', *others])}"),
        ]
    return Document(
        "The presets, for --potential NAME --set k=v,… A parameter in brackets may be left out.",
        [
            Facts(lines),
            Heading("Approximations"),
            Facts([(name, kind.summary) for name, kind in APPROXIMATIONS.items()]),
            "`pekeris potentials NAME` explains one preset, with its source and an example. Type any other with --V.",
        ],
    )


def _in_full(listing: Listing) -> Document:
    kind, names = listing.kind, listing.approximations
    facts = [("V(r)", kind.formula), ("Parameters", ", ".join(listing.parameters))]
    if listing.from_molecule:
        facts.append(("From a molecule", f"{', '.join(listing.from_molecule)}, unless you give them"))
    return Document(
        f"The {kind.title} potential",
        [
            kind.summary,
            Facts([*facts, ("Source", kind.source)]),
            CommandLine(listing.command),
            Heading("Approximations that apply to this example"),
            Facts([(f"{name} (usual)" if name == names[0] else name, APPROXIMATIONS[name].summary) for name in names]),
        ],
    )


@dataclass(frozen=True, repr=False)
class Potentials(Result):
    """What `potentials` returns."""

    _listings: tuple[Listing, ...]

    def _document(self) -> Document:
        return _in_full(*self._listings) if len(self._listings) == 1 else _overview(self._listings)

    def _tables(self) -> Tables:
        return {"potentials": self._rows}

    def _rows(self) -> Table:
        rows = [
            (
                each.name,
                f"V = {each.kind.formula}",
                ", ".join(each.parameters),
                ", ".join(each.from_molecule),
                each.approximations[0],
                ", ".join(each.approximations),
                each.kind.summary,
                each.kind.source,
                each.command,
            )
            for each in self._listings
        ]
        return from_rows(dict.fromkeys(_COLUMNS, ""), rows).with_details(
            "parameters", "from_molecule", "approximations", "about", "example"
        )


@command
def potentials(
    name: Annotated[str | None, Option("A preset to explain in full.", Group.ARGUMENT, "NAME")] = None,
) -> Potentials:
    """The preset potentials, or the one named, with their formulas, parameters, approximations and sources.

    Raises:
        InputError: There is no such preset.
    """
    chosen = None if name is None else potential_named(name)
    return Potentials(tuple(Listing(each) for each, kind in PRESETS.items() if chosen in (None, kind)))
