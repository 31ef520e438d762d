"""Problems that between them use every kind of step and figure in this chapter."""

PROBLEMS = [
    ("discretize", {"H": "(s - 1)/(s^2 + 2s + 5)", "prewarp": [2, "pi/2"]}),
    ("discretize", {"H": "3/((s + 1)(s + 2))", "method": "impulse-invariance", "T": 0.5}),
    ("discretize", {"H": "a/(s + a)", "method": "matched-z", "T": "T"}),
    ("iir", {"wp": 2, "ws": 1, "passband": "2 dB", "stopband": 0.2, "family": "chebyshev1"}),
    ("iir", {"order": 2, "cutoff": "0.2 pi", "method": "impulse-invariance"}),
]
