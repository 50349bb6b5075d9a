"""Tables of electronic states, as people keep them and as the NIST WebBook prints them."""

import re

import pytest

from tests.support import CM1, KINETIC, problem
from verification import InputError, InputWarning, catalogue, levels, molecule, thermo
from verification.molecules.catalogue import ENTRIES, SOURCES
from verification.molecules.term_symbols import parse_label

pytestmark = pytest.mark.filterwarnings("ignore::verification.InputWarning")

WEBBOOK = "State|Te|ωe|ωexe|ωeye|Be|αe|γe|De|βe|re|Trans.|ν00"
#: In the WebBook's form, with a bar for each tab. The constants are Huber and Herzberg's, and the footnotes made up.
NITRIC_OXIDE = f"""Te|minimum electronic energy (cm-1)
Diatomic constants for 14N16O
{WEBBOOK}
Rydberg series converging to b 3Π of NO+ at 133570 cm-1:
K 2Π 4pπ|||||[1.895] 3||||||K ← X|64290.2 Z
↳Dressler and Miescher, 1965
F|(~8eV) 4|||||||||||
G 2Σ-|x+900|1085.5 H||||||||||
B 2Πr|45942.6|1039.8 Z|8.32|0.17|1.152|0.012||4.9E-6||1.4167|B ↔ X R|45481.7 Z
45913.6 13|1037.2 Z|7.70|0.10|1.092|0.012||||1.4167||
||||||||||B → a 12|9092.17 Z
{WEBBOOK}
a (4Πi)|(38440)|1017 H|11.||15|||||||
X 2Πr|119.82|1904.040 Z|14.100 16||[1.72016]|0.0182||[10.23E-6]||1.15077||
0|1904.204 Z|14.075 17||1.67195 18|0.0171||[0.54E-6]||1.15077||
13|A0 = +31.32, A1 = 33.
""".replace("|", "\t")


@pytest.fixture
def read(tmp_path):
    def states(name, text, **keywords):
        (tmp_path / "s.txt").write_text(text, encoding="utf-8")
        found = problem(name, electronic_states=tmp_path / "s.txt", **keywords).species.states
        return {str(each.label): each for each in found}

    return states


@pytest.mark.parametrize(
    ("text", "shown", "degeneracy"),
    [
        ("X ^2 Pi_r", "X ²Π", 4),
        ("X³Σg⁻", "X ³Σg⁻", 3),
        ("a (4Πi)", "a ⁴Π", 8),
        ("X 1Σg+ 1sσ2", "X ¹Σg⁺", 1),
        ("K 3pπ 2Π", "K3pπ ²Π", 4),
        ("2 1Sigma_u+", "2 ¹Σu⁺", 1),
        ("X1 2Π1/2", "X1 ²Π(1/2)", 2),
        ("B 3Π0+u", "B ³Πu(0+)", 1),
        ("A 3Π0", "A ³Π(0)", 2),
        ("X 3Σg- 0g+", "X ³Σg⁻(0+)", 1),
        ("B 0u+", "B 0+u", 1),
        ("A 3/2", "A 3/2", 2),
        ("A 2Pi1/2,3/2", "A ²Π", 4),
        ("A 2Π 1/2 3/2", "A ²Π", 4),
        ("A 2Π1/2 & 3/2", "A ²Π", 4),
        ("X3Sig-", "X ³Σ⁻", 3),
        ("X1 3Σ 0+", "X1 ³Σ⁻(0+)", 1),
        ("X 0+ (3Σ-)", "X ³Σ⁻(0+)", 1),
        ("E 3Πo+g", "E ³Πg(0+)", 1),
        ("a 3∏ 12", "a ³Π", 6),
        ("a 3∆²", "a ³Δ", 6),
        ("X 2Pi upper", "X ²Π", 4),
    ],
)
def test_labels(text, shown, degeneracy):
    label = parse_label(text)
    assert (str(label), label.degeneracy) == (shown, degeneracy)
    assert str(parse_label(shown)) == shown


