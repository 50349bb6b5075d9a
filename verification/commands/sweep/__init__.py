"""`pekeris sweep`."""
