"""Where a study's graphs come from. Each instance can be loaded again in any process."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ...generators import FAMILIES, generate, known_optimum
from ...generators.dense_families import MATRICES
from ...graphs import Graph, InputError
from ...graphs.implicit.implicit_graph import MatrixGraph
from ...inputs import as_graph, read_graph
from ..external.functions import (
    Function,
    first_line_of_docs,
    parameter_names,
    require_options,
    takes_any_option,
)
from ..fingerprints import digest, file_digest, package_digest
from . import suitesparse

_SHIPPED_WITH_NETWORKX = {"karate": "karate_club_graph", "les-miserables": "les_miserables_graph"}
_SIZES = ("m", "n")


@dataclass(frozen=True)
class Generated:
    """One graph of a family."""

    generator: str
    arguments: Mapping[str, Any]
    seed: int

    @property
    def name(self) -> str:
        return self._name_without()

    @property
    def size(self) -> int:
        return self.arguments[self._size_key]

    @property
    def is_matrix(self) -> bool:
        """Whether it is known beforehand to be rows against columns."""
        return self.generator in MATRICES and "weights" not in self.arguments

    @property
    def series(self) -> str:
        """What it shares with the graphs that differ only in size and seed."""
        return f"{self._name_without(self._size_key)} by {self._size_key}"

    def describe(self) -> dict[str, Any]:
        family = FAMILIES[self.generator]
        # With other weights than its own, an adversarial family is a structure like any other.
        is_adversarial = family.is_adversarial and "weights" not in self.arguments
        kind = f"{family.kind}-trap" if is_adversarial else "generated"
        return self._described(kind, family.description, family.aims_at, family.local_optimum)

    def _described(
        self, kind: str, description: str, aims_at: Sequence[str], local_optimum: object
    ) -> dict[str, Any]:
        return {
            "instance": self.name,
            "family": self._name_without(*_SIZES),
            "kind": kind,
            "description": description,
            "aims_at": aims_at,
            "local_optimum": local_optimum,
            "generator": self.generator,
            "arguments": dict(self.arguments),
            "graph_seed": self.seed,
        }

    def fingerprint(self) -> str:
        return package_digest("generators", "graphs")

    def load(self) -> Graph:
        return generate(self.generator, seed=self.seed, **self.arguments)

    def known_optimum(self) -> int | None:
        return known_optimum(self.generator, seed=self.seed, **self.arguments)

    @property
    def _size_key(self) -> str:
        return next(key for key in _SIZES if key in self.arguments)

    def _name_without(self, *left_out: str) -> str:
        shown = [
            f"{key}={value:,}" if type(value) is int else f"{key}={value}"
            for key, value in sorted(self.arguments.items())
            if key not in left_out
        ]
        return " ".join([self.generator, *shown])


@dataclass(frozen=True)
class UsersGenerated(Generated):
    """One graph from a user's `module:function`, which returns anything that `match` takes."""

    code: Function
    description: str

    def describe(self) -> dict[str, Any]:
        return self._described("generated", self.description, (), None)

    def fingerprint(self) -> str:
        # It may call our generators.
        return digest(super().fingerprint(), self.code.fingerprint())

    def load(self) -> Graph:
        function = self.code.load()
        return as_graph(function(**self.arguments, **_seed_for(function, self.seed)))

    def known_optimum(self) -> None:
        return None


def users_generator(code: Function, arguments: Mapping[str, Any]) -> UsersGenerated:
    """Check the arguments and describe the generator. This imports the user's module."""
    function = code.load()
    if not callable(function):
        raise InputError(f"{code.name} is not a function")
    require_options(code.name, function, **arguments, **_seed_for(function, 0))
    description = first_line_of_docs(function, "A user's generator")
    return UsersGenerated(code.name, arguments, 0, code, description)


def options_taken(code: Function, names: Sequence[str]) -> list[str]:
    """Those of the names that the function would accept. This imports the user's module."""
    function = code.load()
    takes_all = callable(function) and takes_any_option(function)
    return [name for name in names if takes_all or name in parameter_names(function)]


def _seed_for(function: Any, seed: int) -> dict[str, int]:
    return {"seed": seed} if "seed" in parameter_names(function) else {}


@dataclass(frozen=True)
class Real:
    """A graph file, or with no path one of the weighted graphs that NetworkX ships."""

    name: str
    path: Path | None = None
    options: Mapping[str, Any] = field(default_factory=dict)
    # One unreadable file among a folder's gets failed rows; one asked for by name is an error.
    from_folder: bool = False
    size = 0
    series = None
    is_matrix = False

    def describe(self) -> dict[str, Any]:
        arguments = dict(self.options)
        return {"instance": self.name, "family": "real", "kind": "real", "arguments": arguments}

    def fingerprint(self) -> str:
        return digest(package_digest("graphs", "inputs"), self.path and file_digest(self.path))

    def load(self) -> Graph:
        if self.path is not None:
            return read_graph(self.path, **self.options)
        import networkx as nx

        return as_graph(getattr(nx, _SHIPPED_WITH_NETWORKX[self.name.partition(":")[2]])())

    def known_optimum(self) -> None:
        return None


@dataclass(frozen=True, kw_only=True)
class Given(Real):
    """A graph that the spec held in memory. `contents` is a digest of it."""

    graph: Graph = field(compare=False)
    contents: str

    @property
    def is_matrix(self) -> bool:  # type: ignore[override]
        return isinstance(self.graph, MatrixGraph) and self.graph.has_two_sides

    def fingerprint(self) -> str:
        return digest(super().fingerprint(), self.contents)

    def load(self) -> Graph:
        return self.graph


Instance = Generated | Real


def real_instances(where: str, base: Path, options: Mapping[str, Any]) -> list[Real]:
    """The graphs at a path, in a folder, at `suitesparse:GROUP/NAME` or at `networkx:NAME`."""
    scheme, _, name = where.partition(":")
    if scheme == "suitesparse":
        return [Real(where, suitesparse.fetch(name).absolute(), options)]
    if scheme == "networkx":
        if name not in _SHIPPED_WITH_NETWORKX:
            raise InputError(f"NetworkX ships {' and '.join(_SHIPPED_WITH_NETWORKX)}, not {name!r}")
        return [Real(where)]
    path = (base / Path(where).expanduser()).absolute()
    if path.is_file():
        return [Real(path.name, path, options)]
    if not path.is_dir():
        raise InputError(f"there is no file or folder {path}")
    files = [file for file in sorted(path.iterdir()) if file.is_file() and file.name[0] != "."]
    if not files:
        raise InputError(f"the folder {path} holds no files")
    return [Real(file.name, file, options, from_folder=True) for file in files]
