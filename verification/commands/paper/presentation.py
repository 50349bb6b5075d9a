"""The audit of the paper, in words and tables."""

from collections import Counter
from collections.abc import Callable
from functools import partial

import numpy as np

from verification.constants import EV_PER_CM1
from verification.referee.frost_musulin.audit import Audit
from verification.referee.frost_musulin.preset_ranking import PresetRanking, place
from verification.referee.frost_musulin.recomputation import (
    AGREES,
    MISMATCH,
    SLIP,
    AuditedNumber,
    percent_off,
)
from verification.render.document import Block, Column, CommandLine, Document, Facts, Heading, Picture, Table, from_rows
from verification.render.phrases import package_version, size
from verification.thermodynamics.references import CAVEATS

TITLE = 'An audit of "Thermodynamic Properties of Diatomic Molecules from the Frost-Musulin Potential"'


def items_table(items: list[AuditedNumber], folded: str = "") -> Table:
    """Printed, recomputed and their difference, side by side."""
    return from_rows(
        {
            "table": "",
            "molecule": "",
            "quantity": "",
            "printed": "",
            "recomputed": ".10g",
            "difference": "+.1e",
            "verdict": "",
        },
        ((i.table, i.molecule, i.label, i.printed, i.recomputed, i.difference, i.verdict) for i in items),
        folded,
    )


def audit_verdict(audit: Audit, every_number: bool = False) -> Document:
    """For a terminal."""
    listed = audit.items if every_number else audit.mismatches
    blocks = [
        _verdict(audit),
        _tally(audit),
        *_slips(audit),
        *_exact(audit),
        *_among_presets(audit),
        *([items_table(listed)] if listed else []),
    ]
    return Document(TITLE, blocks)


def audit_report(audit: Audit) -> Document:
    """With the figures, and every number."""
    tables = dict.fromkeys(item.table for item in audit.items)
    blocks: list[Block] = [
        "By M. Parsanasab, R. Khordad, M. Asadipour, A. Ghanbari and V. H. Badalov. Equations go by their LaTeX "
        "labels.",
        _verdict(audit),
        Heading("What reproduces"),
        _tally(audit),
        _agreement(audit),
        *(items_table([i for i in audit.items if i.table == name], f"{name}, number by number") for name in tables),
        *_slips(audit),
        *_exact(audit),
        *_among_presets(audit),
        Heading("The figures, recomputed"),
        *_figures(audit),
        Heading("How to reproduce this"),
        f"pekeris {package_version()}, with CODATA 2022 constants, the printed α, and masses of 2.01588 and 7.949 u.",
        CommandLine("pekeris paper --out paper"),
    ]
    return Document(TITLE, blocks)


def _figures(audit: Audit) -> list[Picture]:
    from verification.commands.paper import figures

    cold = "of the factorised model from 0.001 to 300 K, from the ground level."
    against = "of the factorised model against the Shomate fits."
    drawn: dict[str, tuple[str, Callable[..., None]]] = {
        "figure1": ("Figure 1. The potential and its representation.", figures.potentials),
        "figure2": ("Figure 2, for the n that Table 2 prints, with the exact levels added.", figures.ladders),
        "figure3": ("Figure 3. The closed form's levels.", figures.rotating_ladders),
        "figure3_energies": (f"Figure 3. F, G and U {cold}", partial(figures.cold, (0, 1, 3))),
        "figure3_sums": (f"Figure 3. Q, Cv and S {cold}", partial(figures.cold, (2, 4, 5))),
        "figure4": (f"Figure 4. Cp {against}", partial(figures.benchmark, "Cp")),
        "figure4_gibbs": (f"Figure 4. −[G − H(298.15 K)]/T {against}", partial(figures.benchmark, "gef")),
        "figure4_enthalpy": (f"Figure 4. H − H(298.15 K) {against}", partial(figures.benchmark, "H")),
        "two_channels": ("The J = 0+1 diagnostic, beside the full coupled sums.", figures.two_channels),
    }
    return [Picture(name, caption, partial(draw, audit)) for name, (caption, draw) in drawn.items()]


def _at(audit: Audit, name: str, model: str, T: float) -> float:
    return float(audit.claims[name].Cp[model][audit.cases[name].T == T][0])


