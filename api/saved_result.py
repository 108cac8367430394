"""A result as a JSON document, with all that is needed to check it against its file later."""

import json
import math
from collections.abc import Hashable
from dataclasses import replace
from pathlib import Path
from typing import Any, get_type_hints

import numpy as np
from numpy.typing import NDArray

from mwmlab.algorithms import Objective, Result, VerificationError
from mwmlab.algorithms.proofs.certificate import Certificate
from mwmlab.graphs import Graph, InputError
from mwmlab.graphs.formats.options import ReadOptions
from mwmlab.graphs.text import quoted
from mwmlab.graphs.weights import checked_weights

FORMAT = "mwmlab-result"
VERSION = 1

_ARRAYS = ("vertex_duals", "set_duals", "vertex_parents", "set_parents")
_SCALARS = ("exponent", "denominator", "floor")
_NUMBER = (int, float)
_NOTHING = type(None)


def to_json(result: Result, graph: Graph, reading: ReadOptions) -> str:
    if result.upper_bound in (math.inf, -math.inf):  # JSON has no infinity.
        result = replace(result, upper_bound=None)
    document = {
        "format": FORMAT,
        "version": VERSION,
        "algorithm": result.algorithm,
        "objective": result.objective,
        "parameters": dict(result.parameters),
        "read_options": reading.given,
        **_derived(result, graph),
        "weight": result.weight,
        "guarantee": result.guarantee,
        "upper_bound": result.upper_bound,
        "seconds": result.seconds,
        "counters": dict(result.counters),
        "notes": graph.notes,
        "pairs": result.pairs,
        "pair_weights": result.pair_weights.tolist(),
        "unmatched": result.unmatched,
        "certificate": _encoded(result.certificate),
    }
    return json.dumps(document) + "\n"


class SavedResult:
    """A document that `to_json` wrote. One of the wrong shape raises `InputError`."""

    def __init__(self, path: Path) -> None:
        self._path = path
        try:
            self._document = json.loads(path.read_bytes())
        except (ValueError, RecursionError) as error:
            raise InputError(f"{path} is not JSON, or is cut short: {error}") from None
        if not isinstance(self._document, dict) or self._document.get("format") != FORMAT:
            raise InputError(f"{path} is no result of 'mwmlab solve --json'")
        if (version := self._get("version", int)) != VERSION:
            raise InputError(f"{path} has version {version}, and this mwmlab reads {VERSION}")

    @property
    def read_options(self) -> dict[str, Any]:
        """The options with which the graph was read."""
        options = self._get("read_options", dict)
        types = get_type_hints(ReadOptions)
        if not all(isinstance(value, types.get(name, ())) for name, value in options.items()):
            raise self._malformed("read_options")
        return options

    def result_on(self, graph: Graph) -> Result:
        """The result in the graph's vertex numbers. What it says twice must agree."""
        if (objective := self._get("objective", str)) not in list(Objective):
            raise self._malformed("objective")
        mate, pair_weights = self._matching(graph)
        result = Result(
            algorithm=self._get("algorithm", str),
            objective=Objective(objective),
            parameters=self._get("parameters", dict),
            mate=mate,
            pair_weights=pair_weights,
            weight=self._get("weight", *_NUMBER),
            guarantee=self._get("guarantee", *_NUMBER),
            upper_bound=self._get("upper_bound", *_NUMBER, _NOTHING),
            certificate=self._certificate(self._get("certificate", dict, _NOTHING)),
            counters=self._get("counters", dict),
            seconds=self._get("seconds", *_NUMBER),
            labels=graph.labels,
        )
        for key, value in _derived(result, graph).items():
            if (stated := self._get(key, *_NUMBER, _NOTHING)) != value:
                raise VerificationError(f"the result gives {stated} for {key!r}, not {value}")
        if [self._label(label) for label in self._get("unmatched", list)] != result.unmatched:
            raise VerificationError("the list of the unmatched is not what the pairs leave")
        return result

    def _matching(self, graph: Graph) -> tuple[NDArray[np.int32], NDArray]:
        numbers = {label: number for number, label in enumerate(graph.labels or range(graph.n))}
        pairs = self._get("pairs", list)
        if not all(type(pair) is list and len(pair) == 2 for pair in pairs):
            raise self._malformed("pairs")
        seen: dict[Hashable, int] = {}
        for label in (self._label(end) for pair in pairs for end in pair):
            if label not in numbers:
                raise VerificationError(f"{quoted(label)} is no vertex of the graph")
            if label in seen:
                raise VerificationError(f"{quoted(label)} is matched twice")
            seen[label] = numbers[label]
        ends = np.array(list(seen.values()), np.int32).reshape(-1, 2)
        mate = np.full(graph.n, -1, np.int32)
        mate[ends] = ends[:, ::-1]
        weights = checked_weights(self._get("pair_weights", list), "pair {}".format)
        if len(weights) != len(pairs):
            raise VerificationError(f"there are {len(weights)} weights for {len(pairs)} pairs")
        return mate, weights[np.argsort(ends.min(axis=1))]

    def _label(self, value: Any) -> Hashable:
        """JSON turns a label such as ("row", 1) into a list."""
        parts = value if type(value) is list else [value]
        if not all(type(part) in (str, int, float) for part in parts):
            raise self._malformed("pairs")
        return tuple(value) if type(value) is list else value

    def _certificate(self, proof: Any, nested: bool = False) -> Certificate | None:
        if proof is None:
            return None
        if type(proof) is not dict or not all(type(proof.get(key)) is list for key in _ARRAYS):
            raise self._malformed("certificate")
        numbers = [[proof.get(key) for key in _SCALARS], *(proof[key] for key in _ARRAYS)]
        if any(set(map(type, part)) - {int} for part in numbers):
            raise self._malformed("certificate")
        try:
            scalars, *arrays = (np.array(part, np.int64) for part in numbers)
        except OverflowError:
            raise VerificationError("a number of the certificate is out of range") from None
        parts: dict[str, Any] = dict(
            zip(_SCALARS + _ARRAYS, scalars.tolist() + arrays, strict=True)
        )
        size_proof = None if nested else self._certificate(proof.get("size_proof"), nested=True)
        return Certificate(**parts, size_proof=size_proof)

    def _get(self, key: str, *types: type) -> Any:
        value = self._document.get(key, ...)
        if type(value) not in types or (type(value) in _NUMBER and not abs(value) < 2**1024):
            raise self._malformed(key)
        return value

    def _malformed(self, key: str) -> InputError:
        return InputError(f"{self._path}: {key!r} is missing or malformed")


def _derived(result: Result, graph: Graph) -> dict[str, Any]:
    """What the document states for the reader's ease, though it follows from the rest."""
    return {
        "vertices": graph.n,
        "edges": graph.m,
        "size": result.size,
        "certified_ratio": result.certified_ratio,
    }


def _encoded(proof: Certificate | None) -> dict[str, Any] | None:
    if proof is None:
        return None
    scalars = {key: int(getattr(proof, key)) for key in _SCALARS}
    arrays = {key: getattr(proof, key).tolist() for key in _ARRAYS}
    return {**scalars, **arrays, "size_proof": _encoded(proof.size_proof)}
