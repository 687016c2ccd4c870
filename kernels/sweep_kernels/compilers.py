"""Numba's compiler, with two changes in the pass that writes LLVM's code.

A function that only kernels call gets no machine code of its own. Numba would optimise it and
generate that, and then do both again within each caller, at every level of calls.

A wide function may use the whole of the processor's vector registers. On Intel's processors with
AVX-512, LLVM keeps to half unless it is asked, which costs a loop of arithmetic a fifth.
"""

from typing import Any

from numba.core import codegen, compiler, compiler_machinery, lowering, typed_passes

_WIDEST = '"prefer-vector-width"="512"'


class _Part(codegen.JITCodeLibrary):
    """Code that is only ever linked into a kernel's."""

    def _optimize_final_module(self) -> None:
        """The kernel's is optimised, with this in it."""

    def _finalize_final_module(self) -> None:
        self._finalize_dynamic_globals()
        self._finalized = True


class _WideLower(lowering.Lower):
    def pre_lower(self) -> None:
        super().pre_lower()
        self.function.attributes.add("noinline")  # or its caller's width would hold
        set.add(self.function.attributes, _WIDEST)  # llvmlite's own `add` takes no such pairs


@compiler_machinery.register_pass(mutates_CFG=True, analysis_only=False)
class _Lowering(typed_passes.NativeLowering):
    _name = "sweep_kernels_lowering"

    def run_pass(self, state: Any) -> bool:
        if not state.flags.no_cpython_wrapper:
            return super().run_pass(state)
        context, state.flags.no_compile = state.targetctx, True
        state.library = _Part(context.codegen(), state.func_id.func_qualname)
        super().run_pass(state)
        # Callers look the code up by its entry point. Any built-in method of its own will do.
        state["cr"] = lowered = state["cr"]._replace(cfunc=object().__sizeof__)
        context.insert_user_function(lowered.cfunc, lowered.fndesc, [state.library])
        return True


@compiler_machinery.register_pass(mutates_CFG=True, analysis_only=False)
class _WideLowering(_Lowering):
    _name = "sweep_kernels_wide_lowering"
    lowering_class = _WideLower


class Compiler(compiler.CompilerBase):
    """The usual passes, but for that one."""

    lowering: Any = _Lowering

    def define_pipelines(self) -> list[Any]:
        passes = compiler.DefaultPassBuilder.define_nopython_pipeline(self.state)
        usual = typed_passes.NativeLowering
        passes.passes = [(self.lowering if one is usual else one, n) for one, n in passes.passes]
        passes.finalize()
        return [passes]


class WideCompiler(Compiler):
    """The same, for a wide function. A lane's result does not change."""

    lowering = _WideLowering
