"""Levels as a table."""

import math

import numpy as np

import numerical
from numerical.constants import EV_PER_CM1
from numerical.types import Floats
from verification.molecules.systems import UnitSystem
from verification.render.document import Column, Table, notes_column
from verification.spectra.real import RealSpectrum
from verification.spectra.spectrum import Spectrum


def spectrum_table(levels: Spectrum, averages: "dict[str, numerical.Estimate]", system: UnitSystem) -> Table:
    """The output of `pekeris levels`."""
    error = levels.total_error
    columns = [
        Column("n", levels.n, "d"),
        Column("l", levels.ell, "d"),
        Column(system.energy_column("energy"), levels.energy, ".12f", error=error),
        Column(system.energy_column("error"), levels.error, ".1e"),
    ]
    if system.molecular:
        columns.append(Column("energy_cm-1", levels.energy / EV_PER_CM1, ".6f", error=error / EV_PER_CM1))
    reasons = []
    if levels.log10_width is not None:
        log_width, log_lifetime = (
            levels.log10_width - math.log10(system.fine_size),
            math.log10(system.hbar) - levels.log10_width,
        )
        bound, tiny = np.isinf(log_width), log_width < -300
        columns += [
            Column(system.fine_column("width"), np.where(tiny, 0.0, 10.0 ** np.maximum(log_width, -300)), ".3e"),
            Column(
                system.time_column("lifetime"),
                np.where(tiny, np.nan, 10.0 ** np.minimum(log_lifetime, 300)),
                ".3e",
            ),
            Column(system.fine_column("log10_width"), log_width, ".3f"),
        ]
        reasons += [(bound, "bound: it does not decay"), (tiny & ~bound, "too narrow for a double: see log10_width")]
    if (added := levels.potential_errors) is not None:
        columns += [
            Column("interpolation_error_eV", added.interpolation, ".1e"),
            Column("extension_error_eV", added.extension, ".1e"),
            Column("leans_on_extension", np.where(added.leans, "yes", "no")),
        ]
        reasons.append((added.doubtful, "a curve within the errors has no such level"))
    for name, average in averages.items():
        columns += [
            Column(name, average.value, ".9g", error=average.error),
            Column(f"error_{name}", average.error, ".1e", detail=True),
        ]
    return Table([*columns, notes_column(*reasons)] if reasons else columns)


def real_table(levels: RealSpectrum, weights: Floats) -> Table:
    """The output of `pekeris levels --method real`. `weights` are those in the partition sum."""
    return Table(
        [
            Column("state", np.array([str(each.label) for each in levels.states], dtype=object)[levels.state]),
            Column("n", levels.n, "d"),
            Column("J", levels.J, "g"),
            Column("component", levels.component, "d"),
            Column("l", levels.ell, "d"),
            Column("energy_cm-1", levels.energy / EV_PER_CM1, ".4f"),
            Column("energy_eV", levels.energy, ".9f", detail=True),
            Column("error_eV", levels.error, ".1e", detail=True),
            Column("weight", weights, ".6g"),
            notes_column((levels.height > 1, "above the limit of its state")),
        ]
    )
