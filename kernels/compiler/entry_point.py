"""Writes the function through which Python calls one variant of a kernel.

It checks every argument against the variant's signature, and passes the call on if one differs.
It reads the objects as CPython and NumPy 2 lay them out, and both are part of the code's key.
"""

import itertools
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types

from ..arguments import Array, Group, Kind, Scalar, UnsupportedError
from ..machine_code.linking import COMMON_OBJECTS, ENTRY_POINT, FIRST_FORM, OTHERWISE, RAISER

_BYTE, _INT, _WORD, _DOUBLE = ir.IntType(8), ir.IntType(32), ir.IntType(64), ir.DoubleType()
_OBJECT = _BYTE.as_pointer()

_HEAD = object.__basicsize__
_TYPE = _HEAD - 8
_TUPLE_LENGTH, _TUPLE_ITEMS = _HEAD, tuple.__basicsize__
_SCALAR_VALUE = _HEAD
_DATA, _DIMENSIONS, _SHAPE, _STRIDES, _BASE, _DTYPE, _FLAGS = range(_HEAD, _HEAD + 56, 8)
_DTYPE_KIND, _DTYPE_SIZE = _HEAD + 8, _HEAD + 24

_WRITABLE = 0x400
# For each layout, the flags that tell it and their values.
_LAYOUT_FLAGS = {"C": (1, 1), "F": (3, 2), "A": (3, 0)}
_EQUAL = 2


