"""Tells whoever asks when time goes into loading or compiling code, and not into running it."""

import contextlib
import functools
import sys
import threading
from collections.abc import Callable, Iterator

_watchers: list[Callable[[bool], object]] = []
_lock = threading.RLock()
_depth = 0


def watch_compilation(watcher: Callable[[bool], object]) -> None:
    """From now on call `watcher(True)` when such a spell starts, and `watcher(False)` at its end.

    It covers our kernels and anyone's Numba functions. Spells that overlap count as one.
    """
    _watchers.append(watcher)
    _listen_to_numba()


@contextlib.contextmanager
def preparing() -> Iterator[None]:
    _step(+1)
    try:
        yield
    finally:
        _step(-1)


@functools.cache
def announce_compilation() -> None:
    if sys.stderr is not None and sys.stderr.isatty():
        print("mwmlab: compiling, once; later runs reuse the result", file=sys.stderr)


def _step(change: int) -> None:
    global _depth
    with _lock:
        was_busy, _depth = _depth > 0, _depth + change
        if was_busy != (_depth > 0):
            for watcher in _watchers:
                watcher(not was_busy)


@functools.cache
def _listen_to_numba() -> None:
    with contextlib.suppress(ImportError, AttributeError, ValueError):
        from numba.core import event

        class Listener(event.Listener):
            def on_start(self, _: object) -> None:
                _step(+1)

            def on_end(self, _: object) -> None:
                _step(-1)

        event.register("numba:compiler_lock", Listener())
