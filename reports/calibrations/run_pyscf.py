"""Compute the scans of `pyscf_scans.csv`. `tox -e scans` runs this; nothing else in the project needs PySCF.

A dense scan follows one solution outward from the well, each point starting from the density of the last. A plain scan
starts every point afresh with PySCF's defaults, as a first script does, and keeps whatever comes out.
"""

import csv
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from pyscf import cc, dft, gto, mp, scf  # type: ignore[import-not-found]

#: The atoms, the basis, the functional, and in Å the first distance, about re, and the last distance.
MOLECULES = {
    "HF": ("H", "F", "6-31g", "b3lyp", 0.5, 0.9, 4.0),
    "LiH": ("Li", "H", "6-31g", "pbe", 0.8, 1.6, 6.0),
    "N2": ("N", "N", "6-31g", "lda,vwn", 0.75, 1.1, 3.0),
    "H2": ("H", "H", "cc-pvdz", "b3lyp", 0.3, 0.75, 4.0),
    "HCl": ("H", "Cl", "3-21g", "pbe", 0.8, 1.3, 4.0),
    "F2": ("F", "F", "6-31g", "lda,vwn", 1.0, 1.45, 3.5),
}
#: The method, r in Å, the energy in hartree, and whether it converged.
Row = tuple[str, float, float, bool]


def distances(name: str) -> list[float]:
    """Steps of 0.025 Å up to 1.8 re, and of 0.05 Å beyond."""
    first, re, last = MOLECULES[name][4:]
    return [i / 40 for i in range(round(40 * first), round(40 * last) + 1) if i / 40 < 1.8 * re or i % 2 == 0]


def field_of(name: str, method: str, r: float) -> Any:
    """A self-consistent field that is yet to be run."""
    first, second, basis, functional = MOLECULES[name][:4]
    molecule = gto.M(atom=[(first, (0, 0, 0)), (second, (0, 0, r))], basis=basis, verbose=0)
    if method == "DFT":
        field = dft.RKS(molecule, xc=functional)
        field.grids.level = 2
    else:
        field = scf.UHF(molecule) if method == "UHF" else scf.RHF(molecule)
    field.chkfile = None
    return field


def followed(name: str, method: str, path: list[float], density: Any = None) -> Iterator[tuple[float, Any]]:
    """The field at each distance of a path."""
    for r in path:
        field = field_of(name, method, r).run(density, conv_tol=1e-10, max_cycle=80)
        density = field.make_rdm1()
        yield r, field


def restricted(name: str) -> Iterator[Row]:
    """RHF, and MP2 and CCSD(T) on it. The last ends where it first fails."""
    coupled = True
    for r, field in followed(name, "RHF", distances(name)):
        if not field.converged:
            return
        yield "RHF", r, field.e_tot, True
        yield "MP2", r, mp.MP2(field).run().e_tot, True
        if coupled:
            cluster = cc.CCSD(field).set_frozen().run(conv_tol=1e-9, async_io=False, incore_complete=True)
            coupled = cluster.converged
        if coupled:
            yield "CCSD(T)", r, cluster.e_tot + cluster.ccsd_t(), True


def unrestricted(name: str) -> Iterator[Row]:
    """UHF, followed both ways from the stable solution of a stretched bond."""
    path = distances(name)
    start = int(np.searchsorted(path, 1.8 * MOLECULES[name][5]))
    field = field_of(name, "UHF", path[start]).run()
    for _ in range(4):
        field.run(field.make_rdm1(field.stability()[0], field.mo_occ))
    for part in (path[start::-1], path[start + 1 :]):
        for r, each in followed(name, "UHF", part, field.make_rdm1()):
            if each.converged:
                yield "UHF", r, each.e_tot, True


def kohn_sham(name: str) -> Iterator[Row]:
    """DFT, up to where it first fails."""
    for r, field in followed(name, "DFT", distances(name)):
        if not field.converged:
            return
        yield "DFT", r, field.e_tot, True


def plain(name: str) -> Iterator[Row]:
    """RHF at steps of 0.1 Å and DFT at steps of 0.2 Å, with the defaults."""
    for method, step in (("RHF", 4), ("DFT", 8)):
        for r in distances(name):
            if round(40 * r) % step == 0:
                field = field_of(name, method, r).run()
                yield f"plain {method}", r, field.e_tot, field.converged


def main() -> None:
    """Write the file."""
    with Path(__file__).with_name("pyscf_scans.csv").open("w", buffering=1, newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(["molecule", "method", "r_angstrom", "energy_hartree", "converged"])
        for name in MOLECULES:
            for scan in (restricted, unrestricted, kohn_sham, plain):
                for method, r, energy, converged in sorted(scan(name)):
                    writer.writerow([name, method, r, f"{energy:.10f}", int(converged)])


if __name__ == "__main__":
    main()
