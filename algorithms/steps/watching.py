"""Makes a private copy of a solver, in which chosen functions can be watched.

A copied function has the original's code, and a copy of its module's names. In that copy a kernel
runs as plain Python, and a watched function is replaced by its watcher. Nothing is patched or
traced, so the solvers need no hooks, other threads see no change, and a debugger keeps working.
"""

from collections.abc import Callable, Mapping
from dataclasses import is_dataclass
from types import FunctionType, ModuleType
from typing import Any

from ...kernels.interpreter import interpreted
from ...kernels.interpreter.arrays import for_kernel, for_python
from ...kernels.marked import Marked
from ...kernels.variants import Kernel

# A watcher is called as `watcher(call, *arguments)`, and returns what `call(*arguments)` does.
Watchers = Mapping[Callable, Callable]

_SOLVERS = __name__.rsplit(".", 2)[0] + "."


def watched_copy(function: Callable, watchers: Watchers) -> Callable:
    """The same function, except that whatever it calls among `watchers` goes through its watcher.

    Watchers see NumPy's arrays and Python's numbers, also inside a kernel.
    """
    return _Copier(watchers).copy(function)


def unwatched(function: Callable) -> dict[Callable, Callable]:
    """The watcher that lets the original run, at full speed and with nothing inside it watched."""
    return {function: lambda _, *arguments, **named: function(*arguments, **named)}


class _Copier:
    def __init__(self, watchers: Watchers) -> None:
        self._watchers = watchers
        self._copies: dict[int, Any] = {}
        self._modules: dict[int, ModuleType] = {}

    def copy(self, value: Any) -> Any:
        """Data, and all that is not the solvers' own, is shared with the original."""
        if isinstance(value, ModuleType):
            return self._module(vars(value)) if value.__name__.startswith(_SOLVERS) else value
        is_code = isinstance(value, FunctionType | Marked) or _holds_behaviour(value)
        if not is_code or not value.__module__.startswith(_SOLVERS):
            return value
        if id(value) not in self._copies:
            made = self._class(value) if isinstance(value, type) else self._function(value)
            # Copying its module may have come by this value already.
            self._copies.setdefault(id(value), made)
        return self._copies[id(value)]

    def _module(self, names: dict[str, Any]) -> ModuleType:
        if id(names) not in self._modules:
            module = self._modules[id(names)] = ModuleType(names["__name__"])
            vars(module).update({name: self.copy(value) for name, value in list(names.items())})
        return self._modules[id(names)]

    def _class(self, original: type) -> type:
        methods = {
            name: self.copy(value)
            for name, value in vars(original).items()
            if isinstance(value, FunctionType)
        }
        return type(original.__name__, (original,), methods)

    def _function(self, original: Any) -> Callable:
        source: Any = original.__wrapped__ if isinstance(original, Marked) else original
        names = vars(self._module(source.__globals__))
        plain = FunctionType(source.__code__, names, None, source.__defaults__, source.__closure__)
        plain.__kwdefaults__ = source.__kwdefaults__
        call = interpreted(plain) if isinstance(original, Marked) else plain
        is_inside_kernels = isinstance(original, Marked) and not isinstance(original, Kernel)
        if (watcher := self._watchers.get(original)) is None:
            return plain if is_inside_kernels else call
        if is_inside_kernels:
            return lambda *arguments: for_kernel(watcher(call, *for_python(arguments)))
        return lambda *arguments, **named: watcher(call, *arguments, **named)


def _holds_behaviour(value: Any) -> bool:
    """A class such as a solver with state. Records and errors keep their identity."""
    return type(value) is type and value.__bases__ == (object,) and not is_dataclass(value)
