"""A kernel takes its arguments as Numba would, and never runs on those of another signature."""

import enum
import math
import pickle
import sys
import threading
from typing import NamedTuple

import numpy as np
import pytest

from mwmlab.kernels import kernel, raise_to, subroutine, variants


class Span(NamedTuple):
    low: int
    high: int


class Flipped(NamedTuple):
    high: int
    low: int


@kernel
def total(values):
    found = 0
    for index in range(len(values)):
        found += values[index]
    return found


@kernel
def same(value):
    return value


@kernel
def width(span, spare=0):
    return span.high - span.low + spare


@kernel
def fill(values, value):
    if value < 0:
        raise ValueError("a negative value")
    values[0] = value


@pytest.fixture(autouse=True)
def no_stand_ins(monkeypatch):
    monkeypatch.setattr(variants, "stand_ins", [])
    yield
    assert variants.stand_ins == []


def frozen(array):
    array.flags.writeable = False
    return array


def test_arrays_are_told_apart_by_type_and_layout():
    numbers = np.arange(-3, 9)
    arrays = [numbers, numbers[::-2], numbers / 4, numbers.astype(np.int32), numbers[:0]]
    arrays += [
        frozen(numbers.copy()),
        pickle.loads(pickle.dumps(numbers)),
        numbers.view(np.recarray),
    ]
    for array in arrays * 2:
        assert total(array) == array.sum()


def test_matrices_are_told_apart_by_order():
    corner = kernel(lambda matrix: matrix[0, -1])
    matrix = np.arange(12).reshape(3, 4)
    assert [corner(view) for view in (matrix, matrix.T, matrix[:, :2]) * 2] == [3, 8, 1] * 2


def test_records_and_named_tuples_are_told_apart_by_their_fields():
    first = kernel(lambda records: records[0].a)
    for _ in range(2):
        assert first(np.array([(1, 2)], [("a", "i4"), ("b", "i4")])) == 1
        assert first(np.array([(1, 2)], [("b", "i4"), ("a", "i4")])) == 2
        assert (width(Span(1, 5), 0), width(Flipped(1, 5), 0)) == (4, -4)


def test_scalars_come_back_as_they_went_in():
    values = [-(2**63), 2**64 - 1, 0.1, True, False, None, (1, (2.5, None, True))]
    for value in values * 2:
        assert repr(same(value)) == repr(value)
    for value in [np.int32(-7), np.int64(8), np.float32(0.5), np.float64(0.1), np.True_] * 2:
        assert repr(same(value)) == repr(value.item())
    assert same(enum.IntEnum("Colour", "RED").RED) == 1
    with pytest.raises(OverflowError):
        same(2**64)


def test_keywords_and_defaults_work_and_a_wrong_count_does_not():
    assert (width(Span(1, 5), 1), width(Span(1, 5)), width(spare=2, span=Span(1, 5))) == (5, 4, 6)
    with pytest.raises(TypeError):
        width(Span(1, 5), 1, 1)


def test_a_read_only_array_is_never_written():
    values = np.zeros(1, np.int64)
    fill(values, 1)
    with pytest.raises(Exception, match="readonly"):
        fill(frozen(values), 2)
    assert values[0] == 1


def test_an_error_in_a_kernel_reaches_python():
    with pytest.raises(ValueError, match="a negative value"):
        fill(np.zeros(1, np.int64), -1)


def test_calls_leave_reference_counts_alone():
    values, nested = np.arange(3), (1, (2.5, None, True))
    total(values), same(nested)
    watched = values, values.dtype, nested, None, True
    before = list(map(sys.getrefcount, watched))
    for _ in range(10_000):
        total(values), same(nested)
    assert list(map(sys.getrefcount, watched)) == pytest.approx(before, abs=100)


@kernel
def wait_for_flag(flags):
    """Returns whether it came. The atomic step keeps the compiler from reading it just once."""
    for turn in range(10**9):
        raise_to(flags, 0, turn)
        raise_to(flags, 1, 0)
        if flags[1]:
            return True
    return False


def test_the_gil_is_released():
    flags, outcome = np.zeros(2, np.int64), []
    waiter = threading.Thread(target=lambda: outcome.append(wait_for_flag(flags)))
    waiter.start()
    while flags[0] == 0 and waiter.is_alive():
        pass
    flags[1] = 1
    waiter.join()
    assert outcome == [True]


@subroutine
def factorial(number):
    return 1 if number < 2 else number * factorial(number - 1)


def test_kernels_can_call_kernels_themselves_and_the_c_library():
    @kernel
    def mixed(values, real):
        return (
            total(values),
            factorial(len(values) + 1),
            math.frexp(real),
            math.log(real),
            math.gamma(real),
        )

    assert mixed(np.arange(4), 4.0) == (6, 120, (0.5, 3), math.log(4), 6)