def test_a_paste_from_the_webbook(read):
    states = read("NO", NITRIC_OXIDE)
    assert list(states) == ["X ²Π", "a ⁴Π", "B ²Π", "K ²Π", "F", "G ²Σ⁻"]
    X, a, B, K, F, G = states.values()
    assert (X.A, X.omega, X.re) == pytest.approx((123.2, 1904.122, 1.15077), abs=0.05)  # the measured A is 123.14
    assert (a.Te, a.omega, a.omega_chi, a.re) == (pytest.approx(38440 - 59.91), 1017, 11, None)
    assert (B.A, B.Te) == pytest.approx((31.32, 45928.1 - 59.91))
    assert [each.Te for each in (K, F, G)] == pytest.approx([64290.2 - 59.91, 8 / CM1 - 59.91, None], abs=1)
    assert X.depth == pytest.approx(molecule("NO").potential.De / CM1)


def test_the_paste_gives_the_published_sum_and_its_isotopologue(tmp_path):
    """TIPS 2025 has q = 98.837 at 100 K. With A = 119.82 cm⁻¹, the spacing of the two rows, it would be 0.7 % high."""
    (tmp_path / "no.txt").write_text(NITRIC_OXIDE, encoding="utf-8")
    assert thermo(molecule("NO", electronic_states=tmp_path / "no.txt"), 100, model="real").q[0] == pytest.approx(
        98.837, rel=1e-3
    )
    heavy = molecule("15N18O", electronic_states=tmp_path / "no.txt", potential="morse")
    assert heavy.potential.alpha == pytest.approx(molecule("NO", potential="morse").potential.alpha, rel=1e-4)


