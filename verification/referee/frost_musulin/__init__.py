"""The audit of the Frost–Musulin paper of Parsanasab et al."""
