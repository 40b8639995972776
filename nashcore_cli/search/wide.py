"""Two more kinds of vectors beside those of `lanes`: a *quad* of four 64-bit words, and 16 floats.

`fetch(array, start)` reads the one or the other, by the array's type, and `put` writes it. `start` counts the
entries of a contiguous array of any shape, and is not checked. The operators work lane by lane, and take a
number as their right operand too.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

QUAD, FLOATS = 4, 16
_INDEX = ir.IntType(32)


class _Wide(types.Type):  # type: ignore[misc]
    def __init__(self, element: Any) -> None:
        self.element = element
        super().__init__(f"search.Wide({element})")

    @property
    def machine(self) -> Any:
        if self.element == types.int64:
            return ir.VectorType(ir.IntType(64), QUAD)
        return ir.VectorType(ir.FloatType(), FLOATS)


register_model(_Wide)(lambda manager, kind: models.PrimitiveModel(manager, kind, kind.machine))
_QUAD, _FLOATS = _Wide(types.int64), _Wide(types.float32)


def _spread(context: Any, builder: Any, kind: _Wide, given: Any, value: Any) -> Any:
    """The value as a vector of this kind. A number goes into every lane."""
    if given == kind:
        return value
    first = builder.insert_element(
        kind.machine(None), context.cast(builder, value, given, kind.element), _INDEX(0)
    )
    return builder.shuffle_vector(first, first, ir.VectorType(_INDEX, kind.machine.count)(None))


def _define(kind: _Wide, symbol: Any, instruction: str) -> None:
    def lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        right = _spread(context, builder, kind, signature.args[1], arguments[1])
        return getattr(builder, instruction)(arguments[0], right)

    type_callable(symbol)(lambda _: lambda left, right: kind if left == kind else None)
    lower_builtin(symbol, kind, types.Any)(lower)


for _symbol, _instruction in (
    (operator.and_, "and_"),
    (operator.or_, "or_"),
    (operator.xor, "xor"),
    (operator.lshift, "shl"),
):
    _define(_QUAD, _symbol, _instruction)
for _symbol, _instruction in ((operator.add, "fadd"), (operator.sub, "fsub"), (operator.mul, "fmul")):
    _define(_FLOATS, _symbol, _instruction)


def _primitive(definition: Callable[..., Any]) -> Callable[..., Any]:
    compiled: Callable[..., Any] = intrinsic(definition)
    return compiled


def _start(context: Any, builder: Any, kind: Any, values: Any, vector: Any) -> Any:
    data = context.make_array(kind)(context, builder, values[0]).data
    return builder.bitcast(builder.gep(data, [values[1]]), vector.as_pointer())


@_primitive
def fetch(_: Any, array: Any, start: Any) -> Any:
    kind = {types.int64: _QUAD, types.float32: _FLOATS}[array.dtype]

    def build(context: Any, builder: Any, _: Any, values: Any) -> Any:
        return builder.load(_start(context, builder, array, values, kind.machine), align=1)

    return kind(array, types.int64), build


@_primitive
def put(_: Any, array: Any, start: Any, vector: Any) -> Any:
    """Floats that go into an array of int16 are rounded toward zero. They must fit."""

    def build(context: Any, builder: Any, _: Any, values: Any) -> Any:
        value = values[2]
        if array.dtype == types.int16:
            value = builder.fptosi(value, ir.VectorType(ir.IntType(16), FLOATS))
        builder.store(value, _start(context, builder, array, values, value.type), align=1)
        return context.get_dummy_value()

    fits = array.dtype == vector.element or (array.dtype, vector) == (types.int16, _FLOATS)
    return (types.none(array, types.int64, vector), build) if fits else None


@_primitive
def where_greater(_: Any, left: Any, right: Any, then: Any, otherwise: Any) -> Any:
    """In each lane of floats, `then` if left > right, and else `otherwise`. Any of them may be a number."""

    def build(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        a, b, x, y = (_spread(context, builder, _FLOATS, *pair) for pair in zip(signature.args, values))
        return builder.select(builder.fcmp_ordered(">", a, b), x, y)

    return _FLOATS(left, right, then, otherwise), build


@_primitive
def previous_words(_: Any, quad: Any) -> Any:
    """Each word of a quad moves up by one lane, and the first lane is filled with ones."""

    def build(context: Any, builder: Any, _: Any, values: Any) -> Any:
        order = ir.VectorType(_INDEX, QUAD)([QUAD, *range(QUAD - 1)])
        return builder.shuffle_vector(values[0], _QUAD.machine([-1] * QUAD), order)

    return _QUAD(_QUAD), build


@_primitive
def nonzero_words(_: Any, quad: Any) -> Any:
    """A mask with a bit for each word of the quad that is not zero."""

    def build(context: Any, builder: Any, _: Any, values: Any) -> Any:
        lanes = builder.icmp_unsigned("!=", values[0], _QUAD.machine(None))
        return builder.zext(builder.bitcast(lanes, ir.IntType(QUAD)), ir.IntType(64))

    return types.int64(_QUAD), build
