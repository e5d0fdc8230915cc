"""Sixteen floats that a kernel handles as one value.

A compiler vectorises a loop over an array, but keeps its running results in memory. These stay in
registers. They take `+`, `-` and `*`, also with a float, which then stands in every lane.
"""

import operator
from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.typing.templates import AbstractTemplate, infer_global
from numba.extending import lower_builtin, models, register_model

from solvers.arrays import Floats
from solvers.kernel_digest import note_source

LANES = 16
_VECTOR = ir.VectorType(ir.DoubleType(), LANES)
# As for all kernels, infinity is a number. The order of sums is kept.
_FLAGS = ("nnan", "nsz")


# Run as plain Python, the operations below work on arrays.
Lanes = Floats
Number = Lanes | float
Function = TypeVar("Function", bound=Callable[..., object])


class _LanesType(types.Type):
    def __init__(self) -> None:
        super().__init__(name="lanes")


_LANES = _LanesType()


@register_model(_LanesType)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, _VECTOR)  # type: ignore[no-untyped-call]


def whole_lanes(count: int) -> int:
    """The next multiple of `LANES`."""
    return -(-count // LANES) * LANES


def _spread(builder: Any, value: Any) -> Any:
    if value.type == _VECTOR:
        return value
    first = builder.insert_element(_VECTOR(ir.Undefined), value, cgutils.int32_t(0))
    return builder.shuffle_vector(first, first, ir.VectorType(cgutils.int32_t, LANES)(None))


def _operand(kind: Any) -> Any:
    return kind if kind == _LANES else types.float64


def _call(builder: Any, name: str, result: Any, *operands: Any, flags: Any = _FLAGS) -> Any:
    kind = ir.FunctionType(result, [operand.type for operand in operands])
    function = cgutils.get_or_insert_function(builder.module, kind, f"llvm.{name}.v{LANES}f64")
    return builder.call(function, operands, fastmath=flags)


def _compiled_as(
    result: Any, kinds: Callable[..., Any], emit: Callable[..., Any]
) -> Callable[[Function], Function]:
    """In a kernel, `emit` stands for the function. `kinds` gives the types that it takes."""

    def register(function: Function) -> Function:
        class Template(AbstractTemplate):
            key = function

            def generic(self, given: Any, _keywords: Any) -> Any:
                return None if (taken := kinds(*given)) is None else result(*taken)

        infer_global(function, types.Function(Template))
        lower_builtin(function, types.VarArg(types.Any))(emit)
        return note_source(function)

    return register


def _lane_by_lane(result: Any, work: Callable[..., Any]) -> Callable[[Function], Function]:
    def emit(_target: Any, builder: Any, _signature: Any, operands: Any) -> Any:
        return work(builder, *(_spread(builder, operand) for operand in operands))

    return _compiled_as(result, lambda *kinds: map(_operand, kinds), emit)


def _place_kinds(table: Any, _row: Any, _column: Any, *value: Any) -> Any:
    return (table, types.intp, types.intp, *map(_operand, value)) if table.layout == "C" else None


def _emit_access(target: Any, builder: Any, signature: Any, operands: Any) -> Any:
    kind = signature.args[0]
    table = target.make_array(kind)(target, builder, operands[0])
    first = cgutils.get_item_pointer(target, builder, kind, table, operands[1:3])
    place = builder.bitcast(first, _VECTOR.as_pointer())
    if len(operands) == 3:
        return builder.load(place, align=8)
    builder.store(_spread(builder, operands[3]), place, align=8)
    return target.get_dummy_value()


@_compiled_as(_LANES, _place_kinds, _emit_access)
def load(table: Floats, row: int, column: int) -> Lanes:
    """From this column on. The row must be long enough."""
    return np.asarray(table[row, column + np.arange(LANES)])


@_compiled_as(types.void, _place_kinds, _emit_access)
def store(table: Floats, row: int, column: int, value: Number) -> None:
    table[row, column + np.arange(LANES)] = value


@_lane_by_lane(_LANES, lambda _, value: value)
def in_all_lanes(value: float) -> Lanes:
    return np.full(LANES, value)


@_lane_by_lane(_LANES, lambda builder, *both: _call(builder, "minnum", _VECTOR, *both))
def least(left: Number, right: Number) -> Lanes:
    return np.asarray(np.minimum(left, right))


@_lane_by_lane(_LANES, lambda builder, *both: _call(builder, "maxnum", _VECTOR, *both))
def most(left: Number, right: Number) -> Lanes:
    return np.asarray(np.maximum(left, right))


@_lane_by_lane(
    _LANES, lambda builder, x, y, *both: builder.select(builder.fcmp_ordered("<", x, y), *both)
)
def where_below(left: Number, right: Number, then: Number, otherwise: Number) -> Lanes:
    return np.where(left < right, then, otherwise)


def _emit_bits(builder: Any, left: Any, right: Any) -> Any:
    bits = builder.bitcast(builder.fcmp_ordered("<", left, right), ir.IntType(LANES))
    return builder.zext(bits, ir.IntType(64))


@_lane_by_lane(types.int64, _emit_bits)
def lanes_below(left: Number, right: Number) -> int:
    """A bit for each lane in which `left` is below `right`."""
    return sum(1 << lane for lane in np.flatnonzero(left < right).tolist())


def _emit_lowest_bit(_target: Any, builder: Any, _signature: Any, operands: Any) -> Any:
    return builder.cttz(operands[0], cgutils.false_bit)


@_compiled_as(types.int64, lambda _: [types.int64], _emit_lowest_bit)
def lowest_lane(bits: int) -> int:
    return (bits & -bits).bit_length() - 1


def _emit_total(builder: Any, lanes: Any) -> Any:
    zero = ir.DoubleType()(0)
    return _call(builder, "vector.reduce.fadd", zero.type, zero, lanes, flags=(*_FLAGS, "reassoc"))


@_lane_by_lane(types.float64, _emit_total)
def total(value: Lanes) -> float:
    return float(value.sum())


@_lane_by_lane(
    types.float64, lambda builder, x: _call(builder, "vector.reduce.fmin", ir.DoubleType(), x)
)
def smallest(value: Lanes) -> float:
    return float(value.min())


def _add_operator(function: Callable[[Any, Any], Any], instruction: str) -> None:
    class Template(AbstractTemplate):
        def generic(self, kinds: Any, _keywords: Any) -> Any:
            return _LANES(*map(_operand, kinds)) if _LANES in kinds else None

    def emit(_target: Any, builder: Any, _signature: Any, operands: Any) -> Any:
        left, right = (_spread(builder, operand) for operand in operands)
        return getattr(builder, instruction)(left, right, flags=_FLAGS)

    infer_global(function)(Template)
    for kinds in ((_LANES, _LANES), (_LANES, types.float64), (types.float64, _LANES)):
        lower_builtin(function, *kinds)(emit)


_add_operator(operator.add, "fadd")
_add_operator(operator.sub, "fsub")
_add_operator(operator.mul, "fmul")
