"""A document as one self-contained HTML page, and its figures as files."""

import base64
import uuid
from collections.abc import Callable, Sequence
from contextlib import nullcontext
from functools import partial
from importlib.resources import files

import jinja2

from verification.forking import cores_to_fork, forked, results
from verification.render.document import Document, Picture

#: A report has about ten figures, and each process repeats some loading of fonts.
_MOST_PROCESSES = 4
#: A figure cannot be pickled, so the processes find their tasks in their copy of this one's memory.
_inherited: dict[uuid.UUID, list[Callable[[], dict[str, bytes]]]] = {}


def as_html(document: Document, images: dict[str, bytes] | None = None, *, fragment: bool = False) -> str:
    """`images` holds each picture's PNG by name. A fragment has no head, for a notebook."""
    source = files(__package__).joinpath("page.html").read_text(encoding="utf-8")
    environment = jinja2.Environment(autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True)
    return environment.from_string(source).render(
        title=document.title,
        blocks=[(type(block).__name__, block) for block in document.blocks],
        images={name: base64.b64encode(data).decode("ascii") for name, data in (images or {}).items()},
        fragment=fragment,
    )


def as_fragment(document: Document) -> str:
    """The document with its figures, for a notebook."""
    images = {}
    for picture in document.pictures:
        from verification.render.style import render

        images[picture.name] = render(picture, ["png"])["png"]
    return as_html(document, images, fragment=True)


def page_files(document: Document) -> dict[str, str | bytes]:
    """`report.html`, and each figure as PNG and as PDF for a manuscript."""
    drawn = dict(zip([picture.name for picture in document.pictures], draw_all(document.pictures), strict=True))
    singles = {f"figures/{name}.{kind}": data for name, kinds in drawn.items() for kind, data in kinds.items()}
    return {"report.html": as_html(document, {name: kinds["png"] for name, kinds in drawn.items()}), **singles}


def draw_all(pictures: Sequence[Picture]) -> list[dict[str, bytes]]:
    """Draw each figure as PNG and as PDF. matplotlib is mostly Python, so a second core needs a second process."""
    from verification.render.style import render

    key = uuid.uuid4()
    _inherited[key] = [partial(render, picture, ("png", "pdf")) for picture in pictures]
    try:
        with forked(min(len(pictures), _MOST_PROCESSES, cores_to_fork())) or nullcontext() as pool:
            return list(results(pool, partial(_draw, key), range(len(pictures))))
    finally:
        del _inherited[key]


def _draw(key: uuid.UUID, position: int) -> dict[str, bytes]:
    return _inherited[key][position]()
