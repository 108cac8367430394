"""Imports run one way, as docs/architecture.md says."""

import ast
from importlib.util import resolve_name
from pathlib import Path

import networkx as nx
import pytest

ROOT = Path(__file__).parent.parent
MAY_IMPORT = {
    "kernels": set(),
    "graphs": {"kernels"},
    "inputs": {"kernels", "graphs"},
    "generators": {"kernels", "graphs"},
    "algorithms": {"kernels", "graphs", "inputs"},
    "studies": {"kernels", "graphs", "inputs", "generators", "algorithms"},
    "reports": {"graphs", "studies"},
}


def all_imports_of(path):
    package = ".".join(["mwmlab", *path.relative_to(ROOT).parent.parts])
    names = set()
    for node in ast.walk(ast.parse(path.read_bytes())):
        if isinstance(node, ast.ImportFrom):
            names.add(resolve_name("." * node.level + (node.module or ""), package))
        elif isinstance(node, ast.Import):
            names.update(alias.name for alias in node.names)
    return names


def imports_of(path):
    """Our own modules that a file imports, without the leading `mwmlab.`."""
    names = all_imports_of(path)
    return {name.removeprefix("mwmlab.") for name in names if name.startswith("mwmlab")}


@pytest.mark.parametrize("folder", MAY_IMPORT)
def test_a_folder_imports_only_those_below_it(folder):
    used = {name for path in (ROOT / folder).rglob("*.py") for name in imports_of(path)}
    assert {name.partition(".")[0] for name in used} == MAY_IMPORT[folder] | {folder}


def test_the_verifier_imports_no_solver():
    plain_data = {
        "certificate",
        "counted_edges",
        "errors",
        "objective",
        "problem",
        "reading",
        "result",
        "primitives.sums",
    }
    allowed = {"graphs", "inputs", "kernels"} | {f"algorithms.{module}" for module in plain_data}
    used = {name for path in (ROOT / "algorithms/proofs").glob("*.py") for name in imports_of(path)}
    # What an input weighs is defined once, for solvers and verifier alike.
    folders = ("algorithms.proofs.", "graphs.implicit.")
    assert {name for name in used - allowed if not name.startswith(folders)} == set()


def test_only_kernels_imports_the_compiler():
    paths = [path for folder in ("api", *MAY_IMPORT) for path in (ROOT / folder).rglob("*.py")]
    importers = {
        path.relative_to(ROOT).parts[0]
        for path in paths
        if {name.partition(".")[0] for name in all_imports_of(path)} & {"numba", "llvmlite"}
    }
    assert importers == {"kernels"}


def files_imported_by(path):
    """Also inside functions and for type checkers. A name from a package may be a module."""
    package = ".".join(["mwmlab", *path.relative_to(ROOT).parent.parts]).replace(".api", "")
    for node in ast.walk(ast.parse(path.read_bytes())):
        if isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            yield from (file_of(f"{module}.{one.name}") or file_of(module) for one in node.names)
        elif isinstance(node, ast.Import):
            yield from (file_of(one.name) for one in node.names)


def file_of(module):
    first, *parts = module.split(".")
    base = ROOT.joinpath(*parts if parts and parts[0] in MAY_IMPORT else ["api", *parts])
    found = [path for path in (base / "__init__.py", base.with_suffix(".py")) if path.is_file()]
    return found[0] if found and first == "mwmlab" else None


def test_no_imports_run_in_a_circle_among_the_files_and_folders_of_any_folder():
    uses = nx.DiGraph()
    for path in (path for top in ("api", *MAY_IMPORT) for path in (ROOT / top).rglob("*.py")):
        # The package's own exports load on first use, from names that no statement imports.
        if path == ROOT / "api/__init__.py":
            continue
        for used in set(files_imported_by(path)) - {None, path}:
            ours, theirs = (file.relative_to(ROOT).parts for file in (path, used))
            depth = next(at for at in range(len(ours)) if ours[at] != theirs[at]) + 1
            uses.add_edge("/".join(ours[:depth]), "/".join(theirs[:depth]))
    assert uses.has_edge("algorithms/exact", "algorithms/pricing")
    assert next(nx.simple_cycles(uses), None) is None
