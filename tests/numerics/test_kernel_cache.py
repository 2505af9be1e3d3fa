"""The cache of kernels, on a miniature copy of the package in processes of its own."""

import os
import platform
import shutil
import subprocess
import sys

import pytest

from burgers_core.numerics import kernel_cache
from harness.server import ROOT

SOURCES = {
    "table.py": "FACTOR = 2\n",
    "inner.py": """
from burgers_core.numerics.compiled import kernel
from burgers_core.table import FACTOR
@kernel
def scaled(x):
    return FACTOR * x
""",
    "outer.py": """
from burgers_core.inner import scaled
from burgers_core.numerics.compiled import kernel
@kernel
def outer(x):
    return scaled(x) + 1
""",
}
CALL = "from burgers_core.outer import outer; print(outer(10), len(outer.stats.cache_misses))"
LOADED, COMPILED = "21 0", "21 1"


@pytest.fixture
def package(tmp_path):
    (numerics := tmp_path / "burgers_core/numerics").mkdir(parents=True)
    for name in ("compiled.py", "kernel_cache.py"):
        shutil.copy(ROOT / "burgers_core/numerics" / name, numerics)
    for name, source in {**SOURCES, "__init__.py": ""}.items():
        (numerics.parent / name).write_text(source)
    return numerics.parent


def run(package, code=CALL, **environment):
    inherited = {k: v for k, v in os.environ.items() if not k.startswith("NUMBA_")}
    command = [sys.executable, "-B", "-c", code]
    return subprocess.check_output(
        command, cwd=package.parent, env=inherited | environment, text=True
    ).strip()


def test_compiling_is_announced_once_and_loading_is_not(package, capfd):
    run(package)  # two kernels
    assert capfd.readouterr().err.count("is compiling") == 1
    run(package)
    assert capfd.readouterr().err == ""


def test_the_core_solves_without_the_compiler():
    code = "from burgers_core import solve; print(solve(elements=8, dt=0.01, times=[0.01]).steps)"
    assert run(ROOT / "burgers_core", code, NUMBA_DISABLE_JIT="1") == "1"


def test_a_kernel_runs_when_numba_s_cache_has_changed_its_private_names(package):
    change = "from numba.core.compiler import CompileResult as C; del C._reduce, C._rebuild; "
    assert run(package, change + CALL) == COMPILED


@pytest.mark.slow
def test_a_change_in_a_called_kernel_or_in_its_constant_is_seen(package):
    assert [run(package), run(package)] == [COMPILED, LOADED]
    (package / "table.py").write_text("FACTOR = 3\n")
    assert run(package) == "31 1"
    (package / "inner.py").write_text(SOURCES["inner.py"].replace("* x", "* x * x"))
    assert run(package) == "301 1"


@pytest.mark.slow
def test_a_change_in_the_compiler_s_options_is_seen(package):
    run(package)
    options = package / "numerics/compiled.py"
    options.write_text(options.read_text().replace('"nogil": True', '"nogil": False'))
    assert run(package) == COMPILED


@pytest.mark.slow
def test_two_compilers_that_save_one_kernel_at_once_keep_their_signatures_apart(package):
    # The other compiler runs from start to end just as this one is about to write.
    race = """
import os, subprocess, sys
from burgers_core.inner import scaled
replace = os.replace
def after_the_other(*paths):
    os.replace = replace
    other = "from burgers_core.inner import scaled; scaled(1)"
    subprocess.run([sys.executable, "-B", "-c", other], check=True)
    replace(*paths)
os.replace = after_the_other
scaled(0.25)
"""
    run(package, race)
    both = "from burgers_core.inner import scaled as f; print(f(1), f(0.25), *f.stats.cache_misses)"
    assert run(package, both) == "2 0.5"


@pytest.mark.slow
def test_damaged_files_are_replaced(package):
    run(package)
    for path in package.glob("__pycache__/*.nb?"):
        path.write_bytes(path.read_bytes()[:20])
    assert [run(package), run(package)] == [COMPILED, LOADED]


@pytest.mark.slow
def test_portable_kernels_serve_another_cpu_and_those_for_this_cpu_do_not(package):
    another = {"NUMBA_CPU_NAME": "generic"}
    assert run(package) == COMPILED
    assert run(package, **another, NUMBA_CACHE_DIR=str(package / "a")) == COMPILED
    run(package, **kernel_cache.environment_to_build("generic"))
    assert run(package, **another, NUMBA_CACHE_DIR=str(package / "b")) == LOADED
    assert run(package, NUMBA_CACHE_DIR=str(package / "c")) == LOADED


@pytest.mark.slow
@pytest.mark.skipif(platform.machine() != "x86_64", reason="needs x86-64")
def test_code_for_avx2_is_not_loaded_on_a_cpu_without_it(package):
    if "x86-64-v3" not in kernel_cache.portable_targets():
        pytest.skip("needs AVX2")
    run(package, **kernel_cache.environment_to_build("x86-64-v3"))
    assert run(package) == LOADED
    assert run(package, NUMBA_CPU_NAME="nehalem", NUMBA_CPU_FEATURES="+sse4.2") == COMPILED
