"""The table that introduces each algorithm."""

from ..analysis.results import Results
from ..analysis.variants import variants_in
from ..document import Cell, Row, Table, table
from ..figures.styles import in_order


def introductions(results: Results) -> Table:
    runs = results.runs
    rows: list[Row] = []
    for one in in_order(variants_in(runs.drop_duplicates("label"))):
        about = results.algorithms[one.algorithm]
        settings = runs.loc[(runs["label"] == one.label) & runs["main"], "setting"].unique()
        setting = settings[0] if len(settings) == 1 else f"{len(settings)} settings"
        notes = ["" if one.label == one.algorithm else one.algorithm, setting]
        name = Cell(one.label, ", ".join(filter(None, notes)))
        method = Cell(about["description"], about["source"])
        rows.append([name, method, Cell(about["guarantee"], about["time_bound"])])
    head: Row = [
        Cell("Algorithm", "Setting"),
        Cell("Method", "Source"),
        Cell("Guarantee", "Time bound"),
    ]
    caption = (
        "The algorithms. A bare name stands for the setting given here. A graph has n vertices and "
        "m edges."
    )
    if any("N" in results.algorithms[name]["time_bound"] for name in runs["algorithm"].unique()):
        caption += " N is its largest weight."
    return table("algorithms", caption, head, rows, "lpp")
