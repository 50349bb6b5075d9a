"""Numerov's method: the step, the grids that it runs on, the kernels that use it, and the extrapolation of results."""
