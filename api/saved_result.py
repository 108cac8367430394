"""A result as a JSON document, with all that is needed to check it against its file later.

Version 2 adds `required_size`, integers beyond 64 bits, and a row of `vertex_parents` for each
family of odd sets. A result that needs none of these is written as version 1.
"""

import json
import re
import sys
from collections.abc import Hashable
from pathlib import Path
from typing import Any, get_type_hints

import numpy as np
from numpy.typing import NDArray

from mwmlab.algorithms import Objective, Result, VerificationError
from mwmlab.algorithms.certificate import Certificate
from mwmlab.graphs import Graph, InputError
from mwmlab.graphs.text import quoted
from mwmlab.graphs.weights import checked_weights
from mwmlab.inputs.options import ReadOptions

FORMAT = "mwmlab-result"
VERSION = 2

# Python's JSON parser refuses longer integers, so those are written as text in hexadecimal.
_LONGEST_DECIMAL = 10**sys.int_info.default_max_str_digits - 1
_HEXADECIMAL = re.compile("-?0x[0-9a-f]+")
_LARGEST = sys.float_info.max
# Earlier releases rounded a ratio just below 1 up to 1.
_RATIO_ROUNDING = 1e-15
_NUMBER = (int, float)
_NOTHING = type(None)


def to_json(result: Result, graph: Graph, reading: ReadOptions) -> str:
    proof = result.certificate
    is_wide = result.pair_weights.dtype.hasobject or (proof and proof.vertex_duals.dtype.hasobject)
    additions = {"version": VERSION, "required_size": result.required_size}
    document = {
        "format": FORMAT,
        **(additions if is_wide or result.required_size is not None else {"version": 1}),
        "algorithm": result.algorithm,
        "objective": result.objective,
        "parameters": dict(result.parameters),
        "read_options": reading.given,
        **_derived(result, graph),
        "weight": _written(result.weight),
        "guarantee": result.guarantee,
        "upper_bound": _written(result.upper_bound),
        "seconds": result.seconds,
        "counters": dict(result.counters),
        "notes": graph.notes,
        "pairs": result.pairs,
        "pair_weights": _listed(result.pair_weights),
        "unmatched": result.unmatched,
        "certificate": _encoded(proof),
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
        version = self._get("version", int)
        if not 1 <= version <= VERSION:
            raise InputError(f"{path} has version {version}, and this mwmlab reads 1 to {VERSION}")
        if version == 1:
            self._document.setdefault("required_size", None)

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
            weight=self._total("weight"),
            guarantee=self._get("guarantee", *_NUMBER),
            upper_bound=self._total("upper_bound", _NOTHING),
            certificate=self._certificate(self._get("certificate", dict, _NOTHING)),
            counters=self._get("counters", dict),
            seconds=self._get("seconds", *_NUMBER),
            labels=graph.labels,
            required_size=self._get("required_size", int, _NOTHING),
        )
        for key, value in _derived(result, graph).items():
            stated = self._get(key, *_NUMBER, _NOTHING)
            if stated != value and (
                None in (stated, value) or abs(stated - value) > _RATIO_ROUNDING
            ):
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
        weights = checked_weights([*map(_read, self._get("pair_weights", list))], "pair {}".format)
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
        if type(proof) is not dict:
            raise self._malformed("certificate")
        scalars = [proof.get(key) for key in ("exponent", "denominator", "floor")]
        exponent, denominator, floor = self._integers(scalars).tolist()
        homes = proof.get("vertex_parents")
        if type(homes) is list and homes and type(homes[0]) is list:
            rows = [self._integers(row) for row in homes]
            if len(set(map(len, rows))) > 1:
                raise self._malformed("certificate")
            vertex_parents = np.stack(rows)
        else:
            vertex_parents = self._integers(homes)
        return Certificate(
            self._integers(proof.get("vertex_duals")),
            self._integers(proof.get("set_duals")),
            vertex_parents,
            self._integers(proof.get("set_parents")),
            exponent,
            denominator,
            floor,
            size_proof=None if nested else self._certificate(proof.get("size_proof"), nested=True),
        )

    def _integers(self, values: Any) -> NDArray:
        """A list of the certificate, as int64 if that holds it."""
        if type(values) is not list or set(map(type, values := [*map(_read, values)])) - {int}:
            raise self._malformed("certificate")
        return checked_weights(values)

    def _total(self, key: str, *other_types: type) -> Any:
        """A sum of weights: a finite float, or an integer of any length."""
        value = _read(self._document.get(key))
        return value if type(value) is int else self._get(key, float, *other_types)

    def _get(self, key: str, *types: type) -> Any:
        value = self._document.get(key, ...)
        if type(value) not in types or (type(value) in _NUMBER and not abs(value) <= _LARGEST):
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
    return {
        "exponent": int(proof.exponent),
        "denominator": int(proof.denominator),
        "floor": _written(int(proof.floor)),
        "vertex_duals": _listed(proof.vertex_duals),
        "set_duals": _listed(proof.set_duals),
        "vertex_parents": proof.vertex_parents.tolist(),
        "set_parents": proof.set_parents.tolist(),
        "size_proof": _encoded(proof.size_proof),
    }


def _listed(numbers: NDArray) -> list:
    return [*map(_written, numbers)] if numbers.dtype.hasobject else numbers.tolist()


def _written(number: int | float | None) -> int | float | str | None:
    return hex(number) if isinstance(number, int) and abs(number) > _LONGEST_DECIMAL else number


def _read(value: Any) -> Any:
    return int(value, 16) if type(value) is str and _HEXADECIMAL.fullmatch(value) else value
