"""Nuclear-spin statistics: how much even and odd ℓ count, normalised as in JANAF."""

from dataclasses import dataclass

from verification.calls import unused
from verification.errors import InputError
from verification.molecules.problem import Problem


@dataclass(frozen=True)
class SpinIsomer:
    """A part of the gas that does not convert into the others."""

    fraction: float
    #: The weights of even and of odd ℓ, electronic degeneracy included.
    weights: tuple[float, float]


#: For a sum in which every level counts once.
UNWEIGHTED = (SpinIsomer(1.0, (1.0, 1.0)),)


def spin_weights(problem: Problem) -> tuple[float, float]:
    """The share of the nuclear-spin states that even ℓ and odd ℓ may have."""
    spin, state = problem.species.nuclear_spin, problem.state
    if spin is None:
        return 1.0, 1.0
    if state.orbital:  # every ℓ has a Λ doublet, with one level of each symmetry
        return 0.5, 0.5
    require_symmetry(problem)
    symmetric, antisymmetric = (spin + 1) / (2 * spin + 1), spin / (2 * spin + 1)
    bosons = spin == int(spin)
    return (symmetric, antisymmetric) if bosons != state.antisymmetric else (antisymmetric, symmetric)


def lacks_symmetry(problem: Problem) -> bool:
    """True if identical nuclei are in a Σ state that lacks the parity or the sign which decides their weights."""
    term = problem.term
    if problem.species.nuclear_spin is None or term is None or term.orbital:
        return False
    return not (term.reflection and (term.parity or term.multiplicity == 1))


def require_symmetry(problem: Problem) -> None:
    """A Σ state is taken as g and +. But from a triplet on, only a u state is likely to be +: S2's is ³Σg⁻."""
    term = problem.state
    if lacks_symmetry(problem) and term.multiplicity > 2 and term.parity != "u" and not term.reflection:
        raise InputError(
            "the sign and the parity of {term} decide which levels the nuclei of {name} allow",
            "give {state}, such as {spin}Sigma_g-",
            term=term,
            name=problem.name,
            spin=term.multiplicity,
        )


def components(problem: Problem, form: str) -> tuple[SpinIsomer, ...]:
    """The gas in one of `SPIN_FORMS`. Ortho is the kind with the larger weight."""
    if problem.species.nuclear_spin is None:
        unused("nuclear_spin", because="the nuclei are unlike")
    even, odd = spin_weights(problem)
    g = problem.state.degeneracy
    if form == "equilibrium":
        return (SpinIsomer(1.0, (g * even, g * odd)),)
    if even == odd or not even * odd:
        raise InputError(
            "{name} has no ortho and para forms", "leave out {spin}", "give {nuclear_spin}", name=problem.name
        )
    para, ortho = sorted([SpinIsomer(even, (g * even, 0.0)), SpinIsomer(odd, (0.0, g * odd))], key=lambda c: c.fraction)
    return {
        "normal": (para, ortho),
        "ortho": (SpinIsomer(1.0, ortho.weights),),
        "para": (SpinIsomer(1.0, para.weights),),
    }[form]
