"""Invented papers with right formulas, which are written here apart from the package's closed forms.

Each is in Python's notation, with K for ħ²/2μ.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from random import Random

#: For each system of units: ħ²/2μ times the mass, and ħc and the mass unit as older papers have them.
KINETIC = {"atomic": 0.5, "rydberg": 0.5, "molecular": 2.0900796398894985e-3, "nuclear": 20.900796398894985}
OLDER_CONSTANTS: dict[str, list[tuple[float, float]]] = {
    "molecular": [(1973.29, 931494028), (1973.269, 931494000), (1973.27, 931500000), (1973, 931500000)],
    "nuclear": [(197.329, 931.494), (197.327, 931.5), (197.33, 931.502)],
}


@dataclass
class Paper:
    """Its formulas, and the values that it evaluates them at."""

    preset: str
    values: dict[str, float]
    V: str
    E: str
    centrifugal: str | None
    #: The parts of E, each after those that it uses; and the coefficients that E shares with the stand-ins.
    parts: dict[str, str] = field(default_factory=dict)
    coefficients: dict[str, str] = field(default_factory=dict)
    inverse_r: str | None = None
    max_energy: float | None = None
    #: The wavefunction u = rR: the square of its norm, the rest, and the parts of both.
    psi: dict[str, str] = field(default_factory=dict)
    #: Where E is linear or quadratic in n, the parts that its Z is written in.
    ladder: dict[str, str] = field(default_factory=dict)
    #: The name of the dissociation limit, where that is not zero or infinite.
    limit: str = ""


def _rounded(value: float) -> float:
    return float(f"{value:.5g}")


def _screened(preset: str, values: dict[str, float], V: str, terms: tuple[str, str, str], a: str, kind: int) -> Paper:
    """V is c0 + c1 z + c2 z², with z = 1/(exp(ar) − 1), and 1/r² becomes one of Greene and Aldrich's three forms."""
    centrifugal, rotor = [
        (f"({a})**2*exp({a}*r)/(exp({a}*r) - 1)**2", ("", " + g", " + g")),
        (f"({a})**2*(1/12 + exp(-{a}*r)/(1 - exp(-{a}*r))**2)", (" + g/12", " + g", " + g")),
        (f"({a})**2/(1 - exp(-{a}*r))**2", (" + g", " + 2*g", " + g")),
    ][kind]
    c0, c1, c2 = ((term + added).removeprefix("0 + ") for term, added in zip(terms, rotor, strict=True))
    parts = {"kappa": f"K*({a})**2", "g": "kappa*l*(l + 1)", "P": f"n + 1/2 + sqrt(1/4 + ({c2})/kappa)"}
    E = f"{c0} - kappa/4*(({c2} - ({c1}))/(kappa*P) - P)**2".removeprefix("0 ")
    psi = {
        "s": f"exp(-{a}*r)",
        "p": "P - n",
        "eta": f"(({c2} - ({c1}))/(kappa*P) - P)/2",
        "norm": f"2*({a})*eta*(P + eta)*factorial(n)*Gamma(n + 2*eta + 2*p)/(P*Gamma(n + 2*eta + 1)*Gamma(n + 2*p))",
        "u": "s**eta*(1 - s)**p*jacobi(n, 2*eta, 2*p - 1, 1 - 2*s)",
        "hypergeometric": "s**eta*(1 - s)**p*hyp2f1(-n, n + 2*eta + 2*p, 2*eta + 1, s)",
    }
    return Paper(preset, values, V, E, centrifugal, parts, psi=psi)


def _strength(rng: Random, K: float) -> tuple[float, float]:
    """A screening, and a charge with which it binds from 3 to 6 levels at ℓ = 0."""
    delta = _rounded(rng.uniform(0.03, 0.3))
    return _rounded(K * delta * rng.uniform(12, 45)), delta


def _hulthen(rng: Random, K: float) -> Paper:
    Z, delta = _strength(rng, K)
    V = "-Z*delta*exp(-delta*r)/(1 - exp(-delta*r))"
    return _screened("hulthen", {"Z": Z, "delta": delta}, V, ("0", "-Z*delta", "0"), "delta", rng.randrange(3))


