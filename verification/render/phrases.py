"""Numbers and results in words."""

from collections.abc import Sequence
from importlib.metadata import version


def package_version() -> str:
    """As installed."""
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
