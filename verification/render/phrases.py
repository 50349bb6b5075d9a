"""Numbers and results in words."""

import re
import shlex
import sys
from collections.abc import Iterable, Sequence


def package_version() -> str:
    """As installed."""
    from importlib.metadata import version  # slow to import, and --help does not need it

    return version("pekeris")


def size(value: float, sign: str = "") -> str:
    """Three significant digits, and no exponent for a large number."""
    return f"{value:{sign},.0f}" if abs(value) >= 99.95 else f"{value:{sign}.3g}"


def off(percent: float) -> str:
    """A relative error as "1.7 % low"."""
    if abs(percent) < 1e-6:
        return "right to 1e-6 %"
    amount = f"{abs(percent):.2g}" if abs(percent) < 10 else f"{abs(percent):,.0f}"
    return f"{amount} % {'high' if percent > 0 else 'low'}"


def spans(ranges: Sequence[tuple[float, float]], empty: str = "nowhere") -> str:
    """Ranges of temperature."""
    return ", ".join(f"{low:g}–{high:g}" for low, high in ranges) + " K" if ranges else empty


def sentence(remark: str) -> str:
    """With a capital and a full stop."""
    return f"{remark[0].upper()}{remark[1:]}."


def counted(count: int, noun: str) -> str:
    """Such as "1 level" or "1,157 levels"."""
    return f"{count:,} {noun}" if count == 1 else f"{count:,} {noun}s"


def typed_line(words: Iterable[str]) -> str:
    """A command line as it must be typed on this system. On Windows, cmd and PowerShell both read double quotes."""
    if sys.platform != "win32":
        return shlex.join(words)
    return " ".join(word if re.fullmatch(r"[\w+=:./\\-]+", word) else _in_double_quotes(word) for word in words)


def _in_double_quotes(word: str) -> str:
    """A backslash escapes only where a quote follows it, which the closing one does too."""
    doubled = re.sub(r'(\\+)(?="|\Z)', r"\1\1", word)
    return '"' + doubled.replace('"', '\\"') + '"'
