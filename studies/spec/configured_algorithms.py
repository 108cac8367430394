"""An algorithm with its parameters set: a registered one, or a user's function or program."""

import dataclasses
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from ...algorithms import ALGORITHMS, Algorithm, Objective
from ...algorithms.match import checked_parameters
from ...graphs import InputError
from ..external.functions import Function, function_algorithm
from ..external.programs import Program, program_algorithm
from ..fingerprints import digest, package_digest


@dataclass(frozen=True)
class Claim:
    """The ratio that a user claims, in every run or as the mean over seeds. 0 claims nothing."""

    guarantee: float = 0.0
    in_expectation: bool = False


@dataclass(frozen=True)
class Variant:
    """It holds names and no code, so that it can be sent to any worker.

    Attributes
    ----------
    parameters
        Every option but the seed.
    about
        What the report says of the algorithm.
    code
        Where a user's algorithm is.
    shown_as
        The spec's `label`.
    is_incidental
        The spec asked for it only as one of a group such as `all`.
    """

    name: str
    parameters: Mapping[str, Any]
    about: Mapping[str, Any]
    code: Function | Program | None = None
    claim: Claim = Claim()
    shown_as: str | None = None
    is_incidental: bool = False

    @property
    def threads(self) -> int:
        """One unless the spec says otherwise, so that times compare like with like."""
        return self.parameters.get("threads") or 1

    @property
    def label(self) -> str:
        shown = [f"{key}={value}" for key, value in self.parameters.items() if value is not None]
        return " ".join([self.name, *shown])

    @property
    def function(self) -> Function | None:
        return self.code if isinstance(self.code, Function) else None

    @property
    def program(self) -> Program | None:
        return self.code if isinstance(self.code, Program) else None

    def fingerprint(self) -> str:
        # A user's function may call ours.
        ours = package_digest("algorithms", "kernels")
        return ours if self.code is None else digest(ours, self.code.fingerprint(), self.claim)

    def algorithm(self, objective: Objective = Objective.MAX_WEIGHT) -> Algorithm:
        """The code itself, with these parameters as its defaults. This imports a user's module."""
        name, code, guarantee = self.name, self.code, self.claim.guarantee
        if code is None:
            algorithm = ALGORITHMS[name]
        elif isinstance(code, Program):
            algorithm = program_algorithm(name, code, self.parameters, guarantee, objective)
        else:
            algorithm = function_algorithm(name, code.load(), self.parameters, guarantee, objective)
        given = {
            key: value for key, value in self.parameters.items() if key in algorithm.parameters
        }
        return dataclasses.replace(
            algorithm,
            parameters={**algorithm.parameters, **given},
            in_expectation=algorithm.in_expectation or self.claim.in_expectation,
        )


def configured(
    name: str,
    options: Mapping[str, Any],
    code: Function | Program | None = None,
    claim: Claim | None = None,
) -> Variant:
    """Check the options and describe the algorithm. This imports a user's module."""
    if "seed" in options:
        raise InputError("an algorithm's seed is set by the key `seeds`")
    draft = Variant(name, options, {}, code, claim or Claim())
    algorithm = draft.algorithm()
    if algorithm.takes_threads:
        algorithm = dataclasses.replace(
            algorithm, parameters={**algorithm.parameters, "threads": None}
        )
    parameters = checked_parameters(algorithm, dict(options), threads=options.get("threads"))
    program = draft.program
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
        "users": code is not None,
        "command": program and list(program.command),
        "own_clock": bool(program and program.seconds_pattern),
        "objectives": program and list(program.objectives),
    }
    return dataclasses.replace(draft, parameters=parameters, about=about)
