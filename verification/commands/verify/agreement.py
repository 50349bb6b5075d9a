"""Is a paper's agreement with a reference real, or do its errors cancel?"""

import numpy as np

from verification.accuracy.budget import named_steps
from verification.render.phrases import off
from verification.thermodynamics.reference_comparison import Budget

#: The model that a budget starts from, as a heading and after "Cp".
FIRST_MODELS = {"shortcut": "by the shortcut", "paper": "with a rigid rotor", "closed_form": "in closed form"}
#: Steps that together are under this part of Cp are no more than the references differ by at 3000 K.
_SMALL = 0.005
#: Errors cancel where they add up to less than this part of their sizes' sum.
_CANCELLED = 1 / 3
#: The steps that a sentence names.
_NAMED = 3


def agreement(budget: Budget) -> list[str]:
    """For Cp at each temperature that a reference covers."""
    start, first = next(iter(budget.models.items()))
    steps = {name: step[1] for name, step in named_steps(budget).items()}
    lines = []
    for k in np.flatnonzero(np.isfinite(budget.reference[1] + first.Cp)):
        reference, unexplained = budget.reference[1, k], budget.unexplained[1, k]
        sizes = {name: abs(step[k]) for name, step in steps.items()}
        gap, gross = first.Cp[k] - reference, sum(sizes.values()) + abs(unexplained)
        text = f"At {budget.T[k]:g} K Cp {FIRST_MODELS[start]} is {off(100 * gap / reference)} against the reference."
        if gross < _SMALL * reference:
            lines.append(f"{text} No step to it is large, so that agreement is real.")
            continue
        if abs(gap) < _CANCELLED * gross:
            text += " That is a cancellation of larger errors."
        largest = sorted(sizes, key=sizes.__getitem__, reverse=True)[:_NAMED]
        named = ", ".join(f"{name} {steps[name][k]:+z.2f}" for name in largest)
        lines.append(f"{text} The largest steps in J/mol/K: {named}; {unexplained:+z.2f} is unexplained.")
    return lines
