"""`mwmlab worst-case`"""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from cyclopts import Parameter

if TYPE_CHECKING:
    from mwmlab.studies.searches.growth import Growth
    from mwmlab.studies.searches.subject import Subject

_SECONDS_FOR_A_SMALL_GRAPH = 10
_SECONDS_FOR_A_LARGE_GRAPH = 30


def worst_case(
    algorithm: str,
    /,
    *,
    spec: Path | None = None,
    slow: Annotated[bool, Parameter(negative=(), show_default=False)] = False,
    gadget: Path | None = None,
    epsilon: float | None = None,
    option: Annotated[list[str] | None, Parameter(negative=())] = None,
    guarantee: float | None = None,
    objective: str | None = None,
    vertices: int = 8,
    tries: int = 20_000,
    seconds: float = 30,
    seed: int = 0,
    output: Annotated[Path | None, Parameter(alias="-o")] = None,
) -> None:
    """Search for the graph with an algorithm's lowest ratio, or with --slow its steepest time.

    Exits with 1 if the algorithm breaks its guarantee, fails, grows faster than m^1.5, or if its
    time jumps at one of our solvers' thresholds.

    Parameters
    ----------
    algorithm
        A name that `mwmlab algorithms` lists, MODULE:FUNCTION, or one that --spec declares.
    spec
        A study's spec.
    slow
        Search for slow inputs: small gadgets repeated, meshes, matrices and points.
    gadget
        Measure only this gadget or recipe, which a search with --slow has saved.
    epsilon
        The algorithm's ε, if it takes one.
    option
        A further option of the algorithm, as NAME=VALUE. May be repeated.
    guarantee
        The ratio that your own algorithm claims.
    objective
        For --slow. By default the spec's, or max-weight.
    vertices
        The size of the graphs in a search for the ratio, at most 12.
    tries
        The most graphs or gadgets to try.
    seconds
        The longest time to search.
    seed
        Seeds the search and the algorithm.
    output
        The file for the graph; by default worst-ALGORITHM.mtx or slow-ALGORITHM.mtx.
    """
    from mwmlab.studies.searches.command_line import check_output, file_stem, parsed_options
    from mwmlab.studies.searches.subject import Subject
    from mwmlab.studies.searches.worst_case import check_budget
    from mwmlab.studies.spec.named_algorithm import find_choices
    from mwmlab.studies.workers.supervisor import Worker

    check_budget(vertices, tries, seconds, seed)
    slow = slow or gadget is not None
    path = output or Path(f"{'slow' if slow else 'worst'}-{file_stem(algorithm)}.mtx")
    check_output(path)
    options = parsed_options(option or [], epsilon=epsilon, guarantee=guarantee)
    with Worker() as worker:
        choice = find_choices(algorithm, spec, options, objective, worker.call)[0]
        limit = _SECONDS_FOR_A_LARGE_GRAPH if slow else _SECONDS_FOR_A_SMALL_GRAPH
        subject = Subject(choice, worker, min(limit, choice.limits.seconds))
        if slow:
            _steepest(subject, spec, option or [], gadget, tries, seconds, seed, path)
        else:
            _lowest(subject, vertices, tries, seconds, seed, path)


def _lowest(
    subject: "Subject", vertices: int, tries: int, seconds: float, seed: int, path: Path
) -> None:
    from mwmlab.algorithms import VerificationError
    from mwmlab.graphs import InputError
    from mwmlab.inputs import write_graph
    from mwmlab.studies.searches.worst_case import find_worst_case

    variant, objective = subject.variant, subject.choice.objective
    if objective != "max-weight":
        raise InputError(f"this search is for max-weight; for {objective}, use check or --slow")
    chosen = subject.as_algorithm() if variant.code else variant.algorithm()
    threads = None if variant.code else variant.parameters.get("threads")
    worst = find_worst_case(
        chosen, vertices=vertices, tries=tries, seconds=seconds, seed=seed, threads=threads
    )
    mean = " in the mean over seeds" if chosen.in_expectation else ""
    if worst.answered:
        print(f"ratio      {worst.ratio:.4f}{mean}: weight {worst.weight:g} of {worst.optimum}")
        print(f"guarantee  {worst.guarantee:.4f}")
    print(f"graph      {worst.graph.n} vertices, {worst.graph.m} edges; worst of {worst.tries:,}")
    write_graph(worst.graph, path)
    print(f"saved to   {path}")
    if worst.fault:
        raise VerificationError(f"{chosen.name} fails on {path}: {worst.fault}")


def _steepest(
    subject: "Subject",
    spec: Path | None,
    given: list[str],
    gadget: Path | None,
    tries: int,
    seconds: float,
    seed: int,
    path: Path,
) -> None:
    from mwmlab.algorithms import VerificationError
    from mwmlab.graphs import InputError
    from mwmlab.studies.searches.command_line import command_for
    from mwmlab.studies.searches.pattern_files import read_pattern, write_input, write_pattern
    from mwmlab.studies.searches.slow_graphs import SlowSearch

    def announce(find: "Growth") -> None:
        print(f"found      {_finding(find)}: {find.pattern}", flush=True)

    name, search = subject.variant.name, SlowSearch(subject, seed)
    worst = (
        search.measure(read_pattern(gadget)) if gadget else search.search(tries, seconds, announce)
    )
    if worst is None or not (worst.costs or worst.fault):
        raise InputError(f"{name} took none of the graphs under {subject.choice.objective}")
    print(f"input      {worst.pattern}" + ("" if gadget else f"; worst of {search.tried:,}"))
    _print_growth(worst)
    path = write_input(worst.pattern, worst.size_to_save, path)
    print(f"saved to   {path}")
    if gadget is None:
        gadget = path.with_name(f"{path.stem}.gadget.json")
        write_pattern(worst.pattern, gadget)
        flags = {"gadget": gadget, "seed": seed}
        print(f"repeat     {command_for('worst-case', subject.choice, spec, flags, given)}")
    if worst.fault:
        raise VerificationError(f"{name} fails on {path}: {worst.fault.detail}")
    if worst.is_find:
        raise VerificationError(f"the cost of {name} {_finding(worst)} on {path}")


def _finding(find: "Growth") -> str:
    if find.fault:
        return str(find.fault.status)
    if find.is_jump:
        return f"changes by a factor of {find.factor:.1f} at a threshold"
    return f"grows as size^{find.steepness:.2f}"


def _print_growth(growth: "Growth") -> None:
    print(f"{'edges or points':>18}{'CPU seconds':>14}{'work':>18}")
    for cost in growth.costs[-5:]:
        print(
            f"{cost.edges:18,}{cost.seconds:14.4f}{f'{cost.work:,.0f}' if cost.work else '-':>18}"
        )
    if len(growth.costs) > 2:
        work = f", {growth.exponent('work'):.2f} for work" if growth.costs[-1].work else ""
        verdict = "steep" if growth.is_steep else "no steep growth confirmed"
        print(f"exponent   {growth.exponent('seconds'):.2f} for time{work}: {verdict}")
