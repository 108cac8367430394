"""Joins the stores of several folders into one.

Runs meet on a graph if its recipe and its content are the same. They share a label only if their
machine and their code are the same too, so that no mean mixes the times of two.

Machines are told apart by processor, cores, memory and system. An optimum that one folder found
serves all. A study that was stored without the fingerprint of its code shows a changed program only
by its command, or by a run that both folders have.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any, TypeVar

from ...graphs.text import counted
from ...studies.ratios import minimises
from ...studies.status import Status
from ...studies.store import Record
from .stored import Stored, agree, is_same_graph, read_store

# Of two records of one run, the one whose status stands later counts. A fault is never hidden.
_PRECEDENCE = [
    *(Status.PENDING, Status.NO_GRAPH, Status.SKIPPED, Status.NOT_APPLICABLE),
    *(Status.TIMEOUT, Status.OUT_OF_MEMORY, Status.OK, Status.CRASH, Status.INVALID),
]
# With the code, these make up the key of a run.
_KEYED = ("job", "parameters", "seed", "repeats", "limits")

_Item = TypeVar("_Item")


def read_folders(folders: Sequence[Path]) -> Stored:
    paths = list({folder.resolve(): folder for folder in folders}.items())
    names = [path.name for path, _ in paths]
    stores = [
        read_store(given, path.name if names.count(path.name) == 1 else str(given))
        for path, given in paths
    ]
    return stores[0] if len(stores) == 1 else _merged(stores)


def _merged(stores: list[Stored]) -> Stored:
    notices = [notice for store in stores for notice in store.notices]
    notices += _label_apart(stores)
    algorithms = _algorithms(stores)
    graphs, lost = _graphs(stores, notices), [r for store in stores for r in store.lost_workers]
    if repeated := sum(map(_drop_repeated_runs, graphs)):
        notices.append(
            f"{counted(repeated, 'run')} stood in more than one folder. Each counts once: as a "
            "crash or an invalid answer if it ever was one, and otherwise as it last finished."
        )
    manifest = {
        "title": "; ".join(dict.fromkeys(store.manifest["title"] for store in stores)),
        "spec": "\n\n".join(f"# {one.name}\n{one.manifest['spec'].strip()}" for one in stores),
        "algorithms": algorithms,
    }
    return Stored(_tag(stores), manifest, graphs, lost, notices)


def _label_apart(stores: list[Stored]) -> list[str]:
    """Add the folder to each label that would otherwise hide a difference, and say why."""
    machines = _grouped(stores, lambda one, other: one.computers() == other.computers())
    # A study that has not yet measured anything belongs to no machine.
    used = [group for group in machines if group[0].computers()]
    runs: defaultdict[str, dict[Stored, list[Record]]] = defaultdict(dict)
    for store in stores:
        for run in store.runs():
            runs[run["label"]].setdefault(store, []).append(run)
    changed = []
    for label, own in runs.items():
        versions = [
            [store for store, _ in version]
            for group in (machines if len(used) > 1 else [stores])
            for version in _grouped([(s, own[s]) for s in group if s in own], _is_same_code)
        ]
        if len(versions) > 1 or len(used) > 1:
            for version in versions:
                for run in (run for store in version for run in own[store]):
                    run["label"] = f"{label} [{_tag(version)}]"
        if len(_grouped(list(own.items()), _is_same_code)) > 1:
            changed.append(label)
    notices = []
    if len(used) > 1:
        places = (f"{_tag(group)} on {' and '.join(group[0].computers())}" for group in used)
        notices.append(
            f"The studies were made on different machines: {'; '.join(places)}. Each algorithm is "
            "named with its folder, and no mean mixes their times. Where two from different "
            "machines are ranked or compared by time, the difference may be the machines'."
        )
    if changed:
        notices.append(
            "Where the program or the version of mwmlab is not the same in every folder, each "
            f"version is named with its folder: {', '.join(changed)}."
        )
    return notices


def _is_same_code(first: tuple[Stored, list[Record]], second: tuple[Stored, list[Record]]) -> bool:
    """Of the runs of one label in two folders."""

    def traits(store: Stored, runs: list[Record]) -> Iterator[set]:
        names = {run["algorithm"] for run in runs}
        yield {(name, repr(store.manifest["algorithms"][name]["command"])) for name in names}
        yield {run["code"] for run in runs if "code" in run}
        made_on = [run["made_on"] for run in runs if run["made_on"]]
        yield {(machine["libraries"].get("mwmlab"), machine["commit"]) for machine in made_on}

    names, codes, releases = zip(traits(*first), traits(*second), strict=True)
    if names[0] != names[1] or all(codes):
        return names[0] == names[1] and codes[0] == codes[1]
    # Older stores have no fingerprint of the code, but it is part of each run's key.
    keys = [
        {repr([run[part] for part in _KEYED]): run["key"] for run in runs}
        for _, runs in (first, second)
    ]
    is_same_release = not all(releases) or releases[0] == releases[1]
    return is_same_release and all(keys[0][run] == keys[1][run] for run in keys[0].keys() & keys[1])


def _algorithms(stores: list[Stored]) -> dict[str, Any]:
    """Two users' algorithms may have one name, and differ in their commands or their claims."""
    algorithms: dict[str, Any] = {}
    for store in stores:
        names = {}
        for name, about in store.manifest["algorithms"].items():
            taken = algorithms.get(name, about)
            is_other = about["users"] and any(taken.get(k, v) != v for k, v in about.items())
            names[name] = f"{name} [{store.name}]" if is_other else name
            algorithms.setdefault(names[name], about)
        for run in store.runs():
            run["algorithm"] = names[run["algorithm"]]
    return algorithms


