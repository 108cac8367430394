"""How does the gap of a user's algorithm fall while it runs?"""

import pandas as pd

from .. import wording
from ..analysis.evidence import Evidence
from ..analysis.progress import gap_curve, has_curve, traced_graphs
from ..document import Answer, Figure

_MOST_TOLD = 2


def answer(evidence: Evidence) -> Answer | None:
    graphs = traced_graphs(evidence) if evidence.users else []
    if not graphs:
        return None
    runs = graphs[0][graphs[0]["users"] & has_curve(graphs[0])]
    is_subject = runs["variant"].isin(evidence.subjects)
    runs = runs[is_subject] if is_subject.any() else runs
    clauses = [_course(run) for _, run in runs.iterrows() if len(run["curve"]) > 1]
    if not clauses:
        return None
    sentence = f"In one run on {runs['instance'].iloc[0]}, {'; '.join(clauses[:_MOST_TOLD])}."
    return Answer(
        "Progress", "How does the gap move during a run?", [sentence], [(Figure, "progress")]
    )


def _course(run: pd.Series) -> str:
    times, gaps = gap_curve(run)
    first, best = (
        f"{wording.percent(gaps[index])} after {wording.duration(times[index])}"
        for index in (0, gaps.index(min(gaps)))
    )
    verb = "reached" if run["curve_verified"] else "reported"
    course = first if first == best else f"{first} and {best}"
    return f"{run['variant']} {verb} {course}{'' if run['ok'] else ', but did not finish'}"
