"""Shorter LLVM code for the two things that kernels do most. Less code compiles sooner.

One is to read an argument or a field of one. Numba would copy it to the stack and count a reference
to each array in it. That is needless, as the caller holds the argument until the call returns.

The other is to read or write one entry of an array. Numba would copy the array's header to the
stack each time.
"""

from collections import Counter
from typing import Any, NamedTuple

from numba.core import cgutils, ir, types
from numba.core.compiler import CompilerBase, DefaultPassBuilder
from numba.core.compiler_machinery import register_pass
from numba.core.lowering import Lower
from numba.core.targetconfig import ConfigStack
from numba.core.typed_passes import NativeLowering


class KernelCompiler(CompilerBase):
    def define_pipelines(self) -> list[Any]:
        # Numba compiles an inner function anew for each set of flags that its callers have. So all
        # show those of an inner kernel. This is a copy, and the function's own stay as they are.
        shown = ConfigStack().top()
        shown.no_cpython_wrapper, shown.release_gil = True, False
        pipeline = DefaultPassBuilder.define_nopython_pipeline(self.state)
        pipeline.passes = [
            (_LoweringPass if step is NativeLowering else step, description)
            for step, description in pipeline.passes
        ]
        pipeline.finalize()
        return [pipeline]


@register_pass(mutates_CFG=True, analysis_only=False)
class _LoweringPass(NativeLowering):
    _name = "kernel_lowering"

    @property
    def lowering_class(self) -> type[Lower]:
        return _Lower


class _Part(NamedTuple):
    """An argument, or the field that these positions lead to in its nested tuples."""

    argument: int
    positions: tuple[int, ...] = ()


class _Lower(Lower):
    def init(self) -> None:
        super().init()
        self._parts: dict[str, _Part] = {}
        if self.func_ir.func_id.is_generator:
            return
        blocks = [block for _, block in sorted(self.blocks.items())]
        assignments = [one for block in blocks for one in block.find_insts(ir.Assign)]
        counts = Counter(one.target.name for one in assignments)
        for one in assignments:
            name = one.target.name
            if counts[name] == 1 and (part := self._part_in(one.value, self.typeof(name))):
                self._parts[name] = part

    def _part_in(self, value: Any, wanted_type: Any) -> _Part | None:
        if isinstance(value, ir.Arg) and self.typeof(f"arg.{value.name}") == wanted_type:
            return _Part(value.index)
        if isinstance(value, ir.Var) and self.typeof(value.name) == wanted_type:
            return self._parts.get(value.name)
        if isinstance(value, ir.Expr) and value.op == "getattr":
            whole, whole_type = self._parts.get(value.value.name), self.typeof(value.value.name)
            is_named_tuple = isinstance(whole_type, types.BaseNamedTuple)
            if whole and is_named_tuple and value.attr in whole_type.fields:
                position = whole_type.fields.index(value.attr)
                if whole_type[position] == wanted_type:
                    return _Part(whole.argument, (*whole.positions, position))
        return None

    def lower_inst(self, inst: Any) -> None:
        is_assigned = isinstance(inst, ir.Assign) and inst.target.name in self._parts
        is_deleted = isinstance(inst, ir.Del) and inst.value in self._parts
        if not (is_assigned or is_deleted):
            super().lower_inst(inst)

    def loadvar(self, name: str) -> Any:
        if (part := self._parts.get(name)) is None:
            return super().loadvar(name)
        argument = self.fnargs[part.argument]
        return self.builder.extract_value(argument, part.positions) if part.positions else argument

    def lower_getitem(self, resty: Any, expr: Any, value: Any, index: Any, signature: Any) -> Any:
        if (address := self._address_of_entry(value, index)) is None:
            return super().lower_getitem(resty, expr, value, index, signature)
        dtype = self.typeof(value.name).dtype
        entry = self.context.unpack_value(self.builder, dtype, address)
        return self.context.cast(self.builder, entry, dtype, resty)

    def lower_setitem(self, target_var: Any, index_var: Any, value_var: Any, signature: Any) -> Any:
        if (address := self._address_of_entry(target_var, index_var)) is None:
            return super().lower_setitem(target_var, index_var, value_var, signature)
        entry = self._cast_var(value_var, signature.args[2])
        dtype = self.typeof(target_var.name).dtype
        entry = self.context.cast(self.builder, entry, signature.args[2], dtype)
        return self.context.pack_value(self.builder, dtype, entry, address)

    def _address_of_entry(self, array: Any, index: Any) -> Any:
        """None unless it is an array of plain numbers, with one integer for each of its axes."""
        array_type, index_type = self.typeof(array.name), self.typeof(index.name)
        is_tuple = isinstance(index_type, types.BaseTuple)
        index_types = list(index_type) if is_tuple else [index_type]
        if not (
            type(array_type) is types.Array
            and array_type.aligned
            and isinstance(array_type.dtype, types.Number | types.Boolean)
            and len(index_types) == array_type.ndim
            and all(isinstance(one, types.Integer) for one in index_types)
        ):
            return None
        # It is slow to import, and a process that only loads kernels never gets here.
        from numba.np.arrayobj import fix_integer_index

        context, builder = self.context, self.builder
        header, model = self.loadvar(array.name), context.data_model_manager[array_type]
        data, shape, strides = (
            builder.extract_value(header, model.get_field_position(field))
            for field in ("data", "shape", "strides")
        )
        shape = cgutils.unpack_tuple(builder, shape)
        strides = cgutils.unpack_tuple(builder, strides) if array_type.layout == "A" else None
        given = self.loadvar(index.name)
        indices = cgutils.unpack_tuple(builder, given) if is_tuple else [given]
        indices = [
            fix_integer_index(context, builder, *axis)
            for axis in zip(index_types, indices, shape, strict=True)
        ]
        return cgutils.get_item_pointer2(
            *(context, builder, data, shape, strides, array_type.layout, indices),
            boundscheck=context.enable_boundscheck,
        )
