"""Lines as a table."""

import numpy as np

from numerical.constants import EV_PER_CM1
from numerical.types import Bools, Floats
from verification.molecules.dipole import Dipole
from verification.render.document import Column, Table, notes_column
from verification.spectra.transitions import Transitions, beyond_points, is_noise, squared


def line_table(lines: Transitions, dipole: Dipole | None, T: float, share: Floats) -> Table:
    """The output of `pekeris lines`."""
    upper, lower = lines.upper, lines.lower
    columns = [
        Column("n_upper", upper.n[lines.first], "d"),
        Column("l_upper", upper.ell[lines.first], "d"),
        Column("n_lower", lower.n[lines.second], "d"),
        Column("l_lower", lower.ell[lines.second], "d"),
        Column("wavenumber_cm-1", lines.wavenumber, ".6f", error=lines.wavenumber_error),
        Column("wavenumber_error_cm-1", lines.wavenumber_error, ".1e"),
        Column("lower_energy_cm-1", (lower.energy[lines.second] - lower.energy.min()) / EV_PER_CM1, ".4f"),
    ]
    reasons: list[tuple[Bools, str]] = [(np.full(len(lines.first), lines.term is None), "no Te was given")]
    if lines.overlap is not None and lines.distance is not None:
        factor, faint = squared(lines.overlap), is_noise(lines.overlap)
        overlap = np.where(faint, np.nan, lines.overlap.value)
        centroid = lines.distance.value / overlap
        error = (lines.distance.error + np.abs(centroid) * lines.overlap.error) / (
            np.abs(overlap) - lines.overlap.error
        )
        columns += [
            Column("franck_condon", factor.value, ".6e", error=factor.error),
            Column("franck_condon_error", factor.error, ".1e"),
            Column("r_centroid_angstrom", centroid, ".6f", error=error),
            Column("r_centroid_error_angstrom", error, ".1e"),
        ]
        reasons.append((faint, "the overlap is below the noise, so there is no r-centroid"))
    if lines.moment is not None:
        A, intensity = lines.einstein, lines.intensity(T, share)
        spread = np.divide(A.error, A.value, out=np.ones(len(A.value)), where=A.value > 0)
        columns += [
            Column("matrix_element_debye", lines.moment.value, ".6e", error=lines.moment.error),
            Column("matrix_element_error_debye", lines.moment.error, ".1e"),
            Column("A_per_s", A.value, ".6e", error=A.error),
            Column("A_error_per_s", A.error, ".1e"),
            Column("intensity_cm_per_molecule", intensity, ".4e", error=intensity * spread),
        ]
        reasons += [
            (lines.below_noise, "below the noise"),
            (np.isnan(share[lines.second]), "intensities need --max-energy"),
            (beyond_points(lines, dipole), "beyond the dipole's points"),
        ]
    details = [each.name for each in columns if "error" in each.name]
    return Table([*columns, notes_column(*reasons)]).with_details("lower_energy", *details)
