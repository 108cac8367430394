"""The exact sum of a matching's weights, and how close to the optimum it must be proven.

A *tier* is a run of weights with no wide gap between their magnitudes. Forbidden pairs at a huge
cost are one tier, and the ordinary pairs another. Reals are solved to a share of the sum of the
lightest tier, since a share of the total would say nothing about those pairs.
"""

import math
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...kernels import kernel, unsigned
from ..primitives.sums import integer_sum
from ..result import REAL_TOLERANCE

# Tiers are this many powers of two apart, so a factor of 512 always parts them. With a narrower
# gap, ordinary weights would often have one by chance, and cost a second solve.
GAP_BITS = 9

# A binade holds the floats of one exponent. Those of binade b are below 2**(b - _BIAS).
_BINADES, _BIAS, _FRACTION_BITS = 2048, 1022, 52
_LEAST_FLOAT = Fraction(1, 1 << (_BIAS + _FRACTION_BITS))
_TOLERANCE = Fraction(REAL_TOLERANCE) * _LEAST_FLOAT
_LOW_BITS = 26
_TALLY = np.dtype([(name, np.int64) for name in ("count", "positive", "high", "low")])


class Tiers(NamedTuple):
    """`tolerance` is None for integers, which are solved exactly.

    Each of `positive_bits` is the least b such that some positive real gain is below 2**b.
    """

    total: Fraction
    tolerance: Fraction | None
    positive_bits: list[int]

    def is_proven_by(self, bound: Fraction, epsilon: float) -> bool:
        """As the optimum, or under a positive `epsilon` as that close to the greatest weight."""
        if self.tolerance is None:
            bound = Fraction(math.floor(bound))
        allowed = Fraction(epsilon) * bound if epsilon else self.tolerance or 0
        return bound - self.total <= allowed


def is_plainly_fine(weights: NDArray, exponent: int) -> bool:
    """Whether rounding these reals to 2**exponent cannot matter to any tier, at a glance.

    That spares a small call the exact sums, which would take a third of its time.
    """
    lightest = max(weights.min(initial=math.inf), -weights.max(initial=-math.inf))
    return math.ldexp(len(weights), exponent) < REAL_TOLERANCE * lightest


def tiers_of(weights: NDArray, sign: int) -> Tiers:
    """Of the gains, which are the weights times `sign`."""
    if weights.dtype.kind != "f":
        return Tiers(Fraction(sign * integer_sum(weights)), None, [])
    tallies = np.zeros(_BINADES, _TALLY)
    _tally((sign * weights).view(np.int64), tallies)
    binades = np.flatnonzero(tallies["count"])
    total, previous, lighter_sums, positive_bits = 0, _BINADES, [], []
    for binade, (_, positive, high, low) in zip(
        binades.tolist(), tallies[binades].tolist(), strict=True
    ):
        if binade - previous >= GAP_BITS:
            lighter_sums.append(abs(total))
        total += ((high << _LOW_BITS) + low) << max(binade - 1, 0)
        previous = binade
        if positive:
            positive_bits.append(binade - _BIAS)
    return Tiers(total * _LEAST_FLOAT, min([abs(total), *lighter_sums]) * _TOLERANCE, positive_bits)


@kernel
def _tally(floats: NDArray, tallies: NDArray) -> None:
    """Add up the significands in each binade, in two halves so that no sum overflows."""
    for word in floats:
        binade = word >> _FRACTION_BITS & _BINADES - 1
        significand = (word & (1 << _FRACTION_BITS) - 1) + (min(binade, 1) << _FRACTION_BITS)
        significand = -significand if word < 0 else significand
        tally = tallies[unsigned(binade)]
        tally.count += significand != 0
        tally.positive += significand > 0
        tally.high += significand >> _LOW_BITS
        tally.low += significand & (1 << _LOW_BITS) - 1