def _yukawa(rng: Random, K: float) -> Paper:
    Z, delta = _strength(rng, K)
    values, V = {"Z": 2 * Z, "delta": delta}, "-Z*exp(-delta*r)/r"
    if rng.random() < 0.5:
        paper = _screened("yukawa", values, V, ("0", "-2*Z*delta", "0"), "2*delta", 0)
        paper.inverse_r = rng.choice([None, "2*delta*exp(-delta*r)/(1 - exp(-2*delta*r))"])
    else:
        paper = _screened("yukawa", values, V, ("0", "-Z*delta", "0"), "delta", 2)
        paper.inverse_r = rng.choice([None, "delta/(1 - exp(-delta*r))"])
    return paper


def _hellmann(rng: Random, K: float) -> Paper:
    a, delta = _strength(rng, K)
    values, kind = {"a": a, "b": _rounded(-a * rng.uniform(0.1, 0.6)), "delta": delta}, rng.randrange(3)
    paper = _screened("hellmann", values, "b*exp(-delta*r)/r - a/r", ("-a*delta", "(b - a)*delta", "0"), "delta", kind)
    paper.inverse_r = None if kind == 2 and rng.random() < 0.5 else "delta/(1 - exp(-delta*r))"
    paper.max_energy = _rounded(-(a**2) / (4 * K) / 20)
    return paper


def _manning_rosen(rng: Random, _: float) -> Paper:
    values = {"A": _rounded(rng.uniform(20, 60)), "alpha": _rounded(rng.uniform(1.1, 2)), "b": rng.randrange(4, 40)}
    V = "hbar**2/(2*mu*b**2)*(alpha*(alpha - 1)/(exp(r/b) - 1)**2 - A/(exp(r/b) - 1))"
    return _screened(
        "manning-rosen", values, V, ("0", "-K*A/b**2", "K*alpha*(alpha - 1)/b**2"), "1/b", rng.randrange(3)
    )


def _eckart(rng: Random, K: float) -> Paper:
    a = rng.randrange(4, 40)
    values = {"A": _rounded(K * rng.uniform(20, 60) / a**2), "B": _rounded(K * rng.uniform(0.2, 2) / a**2), "a": a}
    V = "B*exp(-r/a)/(1 - exp(-r/a))**2 - A*exp(-r/a)/(1 - exp(-r/a))"
    return _screened("eckart", values, V, ("0", "B - A", "B"), "1/a", rng.randrange(3))


def _poschl_teller(rng: Random, K: float) -> Paper:
    alpha, constant = _rounded(rng.uniform(0.1, 0.6)), rng.choice(["", "1/3 + "])
    V1, V2 = (_rounded(K * alpha**2 * rng.uniform(*ends)) for ends in ((1, 6), (80, 200)))
    E = "-K*alpha**2*(sqrt(1/4 + V2/(K*alpha**2)) - sqrt((l + 1/2)**2 + V1/(K*alpha**2)) - 2*n - 1)**2"
    E += " + K*alpha**2*l*(l + 1)/3" if constant else ""
    V, centrifugal = "V1/sinh(alpha*r)**2 - V2/cosh(alpha*r)**2", f"alpha**2*({constant}1/sinh(alpha*r)**2)"
    psi = {
        "p": "sqrt((l + 1/2)**2 + V1/(K*alpha**2))",
        "eta": "sqrt(1/4 + V2/(K*alpha**2)) - p - 2*n - 1",
        "s": "1/cosh(alpha*r)**2",
        "norm": "2*alpha*eta*factorial(n)*Gamma(n + eta + p + 1)/(Gamma(n + eta + 1)*Gamma(n + p + 1))",
        "u": "s**(eta/2)*(1 - s)**(p/2 + 1/4)*jacobi(n, eta, p, 1 - 2*s)",
        "hypergeometric": "s**(eta/2)*(1 - s)**(p/2 + 1/4)*hyp2f1(-n, n + eta + p + 1, eta + 1, s)",
    }
    return Paper("poschl-teller", {"V1": V1, "V2": V2, "alpha": alpha}, V, E, centrifugal, psi=psi)


def _laguerre(norm: str, power: str, index: str, **parts: str) -> dict[str, str]:
    """u = s^power exp(−s/2) L_n^index(s)."""
    start = f"s**({power})*exp(-s/2)"
    return parts | {
        "norm": f"{norm}*factorial(n)/Gamma(n + {index} + 1)",
        "u": f"{start}*laguerre(n, {index}, s)",
        "hypergeometric": f"{start}*hyp1f1(-n, {index} + 1, s)",
    }


