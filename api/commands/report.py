"""`mwmlab report`"""

import sys
from pathlib import Path
from typing import Annotated

from cyclopts import Parameter

DEFAULT_FOLDER = Path("study-results")


def report(
    folder: Path = DEFAULT_FOLDER,
    /,
    *,
    figure: Annotated[list[Path] | None, Parameter(negative=())] = None,
    table: Annotated[list[Path] | None, Parameter(negative=())] = None,
) -> None:
    """Rebuild report.html, report.pdf and results.csv from a study's stored results.

    Exits with 1 if two exact solvers disagreed on an optimum.

    Parameters
    ----------
    folder
        The study's folder.
    figure
        Write one figure to this file instead. The file's name picks the figure and the format:
        trade-off.svg, docs/guarantees.png or time-against-m.pdf. It may be repeated, and the
        name all writes every figure.
    table
        The same for a table, as LaTeX or CSV: standings.tex, paired.csv or paper/all.tex.
    """
    from mwmlab.algorithms import VerificationError
    from mwmlab.graphs.text import counted, terminal_safe
    from mwmlab.reports.analysis.results import load_results
    from mwmlab.reports.publishing import export, publish

    results = load_results(folder)
    if figure or table:
        export(results, figure or [], table or [])
        return
    print("mwmlab: writing the report", file=sys.stderr)
    written = publish(results, folder)
    counts = results.runs["status"].value_counts()
    outcomes = ", ".join(f"{count:,} {status}" for status, count in counts.items())
    print(f"{counted(len(results.runs), 'run')}: {outcomes}")
    for path in written:
        print(terminal_safe(path))
    if results.disputed:
        raise VerificationError(f"the optimum is disputed on {', '.join(results.disputed)}")
