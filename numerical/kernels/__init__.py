"""How kernels are compiled, and those that do not use Numerov's step."""
