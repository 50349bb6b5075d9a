"""Slower, independent methods that check the solver."""
