"""Kernels that read the potential's shape: its wells, the map that suits it, and first guesses.

They work in s = ln r, where the radial equation is φ'' = (w(s) + λ − e r²) φ with
w = r² (V − top) / (ħ²/2μ) and λ = (ℓ + ½)².
"""

import math

import numpy as np

from numerical.kernels.jit import borrowing, helper, inline, kernel
from numerical.types import Floats, Ints

# Columns of a channel: λ; the matching point and the outermost wells, in knots; a lower bound on e;
# and 1 where there are several wells.
LAMBDA, MATCH, FIRST, LAST, FLOOR, MULTIPLE = range(6)

#: The degree of the B-spline map. Its joints leave an error of one order less, which is the corrected step's own.
MAP_DEGREE = 13
#: Energies at which the semiclassical phase is tabulated for the first guesses.
SAMPLES = 32
#: It is tabulated at no more values of ℓ than this, and interpolated between them to a few hundredths of a level.
TABLES = 16


@borrowing
def reach(s: Floats, w: Floats, lam: float, action: float) -> tuple[int, int, int, int]:
    """Indices of the domain's start, the first and last allowed points, and the domain's end.

    The domain ends where the solution at the top has decayed by exp(−action), or at a NaN. It
    goes three points into even the hardest wall, lest a grid end before the wall does.
    All four are −1 if nothing is allowed.
    """
    first, last = -1, -1
    for i in range(len(s)):
        if w[i] + lam < 0.0:
            last = i
            if first < 0:
                first = i
    if first < 0:
        return -1, -1, -1, -1
    start, decay = first, 0.0
    while start > 0 and (decay < action or (start > first - 3 and decay >= action)):
        start -= 1
        decay += math.sqrt(w[start] + lam) * (s[start + 1] - s[start])
    stop, decay = last, 0.0
    while stop < len(s) - 1 and (decay < action or (stop < last + 3 and decay >= action)):
        stop += 1
        decay += math.sqrt(w[stop] + lam) * (s[stop] - s[stop - 1])
    return start, first, last, stop


@borrowing
def divide_steps(s: Floats, w: Floats, fine: float, zoom: int, pieces: Ints) -> bool:
    """Into how many pieces each step must be cut for the wells to be seen. Must any be?

    A step in which a level can live is cut down to the length `fine`. The two steps beside a minimum of w, where the
    last ℓ has its well, are cut into `zoom` if they are longer than a ground state is wide there, and if the bottom
    could be below the top.
    """
    needed = False
    for i in range(len(pieces)):
        step = s[i + 1] - s[i]
        pieces[i] = 1
        if step > 2.0 * fine and min(w[i], w[i + 1]) < -0.25:
            pieces[i], needed = int(step / fine + 0.5), True
    for i in range(1, len(pieces)):
        if w[i] < w[i - 1] and w[i] <= w[i + 1]:
            bend, step = w[i - 1] + w[i + 1] - 2.0 * w[i], min(s[i] - s[i - 1], s[i + 1] - s[i])
            # Beside a hard wall, w is no parabola, and no closer look would make it one.
            if w[i] < bend and 1.0 < bend * step * step < 1e30:
                pieces[i - 1], pieces[i], needed = max(pieces[i - 1], zoom), max(pieces[i], zoom), True
    return needed


@kernel
def find_wells(r: Floats, w: Floats, lam: Floats, slope: float) -> Floats:
    """Every local minimum below the top of (w + λ)/r², for each of the rising values `lam`.

    Returns rows of (index into lam, index into r, value). A point is a minimum for just those λ
    between the two that make the slopes on either side of it vanish. With a `slope` of −∞ the first
    point can be a minimum too; with +∞ it cannot.
    """
    found, after = np.empty((0, 3)), np.empty(len(r))
    for i in range(len(r) - 1):
        ratio = (r[i] / r[i + 1]) ** 2
        after[i] = (w[i + 1] * ratio - w[i]) / (1.0 - ratio)
    for filling in range(2):
        count, before, row = 0, slope, 0
        for i in range(len(r) - 1):
            if w[i] < 0.0 and after[i] > before:
                while row > 0 and lam[row - 1] > before:
                    row -= 1
                while row < len(lam) and lam[row] <= after[i] and w[i] + lam[row] < 0.0:
                    if lam[row] > before:
                        if filling:
                            found[count, 0], found[count, 1] = row, i
                            found[count, 2] = (w[i] + lam[row]) / r[i] ** 2
                        count += 1
                    row += 1
            before = after[i]
        if not filling:
            found = np.empty((count, 3))
    return found


