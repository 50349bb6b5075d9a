"""Whether what a paper prints is right: its algebra, its stand-ins, its conventions, its Z and its tables."""
