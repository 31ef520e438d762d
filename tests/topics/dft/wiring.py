"""What this chapter's tests share, with tasks that call only its parts of `convolve` and `theorem`."""

import numpy as np
from hypothesis import strategies as st

from symdsp.derivation.task import Input, Task, choice, quantity, sequence
from symdsp.topics.dft import block_convolution, theorems
from symdsp.topics.dft.properties import PROPERTIES


def _convolve(board, x, h, method, block):
    board.question = ("Convolve.",)
    board.define("x", "n", x.tree)
    board.define("h", "n", h.tree)
    block_convolution.convolve_by_dft(board, x.tree, h.tree, method, block and block.tree)


def _check_arrays(derivation):
    is_array = hasattr(derivation.part("y").value, "values")
    return block_convolution.check_long_convolution(derivation) if is_array else []


CONVOLVE = Task(
    "convolve",
    "",
    (
        *(Input(name, "", "Formula", "symdsp.topics.dft.reading:read_samples", True) for name in "xh"),
        choice("method", "", "sum", "dft", "overlap-add", "overlap-save"),
        quantity("block", ""),
    ),
    {},
    {},
    f"{__name__}:_convolve",
    f"{__name__}:_check_arrays",
)
THEOREM = Task(
    "theorem",
    "",
    (
        choice("name", "", *PROPERTIES, "parseval", "scaling"),
        sequence("x", ""),
        sequence("y", "", required=False),
        quantity("by", ""),
        quantity("N", ""),
    ),
    {},
    {},
    f"{theorems.__name__}:derive",
    f"{theorems.__name__}:check",
)

SAMPLES = st.one_of(st.integers(-9, 9), st.builds(complex, st.integers(-3, 3), st.integers(-3, 3)))


def lists(longest):
    return st.lists(SAMPLES, min_size=1, max_size=longest)


def assert_close(got, wanted):
    got, wanted = (np.array([complex(each) for each in side]) for side in (got, wanted))
    np.testing.assert_allclose(got, wanted, rtol=0, atol=1e-10 * (1 + np.abs(wanted).max()))
