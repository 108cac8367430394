"""Every run that did not end with a verified matching."""

from collections.abc import Iterator

import pandas as pd

from ...graphs.text import counted
from ...studies.status import Status
from ..analysis.results import Results
from ..document import Block, Cell, Row, paragraph, table

_NOT_TRIED = [Status.SKIPPED, Status.NOT_APPLICABLE, Status.PENDING]


def blocks(results: Results) -> Iterator[Block]:
    runs = results.runs[~results.runs["ok"]]
    if runs.empty:
        yield paragraph("Every run finished, and every matching passed verification.")
    is_untried = runs["status"].isin(_NOT_TRIED)
    for what, part in (("failed", runs[~is_untried]), ("not made", runs[is_untried])):
        groups = part.groupby(["algorithm", "setting", "status", "detail"], sort=False)
        rows: list[Row] = [
            [Cell(name, setting), Cell(status, detail), f"{len(own):,}", Cell("", _instances(own))]
            for (name, setting, status, detail), own in groups
        ]
        if rows:
            caption = f"{counted(len(part), 'run')} {what}. Each has its row in results.csv."
            yield table(caption, ["Algorithm", "Status", "Runs", "Instances"], rows, "lprp")


def _instances(runs: pd.DataFrame) -> str:
    """Every instance, with the sizes of one family put together."""
    sizes: dict[str, list[str]] = {}
    for run in runs.drop_duplicates("instance").sort_values("m", kind="stable").itertuples():
        if run.kind == "real":
            sizes[run.instance] = []
        else:
            words = [word for word in run.instance.split() if word not in run.family.split()]
            sizes.setdefault(run.family, []).append(" ".join(words))
    return "; ".join(f"{name} {', '.join(own)}".strip() for name, own in sizes.items())
