"""The expansions in ħ: Taylor arithmetic, the well of each ℓ, perturbation theory, and export as LaTeX or NumPy."""
