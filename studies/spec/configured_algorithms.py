"""An algorithm with its parameters set: a registered one, or a user's `module:function`."""

import dataclasses
import importlib
import inspect
import sys
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from ...algorithms import ALGORITHMS, Algorithm, Result, Solution, VerificationError
from ...algorithms.match import checked_parameters, find_algorithm
from ...graphs import Graph, InputError
from ..fingerprints import digest, package_digest, user_code_digest


@dataclass(frozen=True)
class Variant:
    """It holds names and no code, so that it can be sent to any worker.

    Attributes
    ----------
    parameters
        Every option but the seed.
    about
        What the report says of the algorithm.
    root
        The folder that a user's module is imported from.
    claimed_guarantee
        The ratio that the spec claims for a user's function.
    """

    name: str
    parameters: Mapping[str, Any]
    about: Mapping[str, Any]
    root: Path | None = None
    claimed_guarantee: float = 0.0

    @property
    def label(self) -> str:
        shown = [f"{key}={value}" for key, value in self.parameters.items() if value is not None]
        return " ".join([self.name, *shown])

    def fingerprint(self) -> str:
        # A user's function may call ours.
        ours = package_digest("algorithms", "kernels")
        if self.root is None:
            return ours
        return digest(ours, user_code_digest(self.root, self.name.partition(":")[0]))

    def algorithm(self) -> Algorithm:
        """The code itself. For a user's, call this in a worker only."""
        if self.root is None:
            return ALGORITHMS[self.name]
        return _user_algorithm(self.name, [self.root], self.parameters, self.claimed_guarantee)


def built_in(name: str, options: Mapping[str, Any]) -> Variant:
    return _variant(find_algorithm(name), options)


def users_own(
    name: str, folders: Sequence[Path], options: Mapping[str, Any], guarantee: float
) -> Variant:
    """Import and describe a user's algorithm. Call this in a worker only."""
    algorithm = _user_algorithm(name, folders, options, guarantee)
    top = sys.modules[name.partition(":")[0].partition(".")[0]]
    root = Path(next(iter(getattr(top, "__path__", [])), top.__file__ or ".")).parent
    variant = _variant(algorithm, options)
    return dataclasses.replace(variant, root=root.absolute(), claimed_guarantee=guarantee)


def _variant(algorithm: Algorithm, options: Mapping[str, Any]) -> Variant:
    if "seed" in options:
        raise InputError("an algorithm's seed is set by the key `seeds`")
    parameters = checked_parameters(algorithm, dict(options), threads=options.get("threads"))
    about = {
        "description": algorithm.description,
        "guarantee": algorithm.guarantee,
        "time_bound": algorithm.time_bound,
        "source": algorithm.source,
        "in_expectation": algorithm.in_expectation,
        "peer": algorithm.peer,
        "practical_edges": algorithm.practical_edges,
        "randomised": parameters.pop("seed", None) is not None,
        "missing": algorithm.missing(),
    }
    return Variant(algorithm.name, parameters, about)


def _user_algorithm(
    name: str, folders: Sequence[Path], options: Mapping[str, Any], guarantee: float
) -> Algorithm:
    function = _import(name, folders)
    if isinstance(function, Algorithm):
        return dataclasses.replace(function, name=name)
    if not callable(function):
        raise InputError(f"{name} is neither a function nor an Algorithm")
    return Algorithm(
        name=name,
        description=(inspect.getdoc(function) or "A user's function").splitlines()[0],
        guarantee=f"{guarantee:g}" if guarantee else "none",
        time_bound="not stated",
        source="The study's author",
        solve=lambda graph, **given: _as_solution(function(graph, **given), graph, guarantee),
        parameters=_parameters_of(name, function, options),
    )


def _import(name: str, folders: Sequence[Path]) -> Any:
    module, _, attribute = name.partition(":")
    sys.path[:0] = [str(folder) for folder in folders if str(folder) not in sys.path]
    # Bytecode is matched to its source by size and whole seconds, so it can miss a quick edit.
    sys.dont_write_bytecode = True
    try:
        return getattr(importlib.import_module(module), attribute)
    except (Exception, SystemExit) as error:
        raise InputError(f"cannot import {name}: {type(error).__name__}: {error}") from None


def _parameters_of(name: str, function: Callable, options: Mapping[str, Any]) -> dict[str, Any]:
    signature = inspect.signature(function)
    parameters: dict[str, Any] = {"seed": 0} if "seed" in signature.parameters else {}
    epsilon = signature.parameters.get("epsilon")
    if epsilon is not None and isinstance(epsilon.default, float):
        parameters["epsilon"] = epsilon.default
    parameters.update(options)
    try:
        signature.bind("graph", **parameters)
    except TypeError as error:
        raise InputError(f"{name} cannot be called with these options: {error}") from None
    return parameters


def _as_solution(answer: Any, graph: Graph, guarantee: float) -> Solution:
    """Take a Solution, a Result, each vertex's mate, or pairs of vertex numbers."""
    if isinstance(answer, Solution | Result):
        return Solution(
            _as_mate(answer.mate, graph.n),
            guarantee or answer.guarantee,
            answer.counters,
            answer.certificate,
            answer.upper_bound,
        )
    return Solution(_as_mate(answer, graph.n), guarantee)


def _as_mate(answer: Any, n: int) -> np.ndarray:
    try:
        numbers = np.asarray(answer if isinstance(answer, np.ndarray) else list(answer))
    except (TypeError, ValueError):
        raise VerificationError(f"it returned {type(answer).__name__}, not pairs") from None
    mate = np.full(n, -1, np.int32)
    if not numbers.size:
        return mate
    if numbers.dtype.kind not in "iu" or numbers.min() < -1 or numbers.max() >= n:
        raise VerificationError(f"it returned something other than vertex numbers below {n}")
    if numbers.shape == (n,):
        return numbers
    if numbers.shape[1:] != (2,) or numbers.min() < 0:
        raise VerificationError(f"it returned neither pairs nor a mate for each of {n} vertices")
    mate[numbers] = numbers[:, ::-1]
    if np.count_nonzero(mate >= 0) != numbers.size:
        raise VerificationError("a vertex is in two pairs")
    return mate
