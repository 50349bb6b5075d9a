"""How good a closed form is: the error of each level, its causes and its domain, and the error in q, Cp, S and H."""
