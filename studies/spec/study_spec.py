"""A study's spec: read from TOML and checked, before anything runs."""

import dataclasses
import itertools
import tomllib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ...algorithms import ALGORITHMS, match
from ...algorithms.match import find_algorithm
from ...generators import generate
from ...graphs import Graph, InputError
from ...graphs.formats.options import ReadOptions
from ..running.machine import hardware
from ..running.supervisor import Worker
from ..status import RunError
from .configured_algorithms import Variant, built_in, users_own
from .instances import Generated, Instance, Real, real_instances
from .toml_table import SpecError, Table, at, positive, ratio, scalar, text, whole

SPEC_VERSION = 1
BUNDLED = {path.stem: path for path in sorted(Path(__file__).parents[1].glob("bundled/*.toml"))}

_SETTINGS = ("algorithms", "seeds", "repeats", "limits")
_SIZE = whole(0, 2**30)
_GENERATOR_KEYS = {"m": _SIZE, "n": _SIZE, "k": whole(1), "weights": text, "scale": whole(1)}
_TRIAL_SIZE = 300
_FILES_ONLY = 'title = "Matching algorithms on your graphs"\nseeds = [0, 1, 2]\nrepeats = 3\n'


@dataclass(frozen=True)
class Limits:
    seconds: float = 60.0
    optimum_seconds: float = 300.0
    memory_gb: float = dataclasses.field(default_factory=lambda: 0.75 * hardware()["memory_gb"])


@dataclass(frozen=True)
class Settings:
    """What the top of a spec sets, and each of its instances may set otherwise."""

    algorithms: Sequence[Variant] = ()
    seeds: Sequence[int] = (0,)
    repeats: int = 1
    limits: Limits = dataclasses.field(default_factory=Limits)


@dataclass(frozen=True)
class Entry:
    """One graph, and what to run on it. `key` is its place in the spec."""

    key: str
    instance: Instance
    settings: Settings


@dataclass(frozen=True)
class Spec:
    title: str
    text: str
    entries: Sequence[Entry]


def load_spec(name: str | None = None, graphs: Sequence[str] = ()) -> Spec:
    """Read a bundled spec or a file, and add `graphs`. With graphs and no name, only those."""
    if name is None and graphs:
        return parse_spec(_FILES_ONLY, Path(), graphs)
    path = BUNDLED.get(name or "quick") or Path(name or "")
    if not path.is_file():
        raise InputError(f"there is no spec {name}; the bundled ones are {' and '.join(BUNDLED)}")
    try:
        return parse_spec(path.read_text("utf-8-sig"), path.parent, graphs)
    except UnicodeDecodeError:
        raise InputError(f"{path}: a spec must be TOML in UTF-8") from None
    except (SpecError, tomllib.TOMLDecodeError) as error:
        hint = "" if path.suffix == ".toml" else "; for a graph file, use --graph"
        raise InputError(f"{path}: {error}{hint}") from None


def parse_spec(source: str, base: Path, graphs: Sequence[str] = ()) -> Spec:
    """Paths and modules are found from the folder `base`, and `graphs` from the current one."""
    top = Table({"algorithms": "all", **tomllib.loads(source)})
    top.allow_only(["version", "title", "instances", *_SETTINGS])
    if top.get("version", whole(1), SPEC_VERSION) != SPEC_VERSION:
        raise SpecError(f"version: this mwmlab reads specs of version {SPEC_VERSION} only")
    title = top.get("title", text, "A study of matching algorithms")
    with Worker() as worker:
        reader = _Reader(base.absolute(), worker)
        defaults = reader.settings(top, Settings())
        entries = [
            entry
            for key, item in top.items("instances")
            for entry in reader.entries(_as_table(item, key, "file"), defaults)
        ]
    for where in graphs:
        entries += [Entry("--graph", real, defaults) for real in real_instances(where, Path(), {})]
    if not entries:
        raise SpecError("instances: there are none; add an [[instances]] table, or use --graph")
    return Spec(title, source, _with_distinct_names(entries))