@borrowing
def describe_wells(found: Floats, r: Floats, lam: Floats, points: Floats, m: int, wells: Floats) -> None:
    """Fill a channel's row, as `shooting` names its columns, for each well found.

    A well's place is in knots, on the line between the nearest two `points` of a grid that has `m` a knot.
    """
    k = 0
    for i in range(len(found)):
        radius = r[int(found[i, 1])]
        while k > 0 and points[k] > radius:
            k -= 1
        while k < len(points) - 2 and points[k + 1] <= radius:
            k += 1
        x = (k + min(max((radius - points[k]) / (points[k + 1] - points[k]), 0.0), 1.0)) / m
        wells[i, LAMBDA], wells[i, MULTIPLE] = lam[int(found[i, 0])], 0.0
        wells[i, MATCH], wells[i, FIRST], wells[i, LAST] = x, x, x
        wells[i, FLOOR] = 2.0 * found[i, 2]  # the scan may have stepped over the very bottom


@helper
def decay_outside(s: Floats, w: Floats, lam: float, first: int, last: int, out: Floats) -> None:
    """The exponent by which the solution at the top has decayed at each point outside `first` to `last`."""
    for i in range(first, last + 1):
        out[i] = 0.0
    for i in range(first - 1, -1, -1):
        out[i] = out[i + 1] + math.sqrt(abs(w[i] + lam)) * (s[i + 1] - s[i])
    for i in range(last + 1, len(s)):
        out[i] = out[i - 1] + math.sqrt(abs(w[i] + lam)) * (s[i] - s[i - 1])


@kernel
def knot_spacing(s: Floats, w: Floats, lam: float, first: int, last: int, phase: float) -> Floats:
    """The distance in s that each point can afford between knots.

    That is `phase` radians of the fastest solution, and less where w is steep or sharply curved.
    The last two demands fade as the solution decays outside the points `first` to `last`.
    """
    count = len(s)
    spacing = np.empty(count)
    deepest = 1.0
    for i in range(count):
        deepest = max(deepest, -w[i])
    decay_outside(s, w, lam, first, last, spacing)
    for i in range(1, count - 1):
        fade = 1.0 + (spacing[i] / 5.0) ** 2
        behind, ahead = (w[i] - w[i - 1]) / (s[i] - s[i - 1]), (w[i + 1] - w[i]) / (s[i + 1] - s[i])
        curvature = 2.0 * abs(ahead - behind) / (s[i + 1] - s[i - 1])
        wavenumber = math.sqrt(abs(w[i] + lam))
        shape = 0.7 * math.sqrt(curvature / max(deepest, abs(w[i])))
        # A hard wall would ask for infinitely many knots.
        spacing[i] = max(1.0 / max(wavenumber / phase / fade, shape / fade, 1.0), 5e-3 * (s[i + 1] - s[i]))
    spacing[0], spacing[count - 1] = spacing[1], spacing[count - 2]
    return spacing


@kernel
def place_knots(s: Floats, spacing: Floats, growth: float, margin: int) -> Floats:
    """Control points in s that keep to `spacing`, with `margin` more beyond each end.

    The spacing is first lowered until it changes by at most `growth` of itself from knot to knot.
    """
    count = len(s)
    for i in range(1, count):
        spacing[i] = min(spacing[i], spacing[i - 1] + growth * (s[i] - s[i - 1]))
    for i in range(count - 2, -1, -1):
        spacing[i] = min(spacing[i], spacing[i + 1] + growth * (s[i + 1] - s[i]))
    x = np.empty(count)
    x[0] = 0.0
    for i in range(1, count):
        x[i] = x[i - 1] + 2.0 * (s[i] - s[i - 1]) / (spacing[i] + spacing[i - 1])
    intervals = int(x[count - 1]) + 1
    stride = x[count - 1] / intervals
    points = np.empty(intervals + 1 + 2 * margin)
    i = 1
    for k in range(intervals + 1):
        while i < count - 1 and x[i] < k * stride:
            i += 1
        points[margin + k] = s[i - 1] + (k * stride - x[i - 1]) / (x[i] - x[i - 1]) * (s[i] - s[i - 1])
    end = margin + intervals
    for k in range(1, margin + 1):
        points[margin - k] = points[margin] - k * (points[margin + 1] - points[margin])
        points[end + k] = points[end] + k * (points[end] - points[end - 1])
    return points


