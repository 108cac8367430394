"""When a private name of Numba's is gone, kernels still run, through its public dispatcher."""

import os
import subprocess
import sys

import numpy as np
import pytest

from mwmlab.kernels import choose, inlined, kernel, prefetch, unsigned, variants
from mwmlab.kernels.compiler import entry_point


@inlined
def larger(left, right):
    return choose(left > right, left, right)


def largest(values):
    prefetch(values, 1)
    return larger(values[unsigned(0)], values[1])


@pytest.fixture(autouse=True)
def empty_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("MWMLAB_CACHE", str(tmp_path))
    monkeypatch.setattr(variants, "stand_ins", [])


def gone(*_):
    raise AttributeError("gone")


@pytest.mark.parametrize(
    ("name", "stand_in"),
    [
        ("numba.core.codegen.CodeLibrary.has_dynamic_globals", property(gone)),
        ("llvmlite.binding.ExecutionEngine.add_object_file", gone),
        (f"{entry_point.__name__}.EntryPoint._run", gone),
    ],
)
def test_a_missing_name_is_survived_and_reported_once(monkeypatch, caplog, name, stand_in):
    monkeypatch.setattr(name, stand_in)
    compiled = kernel(largest)
    assert (compiled(np.array([3, 4])), compiled(np.array([2.5, 1]))) == (4, 2.5)
    assert caplog.text.count("cannot keep compiled code (largest: AttributeError: gone)") == 1


def test_an_argument_that_only_numba_takes_goes_to_numba():
    assert kernel(lambda number: number.imag)(2j) == 2
    assert "it takes a complex" in variants.stand_ins[0]


WITHOUT_PRIVATE_NAMES = """
import numba.core.caching, numba.core.codegen, numba.core.cpu, numba.core.compiler
del numba.core.cpu._options_mixin._nrt, numba.core.compiler.CompileResult._rebuild
del numba.core.caching.IndexDataCacheFile, numba.core.codegen.CodeLibrary.has_dynamic_globals
import mwmlab
print(mwmlab.match(mwmlab.generate("rising-path", m=3), "greedy").weight)
"""


def test_match_works_without_the_private_names():
    done = subprocess.run(
        [sys.executable, "-c", WITHOUT_PRIVATE_NAMES],
        env=os.environ,
        capture_output=True,
        text=True,
    )
    assert done.stdout == "4\n", done.stderr
    assert done.stderr.count("cannot keep compiled code") == 1
