"""Maximum weight matching in general graphs.

The names below load on first use, so that importing the package costs nothing.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from mwmlab.algorithms import *  # noqa: F403
    from mwmlab.assignment import linear_sum_assignment as linear_sum_assignment
    from mwmlab.explaining.explanation import explain as explain
    from mwmlab.generators import *  # noqa: F403
    from mwmlab.graphs import *  # noqa: F403
    from mwmlab.graphs.implicit.points import Points as Points
    from mwmlab.inputs import *  # noqa: F403
    from mwmlab.matching import match as match
    from mwmlab.study import Study as Study
    from mwmlab.study import load_study as load_study
    from mwmlab.study import run_study as run_study

_HOMES = {
    "ALGORITHMS": "algorithms",
    "Algorithm": "algorithms",
    "Graph": "graphs",
    "InfeasibleError": "algorithms",
    "InputError": "graphs",
    "InputWarning": "graphs",
    "NotApplicableError": "algorithms",
    "Points": "graphs.implicit.points",
    "Result": "algorithms",
    "Solution": "algorithms",
    "Study": "study",
    "VerificationError": "algorithms",
    "as_graph": "inputs",
    "explain": "explaining.explanation",
    "generate": "generators",
    "linear_sum_assignment": "assignment",
    "load_study": "study",
    "match": "matching",
    "read_graph": "inputs",
    "run_study": "study",
    "verify": "algorithms",
    "write_graph": "inputs",
}

__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'mwmlab' has no attribute {name!r}")
    value = globals()[name] = getattr(import_module(f"mwmlab.{_HOMES[name]}"), name)
    return value


def __dir__() -> list[str]:
    return __all__
