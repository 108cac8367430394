"""With NUMBA_DISABLE_JIT=1 everything runs as Python, and gives the same answers."""

import itertools
import json
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from mwmlab.kernels import int64, kernel, leading_zeros, trailing_zeros, unsigned
from mwmlab.kernels.interpreter import interpreted
from tests.kernels import answers


@pytest.fixture(scope="module")
def both_ways():
    command = [sys.executable, "-W", "error::RuntimeWarning", answers.__file__]
    settings = os.environ | {"NUMBA_DISABLE_JIT": "1"}
    done = subprocess.run(command, env=settings, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


@pytest.mark.parametrize("case", answers.CASES)
def test_the_answers_are_those_of_compiled_code(both_ways, case):
    assert both_ways[case] == repr(answers.CASES[case]())


def test_nothing_was_compiled_and_a_tracer_saw_the_kernels(both_ways):
    assert not both_ways["loaded the compiler"]
    assert Path(both_ways["traced"]).name == "greedy.py"


def arithmetic(left, right, narrow):
    a, b = left[0], right[0]
    narrow[0] = a * b
    sums = a + b, a - b, a * b, -(a + b), (a > 0) + (b > 0), a * 0x2545F4914F6CDD1D >> 7
    bits = a ^ b, a << (b & 31), a >> (b & 31), leading_zeros(a), trailing_zeros(b)
    casts = unsigned(a) * unsigned(b) >> unsigned(3), int64(unsigned(a) - unsigned(1))
    return sums, bits, casts, a // b, a % b, a / b, a / 2 / b, narrow[0]


@pytest.mark.parametrize("kinds", ["i4 i4", "i8 i4", "u8 u8", "u8 i8", "u1 u1"])
def test_arithmetic_is_that_of_compiled_code(kinds):
    compiled, as_python = kernel(arithmetic), interpreted(arithmetic)
    samples = np.array([0, 1, -7, 200, 2**31 - 1, 2**62 + 12345, -(2**63) + 1])
    for pair in itertools.product(samples, repeat=2):
        arrays = [np.array([x]).astype(kind) for x, kind in zip(pair, kinds.split(), strict=True)]
        narrow = np.zeros(1, np.int32)
        assert repr(as_python(*arrays, narrow)) == repr(compiled(*arrays, narrow))
