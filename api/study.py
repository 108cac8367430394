"""Studies from Python: `run_study`, `load_study` and the `Study` that they give."""

import functools
import html
import os
import tempfile
import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from mwmlab.graphs import InputError
from mwmlab.graphs.atomic import write_atomically
from mwmlab.graphs.text import counted
from mwmlab.reports import document, outline, publishing
from mwmlab.reports.analysis.results import Results, load_results
from mwmlab.reports.view import View
from mwmlab.reports.writers.run_columns import runs_as_frame
from mwmlab.studies.running import runner
from mwmlab.studies.running.progress import shown_progress
from mwmlab.studies.spec.study_spec import load_spec, spec_of_dict
from mwmlab.studies.store import MANIFEST, RECORDS

Folder = str | os.PathLike[str]


class Study:
    """The results of a study. Get one from `run_study` or `load_study`.

    `table`, `figure` and `report` take the options of `mwmlab report` as keywords:

    only
        For a column or an option, the value or values that a run must have, such as
        `{"algorithm": ["greedy", "exact"]}`.
    baseline
        The algorithm with which all others are compared.
    x, y
        The measures on the axes of a trade-off figure: `seconds`, `gap`, `peak_memory_mb`,
        `work` or any counter.
    figure_size
        The width and height in inches.

    They raise `InputError` for a name, a column or a measure that the study lacks.
    """

    def __init__(
        self, results: Results, folder: Path | None, unsaved: Mapping[str, bytes] | None = None
    ) -> None:
        self._results, self._folder, self._unsaved = results, folder, unsaved or {}
        if results.disputed:
            warnings.warn(f"the optimum is disputed on {', '.join(results.disputed)}", stacklevel=3)

    @functools.cached_property
    def results(self) -> pd.DataFrame:
        """A row for each run: the columns of `results.csv`, `curve`, and one for each option."""
        return runs_as_frame(self._results.rows)

    def table(self, name: str, **options: Any) -> pd.DataFrame:
        """The report's table of this name, as numbers. An `InputError` lists the known names."""
        return publishing.named_table(self._results, name, View(**options))

    def figure(self, name: str, **options: Any) -> Figure:
        """The report's figure of this name. An `InputError` lists the known names."""
        return publishing.named_figure(self._results, name, View(**options))

    def report(self, folder: Folder | None = None, **options: Any) -> list[Path]:
        """Write the report's files, by default into the study's folder, and return their paths.

        A study that was run without an `output` also stores its runs there, for `load_study`,
        unless the folder holds a study already. Such a study, or a merged one, raises `InputError`
        if it is given no folder.
        """
        place = self._folder if folder is None else Path(folder)
        if place is None:
            raise InputError("this study has no folder of its own; name one for the report")
        written = publishing.publish(self._results, place, View(**options))
        if not any((place / name).exists() for name in self._unsaved):
            for name, content in self._unsaved.items():
                write_atomically(place / name, content)
        return written

    def __repr__(self) -> str:
        return f"<Study {self._results.manifest['title']!r}: {self._outcomes()}>"

    def _repr_html_(self) -> str:
        title, outcomes = html.escape(self._results.manifest["title"]), self._outcomes()
        lines = dict.fromkeys([*self._results.notices, *publishing.summary(self._results)])
        findings = "".join(f"<li>{html.escape(line)}</li>" for line in lines)
        blocks = list(outline.exhibits(self._results, View()))
        names = {
            "table": [block.name for block in blocks if isinstance(block, document.Table)],
            "figure": [block.name for block in blocks if isinstance(block, document.Figure)],
        }
        choices = "".join(
            f"<p><code>.{method}(name)</code>: {html.escape(', '.join(found))}</p>"
            for method, found in names.items()
            if found
        )
        return f"<div><p><b>{title}</b><br>{outcomes}</p><ul>{findings}</ul>{choices}</div>"

    def _outcomes(self) -> str:
        runs = self._results.runs
        counts = ", ".join(f"{n:,} {status}" for status, n in runs["status"].value_counts().items())
        graphs = counted(len(self._results.graphs), "graph")
        return f"{counted(len(runs), 'run')} on {graphs} ({counts})"


def run_study(spec: Folder | Mapping[str, Any], output: Folder | None = None) -> Study:
    """Run algorithms on graphs in a worker process, under limits, and verify every matching.

    Parameters
    ----------
    spec
        The path of a TOML file, the name of a bundled spec, or a dict with the same keys. In a
        dict, an algorithm or a generator may be a function, also one defined in a notebook, and an
        instance's `graph` may be anything that `match` takes.
    output
        The folder in which runs are stored as they finish. Those that it holds already are not
        made again, unless their code or data have changed. Without it, nothing is kept on disk.

    Returns
    -------
    Study
        The runs, with the report's tables and figures.

    Raises
    ------
    InputError
        The spec has a mistake, which is named by its key. A run that fails raises nothing: its
        `status` says what happened.

    Examples
    --------
    >>> def first_edge(graph):
    ...     return [(graph.u[0], graph.v[0])]
    >>> path = [("a", "b", 2), ("b", "c", 5)]
    >>> study = run_study({"algorithms": [first_edge, "greedy"], "instances": [{"graph": path}]})
    >>> study.results["ratio"].tolist()
    [0.4, 1.0]
    """
    if not isinstance(spec, str | os.PathLike | Mapping):
        raise InputError(f"a spec is a path, a name or a dict, not {type(spec).__name__}")
    checked = spec_of_dict(spec) if isinstance(spec, Mapping) else load_spec(os.fspath(spec))
    with tempfile.TemporaryDirectory(prefix="mwmlab-") as scratch:
        folder = Path(scratch if output is None else output).absolute()
        with shown_progress() as progress:
            runner.run_study(checked, folder, progress=progress)
        if output is not None:
            return Study(load_results(folder), folder)
        unsaved = {name: (folder / name).read_bytes() for name in (RECORDS, MANIFEST)}
        return Study(load_results(folder), None, unsaved)


def load_study(folder: Folder, *more: Folder) -> Study:
    """Open the study that is stored in a folder, or merge those of several.

    Parameters
    ----------
    folder, *more
        Each is the `output` of `run_study` or of `mwmlab study`.

    Returns
    -------
    Study
        The runs that are stored. One that was planned and not yet made has the status `pending`.

    Raises
    ------
    InputError
        A folder holds no study, or one that a later release wrote.

    Examples
    --------
    >>> spec = {"algorithms": ["greedy"], "instances": [{"graph": [("a", "b", 2)]}]}
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     _ = run_study(spec, folder)
    ...     load_study(folder).results["weight"].tolist()
    [2]
    """
    folders = [Path(place) for place in (folder, *more)]
    return Study(load_results(*folders), None if more else folders[0].absolute())
