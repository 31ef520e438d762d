PROBLEMS = [
    ("system", {"system": "y[n] = 0.5 y[n-1] + x[n] + 0.25 x[n-1]"}),
    ("inverse-system", {"system": "H(z) = (1 - 0.5z^-1)/(1 - 0.8z^-1)"}),
    ("response", {"system": "y[n] = 0.5 y[n-1] + x[n]", "x": "cos(pi n/2)"}),
    ("difference", {"equation": "y[n] - 0.5y[n-1] = x[n]", "x": "u[n]", "initial": "y[-1] = 1"}),
    ("difference", {"equation": "y[n+1] - 2y[n] = n", "initial": "y[0] = 1", "method": "z"}),
]