def _bond(rng: Random, K: float, reach: tuple[float, float]) -> dict[str, float]:
    """α·re is within `reach`, and the well holds about 6 to 10 levels at ℓ = 0."""
    re = _rounded(rng.uniform(0.7, 1.8) * (1 if K < 0.05 else 3))
    alpha = _rounded(rng.uniform(*reach) / re)
    return {"De": _rounded(K * (alpha * rng.uniform(6, 10)) ** 2), "re": re, "alpha": alpha}


def _deng_fan(rng: Random, K: float) -> Paper:
    V = "De*(1 - (exp(alpha*re) - 1)/(exp(alpha*r) - 1))**2"
    paper = _screened("deng-fan", _bond(rng, K, (0.6, 1.2)), V, ("De", "-2*De*b", "De*b**2"), "alpha", rng.randrange(2))
    paper.parts, paper.limit = {"b": "exp(alpha*re) - 1", **paper.parts}, "De"
    return paper


def _pekeris(preset: str, values: dict[str, float], V: str, terms: tuple[str, str, str]) -> Paper:
    """V is c0 − c1 y + c2 y², with y = exp(−α(r − re))."""
    c0, c1, c2 = terms
    E = f"{c0} + g*A0 - (({c1} - g*A1)/(2*sqrt({c2} + g*A2)) - alpha*sqrt(K)*(n + 1/2))**2"
    centrifugal = "(A0 + A1*exp(-alpha*(r - re)) + A2*exp(-2*alpha*(r - re)))/re**2"
    coefficients = {"x": "alpha*re", "A0": "1 - 3/x + 3/x**2", "A1": "4/x - 6/x**2", "A2": "3/x**2 - 1/x"}
    top = f"({c1} - g*A1)/(2*alpha*sqrt(K*({c2} + g*A2))) - 1/2"
    s = f"2*sqrt(({c2} + g*A2)/K)*exp(-alpha*(r - re))/alpha"
    psi = _laguerre("2*alpha*eta", "eta", "2*eta", eta=f"{top} - n", s=s)
    ladder = {"c": f"{c0} + g*A0", "w": "K*alpha**2", "A": top}
    parts = {"g": "K*l*(l + 1)/re**2"}
    return Paper(preset, values, V, E, centrifugal, parts, coefficients, psi=psi, ladder=ladder, limit="De")


def _morse(rng: Random, K: float) -> Paper:
    return _pekeris("morse", _bond(rng, K, (1.4, 2.6)), "De*(1 - exp(-alpha*(r - re)))**2", ("De", "2*De", "De"))


def _frost_musulin(rng: Random, K: float) -> Paper:
    V = "De*(1 - (r + alpha*r*re - alpha*re**2)/r*exp(-alpha*(r - re)))"
    paper = _pekeris("frost-musulin", _bond(rng, K, (1.3, 2.2)), V, ("De*(1 + x*B0)", "De*(1 + x - x*B1)", "De*x*B2"))
    paper.inverse_r = "(B0*exp(alpha*(r - re)) + B1 + B2*exp(-alpha*(r - re)))/re"
    paper.coefficients |= {"B0": "1/x**2 - 1/(2*x)", "B1": "1 - 2/x**2", "B2": "1/x**2 + 1/(2*x)"}
    return paper


def _kratzer(rng: Random, K: float) -> Paper:
    De, re, _ = _bond(rng, K, (1, 2)).values()
    E = "De - De**2*re**2/(K*(n + 1/2 + sqrt((l + 1/2)**2 + De*re**2/K))**2)"
    parts = {"p": "1/2 + sqrt((l + 1/2)**2 + De*re**2/K)", "eta": "2*De*re/(K*(n + p))", "s": "eta*r"}
    psi, V = _laguerre("eta/(2*(n + p))", "p", "2*p - 1", **parts), "De*(1 - re/r)**2"
    return Paper("kratzer", {"De": De, "re": re}, V, E, "1/r**2", max_energy=_rounded(De / 2), psi=psi, limit="De")


def _pseudoharmonic(rng: Random, K: float) -> Paper:
    De, re, _ = _bond(rng, K, (1, 2)).values()
    E = "sqrt(K*De)/re*(4*n + 2 + 2*sqrt((l + 1/2)**2 + De*re**2/K)) - 2*De"
    top = _rounded(19 * math.sqrt(K * De) / re)
    p, V = "sqrt((l + 1/2)**2 + De*re**2/K)", "De*(r/re - re/r)**2"
    psi = _laguerre("2*sqrt(eta)", "p/2 + 1/4", "p", p=p, eta="sqrt(De/K)/re", s="eta*r**2")
    ladder = {"w": "4*sqrt(K*De)/re", "c": f"w*(1 + {p})/2 - 2*De"}
    return Paper("pseudoharmonic", {"De": De, "re": re}, V, E, "1/r**2", max_energy=top, psi=psi, ladder=ladder)