class EntryPoint:
    def __init__(
        self, compiled: Any, signature: Group, written: list[int], release_gil: bool
    ) -> None:
        self._context, self._written = compiled.target_context, written
        if self._context.address_size != 64:
            raise UnsupportedError("the processor has no 64-bit addresses")
        self.module = self._context.create_module(ENTRY_POINT)
        prototype = ir.FunctionType(_OBJECT, [_OBJECT, _OBJECT, _WORD, _OBJECT])
        function = ir.Function(self.module, prototype, ENTRY_POINT)
        self._objects, arguments, count, keywords = function.args
        self._builder = builder = ir.IRBuilder(function.append_basic_block())
        self._mismatch = function.append_basic_block()
        with builder.goto_block(self._mismatch):
            otherwise = self._object(OTHERWISE)
            builder.ret(self._call("PyObject_Vectorcall", otherwise, arguments, count, keywords))

        self._require_equal(keywords, _OBJECT(None))
        self._require_equal(count, _WORD(len(signature.members)))
        self._places = itertools.count(1)
        values = self._unbox_all(arguments, 0, signature, compiled.signature.args)
        self._run(compiled, values, release_gil)

    def _run(self, compiled: Any, values: list[Any], release_gil: bool) -> None:
        builder, context, types_of = self._builder, self._context, compiled.signature
        callee = context.declare_function(self.module, compiled.fndesc)
        thread = self._call("PyEval_SaveThread") if release_gil else None
        status, result = context.call_conv.call_function(
            builder, callee, types_of.return_type, types_of.args, values
        )
        if release_gil:
            self._call("PyEval_RestoreThread", thread, result=ir.VoidType())
        with builder.if_then(status.is_error, likely=False):
            self._raise(status)
        builder.ret(self._box(result, types_of.return_type))

    def _raise(self, status: Any) -> None:
        builder = self._builder
        with builder.if_then(status.is_user_exc):
            description = builder.load(status.excinfoptr)
            start, length = (builder.extract_value(description, field) for field in (0, 1))
            pickled = self._call("PyBytes_FromStringAndSize", start, builder.sext(length, _WORD))
            with builder.if_then(builder.icmp_unsigned("!=", pickled, _OBJECT(None))):
                self._call("PyObject_CallOneArg", self._object(RAISER), pickled)
                self._call("Py_DecRef", pickled, result=ir.VoidType())
        builder.ret(_OBJECT(None))

    def _unbox_all(self, base: Any, offset: int, group: Group, numba_types: Any) -> list[Any]:
        members = enumerate(zip(group.members, numba_types, strict=True))
        return [self._unbox(self._read(base, offset + 8 * at), *member) for at, member in members]

    def _unbox(self, value: Any, kind: Kind, numba_type: Any) -> Any:
        place = next(self._places)
        form = self._object(FIRST_FORM + place)
        if isinstance(kind, Array):
            return self._unbox_array(value, kind, numba_type, form, place in self._written)
        if isinstance(kind, Scalar):
            return self._unbox_scalar(value, numba_type, form)
        self._require_equal(self._read(value, _TYPE), form)
        self._require_equal(self._read(value, _TUPLE_LENGTH, _WORD), _WORD(len(kind.members)))
        members = self._unbox_all(value, _TUPLE_ITEMS, kind, numba_type.types)
        return self._context.make_tuple(self._builder, numba_type, members)

    def _unbox_array(
        self, value: Any, kind: Array, numba_type: Any, dtype: Any, is_written: bool
    ) -> Any:
        builder, context = self._builder, self._context
        self._require_equal(self._read(value, _TYPE), self._common(np.ndarray))
        self._require_equal(self._read(value, _DIMENSIONS, _INT), _INT(kind.dimensions))
        mask, wanted = (flags | _WRITABLE * is_written for flags in _LAYOUT_FLAGS[kind.layout])
        self._require_equal(builder.and_(self._read(value, _FLAGS, _INT), _INT(mask)), _INT(wanted))
        given = self._read(value, _DTYPE)
        with builder.if_then(builder.icmp_unsigned("!=", given, dtype)):
            self._require_equal(self._read(given, _DTYPE_KIND, _BYTE), _BYTE(ord(kind.form.kind)))
            self._require_equal(self._read(given, _DTYPE_SIZE, _WORD), _WORD(kind.form.itemsize))
            same = self._call("PyObject_RichCompareBool", given, dtype, _INT(_EQUAL), result=_INT)
            self._require_equal(same, _INT(1))

        array = context.make_array(numba_type)(context, builder)
        shape, strides = (
            [
                self._read(self._read(value, field), 8 * axis, _WORD)
                for axis in range(kind.dimensions)
            ]
            for field in (_SHAPE, _STRIDES)
        )
        data = self._read(value, _DATA, array.data.type)
        size = kind.form.itemsize
        context.populate_array(
            array, data=data, shape=shape, strides=strides, itemsize=size, meminfo=None
        )
        return array._getvalue()

    def _unbox_scalar(self, value: Any, numba_type: Any, numpy_type: Any) -> Any:
        builder, context = self._builder, self._context
        if numba_type == types.none:
            self._require_equal(value, self._common(None))
            return context.get_dummy_value()
        with builder.goto_entry_block():
            slot = builder.alloca(context.get_value_type(numba_type))
        is_numpy = builder.icmp_unsigned("==", self._read(value, _TYPE), numpy_type)
        with builder.if_else(is_numpy) as (from_numpy, from_python):
            with from_numpy:
                stored = self._read(value, _SCALAR_VALUE, context.get_data_type(numba_type))
                model = context.data_model_manager[numba_type]
                builder.store(model.from_data(builder, stored), slot)
            with from_python:
                self._unbox_python_number(value, numba_type, slot)
        return builder.load(slot)

    def _unbox_python_number(self, value: Any, numba_type: Any, slot: Any) -> None:
        builder = self._builder
        if numba_type == types.int64:
            self._require_equal(self._read(value, _TYPE), self._common(int))
            with builder.goto_entry_block():
                overflow = builder.alloca(_INT)
            number = self._call("PyLong_AsLongLongAndOverflow", value, overflow, result=_WORD)
            self._require_equal(builder.load(overflow), _INT(0))
        elif numba_type == types.float64:
            self._require_equal(self._read(value, _TYPE), self._common(float))
            number = self._read(value, _SCALAR_VALUE, _DOUBLE)
        elif numba_type == types.boolean:
            self._require_equal(self._read(value, _TYPE), self._read(self._common(True), _TYPE))
            number = builder.icmp_unsigned("==", value, self._common(True))
        else:
            builder.branch(self._mismatch)
            return
        builder.store(number, slot)

    def _box(self, value: Any, numba_type: Any) -> Any:
        builder = self._builder
        if isinstance(numba_type, types.Tuple | types.UniTuple):
            return self._box_tuple(value, numba_type)
        if isinstance(numba_type, types.Float):
            return self._call("PyFloat_FromDouble", self._widened(value, numba_type, types.float64))
        if isinstance(numba_type, types.Integer):
            maker = "PyLong_FromLongLong" if numba_type.signed else "PyLong_FromUnsignedLongLong"
            return self._call(maker, self._widened(value, numba_type, types.int64))
        if isinstance(numba_type, types.Boolean):
            constant = builder.select(value, self._common(True), self._common(False))
        elif numba_type == types.none:
            constant = self._common(None)
        else:
            raise UnsupportedError(f"it returns a {numba_type}")
        self._call("Py_IncRef", constant, result=ir.VoidType())
        return constant

    def _box_tuple(self, value: Any, numba_type: Any) -> Any:
        builder = self._builder
        boxed = self._or_fail(self._call("PyTuple_New", _WORD(len(numba_type))))
        for index, member_type in enumerate(numba_type):
            member = self._or_fail(self._box(builder.extract_value(value, index), member_type))
            self._call("PyTuple_SetItem", boxed, _WORD(index), member, result=_INT)
        return boxed

    def _widened(self, value: Any, numba_type: Any, target: Any) -> Any:
        return self._context.cast(self._builder, value, numba_type, target)

    def _or_fail(self, created: Any) -> Any:
        with self._builder.if_then(self._builder.icmp_unsigned("==", created, _OBJECT(None))):
            self._builder.ret(created)
        return created

    def _require_equal(self, found: Any, wanted: Any) -> None:
        builder = self._builder
        onwards = builder.append_basic_block()
        builder.cbranch(builder.icmp_unsigned("==", found, wanted), onwards, self._mismatch)
        builder.position_at_end(onwards)

    def _read(self, base: Any, offset: int, kind: Any = _OBJECT) -> Any:
        address = self._builder.gep(base, [_WORD(offset)])
        return self._builder.load(self._builder.bitcast(address, kind.as_pointer()))

    def _object(self, index: int) -> Any:
        return self._read(self._objects, _TUPLE_ITEMS + 8 * index)

    def _common(self, value: Any) -> Any:
        return self._object(COMMON_OBJECTS.index(value))

    def _call(self, name: str, *arguments: Any, result: Any = _OBJECT) -> Any:
        prototype = ir.FunctionType(result, [argument.type for argument in arguments])
        callee = self.module.globals.get(name) or ir.Function(self.module, prototype, name)
        return self._builder.call(callee, arguments)
