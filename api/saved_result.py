"""A result as a JSON document, with all that is needed to check it against its file later.

Version 2 adds `required_size`, integers beyond 64 bits, and a row of `vertex_parents` for each
family of odd sets. Version 3 adds `cutoff`, each vertex's `capacity` (null for no limit) and
`minimum`, the `size_columns` that those came from, and their certificate. A result is written in
the lowest version that holds it.

`certificate` has the fields of `Certificate`, with the duals in units of 2**exponent / denominator.
Its vertices are in the order of `read_graph(FILE).labels`. The label of a row is `["row", 1]`. An
integer of more than 4,300 digits is written as a string such as "0x1f".
"""

import json
import math
import re
import sys
from collections.abc import Hashable, Sequence
from pathlib import Path
from typing import Any, get_type_hints

import numpy as np
from numpy.typing import NDArray

from mwmlab.algorithms import Objective, Result, VerificationError
from mwmlab.algorithms.certificate import CapacityCertificate, Certificate
from mwmlab.algorithms.problem import Capacities
from mwmlab.algorithms.result_with_capacities import ResultWithCapacities
from mwmlab.graphs import Graph, InputError
from mwmlab.graphs.text import quoted
from mwmlab.graphs.weights import checked_weights
from mwmlab.inputs.options import ReadOptions

FORMAT = "mwmlab-result"
VERSION = 3

# Python's JSON parser refuses longer integers, so those are written as text in hexadecimal.
_LONGEST_DECIMAL = 10**sys.int_info.default_max_str_digits - 1
_HEXADECIMAL = re.compile("-?0x[0-9a-f]+")
_LARGEST = sys.float_info.max
# Earlier releases rounded a ratio just below 1 up to 1.
_RATIO_ROUNDING = 1e-15
_NUMBER = (int, float)
_NOTHING = type(None)


def to_json(
    result: Result, graph: Graph, reading: ReadOptions, size_columns: Sequence[str] = ()
) -> str:
    document = {
        "format": FORMAT,
        **_versioned(result, size_columns),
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
        "certificate": _encoded(result.certificate),
    }
    return json.dumps(document) + "\n"