def thermodynamics(paper: Paper) -> dict[str, dict[str, str]]:
    """Z, U, C, S and F after their parts. A linear ladder is summed, Morse's integrated, and others left as sums."""
    if "A" in paper.ladder:
        G = "erfi(A*sqrt(beta*w)) - erfi((A - lam)*sqrt(beta*w))"
        ends = "sqrt(w/(pi*beta))*(A**{0}*exp(beta*w*A**2) - (A - lam)**{0}*exp(beta*w*(A - lam)**2))/G"
        parts = {"G": G, "W": ends.format(1).replace("**1", "")}
        Z, U = "exp(-beta*c)*sqrt(pi/(4*beta*w))*G", "c + 1/(2*beta) - W"
        C = f"1/2 - beta*W/2 + beta**2*(w*{ends.format(3)} - W**2)"
    elif paper.ladder:
        parts = {"W": "w*(lam + 1)"}
        Z, U = "exp(-beta*c)*(1 - exp(-beta*W))/(1 - exp(-beta*w))", "c + w/(exp(beta*w) - 1) - W/(exp(beta*W) - 1)"
        C = "(beta*w/(2*sinh(beta*w/2)))**2 - (beta*W/(2*sinh(beta*W/2)))**2"
    else:
        parts, Z = {"G": "total(exp(-beta*En))"}, "total(exp(-beta*En))"
        U = "total(En*exp(-beta*En))/G"
        C = f"beta**2*(total(En**2*exp(-beta*En))/G - ({U})**2)"
    every = {"Z": Z, "U": U, "C": f"kB*({C})", "S": f"kB*(log({Z}) + beta*({U}))", "F": f"-log({Z})/beta"}
    return {name: {**paper.ladder, **parts, name: text} for name, text in every.items()}


#: Perturbation series in δ with ħ = μ = 1: V, the parts, and each term. L is ℓ(ℓ + 1).
SERIES = (
    (
        "-Z*exp(-delta*r)/r",
        "n + l + 1",
        (
            "-Z**2/(2*N**2) + Z*delta",
            " - delta**2*(3*N**2 - L)/4",
            " + delta**3*N**2*(5*N**2 + 1 - 3*L)/(12*Z)",
            " - delta**4*N**2*(77*N**4 + 55*N**2 - 30*N**2*L - 15*L**2 - 6*L)/(192*Z**2)",
        ),
    ),
    ("-Z*delta/(exp(delta*r) - 1)", "n + l + 1", ("-Z**2/(2*N**2) + Z*delta/2", " - delta**2*(3*N**2 - L)/24")),
    (
        "-Z*exp(-delta*r)*cos(delta*r)/r",
        "n + l + 1",
        ("-Z**2/(2*N**2) + Z*delta", " - delta**3*N**2*(5*N**2 + 1 - 3*L)/(6*Z)"),
    ),
    (
        "delta*r - Z/r",
        "n + l + 1",
        ("-Z**2/(2*N**2) + delta*(3*N**2 - L)/(2*Z)", " - delta**2*N**2*(7*N**4 + 5*N**2 - 3*L**2)/(8*Z**4)"),
    ),
    (
        "Z**2*r**2/2 + delta*r**4",
        "2*n + l + 3/2",
        ("Z*N + delta*(3*N**2 - L + 3/4)/(2*Z**2)", " - delta**2*N*(17*N**2 - 9*L + 67/4)/(4*Z**5)"),
    ),
)


def series(rng: Random) -> Paper:
    """One of `SERIES`, up to some term."""
    V, N, terms = rng.choice(SERIES)
    values = {"Z": _rounded(rng.uniform(1, 3)), "delta": _rounded(10 ** rng.uniform(-3.5, -2))}
    return Paper("", values, V, "".join(terms[: rng.randint(1, len(terms))]), None, {"N": N, "L": "l*(l + 1)"})


#: Each draws a paper, given ħ²/2μ.
FAMILIES: tuple[Callable[[Random, float], Paper], ...] = (
    *(_hulthen, _yukawa, _hellmann, _manning_rosen, _eckart, _poschl_teller),
    *(_deng_fan, _morse, _frost_musulin, _kratzer, _pseudoharmonic),
)
