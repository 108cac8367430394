"""The answer that `match` gives."""

import html
import math
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any, cast

import numpy as np
from numpy.typing import NDArray

from ..graphs.text import counted
from .certificate import Certificate
from .duals import Duals, duals_of
from .interface import Pairs
from .objective import Objective
from .primitives.sums import spelled
from .problem import Capacities

if TYPE_CHECKING:
    import pandas as pd

# Real weights are solved, and proven, to this share of the result's own weight.
REAL_TOLERANCE = 1e-9
_PAIRS_SHOWN = 10


def proven_ratio(weight: int | float, bound: int | float | None) -> float | None:
    if bound is None:
        return None
    if weight == bound:
        return 1.0
    smaller, larger = sorted((abs(weight), abs(bound)))
    if (weight < 0) != (bound < 0) or larger == math.inf:
        return 0.0
    return min(float(Fraction(smaller) / Fraction(larger)), math.nextafter(1, 0))


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """A matching, its weight, and what is proven about it.

    Attributes
    ----------
    mate
        Each vertex's partner by number, or -1. If a capacity is above 1, reading it is an error.
    pair_weights
        The weight of each of `pairs`.
    weight
        Their sum: a Python int for integer weights, otherwise a float. A sum of reals beyond the
        largest float is an int too.
    guarantee
        The ratio to the optimum that the theorem gives for these parameters.
    upper_bound
        The bound on the optimum that `certificate` proves, or None. Under a minimising objective
        it bounds the optimum from below.
    counters
        Deterministic counts of the work done.
    seconds
        Time in the algorithm. A first call includes its compilation.
    required_size
        The `size` that was asked for, or None. The optimum is then that of this many pairs.
    cutoff
        The `cutoff` that was asked for, or None. The optimum is then that without worse pairs.
    size_columns
        The columns of the input that held capacities or minimums, which `verify` leaves out too.
    """

    algorithm: str
    objective: Objective
    parameters: Mapping[str, Any]
    mate: NDArray[np.int32]
    pair_weights: NDArray
    weight: int | float
    guarantee: float
    upper_bound: int | float | None
    certificate: Certificate | None
    counters: Mapping[str, int | float]
    seconds: float
    labels: Sequence[Hashable] | None = None
    required_size: int | None = None
    cutoff: int | float | None = None
    size_columns: tuple[str, ...] = ()

    # No field here, but one of `ResultWithCapacities`.
    capacities = cast("Capacities | None", None)

    def __repr__(self) -> str:
        ratio = self.certified_ratio
        proof = "" if ratio is None else f", proven ratio {ratio:.6g}"
        pairs = counted(self.size, "pair")
        return f"<Result of {self.algorithm}: {pairs}, weight {spelled(self.weight)}{proof}>"

    def _repr_html_(self) -> str:
        """For Jupyter: the same line, and the first pairs."""
        firsts, seconds = (ends[:_PAIRS_SHOWN] for ends in self.ends)
        weights = map(spelled, self.pair_weights[:_PAIRS_SHOWN].tolist())
        rows = zip(self._named(firsts), self._named(seconds), weights, strict=True)
        cells = ("".join(f"<td>{html.escape(str(cell))}</td>" for cell in row) for row in rows)
        body = "".join(f"<tr>{row}</tr>" for row in cells)
        table = f"<table><tr><th>u</th><th>v</th><th>weight</th></tr>{body}</table>" if body else ""
        left = self.size - len(firsts)
        rest = f"<p>and {left:,} more: see <code>.to_dataframe()</code></p>" if left else ""
        heading = html.escape(f"{repr(self)[1:-1]} ({self.objective})")
        return f"<div><p>{heading}</p>{table}{rest}</div>"

    @property
    def size(self) -> int:
        """The number of pairs."""
        return len(self.pair_weights)

    @property
    def pairs(self) -> list[tuple[Hashable, Hashable]]:
        """The matched pairs, in the caller's own labels."""
        if self.capacities is not None:
            return list(zip(*map(self._named, self.ends), strict=True))
        # A small call would spend a tenth of its time on `ends`.
        names = range(len(self.mate)) if self.labels is None else self.labels
        return [(names[u], names[v]) for u, v in enumerate(self.mate.tolist()) if u < v]

    @property
    def partners(self) -> dict[Hashable, list[Hashable]]:
        """For the label of each vertex, those of its partners: none, one, or up to its capacity."""
        labels = self._named(np.arange(self.vertex_count))
        partners: dict[Hashable, list[Hashable]] = {label: [] for label in labels}
        for u, v in self.pairs:
            partners[u].append(v)
            partners[v].append(u)
        return partners

    @property
    def ends(self) -> Pairs:
        """The pairs by number, in the order of `pair_weights`."""
        firsts = np.flatnonzero(self.mate > np.arange(len(self.mate))).astype(np.int32)
        return firsts, self.mate[firsts]

    @property
    def degrees(self) -> NDArray[np.int64]:
        """The number of pairs that each vertex is in."""
        return np.bincount(np.concatenate(self.ends), minlength=self.vertex_count)

    @property
    def vertex_count(self) -> int:
        return len(self.mate)

    @property
    def open_places(self) -> int:
        """The capacity that is left, over all vertices."""
        return len(self.mate) - 2 * self.size

    @property
    def unmatched(self) -> list[Hashable]:
        """The labels of the vertices that are in no pair."""
        return self._named(np.flatnonzero(self.degrees == 0))

    @property
    def certified_ratio(self) -> float | None:
        """How close the weight is proven to be to the optimum, or None.

        It is 1 only if the bound equals the weight, and 0 if the two have no sign in common.
        """
        return proven_ratio(self.weight, self.upper_bound)

    @cached_property
    def duals(self) -> Duals | None:
        """The certificate in the caller's labels and units, or None. See `Duals` for its use."""
        if self.certificate is None:
            return None
        return duals_of(self.certificate, self.labels, self.objective.sign)

    @property
    def unchecked(self) -> list[str]:
        """The claims on the optimum that `verify` cannot confirm, for want of a proof, in words."""
        claims = []
        is_largest = self.objective.puts_size_first and self.required_size is None
        if is_largest and self.certificate is None and self.open_places > 1:
            claims.append(f"that no matching has more than {counted(self.size, 'pair')}")
        # A guarantee below 1 is itself a rounded number.
        is_exact = self.guarantee == 1 and self.pair_weights.dtype.kind != "f"
        slack = 0 if is_exact else REAL_TOLERANCE
        if self.guarantee and (self.certified_ratio or 0) < self.guarantee - slack:
            claims.append(f"the guarantee of {self.guarantee:.6g}")
        return claims

    def to_dataframe(self) -> "pd.DataFrame":
        """One row for each pair, with the columns `u`, `v` and `weight`."""
        import pandas as pd

        # Left to itself, pandas would make 1.0 of the label 1 beside 2.5, and NaN of None.
        u, v = (
            pd.Series(labels, dtype=None if len(set(map(type, labels))) == 1 else object)
            for labels in map(self._named, self.ends)
        )
        weights = pd.Series(self.pair_weights, dtype=self.pair_weights.dtype)
        return pd.DataFrame({"u": u, "v": v, "weight": weights})

    def _named(self, vertices: NDArray) -> list[Hashable]:
        numbers = vertices.tolist()
        labels = self.labels
        return numbers if labels is None else [labels[number] for number in numbers]
