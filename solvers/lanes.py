"""Sixteen floats that a kernel handles as one value.

A compiler vectorises a loop over an array, but keeps its running results in memory. These stay in
registers. They take `+`, `-` and `*`, also with a float, which then stands in every lane.
"""

import operator
from collections.abc import Callable
from typing import Any, Protocol, cast

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.typing.templates import AbstractTemplate, infer_global
from numba.extending import intrinsic, lower_builtin, models, register_model

from solvers.arrays import Floats
from solvers.kernel_digest import note_source

LANES = 16
_VECTOR = ir.VectorType(ir.DoubleType(), LANES)
# As for all kernels, infinity is a number. The order of sums is kept.
_FLAGS = ("nnan", "nsz")


class Lanes(Protocol):
    def __add__(self, other: "Lanes | float") -> "Lanes": ...
    def __radd__(self, other: float) -> "Lanes": ...
    def __sub__(self, other: "Lanes | float") -> "Lanes": ...
    def __rsub__(self, other: float) -> "Lanes": ...
    def __mul__(self, other: "Lanes | float") -> "Lanes": ...
    def __rmul__(self, other: float) -> "Lanes": ...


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


def _address(target: Any, builder: Any, kind: Any, table: Any, row: Any, column: Any) -> Any:
    table = target.make_array(kind)(target, builder, table)
    first = cgutils.get_item_pointer(target, builder, kind, table, [row, column])
    return builder.bitcast(first, _VECTOR.as_pointer())


def _operation(typing: Callable[..., Any]) -> Any:
    compiled: Any = intrinsic(typing)
    # So that a change to this file makes the cached kernels stale.
    compiled.py_func = note_source(typing)
    return compiled


def _load(_typing: Any, table: Any, row: Any, column: Any) -> Any:
    def emit(target: Any, builder: Any, _signature: Any, operands: Any) -> Any:
        return builder.load(_address(target, builder, table, *operands), align=8)

    return (_LANES(table, types.intp, types.intp), emit) if table.layout == "C" else None


def _store(_typing: Any, table: Any, row: Any, column: Any, value: Any) -> Any:
    def emit(target: Any, builder: Any, _signature: Any, operands: Any) -> Any:
        place = _address(target, builder, table, *operands[:3])
        builder.store(_spread(builder, operands[3]), place, align=8)

    signature = types.void(table, types.intp, types.intp, _operand(value))
    return (signature, emit) if table.layout == "C" else None


def _lane_by_lane(result: Any, kinds: Any, work: Callable[..., Any]) -> Any:
    def emit(_target: Any, builder: Any, _signature: Any, operands: Any) -> Any:
        return work(builder, *(_spread(builder, operand) for operand in operands))

    return result(*map(_operand, kinds)), emit


def _in_all_lanes(_typing: Any, value: Any) -> Any:
    return _lane_by_lane(_LANES, [value], lambda _, lanes: lanes)


def _least(_typing: Any, left: Any, right: Any) -> Any:
    return _lane_by_lane(_LANES, [left, right], lambda b, x, y: _call(b, "minnum", _VECTOR, x, y))


def _most(_typing: Any, left: Any, right: Any) -> Any:
    return _lane_by_lane(_LANES, [left, right], lambda b, x, y: _call(b, "maxnum", _VECTOR, x, y))


def _where_below(_typing: Any, left: Any, right: Any, then: Any, otherwise: Any) -> Any:
    def choose(builder: Any, x: Any, y: Any, one: Any, other: Any) -> Any:
        return builder.select(builder.fcmp_ordered("<", x, y), one, other)

    return _lane_by_lane(_LANES, [left, right, then, otherwise], choose)


def _lanes_below(_typing: Any, left: Any, right: Any) -> Any:
    def compare(builder: Any, x: Any, y: Any) -> Any:
        bits = builder.bitcast(builder.fcmp_ordered("<", x, y), ir.IntType(LANES))
        return builder.zext(bits, ir.IntType(64))

    return _lane_by_lane(types.int64, [left, right], compare)


def _lowest_lane(_typing: Any, bits: Any) -> Any:
    def emit(_target: Any, builder: Any, _signature: Any, operands: Any) -> Any:
        return builder.cttz(operands[0], cgutils.false_bit)

    return types.int64(types.int64), emit


def _total(_typing: Any, value: Any) -> Any:
    def add_up(builder: Any, lanes: Any) -> Any:
        zero, flags = ir.DoubleType()(0), (*_FLAGS, "reassoc")
        return _call(builder, "vector.reduce.fadd", zero.type, zero, lanes, flags=flags)

    return _lane_by_lane(types.float64, [value], add_up)


def _smallest(_typing: Any, value: Any) -> Any:
    def reduce(builder: Any, lanes: Any) -> Any:
        return _call(builder, "vector.reduce.fmin", ir.DoubleType(), lanes)

    return _lane_by_lane(types.float64, [value], reduce)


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

Number = Lanes | float
# These two take a table, a row and the first of the columns. The row must hold all sixteen.
load = cast(Callable[[Floats, int, int], Lanes], _operation(_load))
store = cast(Callable[[Floats, int, int, Number], None], _operation(_store))
in_all_lanes = cast(Callable[[float], Lanes], _operation(_in_all_lanes))
least = cast(Callable[[Number, Number], Lanes], _operation(_least))
most = cast(Callable[[Number, Number], Lanes], _operation(_most))
# The third where the first is below the second, and else the fourth.
where_below = cast(Callable[[Number, Number, Number, Number], Lanes], _operation(_where_below))
# A bit for each lane in which the first is below the second, and the first lane with such a bit.
lanes_below = cast(Callable[[Number, Number], int], _operation(_lanes_below))
lowest_lane = cast(Callable[[int], int], _operation(_lowest_lane))
total = cast(Callable[[Lanes], float], _operation(_total))
smallest = cast(Callable[[Lanes], float], _operation(_smallest))