CYANO = [
    ["state", "Te", "omega", "omega_chi", "Be", "alpha_e", "A"],
    ["X 2Sigma+", "0", "2068.65", "13.097", "1.89978", "0.017372", ""],
    ["A 2Pi", "9245.28", "1812.56", "12.609", "1.7151", "0.01708", "-52.64"],
]
FORMS = {
    "commas": "\n".join(map(",".join, CYANO)),
    "highest first": "\n".join(map("\t".join, [CYANO[0], *CYANO[:0:-1]])),
    "aligned": "\n".join("".join(cell.ljust(12) for cell in row) for row in CYANO),
    "spaces": "\n".join(" ".join(cell or "-" for cell in row) for row in CYANO),
    "decimal commas": "\n".join(";".join(row).replace(".", ",") for row in CYANO),
    "markdown": "\n".join(f"| {' | '.join(row)} |" for row in CYANO),
    "on its side": "\n".join(map(",".join, zip(*CYANO, strict=True))).replace("A,,", "A,-,"),
    "name and term apart": "\n".join(map(",".join, CYANO)).replace("state", "state term").replace(" ", ","),
    "among other molecules": "molecule,"
    + "\nCN,".join(map(",".join, CYANO))
    + "\nCO,X 1Sigma+,0,2169.8,13.3,1.93,0.0175,",
    "in eV": "\n".join(map(",".join, CYANO)).replace("Te", "Te (eV)").replace("9245.28", f"{9245.28 * CM1:.9f}"),
    "latex": r"State & $T_e$ & $\omega_e$ & $\omega_e x_e$ & $B_e$ & $\alpha_e$ & $A$ \\"
    + "\n"
    + r"X $^2\Sigma^+$ & 0 & 2068.65 & 13.097 & 1.89978 & 0.017372 & \\"
    + "\n"
    + r"A $^2\Pi$ & 9245.28 & 1812.56 & 12.609 & 1.7151 & 0.01708 & $-52.64$ \\",
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_states(read, form):
    states = read("CN", FORMS[form])
    assert list(states) == ["X ²Σ⁺", "A ²Π"]
    X, A = states.values()
    assert (X.omega, X.omega_chi, X.alpha_e, X.A) == pytest.approx((2068.65, 13.097, 0.017372, None))
    assert (A.Te, A.A, A.re) == pytest.approx((9245.28, -52.64, (KINETIC / CM1 / 6.4621932 / 1.7151) ** 0.5))


def test_brackets_are_values_of_the_lowest_level(read):
    states = read(
        "NH",
        "state,Te,we,wexe,Be,alpha_e\nX 3Sigma-,0,[3125.6],78.3,[16.343],0.649\na 1Delta,[14200],3320,68,16.7,0.66",
    )
    X, a = states.values()
    assert X.omega == pytest.approx(3125.6 + 2 * 78.3)
    assert X.re == pytest.approx((KINETIC / CM1 / molecule("NH").mu / (16.343 + 0.649 / 2)) ** 0.5)
    assert a.Te == pytest.approx(14200 - 3320 / 2 + 68 / 4)


def test_a_bracketed_fundamental_is_kept_where_the_anharmonicity_is_estimated(tmp_path):
    (tmp_path / "s.csv").write_text("state,Te,we,re\nX 1Sigma+,0,[1000],1.6\n")
    found = levels(molecule("AlH", D0=1.0, electronic_states=tmp_path / "s.csv"), method="real", n=[0, 1], ell=0)
    assert (found.energy[1] - found.energy[0]) / CM1 == pytest.approx(1000, abs=2.5)  # 65 lower, were it taken for ωe


@pytest.mark.parametrize(
    ("labels", "A"),
    [
        (("X 2Pi_r", "X 2Pi_r"), 300),
        (("X 2Pi_i", ""), -300),
        (("X 2Pi3/2", "X 2Pi1/2"), -300),
        (("X1 2Pi3/2", "X2 2Pi1/2"), -300),
        (("X 2Delta5/2", "X 2Delta3/2"), -150),
    ],
)
def test_the_sign_of_a_splitting(read, labels, A):
    (state,) = read("ClO", f"state,Te,we,wexe,re\n{labels[0]},0,850,5.5,1.57\n{labels[1]},300,850,5.5,1.57").values()
    assert abs(state.A - (A + 2 * 0.623)) < 0.01


def test_components_with_names_and_wells_of_their_own_are_states_of_their_own(read):
    states = read("PbF", "state,Te,we,wexe,re\nX2 2Pi3/2,8263,529,1.5,2.03\nX1 2Pi1/2,0,503,2.3,2.06", D0=3.6)
    assert [(label, each.omega) for label, each in states.items()] == [("X1 ²Π(1/2)", 503), ("X2 ²Π(3/2)", 529)]


def test_a_ground_state_that_lacks_its_other_component_draws_a_warning(read):
    with pytest.warns(InputWarning, match="one component of its term"):
        read("NO", "state,Te,we,wexe,re\nX 2Pi1/2,0,1904,14,1.15\nA 2Sigma+,43966,2374,16,1.06")


def test_three_components_give_both_constants(read):
    B = KINETIC / CM1 / (molecule("48Ti16O", D0=6.9, re=1.62, omega=1009).mu * 1.62**2)
    table = [
        f"X 3Delta{2 + s},{2 * 50.6 * (s + 1) + 2 * 1.7 * (s * s - 1) - B * ((2 + s) ** 2 + s * s - 2)},1009,4.5,1.62"
        for s in (1, 0, -1)
    ]
    (state,) = read("TiO", "\n".join(["state,Te,we,wexe,re", *table]), D0=6.9).values()
    assert (state.A, state.spin_spin) == pytest.approx((50.6, 1.7))


def test_the_components_of_a_sigma_state_give_lambda(read):
    """Schlapp's Ω = 1 lies 2λ − 2B above Ω = 0, and the centre of the three a third of that below it."""
    rows = ["X1 3Σ- 0+,0,1700,32,5.1", "X2 3Σ- 1,900,1700,32,5.1", "b 1Σ+,9000,1700,32,5.1"]
    X, b = read("BiH", "\n".join(["state,Te,we,wexe,Be", *rows]), D0=2.5).values()
    assert (X.spin_spin, X.label.degeneracy, b.Te) == pytest.approx((450 + 5.1, 3, 9000 - 600))


@pytest.mark.parametrize(
    ("rows", "degeneracies"),
    [
        (["1 3Pi_u,720,1641", "1 3Pi_g,20022,1788"], [6, 6]),
        (["a1 3Πr,700,1641", "a2 3Πr,800,1641", "a3 3Πr,900,1641"], [6]),
        (["a1 3Πr,700,1641", "a2 3Πr,800,1641"], [2, 2]),
        (["a 3Π 1,720,1641"], [6]),
        (["a 3Π 1,720,1641", "b 3Π 2,920,1641"], [2, 2]),
        (["A 1Πu,8391,1608", ",8391,1608,,1.319"], [2]),
        (["A 1Πu,8391,1608", "B 1Δg,12000,ΔG(5/2) = 61.2", "A 1Πu,9391,1508"], [2, 2]),
    ],
)
def test_which_rows_are_states_of_their_own(read, rows, degeneracies):
    states = read("C2", "\n".join(["state,Te,we,wexe,re", "X 1Σg+,0,1855,13.6,1.2425", *rows]))
    assert [each.label.degeneracy for each in states.values()][1:] == degeneracies


@pytest.mark.parametrize("first", ["X 2Σ+,0,979,7,1.618", "X 2Σ+,0,990,7,1.618"])
def test_a_multiplet_by_two_methods_is_not_taken_for_two_components(read, tmp_path, first):
    rows = [f"{first},CI", "A 2Π,4900,728,4,1.77,CI", "X 2Σ+,0,979,7,1.618,obs", "A 2Π,5406,728,4,1.77,obs"]
    with pytest.raises(InputError, match="#by=CI or #by=obs"):
        read("AlO", "\n".join(["state,Te,we,wexe,re,by", *rows]), D0=5.2)
    assert problem("AlO", D0=5.2, electronic_states=f"{tmp_path / 's.txt'}#by=obs").species.states[1].Te == 5406


def test_options_fill_the_gaps_of_the_ground_state(read):
    X, B = read("ScO", "state,T0,we,wexe,re\nX 2Σ+,500,,4,\nB 2Σ+,21500,880,4,1.72", D0=6, omega=960, re=1.67).values()
    assert (X.omega, X.re, X.depth, B.Te) == pytest.approx((960, 1.67, 6 / CM1 + 479, 21000 + (960 - 880) / 2))


def test_a_sigma_state_takes_its_sign_from_the_catalogue_or_asks(read):
    assert list(read("O2", "state,we,wexe,re\nX 3Sigma,1580,12,1.2075")) == ["X ³Σg⁻"]
    with pytest.raises(InputError, match="3Sigma_g-"):
        thermo(molecule("S2", De=4.4, re=1.889, omega=726, state="3Sigma_g"), 20)


def test_the_real_models_levels_count_against_the_limit(monkeypatch):
    monkeypatch.setattr("verification.spectra.real.MAX_LEVELS", 1000)
    with pytest.raises(InputError, match="more than the limit of 1,000 levels"):
        levels("OH", method="real")
    assert 0 < len(levels(molecule("OH", max_energy=1.0), method="real").n) < 1000


@pytest.mark.parametrize(("heading", "cell"), [("depth", "24000"), ("depth", f"{24000 * CM1}"), ("De (cm-1)", "24000")])
def test_a_depth(read, heading, cell):
    (state,) = read("AlH", f"state,we,wexe,re,{heading}\nX 1Sigma+,1682,29,1.648,{cell}").values()
    assert state.depth == pytest.approx(24000)


def test_neither_the_centrifugal_constant_nor_the_quantum_number_is_taken_for_its_namesake(read):
    with pytest.warns(InputWarning, match="no depth for the ground state"):
        (state,) = read("S2", "state,Lambda,we,wexe,Be,De\nX 3Sigma_g-,0,725.65,2.844,0.2955,1.9E-7").values()
    assert (state.depth, state.spin_spin) == (pytest.approx(725.65**2 / 4 / 2.844), None)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (NITRIC_OXIDE, "not of CN"),
        ("state,Te,we,re\nA 2Pi,9245,1812,1.23", "no ground state"),
        ("state,Te,we,re\nX 2Sigma+,0,2068,", "needs ωe, and Be or re"),
        ("state,Te,we,re\nX 2Sigma+,0,2068,1.17\nA 2Pi,9245,18l2,1.23", "line 3: '18l2'"),
        ("state,Te,we,re\nX 2Sigma+,0,2068,1.17\nA 2Pi,9245,-1812,1.23", "not above zero"),
        ("state,Te,we,re\nX 2Sigma+,0,2068,117", "fits no molecule"),
        ("state,Te,we,re,level\nX 2Sig+,0,2068,1.17,CI\nA 2Pi,9245,1812,1.2,CI\nA 2Pi,9e3,1800,1.2,CC", "#level=CC"),
        ("Te,we,re\n0,2068,1.17", "no column state"),
        ("", "empty|no rows"),
    ],
)
def test_a_faulty_table_is_refused(read, text, words):
    with pytest.raises(InputError, match=words):
        read("CN", text)


