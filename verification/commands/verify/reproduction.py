"""The section of the report that says how to get it again."""

from collections.abc import Iterable, Mapping

from verification.molecules.description import describe
from verification.molecules.specification import KEYWORDS
from verification.options import Keyword
from verification.referee.examination import Examination
from verification.render.document import Block, CommandLine, Heading
from verification.render.phrases import package_version, typed_line


def reproduction(analysis: Examination, command: str | None) -> list[Block]:
    """Every constant to all its digits, and the command line."""
    total = analysis.problem.species.mass
    mass = f"the total mass is {total!r} u" if total else "there is no total mass, and so no entropy"
    text = f"pekeris {package_version()}, with CODATA 2022 constants. {describe(analysis.whole, '')}"
    return [
        Heading("How to reproduce this"),
        f"{text}; {mass}." if analysis.sums else f"{text}.",
        CommandLine(command) if command else "It was made in Python by verification.verify, on the user's own objects.",
    ]


def command_line(analysis: Examination, keywords: Mapping[str, Keyword]) -> str | None:
    """The line that does what a call from Python did; None if that took objects that a line cannot hold."""
    specification = analysis.whole.specification
    parameters = [f"{name}={value}" for name, value in specification.stated_parameters.items()]
    given = specification.without("name").given | {"parameters": parameters} | vars(analysis.settings)
    words = ["pekeris", "verify", str(specification.name)] if specification.name else ["pekeris", "verify"]
    for name, value in given.items():
        keyword = keywords.get(name) or KEYWORDS[name]
        if callable(value) or analysis.bands is not None:
            return None
        if value is None or value is keyword.default:
            continue
        items = [value] if isinstance(value, str) or not isinstance(value, Iterable) else list(value)
        texts = map(str, items) if keyword.option.repeats == "listed" else [",".join(map(str, items))]
        words += [f"{keyword.flags[-1]}={text}" for text in texts]
    return typed_line([*words, "--out=report"])
