"""Documents for a terminal, and as Markdown."""

import math
import re
import textwrap

from verification.render.document import Block, CommandLine, Document, Facts, Heading, Picture, Table

#: tabulate takes about 0.1 ms a row, which for a heavy molecule is ten times the solver's time.
_MANY_ROWS = 200


def printable(text: str) -> str:
    """Without the control characters by which a user's text could steer a terminal."""
    return re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]", " ", text)


def _fill(text: str, width: int, label: str = "") -> str:
    """Wrap, but never between a number and its unit or inside "n = 3"."""
    glued = re.sub(r" (?=[%=≤]|K\b|cm⁻¹|eV\b)|(?<=[=≤]) ", "\u00a0", text)
    lines = textwrap.fill(
        glued, width, initial_indent=label, subsequent_indent=" " * len(label), break_on_hyphens=False
    )
    return lines.replace("\u00a0", " ")


def _tabulate(table: Table, style: str, width: float = math.inf) -> str:
    from tabulate import tabulate

    names, numeric, rows = table.for_people()
    if style == "pipe":
        names, rows = (
            [name.replace("|", "\\|") for name in names],
            [tuple(c.replace("|", "\\|") for c in row) for row in rows],
        )
    elif sum(len(name) + 4 for name in names) > width:  # stack the long headings
        names = [
            textwrap.fill(name.replace("_per_", "/").replace("_", " "), 10, break_long_words=False) for name in names
        ]
    align = ["right" if each else "left" for each in numeric] if rows else None
    if style == "pipe" or len(rows) <= _MANY_ROWS:
        return tabulate(rows, names, tablefmt=style, colalign=align, disable_numparse=True)
    # tabulate lays out the headings over a row of the widest cells, and the rows are padded to fit its rule.
    widest = [max(cells, key=len) for cells in zip(*rows, strict=True)]
    *head, rule, _ = tabulate(
        [[" ".join(cell.split("\n")) for cell in widest]], names, colalign=align, disable_numparse=True
    ).split("\n")
    layout = "  ".join(
        f"%{'' if right else '-'}{len(dashes)}s" for right, dashes in zip(numeric, rule.split(), strict=True)
    )
    return "\n".join([*head, rule, *[(layout % row).rstrip() for row in rows]])


def as_text(document: Document, width: int = 100) -> str:
    """Render a document as text, without figures."""

    def render(block: Block) -> str:
        match block:
            case Heading(text):
                return f"{text}\n{'-' * len(text)}"
            case Facts(items):
                indent = max(len(label) for label, _ in items) + 2
                return "\n".join(_fill(text, width, label.ljust(indent)) for label, text in items)
            case CommandLine(text):
                return f"  {text}"
            case Table():
                return _tabulate(block, "simple", width)
        return _fill(block, width) if isinstance(block, str) else ""

    return printable("\n\n".join(filter(None, map(render, [document.title, *document.blocks]))))


def as_markdown(document: Document, figures: str) -> str:
    """`figures` is what goes before each figure's name to make its path. Folded tables are left out."""

    def render(block: Block) -> str:
        match block:
            case Heading(text):
                return f"## {text}"
            case Facts(items):
                return "\n".join(f"- **{label}.** {text}" if label else f"  {text}" for label, text in items)
            case CommandLine(text):
                return f"    {text}"
            case Table():
                return "" if block.folded else _tabulate(block, "pipe")
            case Picture(name, caption):
                return f"![{name}]({figures}{name}.png)\n\n{caption}"
        return block

    return "\n\n".join(filter(None, [f"# {document.title}", *map(render, document.blocks)])) + "\n"
