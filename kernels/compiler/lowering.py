"""The instructions for the intrinsics and the C functions, through Numba's extension interface."""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import lower_builtin, type_callable

from .. import c_functions, intrinsics

_INT32 = ir.IntType(32)
_ADDRESS = ir.IntType(8).as_pointer()


def _define(function: Callable, result: Callable[..., Any], generate: Callable[..., Any]) -> None:
    """`result` gives the type from the arguments' types. `generate` is Numba's usual callback."""

    @type_callable(function)
    def typer(typing_context: Any) -> Callable:
        def result_type(*arguments: Any) -> Any:
            return result(typing_context, *arguments)

        result_type.__wrapped__ = function  # type: ignore[attr-defined]
        return result_type

    lower_builtin(function, *[types.Any] * function.__code__.co_argcount)(generate)


def _always(result: Any) -> Callable[..., Any]:
    return lambda *_: result


def _cast_all(context: Any, builder: Any, values: Any, kinds: Any, target: Any) -> list[Any]:
    pairs = zip(values, kinds, strict=True)
    return [context.cast(builder, value, kind, target) for value, kind in pairs]


def _declared(builder: Any, name: str, result: Any, arguments: list[Any]) -> Any:
    prototype = ir.FunctionType(result, [argument.type for argument in arguments])
    return builder.module.globals.get(name) or ir.Function(builder.module, prototype, name)


def _element_address(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    data = context.make_array(signature.args[0])(context, builder, arguments[0]).data
    return builder.gep(data, [context.cast(builder, arguments[1], signature.args[1], types.intp)])


def _convert(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return context.cast(builder, arguments[0], signature.args[0], signature.return_type)


def _prefetcher(locality: int) -> Callable[..., Any]:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        address = _element_address(context, builder, signature, arguments)
        for_reading, data_cache = _INT32(0), _INT32(1)
        operands = [builder.bitcast(address, _ADDRESS), for_reading, _INT32(locality), data_cache]
        builder.call(_declared(builder, "llvm.prefetch.p0", ir.VoidType(), operands), operands)
        return context.get_dummy_value()

    return generate


def _either_type(typing_context: Any, condition: Any, if_true: Any, if_false: Any) -> Any:
    return typing_context.unify_types(types.unliteral(if_true), types.unliteral(if_false))


def _select(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    condition = context.cast(builder, arguments[0], signature.args[0], types.boolean)
    choices = _cast_all(context, builder, arguments[1:], signature.args[1:], signature.return_type)
    selection = builder.select(condition, *choices)
    selection.set_metadata("unpredictable", builder.module.add_metadata([]))
    return selection


def _word_type(typing_context: Any, value: Any) -> Any:
    if isinstance(value, types.Integer):
        return types.int64 if value.signed else types.uint64
    return None


def _bit_counter(instruction: str) -> Callable[..., Any]:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        word, zero_is_undefined = _convert(context, builder, signature, arguments), ir.IntType(1)(0)
        return getattr(builder, instruction)(word, zero_is_undefined)

    return generate


def _changes_words(typing_context: Any, array: Any, index: Any, value: Any) -> Any:
    fits = isinstance(array, types.Array) and array.dtype == types.int64 and array.layout == "C"
    return types.void if fits and array.mutable else None


def _atomic_maximum(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    address = _element_address(context, builder, signature, arguments)
    value = context.cast(builder, arguments[2], signature.args[2], types.int64)
    builder.atomic_rmw("max", address, value, "monotonic")
    return context.get_dummy_value()


def _c_caller(symbol: str) -> Callable[..., Any]:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        words = _cast_all(context, builder, arguments, signature.args, types.intp)
        is_void = signature.return_type == types.void
        result = ir.VoidType() if is_void else context.get_value_type(signature.return_type)
        returned = builder.call(_declared(builder, symbol, result, words), words)
        return context.get_dummy_value() if is_void else returned

    return generate


_define(intrinsics.int64, _always(types.int64), _convert)
_define(intrinsics.unsigned, _always(types.uint64), _convert)
_define(intrinsics.prefetch, _always(types.void), _prefetcher(locality=3))
_define(intrinsics.prefetch_many, _always(types.void), _prefetcher(locality=2))
_define(intrinsics.choose, _either_type, _select)
_define(intrinsics.leading_zeros, _word_type, _bit_counter("ctlz"))
_define(intrinsics.trailing_zeros, _word_type, _bit_counter("cttz"))
_define(intrinsics.raise_to, _changes_words, _atomic_maximum)
for _function, (_symbol, _result) in c_functions.PROTOTYPES.items():
    _define(_function, _always(getattr(types, _result)), _c_caller(_symbol))
