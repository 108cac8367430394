"""Compiles a kernel into object files that need nothing of Numba. This uses its private names."""

import struct
from collections.abc import Callable
from typing import Any

import llvmlite.binding as llvm
import numba
from numba import types

from ..arguments import Array, Group, Kind, Scalar, UnsupportedError, walk
from ..machine_code.linking import ENTRY_POINT, MachineCode
from ..machine_code.processors import Processor, target_machine
from ..marked import Marked
from .dispatchers import callable_from_kernels
from .entry_point import EntryPoint

# The newest release whose private names we know. pyproject.toml holds the build to it.
_LATEST_NUMBA = (0, 68)
# These helpers of Numba's only pass their arguments on to the C library.
_IN_THE_C_LIBRARY = {"numba_frexp": "frexp", "numba_ldexp": "ldexp"}
_NUMBA_PREFIXES = ("numba", "_numba", ".numba", "NRT_")
# Before a function's own arguments come the places for its result and for an exception.
_HIDDEN_ARGUMENTS = 2


def compile_for(kernel: Marked, signature: Group) -> Callable[[Processor], MachineCode]:
    """Returns the last step, which can be taken for several processors."""
    if numba.version_info.short > _LATEST_NUMBA:
        raise UnsupportedError(f"Numba {numba.__version__} is unknown to mwmlab")
    dispatcher = callable_from_kernels(kernel)
    argument_types = tuple(map(_numba_type, signature.members))
    dispatcher.compile(argument_types)
    compiled = dispatcher.overloads[argument_types]
    if compiled.library.has_dynamic_globals:
        raise UnsupportedError("it reads a constant by its address in this process")

    module = llvm.parse_assembly(dispatcher.inspect_llvm(argument_types))
    written = _written_places(compiled, module, signature)
    entry = EntryPoint(compiled, signature, written, release_gil=kernel.options["nogil"])
    module.link_in(llvm.parse_assembly(str(entry.module)))
    needs = _keep_to_itself(module)
    module.verify()
    release = numba.__version__ if any(name.startswith(_NUMBA_PREFIXES) for name in needs) else None

    def emit(processor: Processor) -> MachineCode:
        image = target_machine(processor).emit_object(module.clone())
        return MachineCode(image, written, _undefined_symbols(image), release)

    return emit


def _numba_type(kind: Kind) -> Any:
    if isinstance(kind, Scalar):
        return numba.typeof(kind.form())
    if isinstance(kind, Array):
        element = numba.from_dtype(kind.form)
        return types.Array(element, kind.dimensions, kind.layout, readonly=not kind.writable)
    return types.BaseTuple.from_types(list(map(_numba_type, kind.members)), kind.form)


def _written_places(compiled: Any, module: Any, signature: Group) -> list[int]:
    """The writable arrays, less those that LLVM has proven to be only read."""
    context = compiled.target_context
    parameters = list(module.get_function(compiled.fndesc.llvm_func_name).arguments)
    data_pointers, first = {}, _HIDDEN_ARGUMENTS
    for place, kind in enumerate(walk(signature)):
        if not isinstance(kind, Group):
            numba_type = _numba_type(kind)
            if isinstance(kind, Array) and kind.writable:
                field = context.data_model_manager[numba_type].get_field_position("data")
                data_pointers[place] = first + field
            first += len(context.get_arg_packer([numba_type]).argument_types)
    if first != len(parameters):
        return list(data_pointers)
    return [
        place
        for place, position in data_pointers.items()
        if {b"readonly", b"readnone"}.isdisjoint(b" ".join(parameters[position].attributes).split())
    ]


def _keep_to_itself(module: Any) -> list[str]:
    """Hide all but the entry point, and return the names that the module needs from outside."""
    needs = []
    for value in [*module.functions, *module.global_variables]:
        if value.is_declaration:
            if value.name in _IN_THE_C_LIBRARY:
                value.name = _IN_THE_C_LIBRARY[value.name]
            needs.append(value.name)
        elif value.name != ENTRY_POINT and not value.name.startswith("llvm."):
            value.linkage = "internal"
    return needs


def _undefined_symbols(image: bytes) -> list[str] | None:
    """From a 64-bit ELF file, as code generation adds some of its own. None for other formats."""
    if not image.startswith(b"\x7fELF\x02\x01"):
        return None
    sections = llvm.ObjectFileRef.from_data(image).sections()
    tables = {section.name(): section.data() for section in sections if not section.is_text()}
    entries = struct.iter_unpack("<I2xH16x", tables[b".symtab"])
    names = (tables[b".strtab"][start:] for start, section in entries if start and not section)
    return sorted(name.partition(b"\0")[0].decode() for name in names)
