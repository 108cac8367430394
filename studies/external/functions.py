"""A user's `module:function`: found, fingerprinted, and put behind the interface of algorithms."""

import dataclasses
import functools
import importlib
import inspect
import pickle
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ...algorithms import ALGORITHMS, Algorithm, Objective, Solution
from ...algorithms.progress import current_listener, heard_by
from ...graphs import Graph, InputError
from ..fingerprints import digest, files_digest
from .answers import as_solution, last_matching
from .dependencies import imported_files, is_installed


@dataclass(frozen=True)
class Function:
    """Where a function is, or its pickle. It can be sent to any worker.

    Attributes
    ----------
    files
        The user's own files that it depends on.
    installed
        A digest of the installed packages that those import, which may lie elsewhere on a worker.
    pickled, contents
        A function that was given as an object, and a digest of its code and data.
    """

    name: str
    folders: tuple[Path, ...]
    files: tuple[Path, ...] = ()
    installed: str = ""
    pickled: bytes | None = field(default=None, repr=False, compare=False)
    contents: str = ""

    def fingerprint(self) -> str:
        return digest(files_digest(self.files), self.installed, self.contents)

    def watching(self, files: Sequence[Path]) -> "Function":
        return dataclasses.replace(self, files=(*self.files, *files))

    def load(self) -> Any:
        """This runs the user's module."""
        module, _, attribute = self.name.partition(":")
        sys.path[:0] = [str(folder) for folder in self.folders if str(folder) not in sys.path]
        # Bytecode is matched to its source by size and whole seconds, so it can miss a quick edit.
        sys.dont_write_bytecode = True
        try:
            if self.pickled is not None:
                return _unpickled(self)
            return getattr(importlib.import_module(module), attribute)
        except (Exception, SystemExit) as error:
            cause = f"{type(error).__name__}: {error}"
            raise InputError(f"cannot import {self.name}: {cause}") from None


@functools.cache
def _unpickled(function: Function) -> Any:
    """Once, so that what it has compiled or cached stays, as in a module."""
    assert function.pickled is not None
    return pickle.loads(function.pickled)


def find_function(name: str, folders: Sequence[Path]) -> Function:
    function = Function(name, tuple(folders))
    # First, since the module may add to `sys.path`.
    function.load()
    return with_imports(function, [name.partition(":")[0]])


def with_imports(function: Function, modules: Sequence[str]) -> Function:
    """The same, depending on the files of these modules and of all that they import."""
    files = imported_files(modules, function.folders)
    own = tuple(path for path in files if not is_installed(path))
    installed = files_digest(filter(is_installed, files))
    return dataclasses.replace(function, files=own, installed=installed)


def parameter_names(function: Any) -> list[str]:
    if isinstance(function, Algorithm):
        return list(function.parameters)
    return list(_signature(function).parameters) if callable(function) else []


def takes_any_option(function: Callable) -> bool:
    return any(one.kind == one.VAR_KEYWORD for one in _signature(function).parameters.values())


def require_options(name: str, function: Any, *arguments: object, **options: object) -> None:
    try:
        _signature(function).bind(*arguments, **options)
    except TypeError as error:
        raise InputError(f"{name} cannot be called with these options: {error}") from None


def first_line_of_docs(function: Callable, otherwise: str) -> str:
    if isinstance(function, functools.partial):
        function = function.func
    return (inspect.getdoc(function) or otherwise).splitlines()[0]


def function_algorithm(
    name: str, function: Any, options: Mapping[str, Any], guarantee: float, objective: Objective
) -> Algorithm:
    """A plain function is taken to solve `objective`, and is told of it if it has the parameter."""
    if isinstance(function, Algorithm):
        is_ours = any(function.solve is ours.solve for ours in ALGORITHMS.values())
        unheard = function.solve if is_ours else heard_by(None)(function.solve)
        return dataclasses.replace(function, name=name, solve=unheard)
    if not callable(function):
        raise InputError(f"{name} is neither a function nor an Algorithm")
    taken = _signature(function).parameters
    parameters: dict[str, Any] = {"seed": 0} if "seed" in taken else {}
    if "epsilon" in taken and isinstance(taken["epsilon"].default, float):
        parameters["epsilon"] = taken["epsilon"].default
    parameters.update(options)
    told = {"objective": objective} if "objective" in taken else {}
    require_options(name, function, "graph", **parameters | told)

    def solve(graph: Graph, /, **given: Any) -> Solution:
        listener = current_listener.get()
        # It may call our algorithms on other graphs, whose progress is not its own.
        with heard_by(None):
            answer = function(as_seen_under(objective, graph), **given | told)
            if isinstance(answer, Iterator):
                answer = last_matching(answer, graph.n, listener)
        return as_solution(answer, graph.n, guarantee)

    description = first_line_of_docs(function, "A user's function")
    return users_algorithm(name, description, guarantee, solve, parameters, objective)


def users_algorithm(
    name: str,
    description: str,
    guarantee: float,
    solve: Callable[..., Solution],
    parameters: Mapping[str, Any],
    objective: Objective,
) -> Algorithm:
    return Algorithm(
        name=name,
        description=description,
        guarantee=f"{guarantee:g}" if guarantee else "none",
        time_bound="not stated",
        source="The study's author",
        solve=solve,
        parameters=parameters,
        objectives=(objective,),
        takes_wide_integers=True,
    )


def as_seen_under(objective: Objective, graph: Graph) -> Graph:
    """The graph without labels, whose `weight` is what the objective takes of parallel edges."""
    weight = objective.weights(graph)
    if weight is graph.weight and graph.labels is None:
        return graph
    return dataclasses.replace(graph.listed, weight=weight, labels=None)


def _signature(function: Callable) -> inspect.Signature:
    try:
        return inspect.signature(function)
    except ValueError:
        # A function of a compiled extension may not say what it takes.
        return inspect.signature(lambda *arguments, **options: None)