def _versioned(result: Result, size_columns: Sequence[str]) -> dict[str, Any]:
    """The lowest version that holds the result, and what that has beyond version 1."""
    proof, capacities, cutoff = result.certificate, result.capacities, result.cutoff
    second = {"version": 2, "required_size": result.required_size}
    if capacities is None and cutoff is None and not size_columns:
        has_long_duals = proof and proof.vertex_duals.dtype.hasobject
        is_wide = result.pair_weights.dtype.hasobject or has_long_duals
        return second if is_wide or result.required_size is not None else {"version": 1}
    most = capacities and capacities.most.tolist()
    return second | {
        "version": 3,
        "size_columns": list(size_columns),
        "cutoff": str(cutoff) if cutoff in (math.inf, -math.inf) else _written(cutoff),
        "capacity": most and [None if count == Capacities.UNLIMITED else count for count in most],
        "minimum": capacities and capacities.least.tolist(),
    }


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
        for key, since in (("required_size", 2), ("cutoff", 3), ("capacity", 3)):
            if version < since:
                self._document.setdefault(key, None)

    @property
    def read_options(self) -> dict[str, Any]:
        """The options with which the graph was read."""
        options = self._get("read_options", dict)
        types = get_type_hints(ReadOptions)
        if not all(isinstance(value, types.get(name, ())) for name, value in options.items()):
            raise self._malformed("read_options")
        return options

    @property
    def size_columns(self) -> list[str]:
        """The columns of the file that held capacities or minimums, and no edges."""
        names = self._document.get("size_columns", [])
        if type(names) is not list or set(map(type, names)) - {str}:
            raise self._malformed("size_columns")
        return names

    def result_on(self, graph: Graph) -> Result:
        """The result in the graph's vertex numbers. What it says twice must agree."""
        if (objective := self._get("objective", str)) not in list(Objective):
            raise self._malformed("objective")
        capacities = self._capacities(graph)
        result = (Result if capacities is None else ResultWithCapacities)(
            **self._matching(graph, capacities),
            algorithm=self._get("algorithm", str),
            objective=Objective(objective),
            parameters=self._get("parameters", dict),
            weight=self._total("weight"),
            guarantee=self._get("guarantee", *_NUMBER),
            upper_bound=self._total("upper_bound", _NOTHING),
            certificate=self._certificate(self._get("certificate", dict, _NOTHING)),
            counters=self._get("counters", dict),
            seconds=self._get("seconds", *_NUMBER),
            labels=graph.labels,
            required_size=self._get("required_size", int, _NOTHING),
            cutoff=self._cutoff(),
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

    def _matching(self, graph: Graph, capacities: Capacities | None) -> dict[str, Any]:
        """The fields of a result that hold its pairs and their weights."""
        numbers = {label: number for number, label in enumerate(graph.labels or range(graph.n))}
        pairs = self._get("pairs", list)
        if not all(type(pair) is list and len(pair) == 2 for pair in pairs):
            raise self._malformed("pairs")
        labels, seen = [self._label(end) for pair in pairs for end in pair], set()
        for label in labels:
            if label not in numbers:
                raise VerificationError(f"{quoted(label)} is no vertex of the graph")
            if label in seen and capacities is None:
                raise VerificationError(f"{quoted(label)} is matched twice")
            seen.add(label)
        u, v = np.sort(np.array([numbers[label] for label in labels], np.int32).reshape(-1, 2)).T
        weights = checked_weights([*map(_read, self._get("pair_weights", list))], "pair {}".format)
        if len(weights) != len(pairs):
            raise VerificationError(f"there are {len(weights)} weights for {len(pairs)} pairs")
        order = np.lexsort((v, u))
        if capacities is not None:
            chosen = u[order], v[order]
            return {"chosen": chosen, "capacities": capacities, "pair_weights": weights[order]}
        mate = np.full(graph.n, -1, np.int32)
        mate[u], mate[v] = v, u
        return {"mate": mate, "pair_weights": weights[order]}

    def _capacities(self, graph: Graph) -> Capacities | None:
        if (most := self._get("capacity", list, _NOTHING)) is None:
            return None
        most = [Capacities.UNLIMITED if count is None else count for count in most]
        least = self._get("minimum", list)
        for key, counts in (("capacity", most), ("minimum", least)):
            if not all(type(one) is int and 0 <= one <= Capacities.UNLIMITED for one in counts):
                raise self._malformed(key)
            if len(counts) != graph.n:
                raise VerificationError(f"{key!r} has {len(counts)} values for {graph.n} vertices")
        return Capacities(np.array(most, np.int64), np.array(least, np.int64))

    def _cutoff(self) -> int | float | None:
        cutoff = self._document.get("cutoff")
        return float(cutoff) if cutoff in ("inf", "-inf") else self._total("cutoff", _NOTHING)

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
        fields: dict[str, Any] = {
            "vertex_duals": self._integers(proof.get("vertex_duals")),
            "set_duals": self._integers(proof.get("set_duals")),
            "vertex_parents": self._table(proof.get("vertex_parents")),
            "set_parents": self._integers(proof.get("set_parents")),
            "exponent": exponent,
            "denominator": denominator,
            "floor": floor,
            "size_proof": None if nested else self._certificate(proof.get("size_proof"), True),
        }
        if "edges" not in proof:
            return Certificate(**fields)
        edges, n = self._table(proof["edges"]), len(fields["vertex_duals"])
        rows = {"vertex_parents": (n,), "full_parents": (n,), "edge_parents": edges.shape}
        for key, shape in rows.items():  # With no family of sets, JSON keeps no shape.
            table = self._table(proof.get(key))
            fields[key] = table if len(table) else table.reshape(0, *shape)
        return CapacityCertificate(**fields, edges=edges)

    def _table(self, values: Any, most_axes: int = 3) -> NDArray:
        """A list of the certificate, or a list of such tables of one shape."""
        if not (most_axes > 1 and type(values) is list and values and type(values[0]) is list):
            return self._integers(values)
        rows = [self._table(row, most_axes - 1) for row in values]
        if len({row.shape for row in rows}) > 1:
            raise self._malformed("certificate")
        return np.stack(rows)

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
    more = ("edges", "edge_parents", "full_parents") * isinstance(proof, CapacityCertificate)
    return {
        "exponent": int(proof.exponent),
        "denominator": int(proof.denominator),
        "floor": _written(int(proof.floor)),
        "vertex_duals": _listed(proof.vertex_duals),
        "set_duals": _listed(proof.set_duals),
        "vertex_parents": proof.vertex_parents.tolist(),
        "set_parents": proof.set_parents.tolist(),
        **{key: getattr(proof, key).tolist() for key in more},
        "size_proof": _encoded(proof.size_proof),
    }


def _listed(numbers: NDArray) -> list:
    return [*map(_written, numbers)] if numbers.dtype.hasobject else numbers.tolist()


def _written(number: int | float | None) -> int | float | str | None:
    return hex(number) if isinstance(number, int) and abs(number) > _LONGEST_DECIMAL else number


def _read(value: Any) -> Any:
    return int(value, 16) if type(value) is str and _HEXADECIMAL.fullmatch(value) else value
