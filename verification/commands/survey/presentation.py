"""The result of `survey`."""

from collections.abc import Sequence
from functools import partial

from verification.accuracy.error_plane import ErrorPlane
from verification.accuracy.survey import SurveyRow
from verification.render.document import Block, Column, Document, Picture, Table

#: For each field of a `SurveyRow`: its column, its heading for people (if shown to them), and its format.
_FIELDS = {
    "molecule": ("molecule", "molecule", ""),
    "x": ("alpha_re", "α·re", ".2f"),
    "gamma": ("gamma", "γ", ".0f"),
    "exact_levels": ("exact_levels", "levels", ",d"),
    "pekeris_levels": ("pekeris_levels", "", ",d"),
    "lost_levels": ("lost_levels", "lost", ",d"),
    "ground_error": ("ground_error_cm-1", "", "+.3g"),
    "fundamental_error": ("fundamental_error_cm-1", "0→1 (cm⁻¹)", "+.3g"),
    "largest_error": ("largest_error_cm-1", "worst (cm⁻¹)", "+,.0f"),
    "valid_n": ("valid_n", "n ≤", "d"),
    "valid_ell": ("valid_l", "ℓ ≤", "d"),
    "valid_T_q": ("valid_T_q_K", "q to (K)", "g"),
    "valid_T_Cp": ("valid_T_Cp_K", "Cp to (K)", "g"),
}


def survey_table(rows: Sequence[SurveyRow]) -> Table:
    """For CSV and JSON."""
    first, *rest = (
        Column(name, [getattr(row, key) for row in rows], spec, detail=not label)
        for key, (name, label, spec) in _FIELDS.items()
    )
    return Table(
        [
            first,
            Column("status", [row.status for row in rows]),
            *rest,
            Column("note", ["; ".join(row.notes) for row in rows]),
        ]
    )


def survey_document(
    rows: Sequence[SurveyRow], level_tolerance: str, thermo_tolerance: str, plane: ErrorPlane | None
) -> Document:
    """For people. With a `plane`, it has the figure."""
    good = [row for row in rows if row.status == "ok"]
    columns = [
        Column(label, [getattr(row, key) for row in rows], spec) for key, (_, label, spec) in _FIELDS.items() if label
    ]
    marked = ["ok, with notes" if row.status == "ok" and row.notes else row.status for row in rows]
    blocks: list[Block] = [
        Table([*columns, Column("status", marked)]),
        "Errors are closed form minus exact. n (at ℓ = 0) and ℓ (at n = 0) are as far as every level is within "
        f"{level_tolerance}; −1 means that the ground level fails. q and Cp are within {thermo_tolerance} from 1 K up "
        "to the temperature given, which is never past kT = D0/4, where the molecule comes apart. "
        "The notes are in the CSV and JSON output.",
    ]
    if plane is not None:
        from verification.commands.survey.figure import plane as draw

        captions = {
            "plane": (
                "fundamental",
                f"The error of the {plane.title} depends on two numbers only. Grey: it has no such level. "
                "The dots are the molecules below.",
            ),
            "plane_rotation": ("rotation", "The error of the rotational energy at n = 0 and ℓ = γ/2."),
            "plane_reach": ("reach", "How far up the well the ℓ = 0 levels hold to 1 %."),
        }
        blocks[:0] = [Picture(name, text, partial(draw, plane, rows, key)) for name, (key, text) in captions.items()]
    total = sum(row.exact_levels or 0 for row in good)
    return Document(f"The closed form's error for {len(good)} of {len(rows)} molecules, {total:,} levels", blocks)
