"""Our gaps beside the Delaunay and Kronecker rows of Pothen, Ferdous and Manne."""

from collections.abc import Iterator
from dataclasses import dataclass

import pandas as pd

from .. import wording
from ..analysis import selection
from ..analysis.evidence import Evidence
from ..document import Block, Quantity, Row, paragraph, table

_OPTIMUM_PER_VERTEX = 381
_HEAD = ["Published as", "Ours", "Their gap", "Our gap", "Comment"]


@dataclass(frozen=True)
class _Published:
    """A published gap in percent, and the distance within which ours should reproduce it."""

    name: str
    gap: float
    algorithm: str
    epsilon: float | None = None
    tolerance: float | None = None
    caveat: str = ""


_DRAWS = (
    "The gap depends on the number of draws, and we make (n/3) ln(1/ε). If the source's logarithm "
    "is to base 2, it made as many as we do at ε = 0.0013."
)
_PHASES = "The source does not say how many phases ROMA ran, and each phase lowers the gap."
_DELAUNAY_ROW = [
    _Published("Suitor", 7.9, "suitor", tolerance=0.5),
    _Published("RAMA, ε = 0.01", 3.0, "two-thirds", 0.01, tolerance=1.0, caveat=_DRAWS),
    _Published("Suitor, then ROMA", 2.1, "roma", caveat=_PHASES),
    _Published(
        "Scaling, ε = 1/4",
        2.6,
        "linear-scaling",
        0.25,
        caveat=(
            "The published ε may be the algorithm's internal ε′. To prove 1 − ε we take ε′ ≤ ε/7, "
            "which is 1/32 here. Our coarsest is 1/8, from ε = 0.875 on."
        ),
    ),
]
_RMAT_ROW = [
    _Published(
        "Suitor",
        22,
        "suitor",
        caveat="The gap grows with k, the draws for each vertex. DIMACS's kron_g500 have k = 48.",
    ),
    _Published("RAMA, ε = 0.01", 2.8, "two-thirds", 0.01, caveat=_DRAWS),
    _Published("Suitor, then ROMA", 1.7, "roma", caveat=f"{_PHASES} It also falls as n grows."),
]
_SOURCE = "Pothen, Ferdous and Manne (Acta Numerica 28, 2019, Table 3.3)"


def blocks(evidence: Evidence) -> Iterator[Block]:
    measured = selection.measured(evidence.runs)
    runs = _largest(measured, ["delaunay-1000", "delaunay scale=1,000"])
    if rows := _rows(_DELAUNAY_ROW, runs):
        yield paragraph(
            f"{_SOURCE} give gaps for delaunay_n24, a triangulation of 2²⁴ random points, with "
            "weights uniform in 1..1000. Ours are for the same kind of graph on "
            f"{runs['n'].iloc[0]:,.0f} points. Its optimum is "
            f"{(runs['bound'] / runs['n']).mean():.0f} per vertex; theirs, given to two digits, "
            f"comes to {_OPTIMUM_PER_VERTEX}."
        )
        yield table("published", "Gaps to the optimum on Delaunay graphs.", _HEAD, rows, "llrrp")
    runs = _largest(measured, ["rmat-1000", "rmat-1000 k=48", "rmat scale=1,000"])
    if rows := _rows(_RMAT_ROW, runs):
        yield paragraph(
            f"{_SOURCE} give gaps for a Kronecker graph with Graph500's chances and weights "
            f"uniform in 1..1000. Ours are for {runs['instance'].iloc[0]}."
        )
        yield table("published-rmat", "The gaps on Kronecker graphs.", _HEAD, rows, "llrrp")


def _largest(runs: pd.DataFrame, families: list[str]) -> pd.DataFrame:
    runs = runs[runs["family"].isin(families)]
    return runs[runs["instance"].isin(runs.nlargest(1, "m")["instance"])]


def _rows(published: list[_Published], runs: pd.DataFrame) -> list[Row]:
    return [_row(entry, own, runs) for entry in published if len(own := _ours(runs, entry))]


def _ours(runs: pd.DataFrame, entry: _Published) -> pd.DataFrame:
    own = runs[runs["algorithm"] == entry.algorithm]
    return own[own["main"] if entry.epsilon is None else own["epsilon"] == entry.epsilon]


def _row(entry: _Published, own: pd.DataFrame, runs: pd.DataFrame) -> list[str]:
    gap = own["gap"].mean()
    distance = abs(gap - entry.gap)
    comment = f"{distance:.2f} points {'higher' if gap > entry.gap else 'lower'}"
    if entry.tolerance is not None:
        side = "within" if distance <= entry.tolerance else "outside"
        comment += f", {side} the {entry.tolerance:g} expected of a reproduction"
    comment = f"{comment}. {entry.caveat}".strip()
    siblings = runs[runs["algorithm"] == entry.algorithm].drop(own.index)
    for epsilon, others in siblings.groupby("epsilon"):
        comment += f" With ε = {epsilon:g} our gap is {wording.percent(others['gap'].mean())}."
    gaps = Quantity(f"{entry.gap}%", {"(%)": entry.gap}), Quantity(f"{gap:.2f}%", {"(%)": gap})
    return [entry.name, entry.algorithm, *gaps, comment]
