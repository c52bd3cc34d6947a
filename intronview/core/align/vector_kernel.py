"""Vectors of 16 integers, for kernels. LLVM maps them to whatever the processor has.

It cannot vectorise a running maximum by itself, and our rows are too short for the scalar ends
of its own vector loops. Vectors support `+`, `-` and `*`.
"""

import operator
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic, models, overload, register_model

from intronview.core.base.arrays import Array
from intronview.core.base.jit import allocating, inlined, wide

LANES = 16
_CACHE_LINE = 64

Vector = Any


class _VectorType(types.Type):  # type: ignore[misc]
    def __init__(self, dtype: Any):
        self.dtype = dtype
        super().__init__(f"vector({dtype})")


@register_model(_VectorType)
class _VectorModel(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, kind: _VectorType):
        super().__init__(manager, kind, ir.VectorType(ir.IntType(kind.dtype.bitwidth), LANES))


def primitive(result: Callable[..., Any], emit: Callable[..., Any], count: int) -> Any:
    """`result` gives the type from the arguments' types; `emit` gives the instructions."""

    def typed(*kinds: Any) -> Any:
        def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
            return emit(context, builder, signature.args, *values)

        return result(*kinds)(*kinds), generate

    by_count = (
        lambda _, a: typed(a),
        lambda _, a, b: typed(a, b),
        lambda _, a, b, c: typed(a, b, c),
    )
    return intrinsic(by_count[count - 1])


def load_and_store(lanes: int, result: Callable[..., Any]) -> tuple[Any, Any]:
    """(array, index) and (array, index, vector). The index counts whole vectors, unchecked."""

    def address(context: Any, builder: Any, kinds: Any, array: Any, index: Any) -> Any:
        items = context.make_array(kinds[0])(context, builder, array).data
        vectors = builder.bitcast(items, ir.VectorType(items.type.pointee, lanes).as_pointer())
        return builder.gep(vectors, [context.cast(builder, index, kinds[1], types.intp)])

    def load(context: Any, builder: Any, kinds: Any, array: Any, index: Any) -> Any:
        return builder.load(address(context, builder, kinds, array, index), align=1)

    def store(context: Any, builder: Any, kinds: Any, array: Any, index: Any, vector: Any) -> Any:
        builder.store(vector, address(context, builder, kinds, array, index), align=1)
        return context.get_dummy_value()

    return primitive(result, load, 2), primitive(lambda *_: types.none, store, 3)


def _shuffle(builder: Any, first: Any, second: Any, lanes: Any) -> Any:
    return builder.shuffle_vector(first, second, ir.VectorType(ir.IntType(32), LANES)(list(lanes)))


def _larger(builder: Any, first: Any, second: Any) -> Any:
    return builder.select(builder.icmp_signed(">", first, second), first, second)


def _filled(context: Any, builder: Any, kinds: Any, array: Any, value: Any) -> Any:
    empty = context.get_value_type(_VectorType(kinds[0].dtype))(None)
    value = context.cast(builder, value, kinds[1], kinds[0].dtype)
    return _shuffle(
        builder, builder.insert_element(empty, value, ir.IntType(32)(0)), empty, [0] * LANES
    )


def _running_maximum(context: Any, builder: Any, kinds: Any, vector: Any, before: Any) -> Any:
    for size in (1, 2, 4, 8):
        # Each odd group of this size takes over the last lane of the group before it.
        lanes = (lane // size * size - 1 if lane & size else lane for lane in range(LANES))
        vector = _larger(builder, vector, _shuffle(builder, vector, vector, lanes))
    return _larger(builder, vector, _shuffle(builder, before, before, [LANES - 1] * LANES))


def _any_at_least(context: Any, builder: Any, kinds: Any, first: Any, second: Any) -> Any:
    bits = builder.bitcast(builder.icmp_signed(">=", first, second), ir.IntType(LANES))
    return builder.icmp_unsigned("!=", bits, bits.type(0))


def _same(first: Any, *_: Any) -> Any:
    return first


def _of_array(array: Any, *_: Any) -> Any:
    return _VectorType(array.dtype)


load, store = load_and_store(LANES, _of_array)
filled = primitive(_of_array, _filled, 2)
"""(array, value): the value in every lane, in the integer type of the array."""
maximum = primitive(_same, lambda _, builder, kinds, a, b: _larger(builder, a, b), 2)
minimum = primitive(
    _same, lambda _, builder, kinds, a, b: builder.select(builder.icmp_signed("<", a, b), a, b), 2
)
shifted = primitive(
    _same,
    lambda _, builder, kinds, a, b: _shuffle(builder, b, a, range(LANES - 1, 2 * LANES - 1)),
    2,
)
"""(vector, before): each lane moved up by one, and the last of `before` in the first."""
running_maximum = primitive(_same, _running_maximum, 2)
"""(vector, before): it goes on from the last lane of `before`."""
any_at_least = primitive(lambda *_: types.boolean, _any_at_least, 2)
"""(vector, least)."""


def support(kind: type, operation: Any, instruction: str) -> None:
    apply = primitive(_same, lambda _, builder, kinds, a, b: getattr(builder, instruction)(a, b), 2)

    def choose(first, second):  # type: ignore[no-untyped-def]  # numba compares the signatures.
        return (lambda first, second: apply(first, second)) if isinstance(first, kind) else None

    overload(operation, inline="always")(choose)


for _operation in ("add", "sub", "mul"):
    support(_VectorType, getattr(operator, _operation), _operation)


@allocating
def empty_vectors(like: Array, count: int) -> Array:
    """Room for so many, in the type of `like`, placed so that none straddles two cache lines."""
    room = np.empty((count + 1) * LANES, like.dtype)
    skipped = -wide(room.ctypes.data) % _CACHE_LINE // room.itemsize
    return room[skipped : skipped + count * LANES]


@inlined
def spot(kinds: int, kind: int, column: int) -> int:
    """The index of an item where, for each 16 columns, several kinds of vector follow each other.

    That layout lets one pointer and constant offsets serve a whole loop.
    """
    return (column // LANES * kinds + kind) * LANES + column % LANES
