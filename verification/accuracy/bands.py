"""What a closed form's wavefunctions and levels do to intensities, band by band."""

from dataclasses import dataclass

import numpy as np

from analytic import Approximation
from numerical.types import Floats, Ints
from verification.molecules.dipole import Dipole
from verification.molecules.problem import Problem
from verification.render.document import Block, Column, Heading, Table, notes_column
from verification.spectra.lookup import keys, pick
from verification.spectra.methods import NUMEROV, ClosedForm, RadialStates, radial
from verification.spectra.pairing import LineChoice, pair_levels
from verification.spectra.spectrum import LevelRequest
from verification.spectra.transitions import Transitions, populations, require_singlet_sigma, with_elements

#: The bands that papers quote: from n = 0, 1 and 2, up to the fifth overtone.
_LOWER, _CHANGES = range(3), range(7)
#: An ℓ whose levels hold less than this part of the molecules adds nothing to a band.
_EMPTY = 1e-9


@dataclass(frozen=True, eq=False)
class BandErrors:
    """Exact and closed-form intensities of each band that the exact levels have. NaN is a line that a ladder lacks."""

    T: float
    n_upper: Ints
    n_lower: Ints
    #: Rows for the solver and for the closed form. Of the line R(0), in cm⁻¹ and in 1/s:
    wavenumber: Floats
    A: Floats
    #: And the sum of the band's lines at `T`, in cm/molecule.
    intensity: Floats
    #: 1 where the solver's R(0) is below the noise, and else 0.
    noisy: Floats

    def table(self) -> Table:
        """A table of the bands, with the closed form's errors in percent."""
        noisy = self.noisy > 0

        def percent(values: Floats) -> Floats:
            return np.asarray(100 * (values[1] / np.where(noisy | (values[0] == 0), np.nan, values[0]) - 1))

        reasons = (
            (noisy, "below the noise"),
            (np.isnan(self.A[1]), "the closed form lacks a level"),
            (self.intensity[0] == 0, "no molecule is in the lower level"),
        )
        return Table(
            [
                Column("n_upper", self.n_upper, "d"),
                Column("n_lower", self.n_lower, "d"),
                Column("R0_cm-1", self.wavenumber[0], ".2f"),
                Column("R0_exact_A_per_s", self.A[0], ".4g"),
                Column("R0_closed_form_A_per_s", self.A[1], ".4g"),
                Column("A_error_percent", percent(self.A), "+.3g"),
                Column("exact_band_cm_per_molecule", self.intensity[0], ".4g"),
                Column("band_error_percent", percent(self.intensity), "+.3g"),
                notes_column(*reasons),
            ]
        )

    def blocks(self) -> list[Block]:
        """A section of a report."""
        return [
            Heading("Intensities"),
            "Each row is a band. R(0) is its line from ℓ = 0 to ℓ = 1, and A that line's Einstein coefficient. The "
            f"band's intensity is the sum over its P and R lines at {self.T:g} K. The closed form uses its own "
            "wavefunctions, levels and partition sum.",
            self.table(),
        ]


def band_errors(problem: Problem, form: Approximation, dipole: Dipole, T: float = 296.0) -> BandErrors:
    """Compare the solver's bands with those of a closed form."""
    require_singlet_sigma(problem)
    exact, closed = (radial(problem, each, LevelRequest()) for each in (NUMEROV, ClosedForm(form.title, form)))
    (labels, *ours), (their_labels, *theirs) = (_bands(levels, dipole, T) for levels in (exact, closed))
    wavenumber, A, intensity, noisy = (
        np.array([own, pick(other, their_labels, labels)]) for own, other in zip(ours, theirs, strict=True)
    )
    return BandErrors(T, labels & 0xFFFFFFFF, labels >> 32, wavenumber, A, intensity, noisy[0])


def _bands(levels: RadialStates, dipole: Dipole, T: float) -> tuple[Ints, Floats, Floats, Floats, Floats]:
    """The key of each band that has an R(0) line; that line's wavenumber and A; the band's sum; and R(0)'s noise."""
    share = populations(levels, T)
    populated = np.bincount(levels.ell, share)[levels.ell] > _EMPTY
    pairs = pair_levels(
        levels, levels, 0.0, (-1, 1), LineChoice(n=_LOWER, delta_n=_CHANGES), populated | (levels.ell == 0)
    )
    lines = with_elements(Transitions(levels, levels, 0.0, *pairs), dipole)
    band = keys(levels.n[lines.first], levels.n[lines.second])
    labels, index = np.unique(band, return_inverse=True)
    sums = np.bincount(index, lines.intensity(T, share), len(labels)).astype(np.float64)
    first = np.flatnonzero(levels.ell[lines.second] == 0)
    first = first[np.argsort(band[first])]
    heads = lines.take(first)
    return band[first], heads.wavenumber, heads.einstein.value, sums[index[first]], heads.below_noise.astype(np.float64)
