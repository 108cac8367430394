"""What kernels can ask of the processor beyond plain Python: prefetches, selects, bit counts."""

from typing import Any

import numba
from llvmlite import ir
from numba.core import cgutils
from numba.cpython.unsafe.numbers import leading_zeros as leading_zeros
from numba.cpython.unsafe.numbers import trailing_zeros as trailing_zeros
from numba.extending import intrinsic

int64 = numba.int64


def _prefetcher(locality: int) -> Any:
    @intrinsic
    def load_early(typing_context: Any, array: Any, index: Any) -> Any:
        def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            data = context.make_array(array)(context, builder, arguments[0]).data
            offset = context.cast(builder, arguments[1], index, numba.types.intp)
            address = builder.bitcast(builder.gep(data, [offset]), cgutils.voidptr_t)
            int32 = ir.IntType(32)
            call_type = ir.FunctionType(ir.VoidType(), [cgutils.voidptr_t, int32, int32, int32])
            call = cgutils.get_or_insert_function(builder.module, call_type, "llvm.prefetch.p0")
            for_reading, data_cache = int32(0), int32(1)
            builder.call(call, [address, for_reading, int32(locality), data_cache])
            return context.get_dummy_value()

        return numba.types.void(array, index), generate

    return load_early


# Start loading `array[index]` into the cache. An index out of range is harmless.
prefetch = _prefetcher(locality=3)
# The same into the second-level cache, which can wait for more lines at once.
prefetch_many = _prefetcher(locality=2)

# Numba tests a signed index for counting from the end. It cannot be negative once cast to this.
unsigned = numba.uint64


@intrinsic
def choose(typing_context: Any, condition: Any, if_true: Any, if_false: Any) -> Any:
    """`if_true if condition else if_false`, for a condition that no processor can predict."""
    chosen = typing_context.unify_types(if_true, if_false)

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        selection = builder.select(*arguments)
        selection.set_metadata("unpredictable", builder.module.add_metadata([]))
        return selection

    return chosen(numba.boolean, chosen, chosen), generate


@intrinsic
def raise_to(typing_context: Any, array: Any, index: Any, value: Any) -> Any:
    """`array[index] = max(array[index], value)` on int64, as one step that no thread can split."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        data = context.make_array(array)(context, builder, arguments[0]).data
        offset = context.cast(builder, arguments[1], index, numba.types.intp)
        builder.atomic_rmw("max", builder.gep(data, [offset]), arguments[2], "monotonic")
        return context.get_dummy_value()

    return numba.types.void(array, index, numba.int64), generate
