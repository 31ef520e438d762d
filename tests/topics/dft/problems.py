"""Problems that between them use every kind of step and figure in this chapter."""

PROBLEMS = [
    ("dft", {"x": "{1, 3}", "N": 3}),
    ("dft", {"x": "1 for 0 <= n <= L-1", "N": "N"}),
    ("dfs", {"x": "{1, ↑2, 3}"}),
    ("idft", {"X": "{a, b, 0}"}),
    ("fft", {"x": "{0, 1, 2, 3}"}),
    ("ifft", {"X": "{3, j, 1}", "method": "mixed-radix"}),
    ("circular-convolve", {"x": "{1, 2, 3}", "h": "{1, 3}"}),
    ("circular-convolve", {"x": "{1, 2}", "h": "{3, 1}", "N": 3, "method": "circles"}),
    ("chirp", {"x": "{1, 2}", "start": "pi/4", "step": "pi/2", "M": 2}),
]
