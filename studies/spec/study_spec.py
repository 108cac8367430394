"""A study's spec: read from TOML and checked, before anything runs."""

import contextlib
import dataclasses
import pprint
import tomllib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ...algorithms import Objective
from ...graphs import InputError
from ...kernels.resources import memory_bytes
from ..workers.supervisor import Worker
from .algorithm_tables import AlgorithmReader
from .capacity_keys import CapacityKeys, read_capacities
from .configured_algorithms import Variant
from .instance_tables import read_instances
from .instances import Given, Instance, Real, real_instances
from .python_values import plain_spec
from .toml_table import SpecError, Table, as_table, find_objective, positive, text, whole

SPEC_VERSION = 1
BUNDLED = {path.stem: path for path in sorted(Path(__file__).parents[1].glob("bundled/*.toml"))}

_SETTINGS = ("algorithms", "seeds", "repeats", "limits", "objective")
_FILES_ONLY = 'title = "Matching algorithms on your graphs"\nseeds = [0, 1, 2]\nrepeats = 3\n'


def _default_memory_gb() -> float:
    """Whole gigabytes keep a run's key the same when the system reserves a little more or less."""
    usable = memory_bytes() / 1e9
    return 0.75 * (round(usable) if usable >= 2 else usable)


@dataclass(frozen=True)
class Limits:
    seconds: float = 60.0
    optimum_seconds: float = 300.0
    memory_gb: float = dataclasses.field(default_factory=_default_memory_gb)


@dataclass(frozen=True)
class Settings:
    """What the top of a spec sets, and each of its instances may set otherwise."""

    algorithms: Sequence[Variant] = ()
    seeds: Sequence[int] = (0,)
    repeats: int = 1
    limits: Limits = dataclasses.field(default_factory=Limits)
    objectives: Sequence[Objective] = (Objective.MAX_WEIGHT,)


@dataclass(frozen=True)
class Entry:
    """One graph, and what to run on it. `key` is its place in the spec."""

    key: str
    instance: Instance
    settings: Settings
    capacities: CapacityKeys = dataclasses.field(default_factory=CapacityKeys)


@dataclass(frozen=True)
class Spec:
    title: str
    text: str
    entries: Sequence[Entry]


def load_spec(name: str | None = None, graphs: Sequence[str] = ()) -> Spec:
    """Read a bundled spec or a file, and add `graphs`. With graphs and no name, only those."""
    if name is None and graphs:
        return parse_spec(_FILES_ONLY, Path(), graphs)
    with spec_file(name or "quick") as (source, base):
        return parse_spec(source, base, graphs)


@contextlib.contextmanager
def spec_file(name: str) -> Iterator[tuple[str, Path]]:
    """The text and folder of a spec. A mistake that is found in the block gets the file's name."""
    path = BUNDLED.get(name) or Path(name)
    if not path.is_file():
        raise InputError(f"there is no spec {name}; the bundled ones are {' and '.join(BUNDLED)}")
    try:
        yield path.read_text("utf-8-sig"), path.parent
    except UnicodeDecodeError:
        raise InputError(f"{path}: a spec must be TOML in UTF-8") from None
    except (SpecError, tomllib.TOMLDecodeError) as error:
        hint = "" if path.suffix == ".toml" else "; for a graph file, use --graph"
        raise InputError(f"{path}: {error}{hint}") from None


def parse_spec(source: str, base: Path, graphs: Sequence[str] = ()) -> Spec:
    """Paths and modules are found from the folder `base`, and `graphs` from the current one."""
    return _checked(top_table(tomllib.loads(source)), source, base, graphs, {})


def spec_of_dict(spec: Mapping[str, Any]) -> Spec:
    """It has the keys of the TOML, and may hold functions and graphs."""
    values, functions = plain_spec(spec)
    source = pprint.pformat(values, width=90, sort_dicts=False)
    return _checked(top_table(values), source, Path(), [], functions)


def _checked(
    top: Table, source: str, base: Path, graphs: Sequence[str], functions: Mapping[str, Any]
) -> Spec:
    title = top.get("title", text, "A study of matching algorithms")
    entries = []
    # Users' modules are imported in the worker, never here.
    with Worker() as worker:
        reader = AlgorithmReader(base.absolute(), worker.call, functions)
        defaults = _settings(top, Settings(), reader)
        for table in instance_tables(top):
            settings = _settings(table, defaults, reader)
            instances = read_instances(table, _SETTINGS, settings.seeds, reader)
            entries += [
                Entry(table.key, instance, settings, capacities)
                for instance in instances
                for capacities in read_capacities(table, getattr(instance, "arguments", ()))
            ]
    for where in graphs:
        entries += [Entry("--graph", real, defaults) for real in real_instances(where, Path(), {})]
    if not entries:
        raise SpecError("instances: there are none; add an [[instances]] table, or use --graph")
    return Spec(title, source, _with_distinct_names(entries))


def top_table(values: Mapping[str, Any]) -> Table:
    top = Table({"algorithms": "all", **values})
    top.allow_only(["version", "title", "instances", *_SETTINGS])
    if top.get("version", whole(1), SPEC_VERSION) != SPEC_VERSION:
        raise SpecError(f"version: this mwmlab reads specs of version {SPEC_VERSION} only")
    return top


def instance_tables(top: Table) -> list[Table]:
    return [as_table(item, key, "file") for key, item in top.items("instances")]


def conditions(table: Table, inherited: Settings) -> Settings:
    """All of a table's settings but its algorithms."""
    limits = Table(table.values.get("limits", {}), table.key_of("limits"))
    limits.allow_only(field.name for field in dataclasses.fields(Limits))
    changed = {name: limits.get(name, positive, 0.0) for name in limits.values}
    return Settings(
        inherited.algorithms,
        table.each("seeds", whole(0)) or inherited.seeds,
        table.get("repeats", whole(1), inherited.repeats),
        dataclasses.replace(inherited.limits, **changed),
        table.each("objective", find_objective) or inherited.objectives,
    )


def _settings(table: Table, inherited: Settings, reader: AlgorithmReader) -> Settings:
    settings = conditions(table, inherited)
    variants = [variant for named in reader.tables(table) for variant in reader.variants(*named)]
    return dataclasses.replace(settings, algorithms=variants or inherited.algorithms)


def _with_distinct_names(entries: Sequence[Entry]) -> list[Entry]:
    """Tell apart graphs of one name by their paths and options, or by their places in the spec."""
    first_of: dict[str, tuple] = {}
    renamed = []
    for entry in entries:
        real = entry.instance
        if isinstance(real, Real):
            origin = (real.path, real.options, isinstance(real, Given) and real.contents)
            if first_of.setdefault(real.name, origin) != origin:
                place = real.path or f"{real.name} ({entry.key})"
                name = f"{place} {real.options or ''}".strip()
                entry = dataclasses.replace(entry, instance=dataclasses.replace(real, name=name))
        renamed.append(entry)
    return renamed
