"""Finds the graphs on which an algorithm ran with several settings."""

from collections.abc import Iterator
from dataclasses import dataclass

from . import selection
from .results import Results
from .standings import Standings, closest_first, standings


@dataclass(frozen=True)
class Sweep:
    """`settings` compares those of `label`, of which `planned` has the failed ones too."""

    label: str
    users: bool
    planned: list[str]
    settings: Standings

    @property
    def best(self) -> str | None:
        """The setting with the least mean gap, of those that finished every graph."""
        return next(iter(closest_first(self.settings.ranked).index), None)


def sweeps(results: Results) -> Iterator[Sweep]:
    """One for each set of settings that share a graph and are no part of a larger set."""
    faulty = selection.faulty(results)
    for label, own in results.runs.groupby("label", sort=False):
        if own["contender"].nunique() < 2:
            continue
        tried = own.groupby("graph", sort=False)["contender"].agg(frozenset)
        for names in sorted(dict.fromkeys(tried), key=len, reverse=True):
            if len(names) > 1 and not any(names < others for others in tried):
                runs = own[own["graph"].isin(tried.index[tried == names])]
                if settings := standings(selection.representative(runs), faulty):
                    planned = runs["contender"].unique().tolist()
                    yield Sweep(label, own["users"].iloc[0], planned, settings)
