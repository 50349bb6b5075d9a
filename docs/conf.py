"""How Sphinx builds the site from the README, the manual, the reports and the docstrings."""

from pathlib import Path

from sphinx.application import Sphinx
from sphinx.ext.napoleon import Config, GoogleDocstring

project = "pekeris"
extensions = ["myst_parser", "sphinx.ext.autodoc"]
root_doc = "docs/index"
include_patterns = ["README.md", "docs/*.md", "docs/*.rst", "reports/*.md"]
default_role = "code"
smartquotes = False  # they would turn the -- of an option into a dash
myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3
autodoc_member_order = "groupwise"
html_theme = "furo"
html_title = "pekeris"


def _sections(_app: Sphinx, what: str, _name: str, _thing: object, _options: object, lines: list[str]) -> None:
    """Read "Args:" and "Raises:". In an attribute's description, napoleon would take all before a colon for a type."""
    if what in ("function", "method", "class"):
        lines[:] = GoogleDocstring(lines, Config()).lines()


def _signature(
    _app: Sphinx, what: str, _name: str, _thing: object, _options: object, signature: str | None, _returns: object
) -> tuple[str, None] | None:
    """A class with private fields is made by a function, and never by hand."""
    return ("", None) if what == "class" and signature and (", _" in signature or "(_" in signature) else None


def _front_page(app: Sphinx, _error: Exception | None) -> None:
    Path(app.outdir, "index.html").write_text('<meta http-equiv="refresh" content="0; url=README.html">\n')


def setup(app: Sphinx) -> None:
    """Sphinx calls this."""
    app.connect("autodoc-process-docstring", _sections)
    app.connect("autodoc-process-signature", _signature)
    app.connect("build-finished", _front_page)