@pytest.mark.parametrize("order", [1, -1])
def test_a_component_takes_the_constants_that_it_lacks_from_the_other(read, order):
    rows = ["X1 2Pi1/2,0,[1876],14,1.15", "X2 2Pi3/2,120,,,"][::order]
    (state,) = read("NO", "\n".join(["state,Te,we,wexe,re", *rows])).values()
    assert (state.omega, state.omega_chi, state.re) == pytest.approx((1876 + 2 * 14, 14, 1.15))


@pytest.mark.parametrize("cell", ["x+900", "x2+(12180)", "(a+[32661])"])
def test_an_energy_from_an_unknown_origin_is_no_Te(read, cell):
    found = read("NO", f"state,Te,we,wexe,re\nX 2Pi,0,1904,14,1.15\na 4Pi,{cell},1017,11,1.4")
    assert found["a ⁴Π"].Te is None


@pytest.mark.parametrize(
    ("name", "rows", "words"),
    [
        ("SiN+", "X 3Sigma-,0,1000,6,3.15,", "would in bohr"),
        ("SiN", "X 2Sigma+,0,1151,6.5,1.57,\nA 2Pi,24.3,1032,6.2,1.64,", "no state has a Te or T0 above 24.3"),
        ("SiN", "X 2Sigma+,0,1151,6.5,1.57,\nA 2Pi,2032,1032,6.2,1.64,99", "the depth of 99 cm"),
        (
            "SiN",
            "X 2Sigma+,0,1151,6.5,1.57,\nA 2Pi,2032,1032,6,1.6,\nA 2Pi,1830,1040,6,1.6,",
            "add #skip=4",
        ),
        ("ClO", "X 2Pi_i 1/2,0,854,5.5,1.57,\nX 2Pi_i 3/2,318,854,5.5,1.57,", "marked as inverted"),
    ],
)
def test_a_slip_is_named(read, recwarn, name, rows, words):
    read(name, f"state,Te,we,wexe,re,depth\n{rows}")
    assert any(words in str(each.message) for each in recwarn)


