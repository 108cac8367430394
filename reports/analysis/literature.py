"""What the papers say of the built-in algorithms, as far as a report computes with it."""

import re
from collections.abc import Callable, Mapping
from math import log
from typing import Any

import pandas as pd

DUAN_PETTIE = ("three-quarters", "small-weight", "scaling", "linear-scaling")
# The approximations that were published before theirs.
EARLIER = (
    *("greedy", "preis", "path-growing", "gpa", "two-thirds", "roma"),
    *("vinkemeier-hougardy", "distributed-half", "mcgregor"),
)

# The factors of each time bound that depend on ε, for a graph of n vertices.
BOUND_IN_EPSILON: Mapping[str, Callable[[float, float], float]] = {
    "two-thirds": lambda epsilon, n: log(1 / epsilon),
    "vinkemeier-hougardy": lambda epsilon, n: 1 / epsilon,
    "three-quarters": lambda epsilon, n: log(n / epsilon) * log(1 / epsilon),
    "small-weight": lambda epsilon, n: 1 / epsilon,
    "scaling": lambda epsilon, n: log(n / epsilon) ** 3 / epsilon**2,
    "linear-scaling": lambda epsilon, n: log(1 / epsilon) / epsilon,
    "certified": lambda epsilon, n: log(1 / epsilon) / epsilon,
}


def by_promise(
    runs: pd.DataFrame, algorithms: Mapping[str, Mapping[str, Any]]
) -> dict[str, pd.DataFrame]:
    """The runs of the approximations, grouped by the ratio that they aim at, the least first.

    A user's algorithm stands alone, and a group with one member goes by that member's name.
    """
    runs = runs[runs["users"] | ~(runs.groupby("label")["guarantee"].transform("min") >= 1)]
    titles = [
        label if users else _title(algorithms[algorithm]["guarantee"]) or label
        for label, algorithm, users in runs[["label", "algorithm", "users"]].to_numpy()
    ]
    groups = sorted(
        runs.groupby(pd.Series(titles, runs.index, dtype=object), sort=False),
        key=lambda group: group[1]["guarantee"].max(),
    )
    return {
        title if own["label"].nunique() > 1 else own["label"].iloc[0]: own for title, own in groups
    }


def _title(guarantee: str) -> str | None:
    if guarantee.startswith("1 − "):
        return "the (1 − ε)-approximations"
    fractions = re.findall(r"\b\d/\d\b(?!\.)", guarantee)
    return f"the {fractions[-1]}-approximations" if fractions else None
