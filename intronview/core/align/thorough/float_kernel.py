"""Vectors of 4 doubles, for kernels. They support `+`, `*` and `/`."""

import operator
from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import models, register_model

from intronview.core.align.vector_kernel import load_and_store, primitive, support

LANES = 4

_DOUBLES = ir.VectorType(ir.DoubleType(), LANES)


class _DoublesType(types.Type):  # type: ignore[misc]
    pass


_TYPE = _DoublesType("doubles")


@register_model(_DoublesType)
class _DoublesModel(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, kind: _DoublesType):
        super().__init__(manager, kind, _DOUBLES)


def _filled(context: Any, builder: Any, kinds: Any, value: Any) -> Any:
    value = context.cast(builder, value, kinds[0], types.float64)
    first = builder.insert_element(_DOUBLES(None), value, ir.IntType(32)(0))
    return builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), LANES)(None))


def _any_at_least(context: Any, builder: Any, kinds: Any, first: Any, second: Any) -> Any:
    bits = builder.bitcast(builder.fcmp_ordered(">=", first, second), ir.IntType(LANES))
    return builder.icmp_unsigned("!=", bits, bits.type(0))


load, store = load_and_store(LANES, lambda *_: _TYPE)
filled = primitive(lambda *_: _TYPE, _filled, 1)
"""(value)."""
any_at_least = primitive(lambda *_: types.boolean, _any_at_least, 2)
"""(vector, least)."""


support(_DoublesType, operator.add, "fadd")
support(_DoublesType, operator.mul, "fmul")
support(_DoublesType, operator.truediv, "fdiv")