def test_a_title_with_two_isotopologues_and_a_lone_component_are_named(tmp_path, run):
    rows = "X 2Sigma+,0,1151,6.5,1.57\nA 2Pi3/2,2032,1032,6.2,1.64"
    (tmp_path / "s.csv").write_text(f"28Si14N, and not 28Si15N\nstate,Te,we,wexe,re\n{rows}")
    said = run("thermo SiN --D0 4.5 -T 1000 --model real --electronic-states s.csv").err
    assert re.search(r"(?s)#title=28Si15N.*warning: the state A ²Π\(3/2\)[^\n]*one component", said)


def test_states_may_run_across_the_page_and_have_names_like_a_constants(read):
    rows = [["state", "Te", "we", "re"], ["X 2Sigma+", "0", "1151", "1.57"]]
    rows += [[label, f"{k}000", "1032", "1.64"] for k, label in enumerate(["A (2Sigma+)", "a (4Pi)", "A (2Delta)"], 2)]
    for table in (rows, zip(*rows, strict=True)):
        found = read("SiN", "\n".join(map(",".join, table)), D0=4.5)
        assert [each.Te for each in found.values()] == [0, 2000, 3000, 4000]


def test_another_isotopologues_table_draws_a_warning(read):
    with pytest.warns(InputWarning, match="another isotopologue"):
        read("OD", "state,we,wexe,Be,re\nX 2Pi,3737.8,84.9,18.911,0.96966")


def test_a_file_finds_its_states_beside_itself_and_a_plain_sum_says_what_it_leaves(tmp_path, run):
    (tmp_path / "s.csv").write_text("state,Te,we,wexe,re,depth\nX 1Sigma+,0,900,60,1.2,3000\nA 1Pi,900,800,60,1.3,2000")
    (tmp_path / "bh.toml").write_text('name = "BH"\nelectronic_states = "s.csv"\n')
    assert "only the ground state" in run("thermo -T 300", tmp_path / "bh.toml").err
    assert "A ¹Π" in run("thermo -T 300 --model real", tmp_path / "bh.toml").out


@pytest.mark.parametrize("name", ["O2", "I2", "OD"])
def test_the_catalogues_list_reads_back(name, tmp_path):
    catalogue(name).save(tmp_path)
    own, again = (problem(name, electronic_states=file).species.states for file in (None, tmp_path / "molecules.csv"))
    for one, other in zip(own, again, strict=True):
        assert str(other.label) == str(one.label)
        assert list(vars(other).values())[1:-1] == pytest.approx(list(vars(one).values())[1:-1])


def test_every_state_of_the_catalogue_has_a_source_and_a_possible_spin():
    for entry in ENTRIES:
        electrons = problem(entry.name).species.formula.electrons
        for state in entry.states:
            assert (state.label.term.multiplicity + electrons) % 2 == 1
            assert state.Te is None or re.match(r"\w+", state.source)[0] in SOURCES
