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


# The contract's graphs have odd cycles. A solver of two sides has tests of its own.
_GENERAL = {name: entry for name, entry in mwmlab.ALGORITHMS.items() if not entry.takes_matrices}

algorithm = _each(list(_GENERAL))
ours = _each([name for name, entry in mwmlab.ALGORITHMS.items() if not entry.peer])
peer = _each([name for name, entry in _GENERAL.items() if entry.peer])
