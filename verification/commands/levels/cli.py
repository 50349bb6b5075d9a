"""The command line of `pekeris levels`."""

from verification.cli.command import Command

levels = Command(
    "levels",
    "Levels from the potential's zero, each with its error.",
    writes="levels.csv, and for a curve a figure of its points, its fit and the levels",
    examples=[
        "levels H2 --n 0:3 --l 0",
        "levels LiH --l 0 --rotational-constants --expect 1,-2",
        "levels --potential hulthen --set Z=1,delta=0.05 --units atomic",
    ],
)
