"""What this chapter's tests share."""

import numpy as np
from hypothesis import strategies as st

SAMPLES = st.one_of(st.integers(-9, 9), st.builds(complex, st.integers(-3, 3), st.integers(-3, 3)))


def lists(longest):
    return st.lists(SAMPLES, min_size=1, max_size=longest)


def assert_close(got, wanted):
    got, wanted = (np.array([complex(each) for each in side]) for side in (got, wanted))
    np.testing.assert_allclose(got, wanted, rtol=0, atol=1e-10 * (1 + np.abs(wanted).max()))
