"""`mwmlab verify`: check a saved result against its graph."""

from pathlib import Path


def verify(file: str, result: Path, /, *, scheduler: str | None = None) -> None:
    """Check a saved result: its pairs, its weight and its proof, and name what has no proof.

    Parameters
    ----------
    file
        The graph. It is read with the options that the result records.
    result
        What 'mwmlab solve --json' printed, or 'mwmlab solve -o RESULT.json' wrote.
    scheduler
        The address of a Dask scheduler, whose workers make the passes over a folder.
    """
    import mwmlab
    from mwmlab.cluster import passes_over
    from mwmlab.graphs.text import counted, terminal_safe
    from mwmlab.inputs.options import ReadOptions
    from mwmlab.saved_result import SavedResult
    from mwmlab.summary import certified_claim, conditions, read_aloud, total_text

    saved = SavedResult(result)
    with passes_over(file, scheduler):
        graph, _ = read_aloud(file, ReadOptions(**saved.read_options), saved.size_columns)
        found = saved.result_on(graph)
        mwmlab.verify(graph, found)
    print(f"Valid: {counted(found.size, 'pair')} of weight {total_text(found.weight, found)}")
    claim = certified_claim(found) or "nothing about the optimum, as there is no certificate"
    asked = f" with {', '.join(conditions(found))}" if conditions(found) else ""
    print(f"Proven for {found.objective}{asked}: {claim}")
    if found.unchecked:
        print(f"Unchecked: {'; '.join(found.unchecked)}")
    given = "the algorithm's name, its parameters, counters and time, and the notes"
    print(f"Taken as given: {'the capacities, the minimums, ' * bool(found.capacities)}{given}")
    if options := [f"{name}={value}" for name, value in saved.read_options.items()]:
        print(terminal_safe(f"Read with: {', '.join(options)}"))
