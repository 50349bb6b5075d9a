"""The numbers printed in the paper, as text so that their digits are kept.

M. Parsanasab, R. Khordad, M. Asadipour, A. Ghanbari and V. H. Badalov, "Thermodynamic Properties of
Diatomic Molecules from the Frost-Musulin Potential". Its Table 1 is in the catalogue.
"""

import csv
from importlib.resources import files

MOLECULES = ("H2", "LiH")
#: Table 2's mean errors in percent over n = 0 to 6: Frost–Musulin, Morse.
MEAN_LEVEL_ERRORS = {"H2": ("1.97", "1.05"), "LiH": ("0.09", "0.56")}
#: By molecule and highest temperature, mean and largest deviation in percent. Table 5 has Cp, the Gibbs
#: function and H; the text has Morse's Cp.
DEVIATIONS = {
    ("H2", 3000): {
        "Cp": ("1.63", "4.58"),
        "gef": ("0.30", "0.45"),
        "H": ("0.85", "2.42"),
        "Morse Cp": ("1.48", "4.11"),
    },
    ("H2", 6000): {
        "Cp": ("3.80", "10.25"),
        "gef": ("0.42", "0.83"),
        "H": ("1.96", "5.47"),
        "Morse Cp": ("3.31", "8.33"),
    },
    ("LiH", 3000): {
        "Cp": ("3.08", "3.44"),
        "gef": ("0.35", "0.40"),
        "H": ("2.03", "2.28"),
        "Morse Cp": ("2.60", "2.65"),
    },
    ("LiH", 6000): {
        "Cp": ("4.67", "12.59"),
        "gef": ("0.43", "0.68"),
        "H": ("2.55", "4.81"),
        "Morse Cp": ("3.44", "9.22"),
    },
}
#: H2's v = 4, J = 0 above its ground level in cm⁻¹, from Roueff et al., A&A 630, A58 (2019).
H2_FOURTH_LEVEL = 15250.366


def printed_rows(table: str, molecule: str) -> list[dict[str, str]]:
    """One molecule's rows of `table2` or `tables3and4`."""
    lines = files(__name__).joinpath(f"{table}.csv").read_text(encoding="utf-8").splitlines()
    return [row for row in csv.DictReader(lines) if row["molecule"] == molecule]
