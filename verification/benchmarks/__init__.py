"""Measurements of the solver: its digits against mpmath, its order of convergence, and its time."""
