"""Problems that between them use every kind of step and figure in this chapter."""

PROBLEMS = [
    ("window", {"name": "hamming", "M": 8}),
    ("fir", {"cutoff": "1 kHz", "fs": 8000, "M": 4, "band": "highpass"}),
    ("fir", {"wp": "0.2 pi", "ws": "0.7 pi", "delta2": "24 dB", "method": "kaiser"}),
    ("fir", {"wp": "0.2 pi", "ws": "0.6 pi", "delta1": 0.1, "delta2": 0.05, "method": "remez"}),
]