@borrowing
def evaluate_map(points: Floats, basis: Floats, densities: Ints, out: Floats) -> None:
    """Rows s, ds/di and the Liouville term at each point i of the B-spline map s(i), for one grid after another.

    basis[j, k] holds the weights of the control points in the k-th derivative, j points past a knot. The j of each
    grid follow those of the one before.
    """
    width, start, base = MAP_DEGREE + 1, 0, 0
    for m in densities:
        count, knot, j = (len(points) - width) * m + 1, 0, 0
        for i in range(count):
            near, weights = points[knot:], basis[base + j]
            centre = near[width // 2]
            s0, s1, s2, s3 = 0.0, 0.0, 0.0, 0.0
            for k in range(width):
                offset = near[k] - centre
                s0 += weights[0, k] * offset
                s1 += weights[1, k] * offset
                s2 += weights[2, k] * offset
                s3 += weights[3, k] * offset
            knot, j = (knot, j + 1) if j + 1 < m else (knot + 1, 0)
            out[0, start + i] = centre + s0
            out[1, start + i] = s1
            out[2, start + i] = 0.75 * (s2 / s1) ** 2 - 0.5 * s3 / s1
        out[2, start] = 0.0  # this point closes the domain, and would take the map's rounding for part of V's core
        start, base = start + count, base + m


@borrowing
def coefficient_rows(mapped: Floats, r: Floats, v: Floats, densities: Ints, rows: Floats, knots: Floats) -> None:
    """The rows a, b, c of g = a + λ b − e c: at every point of `evaluate_map`, and at the knots for their step.

    `rows` is flat, and gets the three rows of one grid after those of another.
    """
    start = 0
    for grid in range(len(densities)):
        m = densities[grid]
        count = (knots.shape[2] - 1) * m + 1
        a, b, c = rows[3 * start :], rows[3 * start + count :], rows[3 * start + 2 * count :]
        step, liouville, radius, potential = mapped[1][start:], mapped[2][start:], r[start:], v[start:]
        for i in range(count):
            square = step[i] * step[i]
            weight = square * (radius[i] * radius[i])
            a[i], b[i], c[i] = weight * potential[i] + liouville[i], square, weight
        for row in range(3):
            for k in range(knots.shape[2]):
                knots[grid, row, k] = rows[3 * start + row * count + k * m] * (m * m)
        start += count


@inline
def _tabulate_phase(grid: Floats, lam: float, deepest: float, table: Floats) -> None:
    """Put `SAMPLES` energies, as parts of the depth, in `table`, and the phase at each after them.

    The table is in single precision, in which a square root is three times as quick.
    """
    for j in range(SAMPLES):
        table[j], table[SAMPLES + j] = (1.0 - j / (SAMPLES - 1)) ** 2, 0.0
    for i in range(grid.shape[1]):
        top = np.float32(-(grid[0, i] + lam * grid[1, i]))
        if top > 0.0:
            c = np.float32(min(grid[2, i] * deepest * deepest, 1e30))
            for j in range(SAMPLES):
                square = top - table[j] * c
                table[SAMPLES + j] += np.sqrt(square if square > 0.0 else np.float32(0.0))


@kernel
def first_guesses(grid: Floats, lam: Floats, bottom: Floats, row: Ints, n: Ints, out: Floats) -> None:
    """Energies at which the phase integral, summed on the grid, is (n + ½)π. `n` rises in each row."""
    stride, last = (len(lam) - 1) // TABLES + 1, len(lam) - 1
    tables, phase = np.empty((TABLES + 1, 2 * SAMPLES), np.float32), np.empty(SAMPLES)
    for k in range((last + stride - 1) // stride + 1):
        at = min(k * stride, last)
        _tabulate_phase(grid, lam[at], math.sqrt(-bottom[at]), tables[k])
    current, j, deepest = -1, 1, 0.0
    for i in range(len(n)):
        if row[i] != current:
            current, j = row[i], 1
            deepest, k = math.sqrt(-bottom[current]), current // stride
            below, above = lam[k * stride], lam[min((k + 1) * stride, last)]
            part = (lam[current] - below) / (above - below + 1e-300)
            for sample in range(SAMPLES):
                start = tables[k, SAMPLES + sample]
                phase[sample] = start + part * (tables[k + 1 if part > 0.0 else k, SAMPLES + sample] - start)
        wanted = (n[i] + 0.5) * math.pi
        while j < SAMPLES - 1 and phase[j] < wanted:
            j += 1
        share = (wanted - phase[j - 1]) / (phase[j] - phase[j - 1] + 1e-300)
        # Never the top itself, from which Newton's method cannot start.
        out[i] = -((deepest * (1.0 - (j - 1 + min(max(share, 0.0), 0.98)) / (SAMPLES - 1))) ** 2)
