"""The series as a short LaTeX article, whose formulas are derived here in exact fractions."""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction

from analytic.arithmetic import Ints
from analytic.series.description import SeriesCoefficients, SeriesDescription
from analytic.series.perturbation import PerturbationTerm, oscillator_terms
from analytic.series.polynomial import Polynomial

#: The terms that are written out. The fourth has 33 monomials, and the fifth would have 66.
_WRITTEN = 4
#: The monomials that fit on a line.
_LINE = 4

_OSCILLATOR = r"""
Write $U(r_0(1+x))=\sum_k u_kx^k$, and
\begin{equation}
\hbar\omega=\frac{2\sqrt{Ku_2}}{r_0},\qquad s=\left(\frac{K}{u_2r_0^2}\right)^{1/4},\qquad
a_k=\frac{u_ks^k}{\hbar\omega}.
\end{equation}
"""
_ABOUT_THE_MINIMUM = r"""
Let $r_0$ be the minimum of $U(r)=V(r)+K\ell(\ell+1)/r^2$, at each $\ell$.%s
This is Dunham's expansion (Phys.\ Rev.\ 41, 721 (1932)), taken at each $\ell$:
\begin{equation}
E(n,\ell)=u_0+\hbar\omega\sum_{j=1}^{N}t_j+\Delta=\sum_{k=0}^{N}c_k\nu^k+\Delta,
\end{equation}
\begin{align}
%s
\end{align}
The perturbation is $W=\sum_{k\ge3}g^{k-2}a_ky^k$.
"""
_SHIFTED = r"""
This is the shifted large-$\ell$ expansion. For each level, $r_0$ and $\Lambda$ solve
\begin{equation}
\ell+\tfrac12+\nu\sqrt{3+r_0V''/V'}=\Lambda=\sqrt{r_0^3V'/2K},
\end{equation}
so that $r_0$ is the minimum of $U(r)=V(r)+K\Lambda^2/r^2$.%s
Then $E(n,\ell)=u_0+\hbar\omega\sum_{j=2}^{N}t_j$, and with $\delta=\ell+\frac12-\Lambda$ the perturbation is
\begin{equation}
W=\sum_{k\ge3}g^{k-2}a_ky^k+\nu-\frac{\nu}{(1+gsy)^2}+\frac{g^2K(\delta^2-\frac14)}{\hbar\omega r_0^2(1+gsy)^2}.
\end{equation}
"""
_RECURSION = r"""Each $t_j$ is the part of order $g^{2j-2}$ in the level $\varepsilon$ of $\frac12p^2+\frac12y^2+W$.
All of them follow from $t_1=\nu$, $d\varepsilon/dg=\langle\partial W/\partial g\rangle$ and the hypervirial relation
\begin{equation}
(k+1)\langle y^{k+1}\rangle=2k\varepsilon\langle y^{k-1}\rangle+\tfrac14k(k-1)(k-2)\langle y^{k-3}\rangle
-\langle 2ky^{k-1}W+y^kW'\rangle.
\end{equation}
"""
_PIN = r"""
The last part pins the upper half of each ladder to the dissociation limit $V_\infty$. It is zero for $\nu\le\nu_D/2$,
and above that
\begin{equation}
\Delta=R\left(\frac{2\nu}{\nu_D}-1\right)^{N/2+1},\qquad\nu_D=\frac1\pi\int\sqrt{\frac{V_\infty-U}{K}}\,dr,\qquad
R=V_\infty-u_0-\hbar\omega\sum_{j=1}^{N}b_j\nu_D^j,
\end{equation}
where the integral runs between the turning points, and $b_j$ is the coefficient of $\nu^j$ in $t_j$.
"""


def general_terms(count: int) -> list[dict[tuple[int, ...], Fraction]]:
    """Each term over ħω, as the coefficients of its monomials. Their powers are those of ν, a₃, a₄ and so on."""
    forces = [PerturbationTerm(k - 2, k, Polynomial.variable(k - 2, Fraction(1))) for k in range(3, 2 * count + 1)]
    terms = oscillator_terms(Polynomial.variable(0, Fraction(1)), forces, count)
    return [{powers: value for powers, value in term.monomials(2 * count - 1) if value} for term in terms]


