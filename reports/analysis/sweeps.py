"""Finds the graphs on which an algorithm ran with several settings."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import pandas as pd

from . import selection
from .differences import Difference
from .literature import BOUND_IN_EPSILON
from .results import Results
from .standings import Standings, closest_first, standings
from .variants import UNVERIFIED_MARK, setting_text, varied_options


@dataclass(frozen=True)
class Sweep:
    """`settings` compares those of `label`, and `options` has the failed ones too."""

    label: str
    users: bool
    options: Mapping[str, dict[str, Any]]
    settings: Standings

    @property
    def planned(self) -> list[str]:
        return list(self.options)

    @property
    def best(self) -> str | None:
        """The setting with the least mean gap, of those that finished every graph."""
        return next(iter(closest_first(self.settings.ranked).index), None)

    def setting(self, name: str) -> str:
        return setting_names(self.options)[name]


@dataclass(frozen=True)
class EpsilonRange:
    """A built-in from its `coarse` to its `fine` ε. `diff` holds the fine against the coarse.

    Attributes
    ----------
    settings
        Has every ε that was tried.
    allowed
        The gaps that the two guarantees allow, in percent, in the order of the diff.
    bound_factor
        By which the time bound grows, if it is known.
    """

    label: str
    settings: Standings
    coarse: float
    fine: float
    diff: Difference
    allowed: tuple[float, float]
    bound_factor: float | None


def sweeps(results: Results) -> Iterator[Sweep]:
    """One for each set of settings that share a graph and are no part of a larger set."""
    faulty = selection.faulty(results)
    for label, own in results.runs.groupby("label", sort=False):
        if own["variant"].nunique() < 2:
            continue
        tried = own.groupby("graph", sort=False)["variant"].agg(frozenset)
        for names in sorted(dict.fromkeys(tried), key=len, reverse=True):
            if len(names) > 1 and not any(names < others for others in tried):
                runs = own[own["graph"].isin(tried.index[tried == names])]
                if settings := standings(selection.representative(runs), faulty):
                    options = dict(zip(runs["variant"], runs["options"], strict=True))
                    yield Sweep(label, own["users"].iloc[0], options, settings)


def setting_names(options: Mapping[str, dict[str, Any]]) -> dict[str, str]:
    """For each variant of one algorithm, the options that tell it from the others."""
    varied = varied_options(list(options.values()))
    return {
        name: setting_text({key: own[key] for key in varied if key in own}) or "the default"
        for name, own in options.items()
    }


def chains(settings: pd.DataFrame) -> Iterator[list[str]]:
    """The variants of one algorithm in the order of the option that takes most values.

    There is a chain for each choice of its other options.
    """
    options = dict(zip(settings["variant"], settings["options"], strict=True))
    if varied := varied_options(list(options.values())):
        along = max(varied, key=lambda key: len({repr(own.get(key)) for own in options.values()}))
        names = list(options)
        if all(isinstance(own.get(along), int | float) for own in options.values()):
            names.sort(key=lambda name: options[name][along])
        found = defaultdict(list)
        for name in names:
            found[repr([options[name].get(key) for key in varied if key != along])].append(name)
        yield from (chain for chain in found.values() if len(chain) > 1)


def on_lines(option: str, runs: pd.DataFrame) -> pd.DataFrame:
    """The runs in which only this option varies, each with its `line`."""
    runs = runs.loc[[option in options for options in runs["options"]]]
    lines = runs["variant"].astype(object)
    for label, own in runs.groupby("label"):
        varied = [key for key in varied_options(own["options"].tolist()) if key != option]
        rest = [setting_text({k: o[k] for k in varied if k in o}) for o in own["options"]]
        name = label + ("" if own["verified"].all() else UNVERIFIED_MARK)
        lines[own.index] = [f"{name} ({text})" if text else name for text in rest]
    runs = runs.assign(line=lines)
    return runs[runs.groupby(["instance", "line"])["variant"].transform("nunique") > 1]


def fullest(lines: pd.DataFrame) -> pd.DataFrame:
    """The runs on those instances that have most points."""
    points = selection.measured(lines).groupby("instance", sort=False)["variant"].nunique()
    most = points.index[points == points.max()]
    return selection.representative(lines[lines["instance"].isin(most)])


def epsilon_ranges(results: Results) -> list[EpsilonRange]:
    """One for each built-in that finished with two values of ε or more."""
    runs, faulty = results.runs, selection.faulty(results)
    lines = on_lines("epsilon", runs[~runs["users"] & (runs["objective"] == "max-weight")])
    found = []
    for label, own in lines.groupby("label", sort=False):
        longest = own.groupby("line", sort=False)["variant"].nunique().idxmax()
        own = fullest(own[own["line"] == longest])
        # Otherwise a graph that only the usual ε ran on would leave all the others unranked.
        tried = own.groupby("graph")["variant"].transform("nunique")
        settings = standings(own[tried == tried.max()], faulty)
        if settings is None or len(settings.ranked) < 2:
            continue
        epsilons = own.groupby("variant")["epsilon"].first()[settings.ranked.index]
        ends = epsilons.idxmin(), epsilons.idxmax()
        fine, coarse = epsilons[list(ends)]
        allowed = 100 * (1 - settings.table.loc[list(ends), "guarantee"])
        bound, n = BOUND_IN_EPSILON.get(own["algorithm"].iloc[0]), max(own["n"].mean(), 2)
        factor = bound(fine, n) / bound(coarse, n) if bound and 0 < fine < coarse < 1 else None
        if diff := settings.compare(*ends):
            found.append(EpsilonRange(label, settings, coarse, fine, diff, tuple(allowed), factor))
    return found
