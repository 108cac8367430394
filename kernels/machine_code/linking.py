"""Loads an object file into this process, and makes a built-in function of its entry point."""

import ctypes
import pickle
from collections.abc import Callable
from typing import NamedTuple, NoReturn

import llvmlite.binding as llvm
import numpy as np

from ..arguments import Group, walk
from .processors import shipped_levels, target_machine

ENTRY_POINT = "mwmlab_entry"
_FASTCALL_WITH_KEYWORDS = 0x0080 | 0x0002


class MachineCode(NamedTuple):
    image: bytes
    written: list[int]  # the arguments that must be writable, by their places in `walk`
    symbols: list[str] | None  # what it needs of the process, if we could tell
    numba_release: str | None  # if it calls helpers of Numba's own


class LinkError(Exception):
    """This process lacks something that the code needs."""


class _MethodDefinition(ctypes.Structure):
    _fields_ = (
        ("name", ctypes.c_char_p),
        ("address", ctypes.c_void_p),
        ("flags", ctypes.c_int),
        ("doc", ctypes.c_char_p),
    )


def _raise_pickled(description: bytes) -> NoReturn:
    """Numba leaves each `raise` in the code as a pickle."""
    kind, arguments, *_ = pickle.loads(description)
    raise kind(*arguments or ())


# An entry point finds Python objects in a tuple: these, then the function that it passes other
# calls on to, then the type or dtype of each part of its signature.
COMMON_OBJECTS = (None, True, False, int, float, np.ndarray, _raise_pickled)
RAISER, OTHERWISE, FIRST_FORM = (len(COMMON_OBJECTS) + offset for offset in (-1, 0, 1))

_new_function = ctypes.PYFUNCTYPE(
    ctypes.py_object, ctypes.POINTER(_MethodDefinition), ctypes.py_object, ctypes.c_void_p
)(("PyCFunction_NewEx", ctypes.pythonapi))


def link(
    code: MachineCode, signature: Group, otherwise: Callable, start_numba: Callable[[], str]
) -> Callable:
    """A function that runs the code on arguments of this signature, and else calls `otherwise`.

    `start_numba` is called only if the code needs Numba's helpers, and returns its release.
    """
    machine = target_machine(next(iter(shipped_levels())))
    engine = llvm.create_mcjit_compiler(llvm.parse_assembly(""), machine)
    # Only once there is an engine does LLVM look into the process.
    _provide_symbols(code, start_numba)
    engine.add_object_file(llvm.ObjectFileRef.from_data(code.image))
    engine.finalize_object()
    if not (address := engine.get_function_address(ENTRY_POINT)):
        raise LinkError("no entry point")
    definition = _MethodDefinition(b"kernel", address, _FASTCALL_WITH_KEYWORDS, None)
    # Never freed: a thread may still be in the code when the interpreter shuts down.
    ctypes.pythonapi.Py_IncRef(ctypes.py_object((engine, definition)))
    objects = (*COMMON_OBJECTS, otherwise, *(kind.form for kind in walk(signature)))
    return _new_function(definition, objects, None)


def _provide_symbols(code: MachineCode, start_numba: Callable[[], str]) -> None:
    """LLVM would end the process over a symbol that it cannot find."""
    if code.symbols is not None and code.numba_release is None and _all_found(code.symbols):
        return
    release = start_numba()
    if code.numba_release not in (None, release) or not _all_found(code.symbols or []):
        raise LinkError(f"some of these are missing: {code.symbols}")


def _all_found(symbols: list[str]) -> bool:
    return all(map(llvm.address_of_symbol, symbols))
