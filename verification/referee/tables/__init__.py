"""A paper's printed tables, held against the exact potential and the closed forms."""
