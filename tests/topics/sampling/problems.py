"""Problems that between them use every kind of step and figure in this chapter."""

PROBLEMS = [
    ("sample", {"signal": "sin(30 pi t)", "fs": 20, "system": "{1, 2}"}),
    ("sample", {"signal": "sinc(2t)^2", "T": "1/3"}),
    ("sample", {"signal": "e^(-t) u(t)", "T": 1}),
    ("resample", {"x": "cos(pi n/4) + cos(3 pi n/4)", "up": 2, "down": 3}),
    ("resample", {"x": "{1, 2, 3, 4}", "up": 2, "down": 3, "filter": False}),
    ("quantize", {"bits": 3, "x": "{0.3, -0.55}", "system": "{1, 2}"}),
    ("hold", {"T": "T"}),
]
