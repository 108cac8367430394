"""`mwmlab solve`: find a matching of the graph in a file."""

import contextlib
import sys
import warnings
from pathlib import Path
from typing import Annotated, Any

from cyclopts import Parameter

from mwmlab.graphs import InputError
from mwmlab.graphs.atomic import write_atomically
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
        One of max-weight, which is the default, max-weight-max-size, min-weight-max-size and
        min-weight-perfect. For ranked choices the default is min-weight-max-size.
    size
        Find the best matching with exactly this many pairs.
    seed
        For algorithms that draw random numbers.
    threads
        For parallel algorithms. All cores by default.
    scheduler
        The address of a Dask scheduler, whose workers make the passes over a folder.
    option
        A further option of the algorithm, as NAME=NUMBER. May be repeated.
    json
        Print the whole result as JSON, which 'mwmlab verify' can check.
    output
        Write the pairs to a .csv or .xlsx file, or the whole result to a .json file.
    """
    from mwmlab import match, verify
    from mwmlab.cluster import passes_over
    from mwmlab.inputs.audit import doubts_of_answer
    from mwmlab.inputs.objective_hint import default_objective
    from mwmlab.saved_result import to_json
    from mwmlab.spreadsheets import pairs_csv, pairs_workbook
    from mwmlab.summary import pair_table, read_aloud, remark, summary

    if output is not None:
        _check_output(output, Path(file))
    settings = dict(map(_setting, option or []))
    common: dict[str, Any] = {"epsilon": epsilon, "seed": seed, "threads": threads}
    if size is not None:
        common["size"] = size
    if clash := settings.keys() & {*common, "algorithm", "graph", "objective"}:
        raise InputError(f"{min(clash)} is not set through --option")
    if spec is not None and algorithm is None:
        raise InputError("--spec needs --algorithm, the name of one that it declares")
    chosen: Any = algorithm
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
        graph = read_aloud(file, reading)
        if objective is None and goal == "max-weight":
            goal = default_objective(graph, lambda hint: remark("hint", [hint]))
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "the weight .* stands apart")  # It is said below.
            result = match(graph, chosen, objective=goal, **common | settings)
        remark("warning", doubts_of_answer(graph, result.pair_weights))
        if chosen is not algorithm:
            verify(graph, result)

    saves_json = output is not None and output.suffix.lower() == ".json"
    document = to_json(result, graph, reading) if json or saves_json else ""
    if output is not None:
        pairs = pairs_workbook if output.suffix.lower() == ".xlsx" else pairs_csv
        write_atomically(output, document if saves_json else pairs(result, graph))
    if json:
        sys.stdout.write(document)
    elif output is None and result.size:
        print(summary(result, graph), pair_table(result, graph), sep="\n\n")
    else:
        print(summary(result, graph))


def _check_output(output: Path, source: Path) -> None:
    """Find what would keep the result from being saved before any time is spent on it."""
    if output.suffix.lower() not in (".csv", ".json", ".xlsx"):
        raise InputError(f"the output must end in .xlsx, .csv or .json, unlike {str(output)!r}")
    if not output.parent.is_dir():
        raise InputError(f"there is no folder {str(output.parent)!r} for the output")
    if output.exists() and source.exists() and output.samefile(source):
        raise InputError(f"the output would replace the input {str(source)!r}; name another file")


def _setting(text: str) -> tuple[str, Any]:
    name, _, value = text.partition("=")
    for kind in (int, float):
        with contextlib.suppress(ValueError):
            return name, kind(value)
    raise InputError(f"--option takes NAME=NUMBER, not {text!r}")
