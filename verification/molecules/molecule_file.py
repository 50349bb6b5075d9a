"""A molecule's TOML file, whose keys are the keywords of `molecule`."""

import tomllib
from decimal import Decimal
from pathlib import Path
from typing import Any

from analytic.toolkit import rounded
from verification.errors import InputError
from verification.molecules.parameters import finite
from verification.molecules.specification import Specification
from verification.options import Group, Keyword, declared
from verification.readers.text import read_lines, shown

_KEYS = [each for each in declared(Specification).values() if each.option.group is not Group.PYTHON]


def with_file(specification: Specification) -> Specification:
    """The keywords, laid over those of the TOML file if the name is one."""
    name = str(specification.name or "").strip()
    if not name.lower().endswith(".toml"):
        return Specification(**{**specification.given, "name": name})
    return _read(name).overlaid(**specification.without("name").given)


def _read(path: str) -> Specification:
    """The file's own name is the molecule's, unless it gives another. Other files are looked for beside it."""
    lines = read_lines(path)
    try:
        table = tomllib.loads("\n".join(lines), parse_float=lambda text: rounded(float(text), Decimal(text)))
    except (ValueError, RecursionError) as error:  # also a number of thousands of digits
        raise InputError(f'{path} is not valid TOML: {error}; write lines such as re = "1.4 bohr"') from None
    known = {_plain(spelling): each for each in _KEYS for spelling in (each.name, *each.flags)}
    given: dict[str, Any] = {}
    for key, value in table.items():
        keyword = known.get(_plain(key))
        if keyword is None or keyword.name in given:
            names = ", ".join(each.name for each in _KEYS)
            raise InputError(f"{path}: the key {shown(key)} is unknown or repeated; use {names}")
        given[keyword.name] = _checked(keyword, value, path)
    given |= {key: Path(path).parent / given[key] for key in ("curve", "electronic_states") if key in given}
    return Specification(**{"name": Path(path).stem, **given})


def _plain(key: str) -> str:
    return key.casefold().lstrip("-").replace("-", "_")


def _checked(keyword: Keyword, value: Any, path: str) -> Any:
    kind = keyword.option.kind
    if kind is bool and not isinstance(value, bool):
        raise InputError(f"{path}: {keyword.name} is {shown(str(value))}; give true or false")
    if kind is float:
        return finite(value, f"{path}: {keyword.name}")
    return str(value) if kind is str else value
