"""What fills the arrays of a block, once all is prepared that does not depend on its members."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import Self

import numpy as np

from sweep.mechanics.members import Floats
from sweep_kernels.store.relays import Bound

CASES_A_STEP = 2**20
VALUES_A_STEP = 2**21  # of one array of a closed form
FEWEST_ROWS = 16  # that repay a closed form's work for each span
NOTHING = np.empty(0)  # for an array that is not wanted

# Computes the members from `low` up to `high` into the start of its arrays, which need hold no
# more. Cases that are paired, or of several beams, are filled all at once.
Filler = Callable[[int, int], None]
Step = Callable[[], None]
Arrays = tuple[Floats, ...]


@dataclass(frozen=True)
class KernelFiller:
    """A filler that is one call of a kernel. If that leaves cases out, `solve` fills them."""

    kernel: Bound
    solve: Callable[[Arrays, int, int], None] = lambda out, low, high: None

    def __call__(self, low: int, high: int) -> None:
        if self.kernel(low, high):
            self.complete(low, high)

    def complete(self, low: int, high: int) -> None:
        """Fill the cases that the kernel has left out."""
        self.solve(self.kernel.out, low, high)

    def steps(self, members: int, spans: int) -> Iterator[Step]:
        """A call for all members in brief parts, which any threads may take in any order."""
        return self._by_rows(members, spans, max(1, CASES_A_STEP // spans))

    def _by_rows(self, members: int, spans: int, rows: int) -> Iterator[Step]:
        for low in range(0, members, rows):
            part = self._into(tuple(values[low * spans :] for values in self.kernel.out))
            yield partial(part, low, min(low + rows, members))

    def _into(self, out: Arrays) -> Self:
        return replace(self, kernel=self.kernel._replace(out=out))


class ClosedFiller(KernelFiller):
    """One whose kernel can also fill any one of its arrays alone, at little cost."""

    def steps(self, members: int, spans: int) -> Iterator[Step]:
        """Each is of one array, since new memory takes one faster than four side by side."""
        for wanted in self.kernel.out:
            alone = self._into(tuple(one if one is wanted else NOTHING for one in self.kernel.out))
            yield from alone._by_rows(members, spans, max(FEWEST_ROWS, VALUES_A_STEP // spans))
