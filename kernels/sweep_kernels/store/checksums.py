"""CRC-32C within a kernel, from which no library's can be called. It needs an x86 processor.

A message is a polynomial over the bits 0 and 1, and its checksum a remainder of that. So a group of
bytes can be folded onto the next, by a carry-less product with x^(bits between them), without
changing the checksum. The processor's own instruction takes in the group that is left.
"""

import sys
from typing import Any

import numba
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.registry import cpu_target
from numba.extending import intrinsic

from sweep_kernels.jit import inner

POLYNOMIAL = 0x82F63B78  # with x^0 in the top bit
_ALL = 0xFFFFFFFF
_WORD = ir.IntType(64)


def _register_words() -> int:
    """How many words the processor multiplies at once; 0 if it lacks an instruction."""
    features = set(cpu_target.target_context.codegen().magic_tuple()[-1].split(","))
    is_compiled = not getattr(numba.config, "DISABLE_JIT")  # noqa: B009
    if not (is_compiled and sys.maxsize > 2**32 and {"+sse4.2", "+crc32", "+pclmul"} <= features):
        return 0
    return 2 if not {"+vpclmulqdq", "+avx"} <= features else 8 if "+avx512f" in features else 4


WORDS = _register_words()
REGISTERS = 4  # that are folded side by side, since each product takes several cycles
GROUP = 8 * WORDS * REGISTERS  # bytes


def _power(exponent: int) -> int:
    """x^exponent, modulo POLYNOMIAL."""
    value = 1 << 31
    for _ in range(exponent):
        value = (value >> 1) ^ (POLYNOMIAL & -(value & 1))
    return value


def _x86(builder: Any, name: str, *given: Any) -> Any:
    kind = ir.FunctionType(given[0].type, [one.type for one in given])
    function = cgutils.get_or_insert_function(builder.module, kind, f"llvm.x86.{name}")
    return builder.call(function, given)


def _lower_groups(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    (state, address, groups), vector = arguments, ir.VectorType(_WORD, WORDS)
    start = builder.inttoptr(address, vector.as_pointer())
    product = "pclmulqdq" + f".{64 * WORDS}" * (WORDS > 2)
    # A product of two such words lies 33 bits short of where the pair of words that it joins ends.
    shifts = vector([_power(8 * GROUP + 64 - 33), _power(8 * GROUP - 33)] * (WORDS // 2))

    def read(group: Any, register: int) -> Any:
        place = builder.add(builder.mul(group, _WORD(REGISTERS)), _WORD(register))
        return builder.load(builder.gep(start, [place]), align=1)

    firsts = [read(_WORD(0), register) for register in range(REGISTERS)]
    firsts[0] = builder.xor(firsts[0], builder.insert_element(vector(None), state, _WORD(0)))
    held = [cgutils.alloca_once_value(builder, first) for first in firsts]
    with cgutils.for_range(builder, groups, start=_WORD(1)) as loop:
        for register, own in enumerate(held):
            total = read(loop.index, register)
            for halves in map(cgutils.int8_t, (0x00, 0x11)):
                folded = _x86(builder, product, builder.load(own), shifts, halves)
                total = builder.xor(total, folded)
            builder.store(total, own)
    state = _WORD(0)
    for own in held:
        for lane in range(WORDS):
            word = builder.extract_element(builder.load(own), _WORD(lane))
            state = _x86(builder, "sse42.crc32.64.64", state, word)
    return state


def _lower_byte(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    byte = builder.load(builder.inttoptr(arguments[1], cgutils.voidptr_t))
    state = builder.trunc(arguments[0], cgutils.int32_t)
    return builder.zext(_x86(builder, "sse42.crc32.32.8", state, byte), _WORD)


def _lower_nothing(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return arguments[0]


@intrinsic
def _with_groups(context: Any, state: Any, address: Any, groups: Any) -> Any:
    """The remainder after one or more groups."""
    return types.int64(*[types.int64] * 3), _lower_groups if WORDS else _lower_nothing


@intrinsic
def _with_byte(context: Any, state: Any, address: Any) -> Any:
    """The remainder after one byte."""
    return types.int64(*[types.int64] * 2), _lower_byte if WORDS else _lower_nothing


@inner(allocates=False)
def checksum(address: int, size: int, before: int) -> int:
    """That of `size` bytes, after those whose checksum is `before`. Only if WORDS is not 0."""
    state, groups = before ^ _ALL, size // GROUP
    if groups:
        state = _with_groups(state, address, groups)  # type: ignore[call-arg]
    for byte in range(address + groups * GROUP, address + size):
        state = _with_byte(state, byte)  # type: ignore[call-arg]
    return state ^ _ALL