def _graphs(stores: list[Stored], notices: list[str]) -> list[Record]:
    by_recipe: defaultdict[str, list[tuple[Stored, Record]]] = defaultdict(list)
    for store in stores:
        for graph in store.graphs:
            by_recipe[graph["recipe"]].append((store, graph))
    graphs: dict[str, Record] = {}
    renamed = []
    for found in by_recipe.values():
        # Two files of one name in one study stay two graphs.
        groups = _grouped(found, lambda a, b: a[0] is not b[0] and is_same_graph(a[1], b[1]))
        for group in groups:
            graph, holders = _joined([graph for _, graph in group]), [store for store, _ in group]
            if len(groups) > 1 and any(store not in holders for store, _ in found):
                renamed.append(graph["instance"])
                graph["instance"] += f" [{_tag(holders)}]"
            if graph["key"] in graphs:
                graph["key"] += f" [{_tag(holders)}]"
            graphs[graph["key"]] = graph
    if renamed:
        notices.append(
            "Where a graph is not the same in every folder, each version is named with its folder: "
            f"{'; '.join(dict.fromkeys(renamed))}."
        )
    return list(graphs.values())


def _joined(copies: list[Record]) -> Record:
    """One graph with the runs of all its copies, and the most that is known of its optimum."""
    solved = [graph for graph in copies if graph.get("optimum") is not None]
    best = max(solved or copies, key=len)
    graph = best | {"runs": [run for graph in copies for run in graph["runs"]]}
    if solved:
        agreed = (g.get("agreed", True) and agree(g["optimum"], best["optimum"]) for g in solved)
        graph["agreed"] = all(agreed)
    elif bounds := [copy["bound"] for copy in copies if copy.get("bound") is not None]:
        graph["bound"] = (max if minimises(best["objective"]) else min)(bounds)
    return graph


def _drop_repeated_runs(graph: Record) -> int:
    """Returns how many runs had been made more than once."""

    def standing(run: Record) -> tuple[int, str]:
        outcome = run["outcome"]
        return _PRECEDENCE.index(outcome["status"]), outcome.get("finished", "")

    copies = defaultdict(list)
    for run in graph["runs"]:
        copies[run["label"], repr(sorted(run["parameters"].items())), run["seed"]].append(run)
    graph["runs"] = [max(runs, key=standing) for runs in copies.values()]
    return sum(sum(standing(run)[0] > 0 for run in runs) > 1 for runs in copies.values())


def _grouped(items: list[_Item], belong: Callable[[_Item, _Item], bool]) -> list[list[_Item]]:
    """Each item joins the first group with all of whose members it belongs."""
    groups: list[list[_Item]] = []
    for item in items:
        group = next((g for g in groups if all(belong(member, item) for member in g)), None)
        if group is None:
            groups.append([item])
        else:
            group.append(item)
    return groups


def _tag(stores: Iterable[Stored]) -> str:
    return "+".join(store.name for store in stores)
