"""Reads a spec's `instances`: files, graphs in memory, and generators with swept sizes.

A user's generator returns anything that `match` takes, and must return the same for the same seed.
If it has a parameter `capacity` or `minimum`, it gets that key, which then limits no vertex. On a
file, only randomised algorithms run with more than the first seed.
"""

import dataclasses
import inspect
import itertools
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from ...generators import generate
from ...inputs import as_graph
from ...inputs.options import ReadOptions
from ..external.contents import Contents
from ..held_graphs import without_labels
from . import capacity_keys
from .algorithm_tables import AlgorithmReader
from .instances import Generated, Given, Instance, options_taken, real_instances, users_generator
from .python_values import Held
from .toml_table import SpecError, Table, at, scalar, text, whole

_SIZES = dict.fromkeys(["m", "n"], whole(0, 2**30))
_GENERATOR_KEYS = {**_SIZES, "k": whole(1), "weights": text, "scale": whole(1)}
_TRIAL_SIZE = 300


def read_instances(
    table: Table, settings: Sequence[str], seeds: Sequence[int], reader: AlgorithmReader
) -> Sequence[Instance]:
    """`settings` are the table's keys that say what to run, and not on what."""
    settings = [*settings, *capacity_keys.KEYS]
    if "file" in table:
        table.allow_only(["file", "options", *settings])
        options = Table(table.values.get("options", {}), table.key_of("options"))
        options.allow_only(field.name for field in dataclasses.fields(ReadOptions))
        found = table.each("file", lambda at: real_instances(text(at), reader.base, options.values))
        return list(itertools.chain(*found))
    if isinstance(table.values.get("graph"), Held):
        table.allow_only(["graph", "name", "options", *settings])
        return _given(table)
    families = table.each("generator", lambda name: _family(name, reader))
    if not families or not all(map(reader.is_function, families)):
        table.allow_only(["generator", *_GENERATOR_KEYS, "file", *settings])
    if not families:
        raise SpecError(f"{table.key}: an instance needs the key `generator` or `file`")
    if not table.values.keys() & _SIZES:
        raise SpecError(f"{table.key}: a generator needs a size: `m` edges or `n` vertices")
    graphs = [
        graph
        for family in families
        for graph in (
            _users(family, table, settings, reader)
            if reader.is_function(family)
            else _ours(family, table)
        )
    ]
    return [dataclasses.replace(graph, seed=seed) for graph in graphs for seed in seeds]


def _given(table: Table) -> list[Given]:
    source = table.values["graph"].source
    options = Table(table.values.get("options", {}), table.key_of("options"))
    options.allow_only(list(inspect.signature(as_graph).parameters)[1:])
    # The index of its table, counted from 1, tells it from the others that have no name.
    number = int(table.key.removeprefix("instances").strip("[]") or 0) + 1
    own_name = Path(source).name if isinstance(source, str | Path) else getattr(source, "name", "")
    name = own_name if own_name and isinstance(own_name, str) else f"graph {number}"
    with at(table.key_of("graph")):
        graph = as_graph(source, **options.values)
    # The labels may be objects that no worker knows, and only capacities are read by them.
    if not table.values.keys() & capacity_keys.KEYS:
        graph = without_labels(graph)
    return [Given(table.get("name", text, name), graph=graph, contents=Contents().digest(graph))]


def _ours(family: str, table: Table) -> list[Generated]:
    requests = table.combinations(_GENERATOR_KEYS)
    for arguments in requests:
        _try_generator(family, arguments, table)
    return [Generated(family, arguments, 0) for arguments in requests]


def _users(
    name: str, table: Table, settings: Sequence[str], reader: AlgorithmReader
) -> list[Generated]:
    if "seed" in table:
        raise SpecError(f"{table.key_of('seed')}: a generator's seed is set by the key `seeds`")
    code = reader.function(name, table).watching(reader.watched(table))
    if contested := [key for key in capacity_keys.KEYS if key in table]:
        own = reader.in_worker(table, options_taken, code, contested)
        settings = [key for key in settings if key not in own]
    options = [key for key in table.values if key not in ("generator", "watch", *settings)]
    requests = table.combinations(dict.fromkeys(options, scalar) | _SIZES)
    return [reader.in_worker(table, users_generator, code, arguments) for arguments in requests]


def _family(name: Any, reader: AlgorithmReader) -> str:
    if not reader.is_function(text(name)):
        generate(name, m=_TRIAL_SIZE)
    return name


def _try_generator(family: str, arguments: Mapping[str, Any], table: Table) -> None:
    """Make a small graph of the same kind, one key at a time, to find the key at fault."""
    trial: dict[str, Any] = {}
    for key, value in arguments.items():
        trial[key] = min(value, _TRIAL_SIZE) if key in ("m", "n") else value
        with at(table.key_of(key)):
            generate(family, **trial)
    n, m = arguments.get("n"), arguments.get("m")
    if n is not None and m is not None and m > n * (n - 1) // 2:
        raise SpecError(f"{table.key_of('m')}: {n:,} vertices cannot have {m:,} edges")
