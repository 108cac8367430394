"""`mwmlab solve`: find a matching of the graph in a file."""

import sys
from pathlib import Path
from typing import Annotated, Any

from cyclopts import Parameter

from mwmlab.graphs import InputError
from mwmlab.graphs.atomic import write_atomically
from mwmlab.graphs.text import number_or_text
from mwmlab.inputs.options import ReadOptions

_AS_DETECTED = ReadOptions()


def solve(
    file: str,
    /,
    *,
    algorithm: Annotated[str | None, Parameter(alias="-a")] = None,
    spec: Path | None = None,
    epsilon: Annotated[float | None, Parameter(alias="-e")] = None,
    objective: str | None = None,
    size: int | None = None,
    capacity: Annotated[list[str] | None, Parameter(negative=())] = None,
    minimum: Annotated[list[str] | None, Parameter(negative=())] = None,
    cutoff: str | None = None,
    seed: int = 0,
    threads: int | None = None,
    scheduler: str | None = None,
    option: Annotated[list[str] | None, Parameter(negative=())] = None,
    json: Annotated[bool, Parameter(negative=(), show_default=False)] = False,
    output: Annotated[Path | None, Parameter(alias="-o")] = None,
    reading: Annotated[ReadOptions, Parameter(name="*", group="Reading the file")] = _AS_DETECTED,
) -> None:
    """Find a matching of the graph in a file.

    Parameters
    ----------
    file
        A table of edges, ranked choices or a matrix (CSV, TSV, text, xlsx, Parquet, npy, npz), or a
        graph in a format that --format lists, perhaps compressed. A dash reads standard input. A
        folder of Parquet files holds edges that need not fit in memory.
    algorithm
        One that 'mwmlab algorithms' lists, MODULE:FUNCTION, or one that --spec declares. By
        default exact, or certified if epsilon is given.
    spec
        A study's spec that declares the algorithm.
    epsilon
        The share of the optimum that may be given up, between 0 and 1.
    objective
        One of max-weight, which is the default, max-weight-max-size, min-weight-max-size,
        min-weight-perfect and max-size. For ranked choices the default is min-weight-max-size.
    size
        Find the best matching with exactly this many pairs.
    capacity
        The most pairs that a vertex is in: a number, inf, a file of names and sizes, or the name of
        a column of the input. After rows= or columns= it is for that side alone; in ranked choices
        the options are the columns. May be given for each side.
    minimum
        The least pairs that a vertex is in, in the same forms.
    cutoff
        No pair may cost more than this number or, if the objective maximises, weigh less.
    seed
        For algorithms that draw random numbers.
    threads
        For parallel algorithms. All cores by default.
    scheduler
        The address of a Dask scheduler, whose workers make the passes over a folder.
    option
        A further option of the algorithm, as NAME=VALUE. May be repeated.
    json
        Print the whole result as JSON, which 'mwmlab verify' can check.
    output
        Write the pairs to a .csv or .xlsx file, or the whole result to a .json file.
    """
    from mwmlab import ALGORITHMS, match, verify
    from mwmlab.cluster import passes_over
    from mwmlab.count_flags import CountFlags
    from mwmlab.inputs.objective_hint import default_objective
    from mwmlab.saved_result import to_json
    from mwmlab.spreadsheets import pairs_csv, pairs_workbook
    from mwmlab.summary import read_aloud, remark, report, warnings_as_remarks

    counts = CountFlags(capacity or [], minimum or [])
    if output is not None:
        _check_output(output, [Path(file), *counts.files])
    settings = dict(map(_setting, option or []))
    common: dict[str, Any] = {"epsilon": epsilon, "seed": seed, "threads": threads}
    if size is not None:
        common["size"] = size
    if cutoff is not None:
        common["cutoff"] = number_or_text(cutoff)
    flagged = [name for name, texts in (("capacity", capacity), ("minimum", minimum)) if texts]
    if clash := settings.keys() & {*common, *flagged, "algorithm", "graph", "objective"}:
        raise InputError(f"{min(clash)} is not set through --option")
    if spec is not None and algorithm is None:
        raise InputError("--spec needs --algorithm, the name of one that it declares")
    chosen: Any = algorithm
    if objective is None and algorithm in ALGORITHMS and ALGORITHMS[algorithm].ignores_weights:
        objective = "max-size"
    goal = "max-weight" if objective is None else objective
    if algorithm is not None and (spec is not None or ":" in algorithm):
        from mwmlab.studies.spec.named_algorithm import named_algorithm

        # These become the algorithm's defaults.
        own = {
            name: value
            for name in ("epsilon", "threads")
            if (value := common.pop(name)) is not None
        }
        chosen, goal = named_algorithm(algorithm, spec, settings | own, objective)
        settings = {"threads": chosen.parameters.get("threads")}
    with passes_over(file, scheduler):
        graph, columns = read_aloud(file, reading, counts.columns)
        common |= counts.arguments(graph, columns, remark)
        if objective is None and goal == "max-weight":
            goal = default_objective(graph, lambda hint: remark("hint", [hint]))
        with warnings_as_remarks():
            result = match(graph, chosen, objective=goal, **common | settings)
        if chosen is not algorithm:
            verify(graph, result)

    saves_json = output is not None and output.suffix.lower() == ".json"
    document = to_json(result, graph, reading, counts.columns) if json or saves_json else ""
    if output is not None:
        pairs = pairs_workbook if output.suffix.lower() == ".xlsx" else pairs_csv
        write_atomically(output, document if saves_json else pairs(result, graph))
    if json:
        sys.stdout.write(document)
    else:
        print(report(result, graph, with_pairs=output is None))


def _check_output(output: Path, sources: list[Path]) -> None:
    """Find what would keep the result from being saved before any time is spent on it."""
    if output.suffix.lower() not in (".csv", ".json", ".xlsx"):
        raise InputError(f"the output must end in .xlsx, .csv or .json, unlike {str(output)!r}")
    if not output.parent.is_dir():
        raise InputError(f"there is no folder {str(output.parent)!r} for the output")
    for source in sources:
        if output.exists() and source.exists() and output.samefile(source):
            raise InputError(
                f"the output would replace the input {str(source)!r}; name another file"
            )


def _setting(text: str) -> tuple[str, Any]:
    name, equals, value = text.partition("=")
    if not equals:
        raise InputError(f"--option takes NAME=VALUE, not {text!r}")
    return name, number_or_text(value)
