"""A digest of all that goes into a kernel's machine code, and of nothing else.

It covers the bytecode of the kernel and of the functions that it reaches, the values that they
read from their modules, and the sources of `kernels`. Comments, docstrings and line numbers do not
count, so `python -OO` finds the same code.
"""

import dis
import enum
import functools
import hashlib
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any

import numpy as np

from ..marked import Marked

_PLAIN = (type(None), type(...), bool, int, float, complex, str, bytes, slice, range, np.generic)
# What these offer is fixed by the compiler, or covered by the sources of `kernels`.
_BUILT_IN = (
    "builtins",
    "math",
    "operator",
    "_operator",
    "numpy",
    Marked.__module__.rpartition(".")[0],
)
_LOAD_GLOBAL, _NOP, _RESUME = (dis.opmap[name] for name in ("LOAD_GLOBAL", "NOP", "RESUME"))
_LOAD_CONSTANTS = frozenset(dis.hasconst)
_HAS_DOCSTRING = 0x4000000  # a flag since Python 3.14
_SHAPE_THE_CODE = ("arguments.py", "c_functions.py", "compiler/*.py", "machine_code/*.py")


def fingerprint(function: Callable) -> str | None:
    """None if the function reads something whose changes we could not notice."""
    try:
        parts = [_plumbing(), *_describe(function, {})]
    except _UnknownValue:
        return None
    return hashlib.sha256("\0".join(parts).encode(errors="backslashreplace")).hexdigest()


class _UnknownValue(Exception):
    pass


@functools.cache
def _plumbing() -> str:
    home = Path(__file__).parents[1]
    paths = [path for pattern in _SHAPE_THE_CODE for path in sorted(home.glob(pattern))]
    sources = b"".join(path.read_bytes() for path in paths)
    return f"{sys.implementation.cache_tag} {hashlib.sha256(sources).hexdigest()}"


def _describe(value: Any, seen: dict[Any, int]) -> Iterator[str]:
    if not _is_built_in(value):  # NumPy changes the types of its functions now and then
        yield type(value).__name__
    if isinstance(value, enum.Enum):
        yield from _describe(value.value, seen)
    elif isinstance(value, _PLAIN):
        yield repr(value)
    elif isinstance(value, np.dtype):
        yield f"{value} {value.itemsize}"
    elif isinstance(value, np.ndarray):
        yield f"{value.dtype} {value.shape} {hashlib.sha256(value.tobytes()).hexdigest()}"
    elif isinstance(value, tuple):
        yield f"{len(value)} {getattr(value, '_fields', '')}"
        for item in value:
            yield from _describe(item, seen)
    elif isinstance(value, frozenset):
        yield repr(sorted(map(repr, value)))
    elif isinstance(value, CodeType):
        yield from _describe_code(value, seen)
    elif isinstance(value, type) and issubclass(value, enum.Enum):
        yield repr(value.__members__)
    elif isinstance(value, type) and hasattr(value, "_field_defaults"):
        yield f"{value.__name__} {value._fields} {value._field_defaults}"  # type: ignore[attr-defined]
    elif isinstance(value, type) and issubclass(value, BaseException):
        yield f"{value.__module__}.{value.__qualname__}"
    elif isinstance(value, Marked):
        yield repr(value.options)
        yield from _describe_function(value.__wrapped__, seen)
    elif _is_built_in(value):
        yield f"{_home(value).partition('.')[0]} {getattr(value, '__name__', value)}"
    else:
        raise _UnknownValue


def _home(value: Any) -> str:
    if isinstance(value, ModuleType):
        return value.__name__
    return getattr(value, "__module__", None) or type(value).__module__


def _is_built_in(value: Any) -> bool:
    is_ours = any(f"{_home(value)}.".startswith(f"{name}.") for name in _BUILT_IN)
    return is_ours and (isinstance(value, ModuleType) or callable(value))


def _describe_code(code: CodeType, seen: dict[Any, int]) -> Iterator[str]:
    instructions, constants, _ = _disassembled(code)
    yield f"{instructions.hex()} {code.co_exceptiontable.hex()} {code.co_names}"
    yield f"{code.co_varnames} {code.co_argcount} {code.co_kwonlyargcount}"
    yield str(code.co_flags & ~_HAS_DOCSTRING)
    yield from _describe(tuple(code.co_consts[place] for place in constants), seen)


def _describe_function(function: Any, seen: dict[Any, int]) -> Iterator[str]:
    if function in seen:
        yield str(seen[function])
        return
    seen[function] = len(seen)
    yield from _describe_code(function.__code__, seen)
    yield from _describe(function.__defaults__, seen)
    yield from _describe(tuple((function.__kwdefaults__ or {}).items()), seen)
    yield from _describe(tuple(cell.cell_contents for cell in function.__closure__ or ()), seen)
    for code in _nested(function.__code__):
        for name in _disassembled(code)[2]:
            yield name
            yield from _describe_global(function.__globals__.get(name), code.co_names, seen)


def _describe_global(value: Any, attributes: tuple, seen: dict[Any, int]) -> Iterator[str]:
    """Of a module, only the attributes that the code names can matter."""
    if not isinstance(value, ModuleType) or _is_built_in(value):
        yield from _describe(value, seen)
        return
    for place, name in enumerate(attributes):
        if name in vars(value):
            yield name
            others = attributes[:place] + attributes[place + 1 :]
            yield from _describe_global(vars(value)[name], others, seen)


def _nested(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _nested(constant)


@functools.cache
def _disassembled(code: CodeType) -> tuple[bytes, list[int], list[str]]:
    """The instructions without their constants, the places of those in turn, and the globals.

    A docstring shifts the constants, and one that is stripped leaves an idle instruction at the
    start. `dis` would take 20 times as long.
    """
    instructions, constants, names, high = bytearray(), [], set(), 0
    for operation, low in zip(code.co_code[::2], code.co_code[1::2], strict=True):
        argument, high = high | low, (high | low) << 8 if operation == dis.EXTENDED_ARG else 0
        if operation == _LOAD_GLOBAL:
            names.add(code.co_names[argument >> 1])
        elif operation in _LOAD_CONSTANTS:
            constants.append(argument)
            low = 0
        elif operation == _NOP and instructions[-2] == _RESUME:
            continue
        instructions += bytes((operation, low))
    return bytes(instructions), constants, sorted(names)
