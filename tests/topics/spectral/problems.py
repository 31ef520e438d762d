"""Problems that between them use every kind of step and figure in this chapter."""

PROBLEMS = [
    ("spectrum", {"x": "cos(2 pi 90 t) + 0.5 cos(2 pi 310 t)", "L": 20, "N": 40, "fs": "1 kHz"}),
    ("stft", {"x": "{1, 3, 2}", "L": 2, "window": "rectangular"}),
    ("periodogram", {"x": "{1, 5}", "remove_mean": True, "fs": 10}),
    ("welch", {"x": "noise[n]", "samples": 256, "L": 64}),
]
