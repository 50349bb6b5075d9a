import numpy as np
import pytest

from tests.support import column
from tests.verification.molecules.curves.scans import (
    DE,
    assert_right,
    ladder,
    levels_of,
    lines,
    rydberg,
    scan,
    turning_points,
)

PAIRS = lines(scan(4.45))
SETTINGS = "1 1 17 35 0 1\n'HCl'\n0.001 0.6 15. 1.d-06\n37 0 0 0.d0\n0 0 1 6 0.D5\n1.D0 219474.6D0 0.d0\n"
CYCLES = "".join(f" Cycle {i} E= {-460.1 - 1 / i**3:.8f} Delta-E= {1 / i**3:.8f}\n" for i in range(1, 9))


def across(count):
    return "\n".join("  ".join(PAIRS[i : i + count]) for i in range(0, len(PAIRS), count))


FILES = {
    "three pairs a line": across(3),
    "three columns of pairs": "R E R E R E\n" + "\n".join("  ".join(PAIRS[i::13]) for i in range(13)),
    "settings around one pair": f"{SETTINGS}{across(1)}\n-999 1 0 0 0 1 1 0\n0 0\n",
    "settings around two pairs": f"{SETTINGS}{across(2)}\n-999 1 0 0 0 1 1 0\n0 0\n",
    "settings around four pairs": f"{SETTINGS}{across(4)}\n-999 1 0 0 0 1 1 0\n0 0\n",
    "numbered steps in an output": f"{CYCLES}\n N R SCF\n ---- ----\n"
    + "".join(f" {i} {pair}\n" for i, pair in enumerate(PAIRS, 1))
    + f" ---- ----\n done\n{CYCLES}",
    "labelled numbers": "\n".join("R= {} E= {}".format(*pair.split()) for pair in PAIRS),
    "labels apart from their signs": "\n".join("R = {} E = {}".format(*pair.split()) for pair in PAIRS),
    "labels joined to their numbers": "\n".join("R={}, E={}".format(*pair.split()) for pair in PAIRS),
    "labels with units": "\n".join("r: {} A, energy: {} Eh".format(*pair.split()) for pair in PAIRS),
    "a list of tuples": "[" + ",\n ".join("({}, np.float64({}))".format(*pair.split()) for pair in PAIRS) + "]",
    "a printed array": "[" + "\n ".join(f"[ {pair}]" for pair in PAIRS) + "]",
    "in parts": "\n".join(["# wall", *PAIRS[:5], "", "", "# the rest", *PAIRS[5:]]),
    "printed twice": "\n".join(["first", *PAIRS, "summary of the results", "of this run", "", "", *PAIRS]),
}


@pytest.mark.parametrize("text", FILES.values(), ids=FILES)
def test_every_layout_gives_the_plain_tables_levels(run, text):
    plain, done = levels_of(run, PAIRS), levels_of(run, text)
    assert not done.warnings
    assert column(done.rows, "energy_eV").tolist() == column(plain.rows, "energy_eV").tolist()


@pytest.mark.parametrize(
    ("header", "row", "options"),
    [
        ("v G(v) Rmin Rmax", "{0} {1:.3f} {2:.6f} {3:.6f}", ""),
        ("v,Gv,Bv,r-,r+\n-0.5,0,10.6,1.275,1.275", "{0},{1:.3f},{4:.4f},{2:.6f},{3:.6f}", ""),
        ("", "{3:.6f},{2:.6f},{1:.3f},{0}", ""),
        ("Rmin G Rmax v", "{2:.6f} {1:.3f} {3:.6f} {0}", ""),
        ("", "{3:.6f} {2:.6f} {1:.3f}", ""),
        ("", "{2:.6f} {1:.3f} {3:.6f}", "--columns 1,3,2"),
    ],
)
def test_turning_points_need_no_minimum(run, header, row, options):
    table = [row.format(*each, 10.4 - 0.3 * each[0]) for each in turning_points()]
    done = levels_of(run, [header, *table], options, "A,cm-1")
    assert not done.warnings
    assert len(done.rows) == len(table)
    assert_right(done, 0.2)


def test_an_inner_branch_that_bends_back_is_named(run):
    table = [
        f"{v} {G:.3f} {inner + 0.004 * max(v - 13, 0) ** 2:.6f} {outer:.6f}" for v, G, inner, outer in turning_points()
    ]
    done = levels_of(run, table, "", "A,cm-1")
    assert "turn outward again" in done.warnings[0]
    assert float(done.rows[5]["energy_eV"]) == pytest.approx(ladder()[5], abs=1e-4)


def test_two_tables_are_asked_about(run):
    text = ["# X", *PAIRS, "", "", "# A", *lines(scan(4.45), V=lambda r: rydberg(r) / 2)]
    assert "on lines 2–38, lines 42–78; choose one" in levels_of(run, text, status=2).err
    done = levels_of(run, text, "--curve-lines 2:38")
    assert "lines 2–38 is taken" in done.err
    assert_right(done)


def test_two_curves_side_by_side_are_not_taken_for_one(run):
    other = lines(scan(4.45) + 0.05, V=lambda r: rydberg(r) + DE)
    done = levels_of(run, [f"{a} {b}" for a, b in zip(PAIRS, other, strict=True)])
    assert "--columns chooses others" in done.warnings[0]
    assert_right(done)


def test_a_long_table_is_thinned(run):
    r = np.linspace(0.6, 12, 12_001)
    done = levels_of(run, [f"{a:.5f} {b:.10f}" for a, b in zip(r, rydberg(r), strict=True)], units="A,eV")
    assert "one in 2 is read" in done.err
    assert "of the 6,001 points" in done.err
    assert_right(done, 1e-3)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--curve-range 3:1", "give its start and its end"),
        ("--curve-range 1:1.3", "4 distances within --curve-range"),
        ("--curve-lines 90:99", "no rows of numbers on those lines"),
        ("--columns 1,1", "different ones"),
        ("--asymptote 0", "from the file's zero"),
        ("--asymptote nan", "from the file's zero"),
    ],
)
def test_refusals(run, options, message):
    assert message in levels_of(run, PAIRS, options, status=2).err
