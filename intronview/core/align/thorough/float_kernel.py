"""Vectors of 4 doubles, for kernels. They support `+`, `*` and `/`."""

import operator
from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import models, overload, register_model

from intronview.core.align.vector_kernel import primitive

LANES = 4

_DOUBLES = ir.VectorType(ir.DoubleType(), LANES)


class _DoublesType(types.Type):  # type: ignore[misc]
    pass


_TYPE = _DoublesType("doubles")


@register_model(_DoublesType)
class _DoublesModel(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, kind: _DoublesType):
        super().__init__(manager, kind, _DOUBLES)


def _address(context: Any, builder: Any, kinds: Any, array: Any, index: Any) -> Any:
    items = context.make_array(kinds[0])(context, builder, array).data
    vectors = builder.bitcast(items, ir.VectorType(items.type.pointee, LANES).as_pointer())
    return builder.gep(vectors, [context.cast(builder, index, kinds[1], types.intp)])


def _load(context: Any, builder: Any, kinds: Any, array: Any, index: Any) -> Any:
    return builder.load(_address(context, builder, kinds, array, index), align=1)


def _store(context: Any, builder: Any, kinds: Any, array: Any, index: Any, vector: Any) -> Any:
    builder.store(vector, _address(context, builder, kinds, array, index), align=1)
    return context.get_dummy_value()


def _filled(context: Any, builder: Any, kinds: Any, value: Any) -> Any:
    value = context.cast(builder, value, kinds[0], types.float64)
    first = builder.insert_element(_DOUBLES(None), value, ir.IntType(32)(0))
    return builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), LANES)(None))


def _any_at_least(context: Any, builder: Any, kinds: Any, first: Any, second: Any) -> Any:
    bits = builder.bitcast(builder.fcmp_ordered(">=", first, second), ir.IntType(LANES))
    return builder.icmp_unsigned("!=", bits, bits.type(0))


load = primitive(lambda *_: _TYPE, _load, 2)
"""(array, index). The index counts whole vectors, and is not checked."""
store = primitive(lambda *_: types.none, _store, 3)
"""(array, index, vector)."""
filled = primitive(lambda *_: _TYPE, _filled, 1)
"""(value)."""
any_at_least = primitive(lambda *_: types.boolean, _any_at_least, 2)
"""(vector, least)."""


def _support(operation: Any, instruction: str) -> None:
    apply = primitive(
        lambda *_: _TYPE, lambda _, builder, kinds, a, b: getattr(builder, instruction)(a, b), 2
    )

    def choose(first, second):  # type: ignore[no-untyped-def]  # numba compares the signatures.
        return (lambda first, second: apply(first, second)) if first == _TYPE else None

    overload(operation, inline="always")(choose)


_support(operator.add, "fadd")
_support(operator.mul, "fmul")
_support(operator.truediv, "fdiv")
