import pytest

from mwmlab.kernels.machine_code.fingerprint import fingerprint

SOURCE = """
import collections, math, types
import numpy as np
from mwmlab.kernels import inlined, kernel, prefetch, prefetch_many, subroutine

STEP, UNUSED = 1, 7
TABLE = np.arange(5000)
RECORD = np.dtype([("a", "i4"), ("b", "i8")])
Pair = collections.namedtuple("Pair", "left right")
other = types.ModuleType("other")
other.LIMIT, other.SPARE = 10, 20
fetch, rounded = prefetch, math.floor

def scaled_by(factor):
    return inlined(lambda x: factor * x)

double = scaled_by(2)

@subroutine
def deep(x, offset=3):
    return deep(x - 1) if x else STEP + offset + sum(TABLE[i] for i in range(x))

@inlined
def near(x):
    return Pair(deep(x), double(x)).left + other.LIMIT

@kernel
def unrelated(x):
    return x + UNUSED

@kernel
def top(x):
    fetch(x.view(RECORD), 0)
    return near(rounded(x[0]))
"""


def digest(source):
    names = {}
    exec(source, names)
    return fingerprint(names["top"])


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("STEP + offset", "STEP - offset"),
        ("= 1, 7", "= 1.0, 7"),
        ("offset=3", "offset=4"),
        ("np.arange(5000)", "np.arange(5000); TABLE[2500] = 0"),
        ('"a", "i4"', '"a", "u4"'),
        ("left right", "right left"),
        ("10, 20", "11, 20"),
        ("= prefetch,", "= prefetch_many,"),
        ("math.floor", "math.ceil"),
        ("scaled_by(2)", "scaled_by(3)"),
        ("@subroutine", "@inlined"),
    ],
)
def test_all_that_a_kernel_reaches_counts(old, new):
    assert digest(SOURCE.replace(old, new)) not in (digest(SOURCE), None)


@pytest.mark.parametrize(
    ("old", "new"),
    [("1, 7", "1, 8"), ("10, 20", "10, 21"), ("+ UNUSED", "- 1"), ("@kernel", "# a\n\n@kernel")],
)
def test_nothing_else_counts(old, new):
    assert old in SOURCE
    assert digest(SOURCE.replace(old, new)) == digest(SOURCE)


def test_a_value_whose_changes_we_cannot_see_gives_no_key():
    assert digest(SOURCE.replace("= 1, 7", "= [1], 7")) is None
