"""Numba's compiler, allowed the whole width of the processor's vector registers.

On Intel's processors with AVX-512, LLVM keeps to half of it unless a function asks for more. That
suits programs with little arithmetic, and costs the solver a fifth. A lane's result is the same.
"""

from typing import Any

from numba.core import compiler, compiler_machinery, lowering, typed_passes

_WIDEST = '"prefer-vector-width"="512"'


class _Lower(lowering.Lower):
    def pre_lower(self) -> None:
        super().pre_lower()
        set.add(self.function.attributes, _WIDEST)  # llvmlite's own `add` takes no such pairs


@compiler_machinery.register_pass(mutates_CFG=True, analysis_only=False)
class _Lowering(typed_passes.NativeLowering):
    _name = "sweep_kernels_lowering"
    lowering_class = _Lower


class WideCompiler(compiler.CompilerBase):
    """The usual passes, but for the one that writes LLVM's code."""

    def define_pipelines(self) -> list[Any]:
        passes = compiler.DefaultPassBuilder.define_nopython_pipeline(self.state)
        usual = typed_passes.NativeLowering
        passes.passes = [(_Lowering if one is usual else one, name) for one, name in passes.passes]
        passes.finalize()
        return [passes]
