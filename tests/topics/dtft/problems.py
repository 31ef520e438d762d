"""Problems that between them use every kind of step and figure in this chapter."""

PROBLEMS = [
    ("dtft", {"x": "(1/2)^n u[n] + 1"}),
    ("inverse-dtft", {"X": "e^(-jw) for |w| < pi/2"}),
    ("frequency-response", {"system": "h[n] = {1, 1}"}),
    ("frequency-response", {"system": "H(z) = 1 - z^-1/2", "at": "pi/3"}),
    ("theorem", {"name": "shift", "transform": "dtft", "x": "{1, 2}", "by": 1}),
]
