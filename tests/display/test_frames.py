import gc

import numpy as np
import pandas as pd
import pytest

from sweep.display.frames import wide_frame


@pytest.mark.parametrize("is_enabled", [True, False])
def test_a_wide_frame_leaves_the_collector_as_it_was(is_enabled):
    columns = {"span": np.array([1.0, 2.0]), "governs": np.array(["live", None], object)}
    try:
        gc.enable() if is_enabled else gc.disable()
        pd.testing.assert_frame_equal(wide_frame(columns), pd.DataFrame(columns))
        assert gc.isenabled() == is_enabled
        with pytest.raises(ValueError, match="same length"):
            wide_frame(columns | {"short": np.ones(1)})
        assert gc.isenabled() == is_enabled
    finally:
        gc.enable()
