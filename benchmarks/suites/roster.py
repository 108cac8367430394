"""The algorithms and time traps that the suites run: the registries, as asv discovered them.

asv hands a benchmark the position of its parameters, not their values. Were each commit to list
its own registry, one that lacks an algorithm would file its results under the wrong names.
"""

import json
import os
import sys
from pathlib import Path

from mwmlab import ALGORITHMS
from mwmlab.generators import FAMILIES, families


def _registered() -> dict[str, list[str]]:
    installed = [entry for entry in ALGORITHMS.values() if entry.missing() is None]
    # The suites' graphs are no matrices. An older commit's entries lack the attribute.
    present = [entry for entry in installed if not getattr(entry, "takes_matrices", False)]
    present = [entry for entry in present if "max-weight" in entry.objectives]
    return {
        "all": [entry.name for entry in present],
        "built-in": [entry.name for entry in present if not entry.peer],
        "with-epsilon": [entry.name for entry in present if "epsilon" in entry.parameters],
        "time-traps": [name for name, family in FAMILIES.items() if family.kind == "time"],
        "smooth-meshes": list(getattr(families, "SMOOTH_MESHES", ["grid-waves"])),
    }


def _as_discovered() -> dict[str, list[str]]:
    environment = os.environ.get("ASV_ENV_DIR")
    if environment is None:
        return _registered()
    stored = Path(environment, "mwmlab-roster.json")
    if sys.argv[1:2] == ["discover"]:
        stored.write_text(json.dumps(_registered()))
    return json.loads(stored.read_text())


ROSTER = _as_discovered()
