"""The closed form's error over a parameter: `variation` poses each value, and `study` runs the rest."""
