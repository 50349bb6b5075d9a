"""Proved enclosures of levels, in python-flint's ball arithmetic. docs/proof.md gives the argument.

Nothing here trusts the solver in many digits. Its level and its route only say what to try to prove, and where.
"""