def _verdict(audit: Audit) -> Facts:
    count, means = Counter(item.verdict for item in audit.items), audit.claims["LiH"].mean_errors
    survives = means["exact"] < means["morse"]
    gap, with_spin, coupled = (
        100 * (_at(audit, "H2", model, 300) / _at(audit, "H2", "shomate", 300) - 1)
        for model in ("paper", "spin", "pekeris")
    )
    gef = max(
        percent_off(c.functions("paper")["gef"], c.functions("shomate")["gef"]).max() for c in audit.cases.values()
    )
    hydrogen = audit.claims["H2"].mean_errors
    short = [
        percent_off(audit.claims["H2"].Cp[model], audit.claims["H2"].Cp["shomate"]).mean()
        for model in ("two_channel", "paper")
    ]
    return Facts(
        [
            (
                "Numbers",
                f"Of {len(audit.items)} printed numbers, {count[AGREES]} reproduce, {count[SLIP]} come from known "
                f"slips, and {count[MISMATCH] or 'none'} are unexplained.",
            ),
            (
                "LiH",
                f"FM's advantage over Morse {'survives' if survives else 'reverses'} when FM is solved exactly: the "
                f"mean level error goes from {means['pekeris']:.2f} % to {means['exact']:.2f} %, against Morse's "
                f"{means['morse']:.2f} %." + ("" if survives else " The advantage comes from the Pekeris error."),
            ),
            (
                "H2",
                f"Morse {'remains' if hydrogen['morse'] < hydrogen['exact'] else 'is no longer'} the better ladder: "
                f"{hydrogen['morse']:.2f} %, against {hydrogen['exact']:.2f} % for exact FM. The {gap:+.2f} % in Cp "
                f"at 300 K is mostly ortho/para statistics: they alone take it to {with_spin:+.2f} %, and the coupled "
                f"sum to {coupled:+.2f} %.",
            ),
            ("Presets", " ".join(_standing(name, claims.presets) for name, claims in audit.claims.items())),
            ("Gibbs", f"The Gibbs function is within {gef:.2f} % of the reference throughout, as the paper says."),
            (
                "J = 0+1",
                f"Two rotational channels are no substitute for the rotor: H2's Cp is off by {short[0]:.1f} % on "
                f"average, against {short[1]:.1f} % for the factorised model.",
            ),
        ]
    )


def _tally(audit: Audit) -> Table:
    count = Counter((item.table, item.verdict) for item in audit.items)
    tables = list(dict.fromkeys(item.table for item in audit.items))
    headings = {AGREES: "reproduce", SLIP: "known slips", MISMATCH: "unexplained"}
    return Table(
        [
            Column("where", tables),
            *(Column(name, [count[t, key] for t in tables], "d") for key, name in headings.items()),
        ]
    )


def _agreement(audit: Audit) -> str:
    ours, theirs = np.max([claims.table_gaps for claims in audit.claims.values()], axis=0)
    alpha = max(abs(item.difference / item.recomputed) for item in audit.items if item.table == "Table 1")
    rescaling = " or ".join(dict.fromkeys(f"{1e6 * case.rescaling:.1f} ppm" for case in audit.cases.values()))
    return (
        f"The printed α is within {alpha:.1e} (relative) of what a8 gives. Table 2's FM columns reproduce to "
        f"{ours:.1e} eV, and to {theirs:.1e} eV once ħ²/2u is raised by {rescaling}; its verdicts allow "
        "for that. The Shomate columns are held to 1e-4 in their own units, and all else to its printed digits. The "
        "text's means over n = 0 to 11 and 0 to 20 cannot be checked, because the reference levels behind them are "
        "not printed."
    )


def _slips(audit: Audit) -> list[Block]:
    slips = audit.slips
    both, weights, shomate = slips.entropies
    n, suggested, real = slips.outlier
    printed = audit.cases["H2"].observed[n]
    mended = slips.mended_means
    return [
        Heading("Slips"),
        Facts(
            [
                (
                    "a14, a15",
                    f"As printed they put H2's potential at {slips.literal_minimum:.2f} eV at re, not 0. With a minus "
                    f"sign on γ and half of β, the solver finds the ground level at {slips.mended_ground:.7f} eV, "
                    "which is a23's.",
                ),
                (
                    "a25, a26",
                    "q_trans holds kT/p°, so −RT ln Q is G, not F, and RT² ∂ln Q/∂T is H, not U. Taken literally, "
                    f"a26d counts RT twice and gives H2 a Cp of {slips.literal_Cp:.2f} J/mol/K at 300 K. Table 3 has "
                    f"{_at(audit, 'H2', 'paper', 300):.2f}, from the right forms.",
                ),
                (
                    "a25c",
                    f"It has both 1/σ and g_J. With JANAF's weights that gives H2 an entropy of {both:.2f} J/mol/K at "
                    f"298.15 K; the weights alone give {weights:.2f}, and the reference is {shomate:.2f}.",
                ),
                (
                    "Morse, ℓ > 0",
                    "Table 2 adds only the constant term A₀ of the centrifugal expansion, so the rotational energy "
                    f"is {slips.rotor_share['H2']:.0f} % (H2) and {slips.rotor_share['LiH']:.0f} % (LiH) of the rigid "
                    "rotor's.",
                ),
                (
                    f"H2, n = {n}",
                    f"Table 2's reference level reads {printed:.7f} eV. Its neighbours suggest {suggested:.5f}, and "
                    f"Roueff et al. (2019) give {real:.5f}. Mended, the mean errors are {mended['pekeris']:.2f} % "
                    f"(closed form), {mended['morse']:.2f} % (Morse) and {mended['exact']:.2f} % (exact FM).",
                ),
            ]
        ),
    ]


