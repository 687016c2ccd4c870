"""The kernels' CRC-32C is the standard one, by each width of instruction that this machine has."""

import json
import os
import subprocess
import sys

import numpy as np
import pytest
from fastcrc.crc32 import iscsi

from sweep_kernels.store import checksums

SCRIPT = """
import json, sys
import numba, numpy as np
from sweep_kernels.store.checksums import WORDS, checksum

data, cases = json.load(sys.stdin)
data, compiled = np.array(data, np.uint8), numba.njit(lambda a, b, c: checksum(a, b, c))
found = [compiled(data.ctypes.data + start, size, before) for start, size, before in cases]
print(json.dumps([WORDS, found]))
"""
FEATURES = {2: "", 4: ",+avx2,+vpclmulqdq", 8: ""}  # the widest is this machine's own
# RFC 3720, appendix B.4.
PUBLISHED = {bytes(32): 0x8A9136AA, b"\xff" * 32: 0x62A8AB43, bytes(range(32)): 0x46DD794E}


@pytest.mark.parametrize("words", FEATURES)
def test_checksums_are_the_published_ones_and_the_librarys(words):
    if words > checksums.WORDS:
        pytest.skip("this processor lacks the instruction")
    rng = np.random.default_rng(words)
    data = b"".join(PUBLISHED) + rng.bytes(20_000)
    sizes = [*range(530), *rng.integers(530, 19_000, 100).tolist()]
    cases = [(int(rng.integers(200)), size, int(rng.integers(2**32))) for size in sizes]
    expected = [iscsi(data[start : start + size], before) for start, size, before in cases]
    cases += [(32 * place, 32, 0) for place in range(len(PUBLISHED))]
    features = "+64bit,+sse4.2,+crc32,+pclmul" + FEATURES[words] + ",+avx" * (words > 2)
    processor = {"NUMBA_CPU_NAME": "x86-64", "NUMBA_CPU_FEATURES": features}
    printed = subprocess.check_output(
        [sys.executable, "-c", SCRIPT],
        input=json.dumps([list(data), cases]),
        env=os.environ | (processor if words < checksums.WORDS else {}),
        text=True,
    )
    assert json.loads(printed) == [words, [*expected, *PUBLISHED.values()]]
