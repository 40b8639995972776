"""Machine operations that numba lacks: bit counts, a vector of 32 int16 lanes, and a pivot step.

The vector is LLVM's own, so it compiles to whatever vector unit the machine has. `+`, `-` and `*` work
lane by lane and wrap around: callers state why their values fit.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic, models, overload, register_model

LANES = 32
_VECTOR = ir.VectorType(ir.IntType(16), LANES)


class _LanesType(types.Type):  # type: ignore[misc]
    pass


@register_model(_LanesType)
class _LanesModel(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, front: Any) -> None:
        super().__init__(manager, front, _VECTOR)


_LANES = _LanesType("Lanes")
_ROW = types.Array(types.int16, 1, "C")


def _operation(signature: Any, emit: Callable[..., Any]) -> Any:
    """An intrinsic of one or two arguments, whose code is `emit(builder, *arguments)`."""

    def generate(context: Any, builder: Any, _: Any, arguments: Any) -> Any:
        values = [
            builder.bitcast(context.make_array(_ROW)(context, builder, value).data, _VECTOR.as_pointer())
            if kind == _ROW
            else value
            for kind, value in zip(signature.args, arguments)
        ]
        result = emit(builder, *values)
        return context.get_dummy_value() if signature.return_type == types.void else result

    if len(signature.args) == 1:
        return intrinsic(lambda typing, a: (signature, generate))
    return intrinsic(lambda typing, a, b: (signature, generate))


def _splat(builder: Any, value: Any, vector: Any = _VECTOR) -> Any:
    first = builder.insert_element(vector(None), builder.trunc(value, vector.element), ir.IntType(32)(0))
    return builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), vector.count)(None))


def _signs(builder: Any, lanes: Any) -> Any:
    signs = builder.bitcast(builder.icmp_signed("<", lanes, _VECTOR(None)), ir.IntType(LANES))
    return builder.zext(signs, ir.IntType(64))


def _select(comparison: str) -> Any:
    return _operation(_LANES(_LANES, _LANES), lambda b, x, y: b.select(b.icmp_signed(comparison, x, y), x, y))


def _define(symbol: Any, instruction: str) -> None:
    apply = _operation(_LANES(_LANES, _LANES), lambda b, x, y: getattr(b, instruction)(x, y))
    overload(symbol)(lambda x, y: (lambda x, y: apply(x, y)) if x == y == _LANES else None)


@intrinsic  # type: ignore[untyped-decorator]
def eliminate(typing: Any, target: Any, source: Any, terms: Any) -> Any:
    """target = ((target·a - source·b) >> shift)·inverse, on 28 int32 entries.

    `terms` is (a, b, shift, inverse). The difference is taken in 64 bits, and the last product modulo 2³².
    """

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        narrow, wide = (ir.VectorType(ir.IntType(width), 28) for width in (32, 64))
        places = [
            builder.bitcast(context.make_array(target)(context, builder, array).data, narrow.as_pointer())
            for array in arguments[:2]
        ]
        a, b, shift, inverse = (
            _splat(builder, builder.extract_value(arguments[2], k), narrow) for k in range(4)
        )
        first, second = (
            builder.mul(builder.sext(builder.load(place, align=4), wide), builder.sext(factor, wide))
            for place, factor in zip(places, (a, b))
        )
        shifted = builder.lshr(builder.sub(first, second), builder.zext(shift, wide))
        builder.store(builder.mul(builder.trunc(shifted, narrow), inverse), places[0], align=4)
        return context.get_dummy_value()

    row = types.Array(types.int32, 1, "C")
    return types.void(row, row, types.UniTuple(types.int64, 4)), generate


load = _operation(_LANES(_ROW), lambda b, row: b.load(row, align=2))
store = _operation(types.void(_ROW, _LANES), lambda b, row, lanes: b.store(lanes, row, align=2))
splat = _operation(_LANES(types.int64), _splat)
any_negative = _operation(
    types.boolean(_LANES), lambda b, x: b.icmp_unsigned("!=", _signs(b, x), ir.IntType(64)(0))
)
first_negative = _operation(types.int64(_LANES), lambda b, x: b.cttz(_signs(b, x), ir.IntType(1)(1)))
minimum = _select("<")
maximum = _select(">")
popcount = _operation(types.int64(types.int64), lambda b, x: b.ctpop(x))
lowest_bit = _operation(types.int64(types.int64), lambda b, x: b.cttz(x, ir.IntType(1)(1)))
_define(operator.add, "add")
_define(operator.sub, "sub")
_define(operator.mul, "mul")
