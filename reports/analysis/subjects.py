"""The users' own algorithms, which are the subject of a report that has any."""

from . import selection
from .results import Results
from .standings import Standings, closest_first, per_graph, standings
from .sweeps import sweeps


def overall(results: Results) -> Standings | None:
    return standings(selection.showcase(results), selection.faulty(results))


def subjects(results: Results) -> list[str]:
    """Each of them with its best setting, or its best in each sweep."""
    names = results.runs.loc[results.runs["users"], "contender"].unique().tolist()
    best, tried = set(), set()
    for sweep in sweeps(results):
        best.add(sweep.best or closest_first(sweep.settings.table).index[0])
        tried.update(sweep.planned)
    return [name for name in names if name in best or name not in tried]


def meeting_place(name: str, results: Results, usual: Standings) -> Standings | None:
    """Where a contender can be compared: the usual graphs, or else those that it did finish."""
    if name in usual.finished:
        return usual
    cells = per_graph(results.runs[results.runs["contender"] == name])
    runs = results.runs[results.runs["graph"].isin(cells["graph"]) & results.runs["main"]]
    found = standings(selection.representative(runs), selection.faulty(results))
    return found if found and name in found.finished else None


def rivals(name: str, place: Standings, chosen: list[str]) -> list[str]:
    """The built-ins, and of the other users' algorithms those that are `chosen`."""
    table = place.table[place.table["label"] != place.table.loc[name, "label"]]
    return table.index[~table["users"] | table.index.isin(chosen)].tolist()
