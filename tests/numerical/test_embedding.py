"""The solver inside other people's programs."""

import multiprocessing
import os
import shutil
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import numerical
from numerical import solve
from numerical.numerov import precompile, richardson, shooting
from tests.support import CASES, ROOT


def fingerprint(name, threads=None, interpolate=True):
    levels = solve(*CASES[name], threads=threads, interpolate=interpolate)
    return levels.energy.tobytes() + levels.error.tobytes()


@pytest.mark.parametrize("interpolate", [True, False])
def test_threads_change_no_bit(interpolate):
    assert len({fingerprint("I2", threads, interpolate) for threads in (1, 2, 5)}) == 1


def test_from_several_threads_at_once():
    names = ["H2", "I2", "LiH"] * 3
    with ThreadPoolExecutor(6) as pool:
        assert list(pool.map(fingerprint, names)) == list(map(fingerprint, names))


def python(code, **options):
    return subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True, timeout=300, **options
    )


@pytest.mark.parametrize("method", sorted({"fork", "spawn"} & set(multiprocessing.get_all_start_methods())))
def test_in_a_process_pool_after_a_threaded_solve(method):
    code = f"""
import multiprocessing
from tests.numerical.test_embedding import fingerprint
expected = fingerprint("I2", 2)
with multiprocessing.get_context({method!r}).Pool(2) as pool:
    print(pool.starmap(fingerprint, [("I2", 2)] * 2) == [expected] * 2)
"""
    assert python(code, cwd=ROOT).stdout == "True\n"


@pytest.mark.skipif(os.name != "posix", reason="uses POSIX paths")
def test_with_nowhere_to_write_a_cache(tmp_path):
    """A file where each cache folder would go stops even root, whom permissions do not."""
    shutil.copytree(
        Path(numerical.__file__).parent, tmp_path / "numerical", ignore=shutil.ignore_patterns("__pycache__")
    )
    for folder in ("kernels", "numerov"):
        (tmp_path / "numerical" / folder / "__pycache__").touch()
    (tmp_path / "home").touch()
    environment = {key: value for key, value in os.environ.items() if key != "NUMBA_CACHE_DIR"}
    environment |= {"HOME": str(tmp_path / "home"), "XDG_CACHE_HOME": str(tmp_path / "home")}
    code = """
import numerical
from numerical.kernels.jit import on_compile
with on_compile(lambda: print("compiling")):
    print(len(numerical.solve(lambda r: 2.0 * r * r, 1.0, ell=0, max_energy=1.0)))
"""
    assert python(code, cwd=tmp_path, env=environment).stdout == "compiling\n4\n"
    assert not list(tmp_path.rglob("*.nbi"))


def test_the_cache_follows_constants_from_other_files_and_survives_a_full_disk(tmp_path):
    (tmp_path / "kernels").mkdir()
    shutil.copy(Path(numerical.__file__).parent / "kernels" / "jit.py", tmp_path / "kernels")
    source = (
        "from kernels.jit import kernel\nfrom kernels.other import SIZE\n@kernel\ndef size():\n    return SIZE + {}\n"
    )
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache"), "PYTHONDONTWRITEBYTECODE": "1"}
    full_disk = """
from numba.core.caching import IndexDataCacheFile
def refuse(*_):
    raise OSError(28, "No space left on device")
IndexDataCacheFile._save_data = refuse
"""

    def size(constant, added, prelude=""):
        (tmp_path / "kernels" / "other.py").write_text(f"SIZE = {constant}")
        if not (own := tmp_path / "kernels" / "own.py").exists() or own.read_text() != source.format(added):
            own.write_text(source.format(added))
        code = prelude + "from kernels.own import size; print(size(), len(size.stats.cache_hits))"
        return python(code, cwd=tmp_path, env=environment).stdout.split()

    assert [size(1, 0), size(1, 0), size(2, 0)] == [["1", "0"], ["1", "1"], ["2", "0"]]
    assert [size(2, 10, full_disk), size(2, 10)] == [["12", "0"], ["12", "0"]]


def test_what_is_compiled_ahead_is_what_a_solve_uses(capsys):
    solve(*CASES["H2"])
    kernels = (shooting.phases_at_top, shooting.find_roots, richardson.extrapolate, richardson.keep_unsettled)
    used = [list(each.signatures) for each in kernels]
    precompile.compile_search()
    precompile.compile_extrapolation()
    assert [each.signatures for each in kernels] == used
    assert capsys.readouterr().out == "\n\n"


@pytest.mark.skipif(os.name != "posix", reason="sends SIGINT")
@pytest.mark.parametrize("threads", [1, 2])
def test_ctrl_c_ends_a_long_solve_and_leaves_the_solver_usable(threads):
    code = f"""
import signal
from numerical import solve
from numerical.numerov import precompile
from numerical.numerov import richardson
from numerical.numerov import shooting
from numerical.bound.refinement import LevelSearch
from tests.support import CASES

signal.signal(signal.SIGINT, signal.default_int_handler)
fm, mu = CASES["I2"]
solve(fm, mu, n=0, ell=0)
roots, blocks = LevelSearch.roots, []
def announced(*arguments):
    blocks.append(1)
    if len(blocks) == 3:
        print("solving", flush=True)
    return roots(*arguments)
LevelSearch.roots = announced
try:
    solve(fm, 40 * mu, interpolate=False, threads={threads})
except KeyboardInterrupt:
    print("interrupted", len(solve(*CASES["H2"])))
"""
    with subprocess.Popen([sys.executable, "-c", code], cwd=ROOT, stdout=subprocess.PIPE, text=True) as child:
        assert child.stdout.readline() == "solving\n"
        child.send_signal(signal.SIGINT)
        assert child.stdout.read() == "interrupted 387\n"