def article(subject: SeriesDescription, ells: Ints, numbers: SeriesCoefficients | None) -> str:
    """The LaTeX article. `numbers` are the series' coefficients at `ells`, or None for the shifted expansion."""
    units = f" Energies are in {subject.energy}, and lengths in {subject.length}." if subject.energy else ""
    shifted = rf" In the formulas, $\ell$ stands for $\ell{subject.shift:+g}$." if subject.shift else ""
    parts = [
        "\\documentclass{article}\n\\usepackage[T1]{fontenc}\n\\usepackage{amsmath,textcomp}\n\\allowdisplaybreaks\n",
        f"\\begin{{document}}\n\\noindent {_escaped(subject.heading + '.' + units)}\n",
        rf"Here $K=\hbar^2/2\mu={_number(subject.kinetic)}$, $\nu=n+\frac12$, ",
        f"and the number of terms is $N={subject.terms}$.",
        shifted + "\n",
    ]
    if numbers is None:
        parts += [_SHIFTED % _OSCILLATOR.rstrip(), _RECURSION]
    else:
        terms = general_terms(min(subject.terms, _WRITTEN))
        written = "\\\\\n".join(f"t_{j}={{}}&{_term(term)}" for j, term in enumerate(terms, 1))
        pin = _PIN if numbers.shortfall.any() else "Here $\\Delta=0$.\n"
        parts += [_ABOUT_THE_MINIMUM % (_OSCILLATOR.rstrip(), written), _RECURSION, pin, _table(ells, numbers)]
    return "".join(parts) + "\\end{document}\n"


def _term(term: dict[tuple[int, ...], Fraction]) -> str:
    pieces = [_monomial(term[powers], powers) for powers in sorted(term, key=lambda powers: (-powers[0], powers[::-1]))]
    lines = ("".join(pieces[start : start + _LINE]) for start in range(0, len(pieces), _LINE))
    return "\\notag\\\\\n&".join(lines).removeprefix("+")


def _monomial(value: Fraction, powers: Sequence[int]) -> str:
    size = abs(value)
    if size.denominator > 1:
        factor = rf"\tfrac{{{size.numerator}}}{{{size.denominator}}}"
    else:
        factor = "" if size == 1 else str(size)
    names = [*zip((f"a_{k}" for k in range(3, len(powers) + 2)), powers[1:], strict=True), (r"\nu", powers[0])]
    factors = (f"{name}^{power}" if power > 1 else name for name, power in names if power)
    return f"{'+' if value > 0 else '-'}{factor}{' '.join(factors)}"


def _table(ells: Ints, numbers: SeriesCoefficients) -> str:
    def rows() -> Iterator[tuple[str, Sequence[float]]]:
        yield "r_0", numbers.radius.tolist()
        yield from ((f"c_{{{k}}}", row) for k, row in enumerate(numbers.coefficients))
        if numbers.shortfall.any():
            yield from ((r"\nu_D", numbers.last.tolist()), ("R", numbers.shortfall.tolist()))

    head = "".join(rf" & $\ell={ell}$" for ell in ells)
    body = "".join(f"${name}$" + "".join(f" & ${_number(x)}$" for x in row) + " \\\\\n" for name, row in rows())
    start = f"\\begin{{center}}\\footnotesize\n\\begin{{tabular}}{{l{'r' * len(ells)}}}\n"
    return f"{start}{head} \\\\\n\\hline\n{body}\\end{{tabular}}\n\\end{{center}}\n"


def _number(value: float) -> str:
    if not math.isfinite(value):
        return r"\infty"
    digits, _, power = f"{value:.9g}".partition("e")
    return digits + (rf"\times10^{{{int(power)}}}" if power else "")


def _escaped(text: str) -> str:
    """Escape a user's text for LaTeX, so that it stays text."""
    from pylatexenc.latexencode import unicode_to_latex

    return str(unicode_to_latex(" ".join(text.split()), unknown_char_policy="replace", unknown_char_warning=False))
