"""The contract runs over the registry: a new algorithm is tested as soon as it is registered."""

import pytest

import mwmlab


def _each(names):
    @pytest.fixture(params=names)
    def installed(request):
        chosen = mwmlab.ALGORITHMS[request.param]
        if advice := chosen.missing():
            pytest.skip(advice)
        return chosen

    return installed


# The contract's graphs have odd cycles and weights. A solver of two sides, or of sizes, has
# tests of its own.
_WEIGHING = {name: one for name, one in mwmlab.ALGORITHMS.items() if "max-weight" in one.objectives}
_GENERAL = {name: entry for name, entry in _WEIGHING.items() if not entry.takes_matrices}

algorithm = _each(list(_GENERAL))
ours = _each([name for name, entry in _WEIGHING.items() if not entry.peer])
peer = _each([name for name, entry in _GENERAL.items() if entry.peer])