def _exact(audit: Audit) -> list[Block]:
    def column(name: str) -> Column:
        case, claims = audit.cases[name], audit.claims[name]
        levels = case.levels
        return Column(
            name,
            [
                f"{levels.exact_count} / {len(case.ladder)}",
                f"{int((~levels.spurious)[levels.ell == 0].sum())} / {int((case.ladder.ell == 0).sum())}",
                ", ".join(f"{levels.error[n]:.2f}" for n in (0, 1, 6)),
                f"{float(case.fm.represented(np.inf)):.3f} / {case.fm.De:.3f}",
                ", ".join(f"{value:.2f}" for value in claims.mean_errors.values()),
                *(
                    ", ".join(f"{_at(audit, name, model, T):.2f}" for model in ("paper", "pekeris", "exact", "shomate"))
                    for T in (3000, 6000)
                ),
            ],
        )

    labels = [
        "bound levels, exact / closed form",
        "of them with ℓ = 0",
        "error at n = 0, 1, 6 and ℓ = 0 (cm⁻¹)",
        "closed form's asymptote / De (eV)",
        "mean error: closed form, Morse, exact (%)",
        "Cp at 3000 K (J/mol/K)",
        "Cp at 6000 K (J/mol/K)",
    ]
    return [
        Heading("What the exact potential shows"),
        Table([Column("quantity", labels), *map(column, audit.cases)]),
        "Cp is given for the paper's model, the coupled closed form, the coupled exact potential, and Shomate. The "
        "error is not zero at ℓ = 0, because 1/r in the potential is approximated too.",
        CAVEATS["LiH"],
    ]


def _standing(name: str, found: PresetRanking) -> str:
    fm, morse = ([place(found.matched, each), place(found.fitted, each)] for each in ("frost-musulin", "morse"))
    return (
        f"For {name}, among {len(found.fitted)} potentials solved exactly, FM takes place {fm[0]} when matched and "
        f"{fm[1]} when fitted, and Morse places {morse[0]} and {morse[1]}."
    )


def _among_presets(audit: Audit) -> list[Block]:
    every = {name: claims.presets for name, claims in audit.claims.items()}
    counts = every["LiH"].parameters

    def cells(misses: dict[str, float]) -> list[str]:
        return [
            f"{size(misses[each] / EV_PER_CM1)} ({place(misses, each)})" if each in misses else "–" for each in counts
        ]

    columns = [Column("potential", list(counts)), Column("fitted parameters", counts.values(), "d")]
    for name, found in every.items():
        columns += [Column(f"{name}, matched", cells(found.matched)), Column(f"{name}, fitted", cells(found.fitted))]
    closed, exact = (
        " and ".join(f"{size(found.through_pekeris[k] / EV_PER_CM1)} cm⁻¹ for {name}" for name, found in every.items())
        for k in (0, 1)
    )
    return [
        Heading("Among all the presets"),
        "Each preset is solved exactly and held against Table 2's seven reference levels, which count from the "
        "minimum. H2's n = 4 is mended. A cell gives the root-mean-square miss in cm⁻¹, and the place. A matched "
        "preset has Table 1's De, re and ωe, and any further parameter is as in Morse's well. In a fit re is held, "
        "because levels of ℓ = 0 do not show it. A function that has several names stands once.",
        Table(columns),
        f"Fitted through Pekeris's formula, FM misses by {closed}. That is Morse's own fit, because at ℓ = 0 the "
        f"formula is a Morse ladder. Solved exactly, those same FM wells miss by {exact}. Seven levels that end far "
        "below dissociation are a weak test of a fit, and most of all of one with three or four parameters.",
    ]
