"""Lists and line numbers in the words of a message."""

from collections.abc import Iterable, Sequence


def listed(items: Sequence[str], most: int = 6) -> str:
    """Some names for a message, and the number of the rest."""
    return ", ".join(items[:most]) + (f" and {len(items) - most:,} more" if len(items) > most else "")


def lines_named(lines: Iterable[int]) -> str:
    """Line numbers as "line 3" or "lines 1–4, 9"."""
    runs: list[list[int]] = []
    for line in sorted(set(lines)):
        if runs and runs[-1][1] == line - 1:
            runs[-1][1] = line
        else:
            runs.append([line, line])
    names = [str(first) if first == last else f"{first}–{last}" for first, last in runs]
    return f"line {names[0]}" if len(runs) == 1 and runs[0][0] == runs[0][1] else f"lines {listed(names)}"
