"""Powers as products. Python's `**` rounds otherwise than the compiler's, so no kernel uses it."""

from sweep_kernels.jit import inner


@inner(inline=True)
def square(number: float) -> float:
    """The second power."""
    return number * number


@inner(inline=True)
def cube(number: float) -> float:
    """The third power."""
    return number * number * number
