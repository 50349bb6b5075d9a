"""Rebuild the Markdown and the figures in this folder, and the manual's pictures.

Each argument names a long calibration to run as well, or is "precision" for the benchmark of proved levels.
"""

import io
import re
import sys
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path

from PIL import Image

from reports import approximations, manual, precision, real, series
from verification import survey
from verification.accuracy.analysis import Settings
from verification.accuracy.error_plane import error_plane
from verification.benchmarks.orders import study_convergence
from verification.commands.convergence.command import convergence_document
from verification.commands.paper.presentation import audit_report
from verification.commands.survey.presentation import survey_document
from verification.commands.verify.report import report
from verification.molecules.building import problem_for
from verification.molecules.specification import Specification
from verification.referee.examination import FurtherClaims, examine
from verification.referee.frost_musulin.audit import audit_paper
from verification.render.document import Document
from verification.render.files import write_files
from verification.render.style import render
from verification.render.text import as_markdown

FOLDER = Path(__file__).parent
_DPI = 96
#: The modules of `reports.calibrations` that each give a section of `calibration.md`, in its order.
CALIBRATIONS = (
    "levels",
    "molecules",
    "unbound",
    "features",
    "equations",
    "curves",
    "series",
    "verdicts",
    "equation_papers",
    "fits",
    "tables",
)
_OPENING = """# Calibration of the counts and the error estimates

Every level comes with an estimate of its error. These seeded trials compare the estimates with the true errors, which
are known from exact solutions or from independent methods. `tox -e reports -- NAME` runs one section again, and
`tox -e reports -- calibration` runs them all. The tests run a small sample of each.

"""


def quick_reports() -> dict[str, Document]:
    """The quick reports, by name. A test holds the committed files to them."""
    documents = {
        name: report(
            examine(problem_for(name), Settings(), claims=FurtherClaims(overlaps=True)),
            f"pekeris verify {name} --overlaps --out {name}",
        )
        for name in ("H2", "LiH")
    }
    return documents | {
        "paper": audit_report(audit_paper()),
        "survey": survey_document(survey(), "10 cm⁻¹", "1 %", error_plane(Specification())),
        "series": series.report(),
        "approximations": approximations.report(),
        "convergence": convergence_document(problem_for("H2"), study_convergence(problem_for("H2"), None, 0)),
    }


def markdown(name: str, document: Document) -> str:
    """One report's text."""
    return as_markdown(document, f"figures/{name}_")


def calibration(chosen: Sequence[str]) -> str:
    """The text of `calibration.md`, with the chosen sections run again and the others as they stand."""
    stored = re.split(r"<!-- (\w+) -->\n", (FOLDER / "calibration.md").read_text(encoding="utf-8"))
    sections = dict(zip(stored[1::2], stored[2::2], strict=True))
    sections |= {name: import_module(f"reports.calibrations.{name}").section() for name in chosen}
    return _OPENING + "\n".join(f"<!-- {name} -->\n{sections[name].strip()}\n" for name in CALIBRATIONS)


def _small(png: bytes) -> bytes:
    out = io.BytesIO()
    Image.open(io.BytesIO(png)).convert("RGB").quantize(255, Image.Quantize.MAXCOVERAGE).save(out, "PNG", optimize=True)
    return out.getvalue()


def main(arguments: Sequence[str]) -> None:
    """Write the reports and the pictures."""
    documents = quick_reports() | ({"real": real.report()} if real.is_possible() else {})
    # A report that is not built again stays as it is.
    files: dict[str, str | bytes] = {path.name: path.read_text(encoding="utf-8") for path in FOLDER.glob("*.md")}
    files |= {f"{name}.md": markdown(name, document) for name, document in documents.items()}
    sections = [each for each in arguments if each != "precision"]
    files["calibration.md"] = calibration(CALIBRATIONS if "calibration" in sections else sections)
    files |= precision.files() if "precision" in arguments else {}
    for name, document in documents.items():
        for picture in document.pictures:
            files[f"figures/{name}_{picture.name}.png"] = _small(render(picture, ["png"], dpi=_DPI)["png"])
    write_files(FOLDER, files)
    pictures = {f"{name}.png": _small(png) for name, png in manual.pictures(_DPI).items()}
    write_files(FOLDER.parent / "docs" / "figures", pictures)


if __name__ == "__main__":
    main(sys.argv[1:])
