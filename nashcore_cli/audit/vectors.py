"""Short integer vectors as values in kernels, so that one operation serves all lanes.

`load(array)` reads the first LANES[type] entries of a contiguous array, which must have that many. The
operators work lane by lane, take a number for the right operand, and wrap around like the lanes' type.
Comparisons are signed, and give a mask for `some` and `first`. None of this runs outside a kernel.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

BYTES, SHORTS, INTS, WORDS = 256, 32, 40, 2
LANES = {8: BYTES, 16: SHORTS, 32: INTS, 64: WORDS}  # by the bits of a lane
COMMITTEES = 64 * WORDS  # the lanes of an array of unsigned bytes, which has one for each committee


class Vector(types.Type):  # type: ignore[misc]
    def __init__(self, bits: int, lanes: int) -> None:
        self.bits, self.lanes = bits, lanes
        super().__init__(f"audit.Vector({lanes} x {bits})")

    def machine_type(self) -> Any:
        return ir.VectorType(ir.IntType(self.bits), self.lanes)


register_model(Vector)(lambda manager, kind: models.PrimitiveModel(manager, kind, kind.machine_type()))


def _broadcast(builder: Any, kind: Vector, number: Any) -> Any:
    lane = ir.IntType(kind.bits)
    number = builder.trunc(number, lane) if kind.bits < 64 else number
    empty = ir.Constant(kind.machine_type(), None)
    single = builder.insert_element(empty, number, ir.IntType(32)(0))
    return builder.shuffle_vector(single, empty, ir.Constant(ir.VectorType(ir.IntType(32), kind.lanes), None))


def _define(function: Any, build: Callable[[Any, Any, Any], Any], is_mask: bool = False) -> None:
    def result(left: Any, right: Any) -> Vector | None:
        if isinstance(left, Vector) and (right == left or isinstance(right, types.Integer)):
            return Vector(1, left.lanes) if is_mask else left
        return None

    def lower(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        (kind, other), (left, right) = signature.args, arguments
        if other != kind:
            right = _broadcast(builder, kind, context.cast(builder, right, other, types.int64))
        return build(builder, left, right)

    type_callable(function)(lambda _: result)
    lower_builtin(function, Vector, Vector)(lower)
    lower_builtin(function, Vector, types.Integer)(lower)


_define(operator.add, lambda builder, a, b: builder.add(a, b))
_define(operator.sub, lambda builder, a, b: builder.sub(a, b))
_define(operator.mul, lambda builder, a, b: builder.mul(a, b))
_define(operator.and_, lambda builder, a, b: builder.and_(a, b))
_define(operator.xor, lambda builder, a, b: builder.xor(a, b))
_define(operator.rshift, lambda builder, a, b: builder.ashr(a, b))
_define(operator.lt, lambda builder, a, b: builder.icmp_signed("<", a, b), is_mask=True)
_define(operator.eq, lambda builder, a, b: builder.icmp_signed("==", a, b), is_mask=True)
_define(operator.ne, lambda builder, a, b: builder.icmp_signed("!=", a, b), is_mask=True)


def _primitive(definition: Callable[..., Any]) -> Callable[..., Any]:
    compiled: Callable[..., Any] = intrinsic(definition)
    return compiled


def _address(context: Any, builder: Any, array_type: Any, array: Any, kind: Vector) -> Any:
    data = context.make_array(array_type)(context, builder, array).data
    return builder.bitcast(data, kind.machine_type().as_pointer())


@_primitive
def load(_: Any, array: Any) -> Any:
    bits = array.dtype.bitwidth
    kind = Vector(bits, COMMITTEES if array.dtype == types.uint8 else LANES[bits])

    def build(context: Any, builder: Any, _: Any, arguments: Any) -> Any:
        return builder.load(_address(context, builder, array, arguments[0], kind), align=1)

    return kind(array), build


@_primitive
def store(_: Any, array: Any, vector: Any) -> Any:
    def build(context: Any, builder: Any, _: Any, arguments: Any) -> Any:
        builder.store(arguments[1], _address(context, builder, array, arguments[0], vector), align=1)
        return context.get_dummy_value()

    return (types.none(array, vector), build) if array.dtype.bitwidth == vector.bits else None


@_primitive
def ordered(_: Any, left: Any, right: Any) -> Any:
    """In each lane the larger entry, and in each lane the smaller."""

    def build(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        a, b = arguments
        larger = builder.icmp_signed(">", a, b)
        pair = [builder.select(larger, a, b), builder.select(larger, b, a)]
        return context.make_tuple(builder, signature.return_type, pair)

    return types.UniTuple(left, 2)(left, right), build


@_primitive
def least(_: Any, vector: Any) -> Any:
    def build(context: Any, builder: Any, _: Any, arguments: Any) -> Any:
        shape = ir.FunctionType(ir.IntType(vector.bits), [vector.machine_type()])
        name = f"llvm.vector.reduce.smin.v{vector.lanes}i{vector.bits}"
        smallest = builder.call(cgutils.get_or_insert_function(builder.module, shape, name), arguments)
        return builder.sext(smallest, ir.IntType(64))

    return types.int64(vector), build


@_primitive
def some(_: Any, mask: Any) -> Any:
    def build(context: Any, builder: Any, _: Any, arguments: Any) -> Any:
        bits = ir.IntType(mask.lanes)
        return builder.icmp_unsigned("!=", builder.bitcast(arguments[0], bits), bits(0))

    return types.boolean(mask), build


@_primitive
def first(_: Any, mask: Any) -> Any:
    """The first lane where a mask holds."""

    def build(context: Any, builder: Any, _: Any, arguments: Any) -> Any:
        lane = builder.cttz(builder.bitcast(arguments[0], ir.IntType(mask.lanes)), ir.IntType(1)(0))
        return (builder.zext if mask.lanes < 64 else builder.trunc)(lane, ir.IntType(64))

    return types.int64(mask), build


@_primitive
def lowest_bit(_: Any, number: Any) -> Any:
    """The place of a number's lowest one."""

    def build(context: Any, builder: Any, _: Any, arguments: Any) -> Any:
        return builder.cttz(arguments[0], ir.IntType(1)(0))

    return types.int64(types.int64), build
