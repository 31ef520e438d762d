PROBLEMS = [
    ("signal", {"x": "(1/2)^n u[n]"}),
    ("signal", {"x": "cos(pi n/4)"}),
    ("convolve", {"x": "(1/2)^n u[n]", "h": "u[n] - u[n-3]"}),
    ("convolve", {"x": "{1, 2, 3}", "h": "{1, -1}", "method": "overlap-add", "block": 2}),
    ("correlate", {"x": "{1, 2, 3}", "y": "{1, -1}"}),
]
