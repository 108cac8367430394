"""The files in which `worst-case --slow` saves what it found."""

import io
import json
from pathlib import Path

import numpy as np

from ...generators import Gadget
from ...graphs import InputError
from ...graphs.atomic import write_atomically
from ...inputs import write_graph
from .growth import Pattern, graph_of
from .recipes import Recipe

_VERSION = 1
_RECIPE = "mwmlab-recipe"


def write_input(pattern: Pattern, size: int, path: Path) -> Path:
    """Returns where. A matrix or points are saved as arrays, since a list takes another route."""
    if isinstance(pattern, Recipe) and pattern.kind != "list":
        content = io.BytesIO()
        np.savez(content, **pattern.arrays(size))  # type: ignore[arg-type]
        write_atomically(path := path.with_suffix(".npz"), content.getvalue())
    else:
        write_graph(graph_of(pattern, size), path)
    return path


def write_pattern(pattern: Pattern, path: Path) -> None:
    kind = _RECIPE if isinstance(pattern, Recipe) else "mwmlab-gadget"
    write_atomically(path, json.dumps({"format": kind, "version": _VERSION} | vars(pattern)) + "\n")


def read_pattern(path: Path) -> Pattern:
    try:
        content = {**json.loads(path.read_bytes())}
        if (version := content.pop("version", 1)) != _VERSION:
            raise InputError(f"it has version {version}, and this mwmlab reads {_VERSION}")
        if content.pop("format", None) == _RECIPE:
            recipe = Recipe(**content)
            recipe.graph(100)
            return recipe
        hubs, size = int(content["hubs"]), int(content["size"])
        gadget = Gadget(hubs, size, tuple((int(u), int(v), w + 0) for u, v, w in content["edges"]))
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    except (ValueError, TypeError, KeyError) as error:
        raise InputError(f"{path} is no gadget and no recipe: {error}") from None
    if hubs < 0 or not any(u != v and max(u, v) >= hubs for u, v, _ in gadget.edges):
        raise InputError(f"{path}: the gadget has no edge to repeat")
    return gadget
