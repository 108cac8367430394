"""`mwmlab explain`: show an algorithm at work on a small graph."""

from pathlib import Path
from typing import Annotated, Any

from cyclopts import Parameter

from mwmlab.graphs import InputError
from mwmlab.inputs.options import ReadOptions

_AS_DETECTED = ReadOptions()


def explain(
    file: str,
    /,
    *,
    algorithm: Annotated[str, Parameter(alias="-a")] = "exact",
    epsilon: Annotated[float | None, Parameter(alias="-e")] = None,
    x: int | None = None,
    objective: str | None = None,
    size: int | None = None,
    cutoff: float | None = None,
    output: Annotated[Path | None, Parameter(alias="-o")] = None,
    reading: Annotated[ReadOptions, Parameter(name="*", group="Reading the file")] = _AS_DETECTED,
) -> None:
    """Show an algorithm at work on a small graph, step by step.

    Parameters
    ----------
    file
        A graph of at most 64 vertices, in any form that 'mwmlab solve' reads.
    algorithm
        One of exact, small-weight, scaling, linear-scaling, three-quarters and greedy.
    epsilon
        The share of the optimum that may be given up. A large one keeps the numbers simple.
    x
        For scaling: the number of levels to which each scale rounds the weights.
    objective
        For exact: what to optimise, as in 'mwmlab solve'.
    size
        For exact: find the best matching with exactly this many pairs.
    cutoff
        Leave out the edges that are worse than this.
    output
        Write a .html page that draws each step. Without it, the steps are printed.
    """
    import mwmlab
    from mwmlab.graphs.text import counted, terminal_safe
    from mwmlab.inputs.objective_hint import default_objective
    from mwmlab.summary import read_aloud, remark, warnings_as_remarks

    if output is not None and output.suffix.lower() not in (".html", ".htm"):
        raise InputError(f"the output must end in .html, unlike {str(output)!r}")
    if output is not None and output.resolve() == Path(file).resolve():
        raise InputError(f"the output would replace the input {file!r}; name another file")
    graph, _ = read_aloud(file, reading)
    if objective is None:
        objective = default_objective(graph, lambda hint: remark("hint", [hint]))
    options: dict[str, Any] = {"epsilon": epsilon, "size": size, "cutoff": cutoff}
    options |= {} if x is None else {"x": x}
    with warnings_as_remarks():
        explanation = mwmlab.explain(graph, algorithm, objective=objective, **options)
    steps = explanation.steps
    if output is None:
        for place, step in enumerate(steps, 1):
            print(f"{place:>{len(str(len(steps)))}}  {step.text}")
        remark("hint", ["-o steps.html draws these steps"])
    else:
        explanation.save(output)
        print(steps[-1].text)
        print(
            terminal_safe(f"Wrote {counted(len(steps), 'step')} to {output}; open it in a browser")
        )
