"""Tables cut from a Rydberg curve like HCl's. The fit's reference well has another form, so it cannot cheat."""

import functools

import numpy as np
from scipy.optimize import brentq

from numerical import solve
from tests.support import CM1, column, rows

DE, RE, MU, HARTREE, ZERO = 4.6, 1.275, 0.9796, 27.211386245981, -460.3
LIMIT = f"--asymptote {DE / HARTREE + ZERO}"


def rydberg(r):
    x = 2.65 * (r - RE)
    return DE * (1 - (1 + x) * np.exp(-x))


def scan(end, step=0.1):
    return np.round(np.arange(0.8, end, step), 4)


def lines(r, extra=0.0, V=rydberg, digits=9):
    return [f"{x:.4f} {v / HARTREE + ZERO:.{digits}f}" for x, v in zip(r, V(r) + extra, strict=True)]


@functools.cache
def ladder():
    return solve(rydberg, MU, DE, ell=0).energy


def turning_points():
    """v, G in cm⁻¹, and the inner and the outer turning point."""
    G = ladder()[ladder() < 0.9 * DE]
    sides = (0.5, RE), (RE, 30)
    return [(v, g / CM1, *(brentq(lambda r, g=g: rydberg(r) - g, *side) for side in sides)) for v, g in enumerate(G)]


def levels_of(run, text, options="", units="A,hartree", status=0, command="levels --l 0"):
    with open("c.dat", "w", encoding="utf-8") as file:  # noqa: PTH123
        file.write(text if isinstance(text, str) else "\n".join(text))
    done = run(f"{command} --mu {MU} --curve c.dat --curve-units {units} --format csv {options}", status=status)
    done.rows = rows(done.out)
    done.warnings = [line for line in done.messages if line.startswith("warning")]
    return done


def assert_right(done, within=0.1, truth=None):
    """The fundamental is right to `within` cm⁻¹, each level to three stated errors, and few levels are invented."""
    truth, energy = ladder() if truth is None else truth, column(done.rows, "energy_eV")
    assert abs(energy[1] - energy[0] - truth[1] + truth[0]) < within * CM1
    assert len(energy) <= len(truth) + 2
    stated = sum(column(done.rows, f"{name}error_eV") for name in ("", "interpolation_", "extension_"))
    count = min(len(truth), len(energy))
    assert np.all(np.abs(energy[:count] - truth[:count]) <= 3 * stated[:count])
