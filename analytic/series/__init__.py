"""What the expansions in ħ are built from: Taylor arithmetic, the well of each ℓ, and perturbation theory."""
