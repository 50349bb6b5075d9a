"""The equation u″ + Q(r, E) u = 0, in which the energy may stand anywhere, on the half-line or between walls."""
