"""Tables by name, and in LaTeX."""

import re
import shutil
import subprocess

import pandas as pd
import pytest

from tests.support import reference_levels, rows
from verification import InputError, catalogue, compare, levels, lines, thermo, verify
from verification.render.document import Column, Table
from verification.render.headings import heading
from verification.render.latex import as_latex

AWKWARD = ["[a] *b", r"\input{x}~^", "50% & #1_$", "a--b <|> é Å 中 ²Π₃", "two\nlines"]


def cells(latex):
    body = re.findall(r"\\midrule\n(.*?)\\bottomrule", latex, re.DOTALL)
    return [re.split(r" (?<!\\)& ", line.removesuffix(r" \\")) for line in "".join(body).splitlines()]


@pytest.mark.usefixtures("undrawn")
def test_each_table_that_is_saved_has_a_name(tmp_path):
    result = verify("H2", [300, 3000], sum="poisson")
    result.save(tmp_path)
    assert sorted(result.tables) == sorted(each.stem for each in tmp_path.glob("*.csv"))
    assert result.tables == ["levels", "thermo", "budget", "vibrational"]
    for name in result.tables:
        ours, saved = pd.DataFrame(result.table(name)), pd.read_csv(tmp_path / f"{name}.csv")
        assert list(ours) == list(saved)
        pd.testing.assert_frame_equal(ours.select_dtypes("number"), saved[list(ours.select_dtypes("number"))])
    assert result.table() == result.table("levels")
    with pytest.raises(InputError, match="no table 'sums'; name one of levels, thermo"):
        result.table("sums")


@pytest.mark.parametrize(
    ("value", "spec", "error", "printed"),
    [
        (1.23456789, ".12f", 3e-5, "1.23457"),
        (1.23456789, ".4f", 1e-9, "1.2346"),
        (1.23456789, ".12f", 1e-5, "1.23457"),
        (-1.5, ".3f", None, "$-1.500$"),
        (-1e-9, ".12f", 1e-3, "0.000"),
        (49381.2, ".6f", 15.0, r"$4.938\times10^{4}$"),
        (1.23456e-20, ".6e", 2e-23, r"$1.235\times10^{-20}$"),
        ("0.123456789012345678901234567890", "", None, "0.123456789012345678901234567890"),
    ],
)
def test_the_last_digit_is_that_of_the_error(value, spec, error, printed):
    assert cells(as_latex(Table([Column("x", [value], spec, error=[error])]))) == [[printed]]


def test_levels_are_right_to_their_printed_digits(run):
    latex = run("levels H2 --l 0:4 --tolerance 1 --format latex").out
    printed, exact = cells(latex), reference_levels("H2")
    assert latex.isascii()
    assert r"$n$ & $\ell$ & energy (eV) & error (eV) & energy (cm$^{-1}$) \\" in latex
    assert len(printed) == sum(ell < 5 for _, ell in exact)
    assert latex.count(r"\begin{tabular}") == 3  # each fits a page
    for n, ell, energy, *_ in printed:
        digits = energy.partition("\\")[0]
        assert float(digits) == pytest.approx(exact[int(n), int(ell)], abs=max(10.0 ** (3 - len(digits)), 1e-11))


def test_our_own_reader_takes_the_table(run, tmp_path):
    (tmp_path / "t.tex").write_text(run("levels H2 --n 0:3 --l 0 --format latex").out)
    assert {row["follows"] for row in rows(run("check t.tex H2 --column 5 --format csv").out)} == {"exact"}


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("Cp_J_per_mol_K", "$C_p$ (J/mol/K)"),
        ("q_error_percent", r"$q$ error (\%)"),
        ("r^-2_angstrom^-2", r"$\langle r^{-2}\rangle$ (\r{A}$^{-2}$)"),
        ("beta0", r"$\beta_{0}$"),
        ("a&b (MeV)", r"a\&b (MeV)"),
    ],
)
def test_a_heading_has_its_unit(name, words):
    parts, unit = heading(name)
    assert " ".join([*parts, unit]).strip() == words


def test_users_text_stays_text():
    latex = as_latex(Table([Column("name", AWKWARD), Column("note", ["", "", "", "", "a long & awkward note"])]))
    assert [row[0] for row in cells(latex)[:3]] == [
        "{[}a] {*}b",
        r"$\backslash$input$\{$x$\}\sim \hat{\ }$",
        r"50\% \& \#1\_\$",
    ]
    assert cells(latex)[4] == ["two lines", "(1)"]
    assert latex.endswith("(1) a long \\& awkward note\n")
    assert latex.isascii()


def test_a_column_of_errors_sets_the_digits_of_its_values():
    table = Table([Column("De_eV", [4.7446123], ".4g"), Column("De_error_eV", [2e-5], ".1e"), Column("best", [True])])
    assert cells(as_latex(table)) == [["4.74461", r"$2.0\times10^{-5}$", "yes"]]


#: Too wide for any size of type.
WIDE = Table(
    [
        Column("n", [7], "d"),
        *(Column(f"a{k}", [k + 0.123456789], ".9f") for k in range(12)),
        Column("parameters", [",".join(f"beta{k}={k / 7}" for k in range(12))]),
    ]
)


def test_a_table_that_is_too_wide_goes_on_below():
    first, *others = cells(as_latex(WIDE))
    assert [row[0] for row in (first, *others)] == ["7"] * (len(others) + 1) != ["7"]
    assert [cell for row in (first, *others) for cell in row[1:]] == [*(f"{k}.123456789" for k in range(12)), "(1)"]


def test_every_table_is_written_in_latex_for_whoever_asks(run, tmp_path):
    printed = run("thermo H2 -T 300 --format latex --out out").out
    assert (tmp_path / "out/latex/thermo.tex").read_text() == printed == thermo("H2", 300).latex()


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_pdflatex_compiles_them_within_the_page(tmp_path):
    results = [verify("H2"), compare("H2"), catalogue(), levels("H2", ell=32, states="quasibound")]
    results.append(lines("CO", "r", n=0, ell=0))
    tables = [each.latex(name) for each in results for name in each.tables if name != "budget"]
    tables.append(as_latex(Table([Column(AWKWARD[2], AWKWARD)])))
    tables.append(as_latex(WIDE))
    opening = r"\documentclass{article}\usepackage{booktabs}\textwidth=6.5in\parindent=0pt\begin{document}"
    (tmp_path / "t.tex").write_text("\n\n".join([opening, *tables, r"\end{document}"]))
    done = subprocess.run(
        ["pdflatex", "-halt-on-error", "t.tex"], cwd=tmp_path, input=b"", capture_output=True, check=False
    )
    assert done.returncode == 0, done.stdout[-1000:]
    assert b"Overfull" not in done.stdout