@dataclass(frozen=True)
class _Reader:
    """Reads the parts of one spec. Users' modules are imported in the worker, never here."""

    base: Path
    worker: Worker

    def settings(self, table: Table, inherited: Settings) -> Settings:
        limits = Table(table.values.get("limits", {}), table.key_of("limits"))
        limits.allow_only(field.name for field in dataclasses.fields(Limits))
        changed = {name: limits.get(name, positive, 0.0) for name in limits.values}
        algorithms = [
            variant
            for key, item in table.items("algorithms")
            for variant in self.variants(_as_table(item, key, "name"))
        ]
        return Settings(
            algorithms or inherited.algorithms,
            table.each("seeds", whole(0)) or inherited.seeds,
            table.get("repeats", whole(1), inherited.repeats),
            dataclasses.replace(inherited.limits, **changed),
        )

    def variants(self, table: Table) -> Iterator[Variant]:
        if "name" not in table:
            raise SpecError(f"{table.key_of('name')}: the algorithm's name is missing")
        swept = {key: table.each(key, scalar) for key in table.values if key != "name"}
        with at(table.key):
            names = [name for given in table.each("name", text) for name in _names(given)]
        for name, options in itertools.product(names, _combinations(swept)):
            if ":" in name:
                yield self._users_own(name, options, table)
                continue
            for key, value in options.items():
                with at(table.key_of(key)):
                    _try_option(name, key, value)
            yield built_in(name, options)

    def entries(self, table: Table, inherited: Settings) -> Iterator[Entry]:
        own_keys = ["file", "options"] if "file" in table else ["generator", *_GENERATOR_KEYS]
        table.allow_only(dict.fromkeys([*own_keys, "file", *_SETTINGS]))
        if "file" not in table and "generator" not in table:
            raise SpecError(f"{table.key}: an instance needs the key `generator` or `file`")
        settings = self.settings(table, inherited)
        instances = self._files(table) if "file" in table else _generated(table, settings.seeds)
        return (Entry(table.key, instance, settings) for instance in instances)

    def _files(self, table: Table) -> Sequence[Instance]:
        options = Table(table.values.get("options", {}), table.key_of("options"))
        options.allow_only(field.name for field in dataclasses.fields(ReadOptions))
        found = table.each("file", lambda at: real_instances(text(at), self.base, options.values))
        return list(itertools.chain(*found))

    def _users_own(self, name: str, options: dict[str, Any], table: Table) -> Variant:
        guarantee = table.get("guarantee", ratio, 0.0)
        options = {key: value for key, value in options.items() if key != "guarantee"}
        try:
            return self.worker.call(users_own, name, [self.base, Path.cwd()], options, guarantee)
        except RunError as error:
            raise SpecError(f"{table.key}: {error.detail}") from None


def _as_table(item: Any, key: str, short_for: str) -> Table:
    return Table({short_for: item} if isinstance(item, str) else item, key)


def _combinations(swept: Mapping[str, list]) -> list[dict[str, Any]]:
    return [dict(zip(swept, row, strict=True)) for row in itertools.product(*swept.values())]


def _names(given: str) -> list[str]:
    if given == "all":
        return [name for name, algorithm in ALGORITHMS.items() if algorithm.missing() is None]
    if given == "no-peers":
        return [name for name, algorithm in ALGORITHMS.items() if not algorithm.peer]
    return [given if ":" in given else find_algorithm(given).name]


def _try_option(name: str, key: str, value: Any) -> None:
    built_in(name, {key: value})
    if key not in ("epsilon", "threads"):
        # An algorithm checks its own options, and only when it runs.
        match(Graph.from_edges([], [], n=2), name, **{key: value})


def _generated(table: Table, seeds: Sequence[int]) -> Sequence[Instance]:
    swept = {key: table.each(key, read) for key, read in _GENERATOR_KEYS.items() if key in table}
    if not swept.keys() & {"m", "n"}:
        raise SpecError(f"{table.key}: a generator needs a size: `m` edges or `n` vertices")
    families = table.each("generator", _family)
    requests = list(itertools.product(families, _combinations(swept)))
    for family, arguments in requests:
        _try_generator(family, arguments, table)
    return [Generated(family, arguments, seed) for family, arguments in requests for seed in seeds]


def _family(name: Any) -> str:
    generate(text(name), m=_TRIAL_SIZE)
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


def _with_distinct_names(entries: Sequence[Entry]) -> list[Entry]:
    """Tell apart files of one name by their paths and options."""
    first_of: dict[str, tuple] = {}
    renamed = []
    for entry in entries:
        real = entry.instance
        if isinstance(real, Real):
            origin = (real.path, real.options)
            if first_of.setdefault(real.name, origin) != origin:
                name = f"{real.path} {real.options or ''}".strip()
                entry = dataclasses.replace(entry, instance=dataclasses.replace(real, name=name))
        renamed.append(entry)
    return renamed
