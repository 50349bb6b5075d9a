"""Levels to any number of digits, by Taylor stepping in mpmath. Nothing here is shared with Numerov's method."""
