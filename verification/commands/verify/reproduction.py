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


def command_line(analysis: Examination, keywords: Mapping[str, Keyword], file: str = "") -> str | None:
    """The line that does what a call from Python did; None if that took objects that a line cannot hold.

    `file` is the TOML file that the call named, which alone says what the tables are.
    """
    specification = analysis.whole.specification
    parameters = [f"{name}={value}" for name, value in specification.stated_parameters.items()]
    given = specification.without("name").given | {"parameters": parameters}
    given |= vars(analysis.settings) | vars(analysis.claims)
    words = ["pekeris", "verify", *filter(None, [file or str(specification.name or "")])]
    for name, value in given.items():
        keyword = keywords.get(name) or KEYWORDS[name]
        if callable(value) or analysis.bands is not None:
            return None
        if value is None or value is keyword.default:
            continue
        if keyword.option.kind is bool:
            words.append(keyword.flags[-1])
            continue
        items = [value] if isinstance(value, str) or not isinstance(value, Iterable) else list(value)
        texts = map(str, items) if keyword.option.repeats == "listed" else [",".join(map(str, items))]
        words += [f"{keyword.flags[-1]}={text}" for text in texts]
    return typed_line([*words, "--out=report"])
