"""Times one version of the package for the gate. It uses only the released API.

Each line of input names a graph file, an algorithm and options. The answer is a line of JSON: the
seconds of one solve, null for an algorithm that this version lacks, or the text of an error.
"""

import functools
import json
import os
import sys
import time
from pathlib import Path

import numpy as np

import mwmlab


def main() -> None:
    if not Path(mwmlab.__file__).is_relative_to(sys.argv[1]):
        sys.exit(f"imported {mwmlab.__file__} instead of the version to be timed")
    answers = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)
    for line in sys.stdin:
        print(json.dumps(_answer(*json.loads(line))), file=answers, flush=True)


def _answer(path: str, algorithm: str, options: dict) -> float | str | None:
    try:
        if algorithm not in mwmlab.ALGORITHMS:
            return None
        graph = _graph(path)
        # A thread that waits for a core may be waiting for our other threads.
        clock = _clock if options["threads"] == 1 else time.perf_counter
        started = clock()
        mwmlab.match(graph, algorithm, **options)
        return clock() - started
    except Exception as error:
        return f"{type(error).__name__}: {error}"


@functools.cache
def _graph(path: str) -> "mwmlab.Graph":
    with np.load(path) as arrays:
        return mwmlab.Graph.from_edges(arrays["u"], arrays["v"], arrays["weight"])


def _clock() -> float:
    """The wall clock, less the time that we waited for a core, where Linux tells it."""
    while True:
        waited, now = _waited(), time.perf_counter()
        if waited == _waited():
            return now - waited


def _waited() -> float:
    try:
        return int(Path("/proc/thread-self/schedstat").read_bytes().split()[1]) / 1e9
    except OSError:
        return 0


if __name__ == "__main__":
    main()
