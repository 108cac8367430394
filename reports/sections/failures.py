"""Every run that gave no answer, what it left behind, and the workers that were lost."""

from collections.abc import Iterator

import pandas as pd

from ...graphs.text import counted
from ...studies.status import Status
from .. import wording
from ..analysis.results import Results
from ..document import Block, Cell, Row, Text, paragraph, table

_NOT_TRIED = [Status.SKIPPED, Status.NOT_APPLICABLE, Status.PENDING]
_MOST_LOGS = 3
_MOST_FAMILIES = 8


def blocks(results: Results) -> Iterator[Block]:
    runs = results.runs[~results.runs["ok"]]
    if lost := results.lost_workers:
        workers = wording.listed(dict.fromkeys(record["worker"] for record in lost), most=5)
        graphs = wording.listed(dict.fromkeys(record["instance"] for record in lost), most=5)
        yield Text(
            "warning",
            f"A worker was lost {counted(len(lost), 'time')}: {workers}, while on {graphs}. The "
            "runs on those graphs were made again on another worker, or are listed as failed.",
        )
    is_untried = runs["status"].isin(_NOT_TRIED)
    for what, part in (("failed", runs[~is_untried]), ("not made", runs[is_untried])):
        groups = part.groupby(["label", "setting", "status", "detail"], sort=False)
        rows: list[Row] = [
            [Cell(name, setting), Cell(status, detail), f"{len(own):,}", Cell("", _instances(own))]
            for (name, setting, status, detail), own in groups
        ]
        if rows:
            caption = f"{counted(len(part), 'run')} {what}. Each has its row in results.csv."
            head = ["Algorithm", "Status", "Runs", "Instances"]
            yield table(what.replace(" ", "-"), caption, head, rows, "lprp")
    yield from _logs(runs[runs["log"].fillna("") != ""])


def _logs(runs: pd.DataFrame) -> Iterator[Block]:
    """Of each algorithm, a few that differ in more than their numbers, from its smallest graphs."""
    if len(runs):
        yield Text("heading", "Tracebacks and standard error")
    runs = runs.sort_values("m", kind="stable")
    for _, own in runs.groupby("label", sort=False):
        kinds = own.groupby(own["log"].str.replace(r"(?<!line )\b\d+", "", regex=True), sort=False)
        for _, alike in list(kinds)[:_MOST_LOGS]:
            run = alike.iloc[0]
            more = f", and {len(alike) - 1:,} more like it" if len(alike) > 1 else ""
            yield paragraph(f"{run['variant']} on {run['instance']}, seed {run['seed']}{more}:")
            yield Text("code", run["log"].strip("\n"))
        if len(kinds) > _MOST_LOGS:
            yield paragraph("The others are in the column log of results.csv.")


def _instances(runs: pd.DataFrame) -> str:
    """The instances, with the sizes of one family put together."""
    sizes: dict[str, list[str]] = {}
    for run in runs.drop_duplicates("instance").sort_values("m", kind="stable").itertuples():
        if run.kind == "real":
            sizes[run.instance] = []
        else:
            words = [word for word in run.instance.split() if word not in run.family.split()]
            sizes.setdefault(run.family, []).append(" ".join(words))
    families = [f"{name} {', '.join(own)}".strip() for name, own in sizes.items()]
    more = [f"and {len(families) - _MOST_FAMILIES} more"] if families[_MOST_FAMILIES:] else []
    return "; ".join([*families[:_MOST_FAMILIES], *more])
